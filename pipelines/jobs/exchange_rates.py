"""Fetching the exchange rates that statements in other currencies need, once."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, timedelta
from itertools import pairwise

from duckdb import DuckDBPyConnection

from extract.services.errors import PauseError, RegisterError
from extract.services.national_bank import rates_of_year
from models.errors import BudgetSpentError, StopCrawlError
from pipelines.jobs.clients import national_bank_service
from pipelines.progress import log
from pipelines.settings.environment import Settings
from warehouse.ledger import Ledger

_DAYS_NEEDED = """
WITH periods_by_year AS (
    SELECT unnest(generate_series(year(period_start), year(period_end))) AS year, currency, period_start, period_end
    FROM store.figures
    WHERE currency <> 'CZK'
)
SELECT
    year,
    currency,
    min(greatest(period_start, make_date(year, 1, 1))) AS first_day,
    max(least(period_end, make_date(year, 12, 31))) AS last_day
FROM periods_by_year
GROUP BY ALL
ORDER BY ALL
"""
_LONGEST_BREAK = timedelta(days=6)  # between two rates, at Christmas
_SECONDS_OF_REST_AFTER_A_FAULT = 3600  # so that work offline does not wait for the bank at every build

_Span = tuple[date, date]
_Rate = tuple[str, date, float]


def _covers(days: Iterable[date], span: _Span) -> bool:
    first, last = span
    last = min(last, date.today())
    of_the_year = sorted(day for day in days if day.year == first.year)
    steps = pairwise([first, *(day for day in of_the_year if first <= day <= last), last])
    return bool(of_the_year) and all(later - earlier <= _LONGEST_BREAK for earlier, later in steps)


def _lacking(ledger: Ledger, needed: dict[str, _Span]) -> list[str]:
    return [
        currency
        for currency, span in needed.items()
        if not _covers((date.fromisoformat(day) for day, _ in ledger.rates.of(currency)), span)
    ]


def _without_holes(rates: list[_Rate], year: int, needed: dict[str, _Span]) -> list[_Rate]:
    """A mean over some of the days would pass for the period's, so a currency is kept whole or not at all."""
    days: dict[str, list[date]] = defaultdict(list)
    for currency, day, _ in rates:
        days[currency].append(day)
    whole_year = (date(year, 1, 1), date(year, 12, 31))
    whole = {currency for currency in days if _covers(days[currency], needed.get(currency, whole_year))}
    return [(currency, day, rate) for currency, day, rate in rates if currency in whole and day.year == year]


def fetch_rates(db: DuckDBPyConnection, settings: Settings, ledger: Ledger) -> None:
    by_year: dict[int, dict[str, _Span]] = defaultdict(dict)
    for year, currency, first, last in db.execute(_DAYS_NEEDED).fetchall():
        by_year[year][currency] = (first, last)
    for year, needed in by_year.items():
        if not _lacking(ledger, needed):
            continue
        service = national_bank_service(settings, ledger)
        try:
            ledger.rates.save(_without_holes(rates_of_year(service, year), year, needed))
        except BudgetSpentError:
            return
        except (RegisterError, StopCrawlError) as error:
            seconds_asked = error.seconds if isinstance(error, PauseError) else 0
            service.budget.pause(max(_SECONDS_OF_REST_AFTER_A_FAULT, seconds_asked))
            log.warning("The national bank's rates cannot be had now, so the shipped yearly table is used.")
            return
        if lacking := _lacking(ledger, needed):
            log.warning(
                f"The national bank gave no full rates of {', '.join(lacking)} for {year}; the next build asks again."
            )
