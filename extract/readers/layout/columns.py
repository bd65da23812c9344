"""A section's rows, each with its amounts in their columns."""

import re
from math import inf

from extract.pages.amounts import Number, split_run_together
from extract.pages.words import Word
from extract.readers.layout.headings import ColumnHeading, read_headings
from extract.readers.layout.number_columns import NumberColumn, number_columns
from extract.readers.layout.roles import Roles, roles_by_headings, roles_by_order
from extract.readers.layout.rows import PrintedRow
from extract.readers.layout.sections import Section
from models.messages.notes import Note
from models.statement import Row

# Tuned on real and generated filings.
_ROW_NUMBERS_AMONG_FIRST = 3  # columns of numbers, from the left
_MOST_AMOUNT_COLUMNS = 8
_CLEAR_OF_ROW_NUMBERS = 5  # points
_DASHES_LINE_UP = 2  # points between their left edges
_MOST_NEGATIVE_SHARE = 0.5  # of a column's amounts; more dashes in one line are a column of their own
_WIDEST_SPACE = 1.3  # letter widths
_WIDEST_GAP_IN_AN_AMOUNT = 2  # letter widths
_INSIDE_THE_EDGE = 1  # points; where a column with no heading is expected on the next page


def _amount_columns(section: Section) -> tuple[list[NumberColumn], float]:
    """The columns apart from the row numbers, and where those end."""
    columns = number_columns(split_run_together([row.numbers for row in section.rows]))
    for at, column in enumerate(columns[:_ROW_NUMBERS_AMONG_FIRST]):
        if column.holds_row_numbers(len(section.rows)):
            before, after = columns[:at], columns[at + 1 :]
            if not after and any(len(other.cells) > 1 for other in before):
                return before, -inf  # the row numbers stand last
            return after[-_MOST_AMOUNT_COLUMNS:], column.right
    return columns[-_MOST_AMOUNT_COLUMNS:], -inf


def _has_dash_under(row: PrintedRow, dash: Word) -> bool:
    return any(abs(own.left - dash.left) < _DASHES_LINE_UP for own in row.dashes)


def _has_detached_minus(
    row: PrintedRow, column: NumberColumn, number: Number, section: Section, cell_left: float
) -> bool:
    """Spreadsheets' accounting format sets the minus at the cell's left edge; a column of dashes is not that."""
    for dash in row.dashes:
        if cell_left < dash.left and dash.right <= number.whole.left:
            rows_with_it = sum(1 for other in section.rows if _has_dash_under(other, dash))
            return dash.right > column.left or rows_with_it <= _MOST_NEGATIVE_SHARE * len(column.cells)
    return False


def _runs_on(number: Number, word: Word) -> bool:
    """Digits a space away that did not read as part of it: sums would not notice if every row lost them."""
    gap = word.left - number.whole.right
    return bool(re.match(r"\d{3}", word.text)) and 0 <= gap < _WIDEST_SPACE * word.letter_width


def _is_its_thousands(before: Number, number: Number) -> bool:
    """A wide gap parts an amount, and the sums may hold though every row has lost its thousands."""
    gap = (number.whole.left - before.whole.right) / number.whole.letter_width
    return bool(re.fullmatch(r"\d{3}", number.words[0].text)) and 0 <= gap < _WIDEST_GAP_IN_AN_AMOUNT


def _cell_left(column: NumberColumn, columns: list[NumberColumn]) -> float:
    """Where the column before it ends; for the first, its own width to the left of it."""
    ends_before = (other.right for other in columns if other.right < column.left)
    return max(ends_before, default=2 * column.left - column.right)


def read_cells(section: Section, inherited: list[ColumnHeading]) -> tuple[list[Row], list[ColumnHeading]]:
    """The section's rows with their amounts, and its columns for a following page that repeats no headings."""
    columns, row_numbers_end = _amount_columns(section)
    label_left = min(row.label_left for row in section.rows)
    headings = read_headings(section.head, section.rows[0].top, label_left) or inherited
    headings = [
        heading for heading in headings if heading.role or heading.centre > row_numbers_end + _CLEAR_OF_ROW_NUMBERS
    ]
    roles: Roles = {}
    if columns:
        roles = roles_by_headings(columns, headings) if headings else roles_by_order(columns, section.kind)
    if not headings and len(roles) > 1:
        headings = [ColumnHeading(role, column.right - _INSIDE_THE_EDGE) for role, column in roles.items()]

    page = section.page
    may_hold_notes = page.scanned or any(not heading.role for heading in headings)
    unexplained = [] if may_hold_notes else [column for column in columns if column not in roles.values()]
    rows = [
        Row(printed.label, printed.marking, page=page.number, scanned=page.scanned, frame=page.frame)
        for printed in section.rows
    ]
    for role, column in roles.items():
        cell_left = _cell_left(column, columns)
        for at, (row, printed) in enumerate(zip(rows, section.rows, strict=True)):
            number = column.cells.get(at)
            if number is None or number.value is None:
                row.boxes[role] = (column.left, printed.top, column.right, printed.bottom)
                continue
            negative = _has_detached_minus(printed, column, number, section, cell_left)
            row.amounts[role] = -abs(number.value) if negative else number.value
            row.boxes[role] = number.whole.box
            if page.scanned:
                row.confidence[role] = number.whole.confidence
            is_cut = any(_is_its_thousands(other.cells[at], number) for other in unexplained if at in other.cells)
            if is_cut or any(_runs_on(number, word) for word in printed.stray):
                row.misread[role] = Note.MORE_DIGITS.of(column=role)
            if number.glued:
                row.label = row.label.removesuffix(number.whole.text).rstrip()
    return rows, headings
