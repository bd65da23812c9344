"""ARES: a firm's name, main activity, legal form and seat."""

import json
from datetime import date
from typing import Any

from extract.register.answers import MISSHAPEN, well_typed
from extract.register.errors import UnknownPageError
from extract.register.service import Reply, Service
from models.nace import registered_nace
from models.register import Company

_CODE_LISTS = {2008: "CzNace2008", 2025: "CzNace"}


def _in_czech(names: list[dict[str, str]]) -> str:
    return next((name for name in names if name.get("kodJazyka") == "cs"), names[0])["nazev"]


def parse_company(ico: str, answer: dict[str, Any]) -> Company:
    records = answer["zaznamy"]
    record = next((record for record in records if record.get("primarniZaznam")), records[0])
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


class Ares:
    def __init__(self, service: Service) -> None:
        self.service = service

    def company(self, ico: str) -> Company | None:
        """None if ARES does not know it; dissolved firms drop out of ARES yet keep their filings."""

        def understand(reply: Reply) -> Company | None:
            if reply.status == 404:
                return None
            try:
                return well_typed(parse_company(ico, json.loads(reply.body)), Company)
            except MISSHAPEN as error:
                self.service.stop_at_a_challenge(reply)
                raise UnknownPageError(f"ARES's answer (HTTP {reply.status}) has an unknown shape.") from error

        return self.service.fetch(self.service.url(f"/ekonomicke-subjekty-res/{ico}"), understand)

    def sector_names(self, edition: int) -> dict[str, str]:
        def understand(reply: Reply) -> dict[str, str]:
            try:
                items = (item for each in json.loads(reply.body)["ciselniky"] for item in each["polozkyCiselniku"])
                return well_typed({item["kod"]: _in_czech(item["nazev"]) for item in items}, dict[str, str])
            except MISSHAPEN as error:
                raise UnknownPageError(f"ARES's code list (HTTP {reply.status}) has an unknown shape.") from error

        wanted = {"zdrojCiselniku": "res", "kodCiselniku": _CODE_LISTS[edition]}
        return self.service.fetch(self.service.url("/ciselniky-nazevniky/vyhledat"), understand, json=wanted)
