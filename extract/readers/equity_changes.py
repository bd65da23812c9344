"""The statement of changes in equity: opening and closing equity, and dividends.

It comes in three shapes: dated balances with the movements between them and a column for each part of equity; a
list of opening and closing balances; or a row for each part with the movements across.
"""

import re
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise

from extract.pages.amounts import Number
from extract.pages.words import Page
from extract.readers.ifrs.printed import Block, blocks_of
from extract.readers.layout.columns import read_cells
from extract.readers.layout.header import find_dates, read_header
from extract.readers.layout.rows import PrintedRow, read_rows
from extract.readers.layout.sections import LaidOut, Section
from models.forms import EQUITY_CHANGES
from models.period import Period
from models.statement import Column, Kind, Row, Statement
from models.text import fold

BALANCE = re.compile(r"zustatek|^stav\b|^vlastni kapital k|^k \d|balance|^(as )?at\b|pocatecni|konecny")
_DIVIDENDS = re.compile(r"dividend|vypla\w+ (podil|zisk)|podil\w* na zisku(?! pridruz)")
_SUBTOTAL = re.compile(r"celk|total|uplny vysledek za")
_TOTAL_EQUITY = re.compile(r"(vlastni\w* kapital\w*( celkem)?|celkem|total( equity)?)\W*(\(.*)?$")

Printed = tuple[Page, PrintedRow]


def _numbers(row: PrintedRow) -> list[Number]:
    return [number for number in row.numbers if not number.glued and number.value is not None]


def _put(row: Row, column: Column, page: Page, number: Number | None) -> Row:
    row.page, row.scanned, row.frame = row.page or page.number, page.scanned, page.frame
    if number and number.value is not None:
        row.amounts[column], row.boxes[column] = number.value, number.whole.box
        row.confidence |= {column: number.whole.confidence} if page.scanned else {}
    return row


def _total_of(row: PrintedRow, like: PrintedRow) -> Number | None:
    """The last column holds the total."""
    return next((number for number in _numbers(row)[-1:] if number.overlaps(_numbers(like)[-1])), None)


def _year_ending(printed: list[Printed], end: date) -> list[Printed]:
    """From the balance that opens the year to the one that closes it."""
    days = {at: found[-1] for at, (_, row) in enumerate(printed) if _numbers(row) and (found := find_dates(row.label))}
    balances = [at for at in days if BALANCE.search(fold(printed[at][1].label))]
    pairs = pairwise(balances)
    spans = [(a, b) for a, b in pairs if days[b] == end and timedelta(20) < end - days[a] < timedelta(740)]
    return printed[spans[0][0] : spans[0][1] + 1] if spans else []


def _dated_balances(printed: list[Printed], period: Period) -> list[Row]:
    opening, closing = Row("", item="opening_equity"), Row("", item="closing_equity", parts=[(0, 1)], parts_bind=False)
    movements: list[Row] = []
    for column, end in ((Column.CURRENT, period.end), (Column.PRIOR, period.previous.end)):
        if not (year := _year_ending(printed, end)):
            continue
        for balance, (page, row) in ((opening, year[0]), (closing, year[-1])):
            balance.label = balance.label or row.label
            _put(balance, column, page, _numbers(row)[-1])
        for page, row in year[1:-1]:
            if number := _total_of(row, year[-1][1]):
                item = "dividends" if _DIVIDENDS.search(fold(row.label)) else ""
                movements.append(_put(Row(row.label, item=item), column, page, number))
                closing.parts += [(len(movements), 1)] * (not _SUBTOTAL.search(fold(row.label)))
    return [opening, *movements, closing] if closing.amounts else []


def _listed_balances(blocks: list[Block], by_block: list[list[PrintedRow]]) -> list[Row]:
    rows: list[Row] = []
    for block, printed in zip(blocks, by_block, strict=True):
        if listed := [row for row in printed if row.has_amounts and (row.marking or BALANCE.search(fold(row.label)))]:
            table = [row for row in printed if listed[0].first_line - 1 <= row.first_line <= listed[-1].first_line]
            section = Section(Kind.EQUITY_CHANGES, block.page, block.lines[: table[0].first_line], table)
            rows += read_cells(section, [])[0]
    heading = ""
    for row in rows:
        label = fold(row.label)
        heading = heading if row.amounts else label
        is_total = re.search(r"vlastni\w* kapital\w* celk", f"{label} {heading}") or "celkem" in label
        if _DIVIDENDS.search(label):
            row.item = "dividends"
        elif is_total and (edge := re.search(r"pocatecni|konecn", label)):
            row.item = "opening_equity" if edge[0] == "pocatecni" else "closing_equity"
    rows = [row for row in rows if row.amounts]
    is_clear = all(sum(row.item == item for row in rows) == 1 for item in ("opening_equity", "closing_equity"))
    return rows if is_clear and sum(row.item == "dividends" for row in rows) <= 1 else []


def _adds_up(opening: Number, movements: list[Number], closing: Number) -> bool:
    """Decreases are printed with or without a minus."""
    first, last, *moves = (number.value or Decimal(0) for number in (opening, closing, *movements))
    changes = (sum(moves), -sum(moves), moves[0] - sum(moves[1:])) if moves else ()
    return any(abs(last - first - change) <= 2 for change in changes)


def _balances_across(printed: list[Printed]) -> list[Row]:
    for page, row in printed:
        numbers = [number for number in _numbers(row) if not re.match(r"0\d", number.whole.text)]
        if not _TOTAL_EQUITY.match(fold(row.label)) or len(numbers) < 3:
            continue
        opening, closing = Row(row.label, item="opening_equity"), Row(row.label, item="closing_equity")
        for column in (Column.CURRENT, Column.PRIOR):
            starts = (len(numbers) - 4, len(numbers) - 3)
            start = next(
                (at for at in starts if at >= 0 and _adds_up(numbers[at], numbers[at + 1 : -1], numbers[-1])), None
            )
            if start is None:
                break
            _put(opening, column, page, numbers[start])
            _put(closing, column, page, numbers[-1])
            numbers = numbers[: start + 1]
        if closing.amounts:
            return [opening, closing]
    return []


def find_equity_changes(pages: list[LaidOut], fallback: Period | None) -> list[Statement]:
    statements = []
    for blocks in (blocks for blocks in blocks_of(pages) if blocks[0].title is Kind.EQUITY_CHANGES):
        by_block = [read_rows(block.lines, statutory=False) for block in blocks]
        printed = [(block.page, row) for block, rows in zip(blocks, by_block, strict=True) for row in rows]
        top = next((row.first_line for row in by_block[0] if len(_numbers(row)) > 1), 8)
        header = read_header([line.whole.text for line in blocks[0].lines[:top]], blocks[0].page.scanned)
        period = header.period or fallback
        rows = (_dated_balances(printed, period) if period else []) or _balances_across(printed)
        if rows := rows or _listed_balances(blocks, by_block):
            statements.append(Statement(Kind.EQUITY_CHANGES, EQUITY_CHANGES, header, rows))
    return statements
