"""A sheet's columns put into the order of the forms: markings, labels, row numbers and amounts."""

import re
from collections import Counter
from itertools import filterfalse

from extract.readers.ifrs.vocabulary import is_known
from extract.readers.tables.grid import Grid, GridRow
from extract.readers.tables.long_columns import field_named, item_named
from extract.readers.tables.year_headings import SIDE_COLUMN, names_a_line, year_column
from models.statement import Header, ReadOptions
from models.text import squeeze

_MARKINGS = re.compile(r"oznaceni|oznac\.?|ozn\.|marking")
_ROW_NUMBERS = re.compile(r"(cislo|c\.)?rad(ek|ku|\.)(c\.)?|row(no\.?|number)?")
_NUMBERS = re.compile(rf"{SIDE_COLUMN.pattern}|netto|net|{_ROW_NUMBERS.pattern}")
_RICH_IN_LABELS = 0.5  # of the known labels in the column that has most
_MOST_WORDS_AMONG_NUMBERS = 0.5  # of a column's filled cells


def heads_markings_or_row_numbers(cell: str) -> bool:
    return bool(_MARKINGS.fullmatch(squeeze(cell)) or _ROW_NUMBERS.fullmatch(squeeze(cell)))


def _has_letters(cell: str) -> bool:
    return any(map(str.isalpha, cell))


def is_label(cell: str) -> bool:
    return _has_letters(cell) and bool(item_named(cell) or names_a_line(cell) or is_known(cell))


def _label_column(rows: list[GridRow]) -> int | None:
    """The first that is about as rich in known labels as any: a translation or remarks may follow it."""
    counts = Counter(at for row in rows for at, cell in enumerate(row.cells) if is_label(cell))
    enough = _RICH_IN_LABELS * max(counts.values(), default=0)
    return min((at for at, count in counts.items() if count >= enough), default=None)


def _heads_numbers(cell: str) -> bool:
    return bool(_NUMBERS.fullmatch(squeeze(cell)) or year_column(0, cell, Header(), ReadOptions()))


def _order(rows: list[GridRow], labels: int) -> list[int]:
    def is_line(row: GridRow) -> bool:
        """A side's name may also head the labels."""
        return is_label(row.at(labels)) and not any(map(heads_markings_or_row_numbers, row.cells))

    lines, others = list(filter(is_line, rows)), list(filterfalse(is_line, rows))

    def holds_numbers(at: int) -> bool:
        cells = [row.at(at) for row in lines if row.at(at)]
        worded = [cell for cell in cells if _has_letters(cell)]
        is_mostly_numbers = len(worded) <= _MOST_WORDS_AMONG_NUMBERS * len(cells)
        return is_mostly_numbers and any(_heads_numbers(row.at(at)) for row in others)

    def holds_markings(at: int) -> bool:
        return any(_MARKINGS.fullmatch(squeeze(row.at(at))) for row in others)

    def holds_currencies(at: int) -> bool:
        return any(field_named(row.at(at)) == "currency" for row in others) and any(row.at(at) for row in lines)

    def goes_before_labels(at: int) -> bool:
        if holds_currencies(at):
            return False
        return not holds_numbers(at) if at < labels else holds_markings(at)

    rest = [at for at in range(max(len(row.cells) for row in rows)) if at != labels]
    before = list(filter(goes_before_labels, rest))
    return [*before, labels, *(at for at in rest if at not in before)]


def _is_title(row: GridRow) -> bool:
    return row.at(0).startswith("# ") or (_has_letters(row.at(0)) and not any(row.cells[1:]))


def in_the_usual_order(grid: Grid) -> tuple[Grid, list[int]]:
    """With the place that each column had."""
    table = [row for row in grid.rows if not _is_title(row)]
    labels = _label_column(table)
    order = [] if labels is None else _order(table, labels)
    if order == sorted(order):
        width = max((len(row.cells) for row in grid.rows), default=0)
        return grid, list(range(width))
    rows = [row if _is_title(row) else GridRow(row.number, tuple(map(row.at, order))) for row in grid.rows]
    return Grid(rows, grid.name), order
