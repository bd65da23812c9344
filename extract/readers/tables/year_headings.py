"""The row of a sheet that heads its columns with years, and the period that each heading stands for."""

import re
from dataclasses import dataclass, replace

from extract.readers.layout.labels import best_similarity
from extract.readers.tables.currencies import bare_currency
from extract.readers.tables.grid import GridRow
from extract.readers.tables.values import currency_beside, parse_year
from models.errors import InvalidValueError
from models.items import ITEMS
from models.period import Period
from models.statement import Header, ReadOptions
from models.text import fold, squeeze

SIDE_COLUMN = re.compile(r"brutto|korekce|gross|correction")

_CURRENT = re.compile(r"current|bezn|sledovan")
_PRIOR = re.compile(r"prior|previous|minul|predch")
_SURELY_A_LABEL = 0.96  # similarity; just above that of a label that is cut off


@dataclass(frozen=True)
class YearColumn:
    position: int
    heading: str
    period: Period | None  # None where the sheet does not say in which month its years end


def is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"[-−(]?[\d .,]+\)?", cell))


def names_a_line(cell: str) -> bool:
    """The names of the balance sheet's sides do not, as they head its column of labels."""
    is_label = bool(cell) and (best_similarity(cell) > _SURELY_A_LABEL or cell in ITEMS)
    return is_label and squeeze(cell) not in ("aktiva", "pasiva")


def year_column(position: int, cell: str, stated: Header, options: ReadOptions) -> YearColumn | None:
    heading = re.sub(r"(?i)\(.*\)|\*|netto|stav|\brok\b|\bv? ?(tis|mil)\..*", "", cell).strip()
    if (last_word := re.search(r",? (?:v |in )?(\D+)$", heading)) and bare_currency(last_word[1]):
        heading = heading[: last_word.start()]
    end = stated.period_end or options.period_end
    period = Period.ending(end, stated.period_start) if end else None
    if _CURRENT.match(squeeze(heading)):
        return YearColumn(position, cell, period)
    if _PRIOR.match(squeeze(heading)):
        return YearColumn(position, cell, period.previous if period else None)
    try:
        year_end = options.year_end or (stated.period_end.month if stated.period_end else None)
        headed = parse_year(heading, year_end)
    except InvalidValueError:
        return None
    if period and stated.period_start:
        is_the_titles_period = heading == str(period.year) or (headed and headed.end == period.end)
        if is_the_titles_period:
            return YearColumn(position, cell, period)  # the title gives its first day too
    return YearColumn(position, cell, headed)


def _net_of(column: YearColumn, subheadings: GridRow) -> YearColumn:
    at = column.position
    while SIDE_COLUMN.search(fold(subheadings.at(at))):
        at += 1
    return replace(column, position=at)


def columns_headed_by(row: GridRow, below: GridRow, stated: Header, options: ReadOptions) -> list[YearColumn]:
    """Empty unless the row is a heading: amounts such as 2015 and 2016 stand beside a line's label."""
    if any(map(names_a_line, row.cells)):
        return []
    columns = []
    for at, cell in enumerate(row.cells[1:], start=1):
        if cell and (column := year_column(at, cell, stated, options)):
            columns.append(_net_of(column, below))
        elif is_number(cell) or (currency_beside(cell) and any(map(str.isdecimal, cell))):
            return []
    return columns
