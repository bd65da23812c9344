"""A long table's entries for one firm and year, brought to one period and one currency."""

from dataclasses import dataclass
from decimal import Decimal

from extract.readers.tables.periods import describe, is_opening_day
from extract.readers.tables.unused import Fault
from models.items import ITEMS
from models.period import Period
from models.statement import NamedFirm

_COUNTS = ("employees", "shares")  # which are in no currency
_CONTRADICTED = "another line contradicts it"  # and nothing tells which of the two is right


@dataclass(slots=True)
class Entry:
    line: int
    firm: NamedFirm
    period: Period
    length_is_stated: bool
    item: str
    label: str
    value: Decimal
    unit: int
    currency: str | None
    is_group: bool
    is_opening: bool = False


def mark_openings(entries: list[Entry]) -> None:
    with_a_length = {entry.period.end for entry in entries if entry.length_is_stated}
    with_flows = {entry.period.end for entry in entries if ITEMS[entry.item].is_flow}
    for entry in entries:
        day = entry.period.end
        entry.is_opening = day not in with_a_length and is_opening_day(day, day in with_flows)


def in_one_period(entries: list[Entry], faults: list[Fault], left_out: list[Entry]) -> list[Entry]:
    """Of two periods in one year the longer stands, as among filings. A length that is only assumed decides nothing."""
    longest = max(entries, key=lambda entry: (entry.length_is_stated, entry.period.months))
    period, kept = longest.period, []
    for entry in entries:
        is_balance_at_its_end = entry.period.end == period.end and not ITEMS[entry.item].is_flow
        if entry.period == period or (is_balance_at_its_end and not entry.length_is_stated):
            entry.period = period
            kept.append(entry)
        elif entry.length_is_stated and entry.period.months < period.months:
            left_out.append(entry)
        else:
            both = f"{describe(entry.period)} here and {describe(period)} on line {longest.line}"
            faults.append((entry.line, f"{period.year} has two periods, {both}: keep one"))
            faults.append((longest.line, _CONTRADICTED))
    return kept


def in_one_currency(entries: list[Entry], default: str, faults: list[Fault]) -> None:
    """People often mark only some of the amounts, so the others follow those."""
    money = [entry for entry in entries if entry.item not in _COUNTS]
    marked = next((entry for entry in money or entries if entry.currency), None)
    for entry in money:
        if marked and entry.currency not in (None, marked.currency):
            both = f"{entry.currency} here and in {marked.currency} on line {marked.line}"
            faults.append((entry.line, f"{entry.period.year} is in {both}: give a firm's year in one currency"))
            faults += [(each.line, _CONTRADICTED) for each in money if each.currency in (None, marked.currency)]
    for entry in entries:
        entry.currency = marked.currency if marked else default


def without_repeats(entries: list[Entry], faults: list[Fault]) -> list[Entry]:
    by_item: dict[str, Entry] = {}
    for entry in entries:
        first = by_item.setdefault(entry.item, entry)
        if first.value * first.unit != entry.value * entry.unit:
            faults.append((entry.line, f"{entry.item} for {entry.period.year} is given again, with another value"))
            if first.line != entry.line:
                faults.append((first.line, _CONTRADICTED))
    return list(by_item.values())
