"""ARES: a firm's name, main activity, legal form and seat."""

import json
from datetime import date
from http import HTTPStatus
from typing import Any

from extract.services.errors import RegisterError, UnknownPageError
from extract.services.http.client import Reply, Service
from extract.services.json_answers import MISSHAPEN, from_json, well_typed
from models.errors import InvalidValueError
from models.firm_filter import is_private_person
from models.ico import parse_ico
from models.nace import registered_nace
from models.register import Company

_CODE_LISTS = {2008: "CzNace2008", 2025: "CzNace"}
_ASKED_OF_A_SEARCH = 200  # more than anyone reads, as sole traders are then left out


def _in_czech(names: list[dict[str, str]]) -> str:
    return next((name for name in names if name.get("kodJazyka") == "cs"), names[0])["nazev"]


def parse_company(ico: str, answer: dict[str, Any]) -> Company:
    records = answer["zaznamy"]
    record = next((record for record in records if record.get("primarniZaznam")), records[0])
    named = [number for number in (answer.get("icoId"), record.get("ico")) if number is not None]
    if other := next((number for number in named if number.removeprefix("ARES_").zfill(8) != ico), None):
        raise UnknownPageError(f"ARES was asked about IČO {ico} and answered about {other!r}. Try again later.")
    if not record.get("ico") and not record.get("obchodniJmeno"):
        raise ValueError("the record names no firm")
    founded = record.get("datumVzniku")
    return Company(
        ico=ico,
        name=record.get("obchodniJmeno"),
        nace=registered_nace(record.get("czNacePrevazujici2008")),
        nace_2025=registered_nace(record.get("czNacePrevazujici")),
        legal_form=record.get("pravniForma"),
        region=record.get("sidlo", {}).get("nazevKraje"),
        staff_category=record.get("statistickeUdaje", {}).get("kategoriePoctuPracovniku"),
        founded=date.fromisoformat(founded) if founded else None,
    )


def _says_not_found(reply: Reply) -> bool:
    """ARES's own error, every field of which is optional. A proxy's 404, or a wrong address's, has other fields."""
    try:
        error = json.loads(reply.body)
        return reply.status == HTTPStatus.NOT_FOUND and (error == {} or error["kod"] == "NENALEZENO")
    except MISSHAPEN:
        return False


def _says_too_many(reply: Reply) -> bool:
    return reply.status == HTTPStatus.BAD_REQUEST and b"VYSTUP_PRILIS_MNOHO_VYSLEDKU" in reply.body


def _found_firms(answer: dict[str, Any]) -> tuple[list[Company], bool]:
    total = answer["pocetCelkem"]
    listed = answer["ekonomickeSubjekty"] if total else []
    firms = [
        Company(each["ico"], each.get("obchodniJmeno"), region=each.get("sidlo", {}).get("nazevKraje"))
        for each in listed
        if each.get("ico") and not is_private_person(each.get("pravniForma", ""))
    ]
    return well_typed(firms, list[Company]), total > len(listed)


def _sector_names(code_list: str, answer: dict[str, Any]) -> dict[str, str]:
    lists = [each for each in answer["ciselniky"] if each.get("kodCiselniku", code_list) == code_list]
    names = {item["kod"]: _in_czech(item["nazev"]) for each in lists for item in each["polozkyCiselniku"]}
    if not names:
        raise UnknownPageError(f"ARES's code list {code_list} came empty.")
    return well_typed(names, dict[str, str])


class Ares:
    def __init__(self, service: Service) -> None:
        self.service = service

    def company(self, ico: str) -> Company | None:
        """None if ARES does not know it; dissolved firms drop out of ARES yet keep their filings."""

        def parse(answer: dict[str, Any]) -> Company:
            return well_typed(parse_company(ico, answer), Company)

        def understand(reply: Reply) -> Company | None:
            return None if _says_not_found(reply) else from_json(self.service, reply, parse, "ARES's answer")

        return self.service.fetch(self.service.url(f"/ekonomicke-subjekty-res/{ico}"), understand)

    def search(self, text: str) -> tuple[list[Company], bool]:
        """Firms by name or IČO, without sole traders; and whether there are more. It gives no main activity."""

        def understand(reply: Reply) -> tuple[list[Company], bool]:
            if _says_too_many(reply):
                raise RegisterError(f"ARES has too many firms named like {text!r} to list. Give more of the name.")
            if _says_not_found(reply):
                return [], False
            return from_json(self.service, reply, _found_firms, "ARES's list of firms")

        wanted: dict[str, object] = {"start": 0, "pocet": _ASKED_OF_A_SEARCH}
        try:
            wanted["ico"] = [parse_ico(text)]
        except InvalidValueError:
            wanted["obchodniJmeno"] = text
        return self.service.fetch(self.service.url("/ekonomicke-subjekty/vyhledat"), understand, json=wanted)

    def sector_names(self, edition: int) -> dict[str, str]:
        code_list = _CODE_LISTS[edition]

        def understand(reply: Reply) -> dict[str, str]:
            return from_json(self.service, reply, lambda answer: _sector_names(code_list, answer), "ARES's code list")

        wanted = {"zdrojCiselniku": "res", "kodCiselniku": code_list}
        return self.service.fetch(self.service.url("/ciselniky-nazevniky/vyhledat"), understand, json=wanted)
