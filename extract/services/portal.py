"""The ministry's new portal. No successful reply of it was on record, so this follows other clients' descriptions."""

import json
import re
from datetime import date
from http import HTTPStatus
from typing import Any

from extract.services.downloads import checked_file
from extract.services.errors import RegisterError, UnknownPageError
from extract.services.http.client import Reply, Service
from extract.services.http.robots import obey_robots
from extract.services.json_answers import MISSHAPEN, well_typed
from models.register import FileLink, Filing
from models.scope import Scope, scope_of_text

_LIST, _FILE = "/api/sbirka-listin/subjekty/", "/dokumenty/sbirka-listin/"
_KNOWN_TYPE = (
    r"(?:konsolidovaná )?(?:účetní závěrka|výroční zpráva)|zpráva auditora|zpráva o vztazích|ostatní|notářský zápis"
    r"|zakladatelské dokumenty|podpisové vzory|posudek znalce|rozhod\. o statut\. orgánu"
)
_BRACKETS = r" ?\[[^\]]*\]"
# A type that is not known shows by its brackets, or by a known one after it.
_TYPE = re.compile(
    rf"(?:{_KNOWN_TYPE})\b(?:{_BRACKETS})?|[^,\[]+{_BRACKETS}|[^,\[]+(?=, ?(?:{_KNOWN_TYPE}))", re.IGNORECASE
)


def split_label(label: str) -> tuple[tuple[str, ...], str]:
    """The types and the note, which the portal gives in one string and the old site apart."""
    types: list[str] = []
    rest = " ".join(label.split())
    while match := _TYPE.match(rest.lstrip(", ")):
        if types and not _is_another_type(match[0], types[-1], follows_comma=rest.startswith(",")):
            break
        types.append(match[0])
        rest = match.string[match.end() :]
    if rest and not types:
        return (rest,), ""
    return tuple(types), rest.strip(", ")


def _is_another_type(words: str, previous: str, follows_comma: bool) -> bool:
    """A note may begin with a type's words, as in "účetní závěrka [2020] zpráva auditora"."""
    if previous.endswith("]") and words.endswith("]"):
        return True
    qualifies_the_previous = previous.endswith("]") and scope_of_text(words) is Scope.GROUP
    is_known = words.endswith("]") or re.match(_KNOWN_TYPE, words, re.IGNORECASE)
    return follows_comma and bool(is_known) and not qualifies_the_previous


def _files(entry: dict[str, Any]) -> list[FileLink]:
    """Each part of a filing has no digital copy, one, or a list of them."""
    files = []
    for part in entry.get("detail") or ():
        content = part.get("obsah") or {}
        copies = content.get("digitalnipodoba") or []
        if not isinstance(copies, list):
            copies = [copies]
        for copy in copies:
            files.append(FileLink(copy.get("nazev") or str(copy["documentid"]), f"{_FILE}{copy['documentid']}"))
    return files


def _filing(entry: dict[str, Any]) -> Filing:
    types, note = split_label(entry["typlistiny"])
    files = tuple(_files(entry))
    filed = date(*map(int, reversed(entry["zalozenodosl"].split("-")))) if entry.get("zalozenodosl") else None
    number = " ".join(entry["cislolistiny"].split())
    return Filing(number, types, note, files[0].href if files else "", filed=filed, files=files)


def parse_filings(body: bytes) -> list[Filing] | None:
    """None for an unknown firm."""
    try:
        answer = json.loads(body)
        if answer["status"] == "CHYBA":
            return None
        return [well_typed(_filing(entry), Filing) for entry in answer["vysledekdetail"]["prehledlistin"]]
    except MISSHAPEN as error:
        raise UnknownPageError("The portal's list of filings has an unknown shape; it may have changed.") from error


class Portal:
    def __init__(self, service: Service) -> None:
        self.service = service

    def obey_robots(self) -> None:
        obey_robots(self.service, (_LIST, _FILE))

    def subject_ids(self, ico: str) -> dict[str, str | None]:
        return {ico: None}

    def filings(self, subject_id: str) -> list[Filing]:
        filings = self.service.page(_LIST + subject_id, parse_filings)
        if filings is None:
            raise RegisterError("The portal has no firm with this IČO. Check the number.")
        return filings

    def files(self, filing: Filing) -> list[FileLink]:
        return list(filing.files)

    def download(self, filing: Filing, links: list[FileLink], position: int) -> bytes:
        def understand(reply: Reply) -> bytes:
            if reply.status == HTTPStatus.NOT_FOUND:
                raise RegisterError(f"The portal no longer has {links[position].name} of {filing.number}.")
            return checked_file(self.service, reply, links[position])

        return self.service.fetch(self.service.url(links[position].href), understand)
