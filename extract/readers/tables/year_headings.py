"""The row of a sheet that heads its columns with years, and the period that each heading stands for."""

import re
from dataclasses import dataclass, replace

from extract.readers.layout.header import find_period
from extract.readers.layout.labels import best_similarity
from extract.readers.layout.part_years import find_length, find_months, speaks_of_a_part
from extract.readers.tables.currencies import bare_currency
from extract.readers.tables.grid import GridRow
from extract.readers.tables.periods import parse_period
from extract.readers.tables.values import currency_beside, parse_day, parse_year
from models.errors import InvalidValueError
from models.financial_year import settle_starts
from models.items import ITEMS
from models.period import Period
from models.statement import Column, Header, ReadOptions
from models.text import fold, squeeze

SIDE_COLUMN = re.compile(r"brutto|korekce|gross|correction")

_SIDES = {Column.GROSS: ("brutto", "gross"), Column.CORRECTION: ("korekce", "correction")}
_CURRENT = re.compile(r"current|v?bezn|(?:ve)?sledovan")
_PRIOR = re.compile(r"prior|previous|v?minul|v?predch|min\.")
_NOT_THE_ACCOUNTS = re.compile(r"\b(?:plan|rozpocet|vyhled|prognoza|budget|forecast)\b")
_DAY_WITH_NO_YEAR = re.compile(r"\d\d?\. ?\d\d?\.$")
_BARE_YEAR = re.compile(r"(?:FY|rok)? ?((?:19|20)\d\d)(?:[.,]0+)?(?: netto)?", re.IGNORECASE)
_SURELY_A_LABEL = 0.96  # similarity; just above that of a label that is cut off


@dataclass(frozen=True)
class YearColumn:
    position: int
    heading: str
    period: Period | None  # None where the sheet does not say in which month its years end
    length_is_stated: bool = False  # or else twelve months are assumed
    is_headed_by_a_day: bool = False
    sides: tuple[tuple[Column, int], ...] = ()  # the gross amount and the correction, with their positions

    @property
    def positions(self) -> dict[Column, int]:
        return {Column.CURRENT: self.position, **dict(self.sides)}


def is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"[-−(]?[\d .,]+\)?", cell))


def names_a_line(cell: str) -> bool:
    """The names of the balance sheet's sides do not, as they head its column of labels."""
    is_label = bool(cell) and (best_similarity(cell) > _SURELY_A_LABEL or cell in ITEMS)
    return is_label and squeeze(cell) not in ("aktiva", "pasiva")


def _period_in_brackets(remark: str, headed: Period) -> Period | None:
    """What "(9 měsíců)", "(1-9)" or "(k 30.9.)" makes of the heading's year. None if it says nothing of that."""
    if months := find_months(remark, headed.end.year):
        return months
    start, end = find_period([f"{remark}{headed.end.year}" if _DAY_WITH_NO_YEAR.search(remark) else remark])
    if end and start:
        return Period(start, end)
    if end and headed.start < end < headed.end:
        return Period(headed.start, end)
    if length := find_length(remark):
        return parse_period("", length, "", str(headed.end), None)
    if speaks_of_a_part(remark) or _NOT_THE_ACCOUNTS.search(fold(remark)):
        raise InvalidValueError(f"{remark!r} is not a year's accounts")
    return None


def year_column(position: int, cell: str, stated: Header, options: ReadOptions) -> YearColumn | None:
    heading = re.sub(r"(?i)\(.*\)|\*|netto|stav|\brok\b|\bv? ?(tis|mil)\..*", "", cell).strip()
    if (last_word := re.search(r",? (?:v |in )?(\D+)$", heading)) and bare_currency(last_word[1]):
        heading = heading[: last_word.start()]
    end = stated.period_end or options.period_end
    period = Period.ending(end, stated.period_start) if end else None
    if _CURRENT.match(squeeze(heading)):
        return YearColumn(position, cell, period, length_is_stated=bool(stated.period_start))
    if _PRIOR.match(squeeze(heading)):
        return YearColumn(position, cell, period.previous if period else None)
    # A title's day that is a month's first opens the year of that number, and does not tell when years end.
    opening_day = end if end and end.day == 1 and not stated.period_start else None
    if opening_day and heading == str(opening_day.year):
        return YearColumn(position, cell, period, is_headed_by_a_day=True)
    try:
        year_end = options.year_end or (stated.period_end.month if stated.period_end and not opening_day else None)
        headed = parse_year(heading, year_end)
        for remark in re.findall(r"\(([^()]*)\)", cell):
            if headed and (part := _period_in_brackets(remark.strip(), headed)):
                return YearColumn(position, cell, part, length_is_stated=True)
    except InvalidValueError:
        return None
    if period and stated.period_start:
        is_the_titles_period = heading == str(period.year) or (headed and headed.end == period.end)
        if is_the_titles_period:
            return YearColumn(position, cell, period, length_is_stated=True)  # the title gives its first day too
    return YearColumn(position, cell, headed, is_headed_by_a_day=bool(parse_day(heading)))


