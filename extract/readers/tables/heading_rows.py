"""The forms' headings as a sheet keeps them: over two rows, and with a letter or a number for each column."""

import re
from dataclasses import replace
from itertools import zip_longest

from extract.readers.tables.column_order import heads_markings_or_row_numbers, is_label
from extract.readers.tables.grid import Grid, GridRow
from extract.readers.tables.year_headings import SIDE_COLUMN, year_column
from models.statement import Header, ReadOptions
from models.text import fold

_COLUMN_SIGN = re.compile(r"(?:^|(?<=[^\d\s]) )\(?[a-d1-8]\)?$")
_OF_THE_FORMS = re.compile(rf"{SIDE_COLUMN.pattern}|netto|(?:stav )?(?:ve? )?(?:bezn|minul|sledovan).*")


def _without_signs(row: GridRow) -> GridRow:
    """Only a row with no amounts loses them: "Brutto 1" is a heading, and a 1 beside a label is an amount."""
    bare = tuple(_COLUMN_SIGN.sub("", cell) for cell in row.cells)
    is_heading = any(heads_markings_or_row_numbers(cell) or _OF_THE_FORMS.fullmatch(fold(cell)) for cell in bare)
    has_amounts = any(cell.isdecimal() for cell in row.cells) and any(map(is_label, row.cells))
    return replace(row, cells=bare) if is_heading and not has_amounts else row


def _only_signs_columns(row: GridRow) -> bool:
    """As "a, b, c, 1, 2": the numbers follow each other."""
    filled = [cell for cell in row.cells if cell]
    numbers = sorted(int(cell) for cell in filled if re.fullmatch("[1-8]", cell))
    counts_up = bool(numbers) and numbers == list(range(numbers[0], numbers[0] + len(numbers)))
    return len(filled) > 1 and all(map(_COLUMN_SIGN.fullmatch, filled)) and (counts_up or not numbers)


def _heads_years(row: GridRow) -> bool:
    return any(cell and year_column(0, cell, Header(), ReadOptions()) for cell in row.cells[1:])


def _is_upper_half(row: GridRow, below: GridRow) -> bool:
    """As "Skutečnost v účetním období" over "běžném" and "minulém"."""
    names = [at for at, cell in enumerate(row.cells) if heads_markings_or_row_numbers(cell)]
    is_open = bool(names) and not _heads_years(row) and not any(below.at(at) for at in names)
    return is_open and _heads_years(below) and not any(map(is_label, below.cells))


def with_plain_headings(grid: Grid) -> Grid:
    rows: list[GridRow] = []
    is_under_a_heading = False
    for row in grid.rows:
        if is_under_a_heading and _only_signs_columns(row):
            continue
        row = _without_signs(row)
        if rows and _is_upper_half(rows[-1], row):
            halves = zip_longest(rows.pop().cells, row.cells, fillvalue="")
            row = replace(row, cells=tuple(lower or upper for upper, lower in halves))
        rows.append(row)
        is_under_a_heading = not any(cell.isdecimal() for cell in row.cells) or _heads_years(row)
    return replace(grid, rows=rows)
