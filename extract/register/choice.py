"""Which filings to spend requests on."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import date

from extract.register.promises import Promise, promises
from models.register import Filing
from models.statement import Kind, Reading

BALANCE_SHEET = frozenset({Kind.ASSETS, Kind.LIABILITIES})
COMPLETE = BALANCE_SHEET | {Kind.INCOME}
FIRST_YEAR = 2004  # of the oldest form that is read


@dataclass(frozen=True)
class Holding:
    """What the files fetched from a filing turned out to hold."""

    statements: frozenset[tuple[int, Kind]]
    has_more_files: bool = False
    prior_columns: frozenset[tuple[int, Kind]] = frozenset()


def statements_in(reading: Reading, ico: str) -> set[tuple[int, Kind]]:
    """Filers label a financial year by its start or by its end, so it counts for both."""
    return {
        (day.year, statement.kind)
        for statement in reading.statements
        if (period := statement.header.period)
        and not statement.header.consolidated
        and statement.header.ico in (ico, None)
        for day in (period.start, period.end)
    }


def prior_columns_in(reading: Reading, ico: str) -> set[tuple[int, Kind]]:
    sets = (each for each in reading.figure_sets if each.ico in (ico, None) and each.framework.startswith("own"))
    return {(each.period.year, Kind(each.statement)) for each in sets if each.basis == "prior"}


def _recency(filing: Filing) -> tuple[date, int]:
    serial = re.search(r"SL(\d+)", filing.number)
    return filing.arrived or date.min, int(serial[1]) if serial else 0


def _next_for_year(year: int, offers: list[tuple[Promise, Filing]], held: Mapping[str, Holding]) -> Filing | None:
    have: set[Kind] = set()
    for promise, filing in offers:
        if have >= (BALANCE_SHEET if promise is Promise.LAST_RESORT else COMPLETE):
            return None
        if filing.number not in held:
            return filing
        have |= {kind for held_year, kind in held[filing.number].statements if held_year == year}
    return None if have >= COMPLETE else next((f for _, f in offers if held[f.number].has_more_files), None)


def _is_in_prior_columns(year: int, held: Mapping[str, Holding]) -> bool:
    """Whether the next year's filings give as much of this year as they do of their own."""
    own = {kind for each in held.values() for held_year, kind in each.statements if held_year == year + 1}
    prior = {kind for each in held.values() for held_year, kind in each.prior_columns if held_year == year}
    return prior >= BALANCE_SHEET | (own & COMPLETE)


def next_filings(
    filings: list[Filing], years: Collection[int], held: Mapping[str, Holding], every_other_year: bool
) -> list[Filing]:
    """For each year that still lacks a statement, the next filing to try: the likeliest kind, the newest first."""
    offers: dict[int, list[tuple[Promise, Filing]]] = {}
    for filing in sorted(filings, key=_recency, reverse=True):
        for year, promise in promises(filing).items():
            if year in years or (not years and year >= FIRST_YEAR):
                offers.setdefault(year, []).append((promise, filing))
    chosen: dict[int, Filing] = {}
    for year in sorted(offers, reverse=True):
        is_covered = every_other_year and (year + 1 in chosen or _is_in_prior_columns(year, held))
        if not is_covered and (best := _next_for_year(year, sorted(offers[year], key=lambda offer: offer[0]), held)):
            chosen[year] = best
    return list(dict.fromkeys(chosen.values()))
