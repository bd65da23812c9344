"""Rows of an IFRS statement, headings included, to statements with their sums and items."""

from dataclasses import replace

from extract.readers.ifrs.balance_rows import named_sides
from extract.readers.ifrs.cash_flow_rows import name_cash_flow_rows
from extract.readers.ifrs.income_rows import name_income_rows
from extract.readers.ifrs.vocabulary import is_item, item_within
from models.forms import IFRS
from models.statement import Header, Kind, Row, Statement

_KEYS = {
    "total_assets": "total",
    "total_equity_and_liabilities": "total",
    "operating_result": "operating_result",
    "financial_result": "financial_result",
    "ebt": "result_before_tax",
    "net_income": "net_result",
}


def _statements(kind: Kind, header: Header, rows: list[Row]) -> list[Statement]:
    """Headings have done their work and go."""
    kept = {at: place for place, at in enumerate(at for at, row in enumerate(rows) if row.amounts)}
    for row in rows:
        row.item = row.item if is_item(row.item) else ""
        row.key = _KEYS.get(row.item, row.key)
        row.parts = [(kept[at], sign) for at, sign in row.parts]
    return [Statement(kind, IFRS, replace(header, ifrs=True), [rows[at] for at in kept])] if kept else []


def shows_a_group(rows: list[Row]) -> bool:
    return any(item_within("equity", row.label) == "_minorities" for row in rows)


def balance_sheet(rows: list[Row], header: Header, is_complete: bool = True) -> list[Statement]:
    sides = named_sides(rows, is_complete)
    return [statement for kind, side in sides.items() for statement in _statements(kind, header, side)]


def income_statement(rows: list[Row], header: Header, is_complete: bool = True) -> list[Statement]:
    name_income_rows(rows, is_complete)
    return _statements(Kind.INCOME, header, rows)


def cash_flow_statement(rows: list[Row], header: Header) -> list[Statement]:
    name_cash_flow_rows(rows)
    return _statements(Kind.CASH_FLOW, header, rows)
