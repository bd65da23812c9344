"""The Czech National Bank's daily exchange rates."""

import json
from datetime import date
from typing import Any

from extract.register.answers import MISSHAPEN, well_typed
from extract.register.errors import UnknownPageError
from extract.register.service import Reply, Service


def _rate(entry: dict[str, Any]) -> tuple[str, date, float]:
    if not 1e-9 < (rate := entry["rate"] / entry["amount"]) < 1e9:
        raise ValueError(f"{rate} is no exchange rate")
    return well_typed(entry["currencyCode"], str), date.fromisoformat(entry["validFor"]), rate


def _rates(reply: Reply) -> list[tuple[str, date, float]]:
    try:
        return [_rate(entry) for entry in json.loads(reply.body)["rates"]]
    except MISSHAPEN as error:
        raise UnknownPageError(f"The national bank's answer (HTTP {reply.status}) has an unknown shape.") from error


def rates_of_year(service: Service, year: int) -> list[tuple[str, date, float]]:
    """Crowns for one unit of each currency, on each day."""
    return service.fetch(service.url(f"/exrates/daily-year?year={year}"), _rates)
