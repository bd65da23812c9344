"""The Czech National Bank's daily exchange rates."""

from datetime import date
from typing import Any

from extract.services.http.client import Service
from extract.services.json_answers import from_json, well_typed

_LOWEST_RATE, _HIGHEST_RATE = 1e-9, 1e9  # crowns for one unit; far beyond any real currency


def _rate(entry: dict[str, Any]) -> tuple[str, date, float]:
    rate = entry["rate"] / entry["amount"]
    if not _LOWEST_RATE < rate < _HIGHEST_RATE:
        raise ValueError(f"{rate} is no exchange rate")
    return well_typed(entry["currencyCode"], str), date.fromisoformat(entry["validFor"]), rate


def _rates(answer: dict[str, Any]) -> list[tuple[str, date, float]]:
    return [_rate(entry) for entry in answer["rates"]]


def rates_of_year(service: Service, year: int) -> list[tuple[str, date, float]]:
    """Crowns for one unit of each currency, on each day."""
    return service.fetch(
        service.url(f"/exrates/daily-year?year={year}"),
        lambda reply: from_json(service, reply, _rates, "The national bank's answer"),
    )
