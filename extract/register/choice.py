"""Which filings and files to spend requests on."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import date
from enum import IntEnum

from models.register import FileLink, Filing
from models.statement import Kind, Reading
from models.text import fold

BALANCE_SHEET = frozenset({Kind.ASSETS, Kind.LIABILITIES})
COMPLETE = BALANCE_SHEET | {Kind.INCOME}
FIRST_YEAR = 2004  # of the oldest form that is read

_YEAR = r"(?<![\d/])(?:19|20)\d\d(?!\d)"
_NAMES_BALANCE = re.compile(r"rozvah|bilanc")
_NAMES_INCOME = re.compile(r"vzz|vysledovk|zisk")
_NAMES_BOTH = re.compile(r"vykazy|zaverk")
_NAMES_SIDE_PAPER = re.compile(r"priloh|audit|vyrok|vztaz|vztah|schvalen|rozhodnut|zapis|navrh")
_NAMES_GROUP = re.compile(r"(?<!ne)konsolid")


class Promise(IntEnum):
    """How likely a filing is to hold the firm's own statements; the likeliest is tried first."""

    STATEMENTS = 0
    ANNUAL_REPORT = 1
    AUDITORS_REPORT = 2
    LAST_RESORT = 3  # by its note only the notes or group accounts, or of no stated year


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


def _promise(kind: str, note: str) -> Promise | None:
    names_statement = _NAMES_BALANCE.search(note) or _NAMES_INCOME.search(note) or "vykaz" in note
    if re.search(r"zaverka|rozvaha|vykaz", kind) or (kind.startswith("ostatni") and names_statement):
        is_side_paper = (
            _NAMES_SIDE_PAPER.search(note) and not names_statement and not re.search(r"vc\.|vcetne|\+", note)
        )
        promise = Promise.LAST_RESORT if is_side_paper else Promise.STATEMENTS
    elif "vyrocni" in kind:
        promise = Promise.ANNUAL_REPORT
    elif "auditor" in kind:
        promise = Promise.AUDITORS_REPORT
    else:
        return None
    return Promise.LAST_RESORT if _NAMES_GROUP.search(f"{kind} {note}") else promise


def _years_in(text: str) -> set[int]:
    years = {int(year) for year in re.findall(_YEAR, text)}
    return years | {int(year) for year in re.findall(r"(?:(?:19|20)\d\d|\b\d\d?\b(?<!\d{3}))/((?:19|20)\d\d)", text)}


def promises(filing: Filing) -> dict[int, Promise]:
    """The years that the filing may hold statements for. The day of filing says little about the period."""
    note = fold(filing.note)
    found: dict[int, Promise] = {}
    for kind in map(fold, filing.types or ("ostatni",)):
        if (promise := _promise(kind, note)) is None:
            continue
        years = _years_in(kind) or _years_in(note)
        if not years and (day := filing.created or filing.arrived):
            years, promise = {day.year - (day.month < 12)}, max(promise, Promise.AUDITORS_REPORT)
        found |= {year: min(promise, found.get(year, promise)) for year in years}
    return found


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
            if year in years if years else year >= FIRST_YEAR:
                offers.setdefault(year, []).append((promise, filing))
    chosen: dict[int, Filing] = {}
    for year in sorted(offers, reverse=True):
        is_covered = every_other_year and (year + 1 in chosen or _is_in_prior_columns(year, held))
        if not is_covered and (best := _next_for_year(year, sorted(offers[year], key=lambda offer: offer[0]), held)):
            chosen[year] = best
    return list(dict.fromkeys(chosen.values()))


def is_xml(link: FileLink) -> bool:
    return link.name.lower().endswith(".xml")


def is_twin(link: FileLink, xml: FileLink) -> bool:
    """The PDF that the tax office prints from the XML."""
    stem, xml_stem = (each.name.lower().rpartition(".")[0] for each in (link, xml))
    return not is_xml(link) and (stem == xml_stem or (stem.startswith("uz-") and xml_stem.startswith("uz-")))


def can_wait(link: FileLink, links: list[FileLink], xml_is_complete: bool) -> bool:
    """Notes and auditors' reports wait while other files promise both statements. Names mislead, so they only wait."""
    others = [fold(other.name) for other in links if not _NAMES_SIDE_PAPER.search(fold(other.name))]
    names_both = all(any(p.search(n) or _NAMES_BOTH.search(n) for n in others) for p in (_NAMES_BALANCE, _NAMES_INCOME))
    return fold(link.name) not in others and (xml_is_complete or names_both)
