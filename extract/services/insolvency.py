"""The insolvency register (ISIR): one firm's cases, by SOAP. Only an answer that says so means that there is none."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import date
from xml.etree.ElementTree import Element
from xml.sax.saxutils import escape

from extract.files.xml import local_name, parse_xml
from extract.services.errors import RegisterError, TransientError, UnknownPageError
from extract.services.http.client import Reply, Service
from models.errors import RozvahaError
from models.insolvency import Case

_HEADERS = {"Content-Type": "text/xml; charset=utf-8", "SOAPAction": '""'}
_MOST_ROWS = 200
_NOTHING_FOUND = "WS2"
_ERRORS = {"WS4": "its data are out of date", "SQL1": "its database failed", "SERVER1": "its application failed"}
_ONLY_OF_PERSONS = ("rc", "datumNarozeni", "jmeno")
_LONGEST_QUOTE = 200

_Fields = dict[str, str]


class PrivatePersonError(RozvahaError):
    """The IČO is a sole trader's."""


def request_for(ico: str) -> bytes:
    """The children must be in no namespace and in the schema's order. The filter's F brings ended cases too."""
    return (
        '<?xml version="1.0" encoding="UTF-8"?>'
        '<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/"><soap:Body>'
        '<isir:getIsirWsCuzkDataRequest xmlns:isir="http://isirws.cca.cz/types/">'
        f"<ic>{escape(ico)}</ic><maxPocetVysledku>{_MOST_ROWS}</maxPocetVysledku>"
        "<filtrAktualniRizeni>F</filtrAktualniRizeni>"
        "</isir:getIsirWsCuzkDataRequest></soap:Body></soap:Envelope>"
    ).encode()


def _fields(element: Element) -> _Fields:
    texts = {local_name(child): " ".join((child.text or "").split()) for child in element}
    return {name: unicodedata.normalize("NFC", text) for name, text in texts.items() if text}


def _find(body: bytes, name: str) -> Element | None:
    try:
        return next((each for each in parse_xml(body).iter() if local_name(each) == name), None)
    except RozvahaError:
        return None


def _refuse_a_fault(body: bytes) -> None:
    """The server's own faults may pass; one in the request would come again."""
    found = _find(body, "Fault")
    if found is not None and (fault := _fields(found)).get("faultcode", "").endswith("Client"):
        raise RegisterError(
            f"The insolvency register refuses the request ({fault.get('faultstring', '')[:_LONGEST_QUOTE]}). "
            "It may have changed; look for a newer Rozvaha."
        )


def _day(text: str | None) -> date | None:
    """A zone follows the day, as in 2021-03-10Z."""
    return date.fromisoformat(text[: len("2021-03-10")]) if text else None


def _case(row: _Fields) -> Case:
    url = row.get("urlDetailRizeni", "")
    try:
        return Case(
            f"{int(row['cisloSenatu'])} {row['druhVec']} {int(row['bcVec'])}/{int(row['rocnik'])}",
            row.get("druhStavKonkursu"),
            _day(row.get("datumPmZahajeniUpadku")),
            _day(row.get("datumPmUkonceniUpadku")),
            url if re.match("https?://", url) else None,
        )
    except (KeyError, ValueError) as error:
        raise UnknownPageError("The insolvency register gives a case with no valid number or date.") from error


def _own_cases(rows: list[_Fields], ico: str) -> list[Case]:
    """A case has a row for each address and each co-debtor."""
    own = [row for row in rows if row.get("ic", "").zfill(len(ico)) == ico]
    if not own:
        raise UnknownPageError("The insolvency register answers with cases of other debtors only.")
    cases = [_case(row) for row in own if row.keys().isdisjoint(_ONLY_OF_PERSONS)]
    if not cases:
        raise PrivatePersonError("the insolvency register has it as a private person, who is never stored")
    fullest_last = sorted(cases, key=lambda case: (case.shows_a_declaration, bool(case.declared), bool(case.ended)))
    return list({case.key: case for case in fullest_last}.values())


def cases_in(body: bytes, ico: str) -> list[Case]:
    answer = _find(body, "getIsirWsCuzkDataResponse")
    if answer is None:
        _refuse_a_fault(body)
        raise UnknownPageError("The insolvency register sends something other than its answer, as in an outage.")
    rows = [_fields(each) for each in answer if local_name(each) == "data" and len(each)]
    status = next((_fields(each) for each in answer if local_name(each) == "stav"), {})
    code, count = status.get("kodChyby"), status.get("pocetVysledku", "")
    if code and (code != _NOTHING_FOUND or rows):
        why = _ERRORS.get(code) or status.get("textChyby", "no reason given")[:_LONGEST_QUOTE]
        raise RegisterError(f"The insolvency register answers with the error {code[:_LONGEST_QUOTE]} ({why}).")
    if not rows and (code or count == "0"):
        return []
    if not rows or (count.isdecimal() and float(count) > len(rows)):
        raise UnknownPageError("The insolvency register's answer is not whole.")
    return _own_cases(rows, ico)


@dataclass
class InsolvencyRegister:
    service: Service

    def cases(self, ico: str) -> list[Case]:
        return self.service.retrying(lambda: self._understand(self._ask(ico), ico))

    def _ask(self, ico: str) -> Reply:
        try:
            with self.service.stream(self.service.base_url, _HEADERS, request_for(ico)) as stream:
                return self.service.read(stream)
        except TransientError as error:
            _refuse_a_fault(error.body)
            raise

    def _understand(self, reply: Reply, ico: str) -> list[Case]:
        if not reply.is_content:
            self.service.stop_at_a_challenge(reply)
            raise self.service.unexpected(reply)
        try:
            return cases_in(reply.body, ico)
        except UnknownPageError:
            if _find(reply.body, "Envelope") is None:  # a debtor's name may hold any word
                self.service.stop_at_a_challenge(reply)
            raise
