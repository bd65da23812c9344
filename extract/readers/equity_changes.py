"""The statement of changes in equity: opening and closing equity, and dividends.

It comes in three shapes: dated balances with the movements between them and a column for each part of equity; a
list of opening and closing balances; or a row for each part with the movements across. A list may print no
opening total; last year's closing total then opens this year, if the parts bear that out.
"""

import re
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise

from extract.checks.sums import ROUNDING
from extract.pages.amounts import Number
from extract.pages.words import Page
from extract.readers.layout.blocks import Block, blocks_of
from extract.readers.layout.columns import read_cells
from extract.readers.layout.header import find_dates, read_header
from extract.readers.layout.rows import PrintedRow, read_rows
from extract.readers.layout.sections import PageLayout, Section
from models.forms import EQUITY_CHANGES
from models.period import Period
from models.statement import Column, Kind, Row, Statement
from models.text import fold

BALANCE = re.compile(r"zustatek|^stav\b|^vlastni kapital k|^k \d|balance|^(as )?at\b|pocatecni|konecny")
_DIVIDENDS = re.compile(r"dividend|vypla\w+ (podil|zisk)|podil\w* na zisku(?! pridruz)")
_SUBTOTAL = re.compile(r"celk|total|uplny vysledek za")
_TOTAL_EQUITY = re.compile(r"(vlastni\w* kapital\w*( celkem)?|celkem|total( equity)?)\W*(\(.*)?$")
_GRAND_TOTAL = re.compile(rf"soucet\b|{_TOTAL_EQUITY.pattern}")

# Between an opening and a closing balance. A change of the financial year may stretch a period to about two years.
_SHORTEST_PERIOD, _LONGEST_PERIOD = timedelta(days=20), timedelta(days=740)
_FEWEST_ACROSS = 3  # amounts in a row: the opening balance, a change, the closing balance
_MOST_ACROSS = 4  # with increases and decreases apart
_LINES_OF_HEADER = 8  # where no row of amounts shows its end

Printed = tuple[Page, PrintedRow]


def _numbers(row: PrintedRow) -> list[Number]:
    return [number for number in row.numbers if not number.glued and number.value is not None]


def _put(row: Row, column: Column, page: Page, number: Number | None) -> Row:
    row.page, row.scanned, row.frame = row.page or page.number, page.scanned, page.frame
    if number and number.value is not None:
        row.amounts[column], row.boxes[column] = number.value, number.whole.box
        if page.scanned:
            row.confidence[column] = number.whole.confidence
    return row


def _total_of(row: PrintedRow, balance: PrintedRow) -> Number | None:
    """The last column holds the total. A row that does not reach as far right as the balance has none."""
    numbers = _numbers(row)
    if numbers and numbers[-1].overlaps(_numbers(balance)[-1]):
        return numbers[-1]
    return None


def _year_ending(printed: list[Printed], end: date) -> list[Printed]:
    """From the balance that opens the year to the one that closes it."""
    balances: list[tuple[int, date]] = []
    for at, (_, row) in enumerate(printed):
        if _numbers(row) and (days := find_dates(row.label)) and BALANCE.search(fold(row.label)):
            balances.append((at, days[-1]))
    for (opening, opening_day), (closing, closing_day) in pairwise(balances):
        if closing_day == end and _SHORTEST_PERIOD < end - opening_day < _LONGEST_PERIOD:
            return printed[opening : closing + 1]
    return []


def _dated_balances(printed: list[Printed], period: Period) -> list[Row]:
    opening = Row("", item="opening_equity")
    # Its parts are the opening balance, which will be the first row, and the movements that are no subtotals.
    closing = Row("", item="closing_equity", parts=[(0, 1)], parts_bind=False)
    movements: list[Row] = []
    for column, end in ((Column.CURRENT, period.end), (Column.PRIOR, period.previous.end)):
        if not (year := _year_ending(printed, end)):
            continue
        for balance, (page, row) in ((opening, year[0]), (closing, year[-1])):
            balance.label = balance.label or row.label
            _put(balance, column, page, _numbers(row)[-1])
        _, closing_row = year[-1]
        for page, row in year[1:-1]:
            if number := _total_of(row, closing_row):
                item = "dividends" if _DIVIDENDS.search(fold(row.label)) else ""
                movements.append(_put(Row(row.label, item=item), column, page, number))
                if not _SUBTOTAL.search(fold(row.label)):
                    closing.parts.append((len(movements), 1))
    return [opening, *movements, closing] if closing.amounts else []


def _is_list_entry(row: PrintedRow) -> bool:
    label = fold(row.label)
    return row.has_amounts and bool(row.marking or BALANCE.search(label) or _GRAND_TOTAL.match(label))


def _listed_rows(block: Block, printed: list[PrintedRow]) -> list[Row]:
    """From the heading just above the first entry to the last entry."""
    entries = [row for row in printed if _is_list_entry(row)]
    if not entries:
        return []
    first_line, last_line = entries[0].first_line - 1, entries[-1].first_line
    table = [row for row in printed if first_line <= row.first_line <= last_line]
    rows, _ = read_cells(Section(Kind.EQUITY_CHANGES, block.page, block.lines[: table[0].first_line], table), [])
    return rows


