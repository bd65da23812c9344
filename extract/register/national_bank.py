"""The Czech National Bank's daily exchange rates."""

import json
from datetime import date

from extract.register.errors import UnknownPageError
from extract.register.service import Reply, Service


def _rates(reply: Reply) -> list[tuple[str, date, float]]:
    try:
        rates = json.loads(reply.body)["rates"]
        return [
            (each["currencyCode"], date.fromisoformat(each["validFor"]), each["rate"] / each["amount"])
            for each in rates
        ]
    except (ValueError, LookupError, TypeError, ZeroDivisionError) as error:
        raise UnknownPageError(f"The national bank's answer (HTTP {reply.status}) has an unknown shape.") from error


def rates_of_year(service: Service, year: int) -> list[tuple[str, date, float]]:
    """Crowns for one unit of each currency, on each day."""
    return service.fetch(service.url(f"/exrates/daily-year?year={year}"), _rates)