def with_their_starts(columns: list[YearColumn], titles: list[str], options: ReadOptions) -> list[YearColumn]:
    """A day within a year of a year's end closes a part of the next. A title's months are the latest column's."""
    ends = [column.period.end for column in columns if column.period and column.period.end.day != 1]
    if not ends:
        return columns
    starts = settle_starts(dict.fromkeys(ends))
    in_titles = (find_months(title, max(ends).year) for title in titles if speaks_of_a_part(title))
    titled = next(filter(None, in_titles), None)
    done = []
    for column in columns:
        period, part = column.period, None
        if period and not column.length_is_stated:
            if titled and (period.end == titled.end if column.is_headed_by_a_day else period.year == titled.year):
                part = titled
            elif column.is_headed_by_a_day and period.end.month != options.year_end:
                implied = Period.ending(period.end, starts.get(period.end))
                part = implied if implied != period else None
        done.append(replace(column, period=part, length_is_stated=True) if part else column)
    return done


def _past_the_sides(at: int, step: int, subheadings: GridRow) -> int:
    while at > 0 and SIDE_COLUMN.search(fold(subheadings.at(at))):
        at += step
    return at


def _net_of(column: YearColumn, subheadings: GridRow) -> YearColumn:
    """The net amount follows the gross one and the correction, unless only the column before them is headed so."""
    right, left = (_past_the_sides(column.position, step, subheadings) for step in (1, -1))
    is_reversed = "net" in fold(subheadings.at(left)) and "net" not in fold(subheadings.at(right))
    net = left if is_reversed else right
    beside = range(net + 1, net + 1 + len(_SIDES)) if is_reversed else range(max(net - len(_SIDES), 0), net)
    sides = [
        (role, at) for at in beside for role, names in _SIDES.items() if fold(subheadings.at(at)).startswith(names)
    ]
    return replace(column, position=net, sides=tuple(sides) if len(sides) == len(_SIDES) else ())


def _names_the_titles_last_year(column: YearColumn, stated: Header) -> bool:
    """Under "k 31.3.2022", a column "2022" cannot end in 2023: this sheet names its years by their last day."""
    end, year = stated.period_end, _BARE_YEAR.fullmatch(column.heading)
    return bool(end and year and column.period and int(year[1]) == end.year and column.period.end.year > end.year)


def _as_the_year_before(column: YearColumn, stated: Header, options: ReadOptions) -> YearColumn:
    year = _BARE_YEAR.fullmatch(column.heading)
    earlier = year_column(column.position, str(int(year[1]) - 1), stated, options) if year else None
    return replace(earlier, heading=column.heading, sides=column.sides) if earlier else column


def columns_headed_by(row: GridRow, below: GridRow, stated: Header, options: ReadOptions) -> list[YearColumn]:
    """Empty unless the row is a heading: amounts such as 2015 and 2016 stand beside a line's label."""
    if any(map(names_a_line, row.cells)):
        return []
    columns = []
    for at, cell in enumerate(row.cells[1:], start=1):
        if cell and (column := year_column(at, cell, stated, options)):
            if (net := _net_of(column, below)) not in columns:  # a merged heading may be repeated in each of its cells
                columns.append(net)
        elif is_number(cell) or (currency_beside(cell) and any(map(str.isdecimal, cell))):
            return []
    if not options.year_end and any(_names_the_titles_last_year(column, stated) for column in columns):
        return [_as_the_year_before(column, stated, options) for column in columns]
    return columns