def _opening_from_last_year(rows: list[Row]) -> list[Row]:
    """Not if the parts open with other amounts than they closed with, as after a restatement."""
    closing = next(row for row in rows if row.item == "closing_equity")
    parts = [(fold(row.label), row.amounts) for row in rows if row is not closing]
    opened = [amounts.get(Column.CURRENT, Decimal()) for label, amounts in parts if "pocatecn" in label]
    closed = [amounts.get(Column.PRIOR, Decimal()) for label, amounts in parts if "konecn" in label]
    if Column.PRIOR not in closing.amounts or not opened or abs(sum(opened, Decimal()) - sum(closed)) > ROUNDING:
        return []
    opening = Row(closing.label, item="opening_equity", page=closing.page, scanned=closing.scanned, frame=closing.frame)
    opening.amounts[Column.CURRENT] = closing.amounts[Column.PRIOR]
    opening.boxes[Column.CURRENT] = closing.boxes[Column.PRIOR]
    if closing.scanned:
        opening.confidence[Column.CURRENT] = closing.confidence[Column.PRIOR]
    return [opening]


def _listed_balances(blocks: list[Block], by_block: list[list[PrintedRow]]) -> list[Row]:
    rows: list[Row] = []
    for block, printed in zip(blocks, by_block, strict=True):
        rows += _listed_rows(block, printed)
    heading = ""
    for row in rows:
        label = fold(row.label)
        if not row.amounts:
            heading = label
        is_total = re.search(r"vlastni\w* kapital\w* celk", f"{label} {heading}") or "celkem" in label
        if _DIVIDENDS.search(label):
            row.item = "dividends"
        elif is_total and (edge := re.search(r"pocatecni|konecn", label)):
            row.item = "opening_equity" if edge[0] == "pocatecni" else "closing_equity"
    rows = [row for row in rows if row.amounts]
    lists_balances = any("konecn" in fold(row.label) for row in rows)
    has_closing = any(row.item == "closing_equity" for row in rows)
    if lists_balances and not has_closing and _GRAND_TOTAL.match(fold(rows[-1].label)):
        rows[-1].item = "closing_equity"
    items = [row.item for row in rows]
    if items.count("closing_equity") != 1 or items.count("opening_equity") > 1 or items.count("dividends") > 1:
        return []
    return rows if "opening_equity" in items else rows + _opening_from_last_year(rows)


def _adds_up(numbers: list[Number]) -> bool:
    """An opening balance, movements and a closing balance. Decreases are printed with or without a minus."""
    opening, *movements, closing = (number.value or Decimal(0) for number in numbers)
    increase, *decreases = movements
    changes = (sum(movements), -sum(movements), increase - sum(decreases))
    return any(abs(closing - opening - change) <= ROUNDING for change in changes)


def _opening_position(numbers: list[Number]) -> int | None:
    """Of the balance that the movements after it turn into the last number."""
    for count in (_MOST_ACROSS, _FEWEST_ACROSS):
        if count <= len(numbers) and _adds_up(numbers[-count:]):
            return len(numbers) - count
    return None


def _balances_across(printed: list[Printed]) -> list[Row]:
    for page, row in printed:
        numbers = [number for number in _numbers(row) if not re.match(r"0\d", number.whole.text)]
        if not _TOTAL_EQUITY.match(fold(row.label)) or len(numbers) < _FEWEST_ACROSS:
            continue
        opening, closing = Row(row.label, item="opening_equity"), Row(row.label, item="closing_equity")
        for column in (Column.CURRENT, Column.PRIOR):
            start = _opening_position(numbers)
            if start is None:
                break
            _put(opening, column, page, numbers[start])
            _put(closing, column, page, numbers[-1])
            numbers = numbers[: start + 1]  # this year's opening balance closes the year before
        if closing.amounts:
            return [opening, closing]
    return []


def find_equity_changes(pages: list[PageLayout], fallback: Period | None) -> list[Statement]:
    statements = []
    for blocks in blocks_of(pages):
        if blocks[0].title is not Kind.EQUITY_CHANGES:
            continue
        by_block = [read_rows(block.lines, statutory=False) for block in blocks]
        printed = [(block.page, row) for block, rows in zip(blocks, by_block, strict=True) for row in rows]
        top = next((row.first_line for row in by_block[0] if len(_numbers(row)) > 1), _LINES_OF_HEADER)
        header = read_header([line.whole.text for line in blocks[0].lines[:top]], blocks[0].page.scanned)
        period = header.period or fallback
        dated = _dated_balances(printed, period) if period else []
        rows = dated or _balances_across(printed) or _listed_balances(blocks, by_block)
        if rows:
            statements.append(Statement(Kind.EQUITY_CHANGES, EQUITY_CHANGES, header, rows))
    return statements
