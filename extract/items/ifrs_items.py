"""A checked statement with no statutory lines to standard items. An item that no row shows is unknown."""

import re
from dataclasses import replace
from decimal import Decimal

from extract.checks.sums import ROUNDING
from extract.readers.ifrs.structure import outermost
from extract.readers.ifrs.vocabulary import wording
from models.forms import COMPOSED_UNDER_IFRS, PART_OF_UNPRINTED_TOTAL
from models.statement import Column, Figure, Kind, Row, Statement

_COSTS = {
    "cost_of_sales", "selling_costs", "administrative_costs", "staff_costs", "depreciation", "other_operating_costs",
    "interest_expense", "dividends",
}  # fmt: skip
_DEBT_TOTALS = ("liabilities", "current_liabilities", "long_term_liabilities")
_DEBTS = {
    *_DEBT_TOTALS, "provisions", "trade_payables", "long_term_bonds", "short_term_bonds", "long_term_bank_loans",
    "short_term_bank_loans",
}  # fmt: skip
_RESULTS = ("gross_profit", "operating_result", "ebt", "net_income")
_NAMES_A_PROFIT = re.compile(r"profit|(?<!on )income(?! tax)|earnings|result|zisk|vysledek|gewinn|ergebnis|uberschuss")
_NAMES_A_LOSS = re.compile(r"loss|ztrata|verlust|fehlbetrag")

Figures = dict[str, Figure]


def _rows_of(rows: list[Row], item: str) -> list[Row]:
    """Without those that are already inside another of them."""
    return [rows[at] for at in outermost(rows, [at for at, row in enumerate(rows) if row.item == item])]


def _names_interest(row: Row) -> bool:
    label = row.label.lower()
    return "rok" in label or "interest" in label or "zins" in label  # "úrok", with or without its accent


def _figure(item: str, rows: list[Row], column: Column, unit: int) -> Figure | None:
    if not any(column in row.amounts for row in rows):
        return None
    value = unit * sum((row.amounts.get(column, Decimal(0)) for row in rows), Decimal(0))
    is_broader = item == "interest_expense" and not any(map(_names_interest, rows))
    note = "all finance costs stand in for interest" if is_broader else None
    if item == "capital_expenditure":
        value = -abs(value)
    return Figure(item, abs(value) if item in _COSTS else value, any(column in row.doubts for row in rows), note)


def _sign_of_sales(rows: list[Row], row: Row) -> int:
    """With which the sales go into this row; zero if they do not."""
    if row.item == "sales":
        return -1 if sum(row.amounts.values()) < 0 else 1
    return next((sign * inner for at, sign in row.parts if (inner := _sign_of_sales(rows, rows[at]))), 0)


def _is_an_unsigned_loss(rows: list[Row], row: Row) -> bool:
    words = wording(row.label)
    if not _NAMES_A_LOSS.search(words):
        return False
    if sign := _sign_of_sales(rows, row):
        return sign < 0
    return not _NAMES_A_PROFIT.search(words) and all(amount >= 0 for amount in row.amounts.values())


def _negated(figure: Figure) -> Figure:
    return replace(figure, value=-figure.value or Decimal(0))


def _add_unprinted_totals(figures: Figures, statement: Statement, column: Column, unit: int) -> None:
    item = "total_assets" if statement.kind is Kind.ASSETS else "liabilities"
    parts = [row for row in statement.rows if row.key == PART_OF_UNPRINTED_TOTAL]
    if item not in figures and (total := _figure(item, parts, column, unit)):
        figures[item] = total
    # The net-assets layout takes liabilities away, and may print them with a minus.
    totals = [figures[each].value for each in _DEBT_TOTALS if each in figures]
    if totals and max(totals) <= 0:
        figures |= {each: _negated(figures[each]) for each in _DEBTS & figures.keys()}
    whole, equity, debts = (figures.get(each) for each in ("total_equity_and_liabilities", "equity", "liabilities"))
    if whole and equity and not debts:
        figures["liabilities"] = Figure("liabilities", whole.value - equity.value, whole.suspect or equity.suspect)
    elif parts and equity and debts and not whole:
        name = "total_equity_and_liabilities"
        figures[name] = Figure(name, equity.value + debts.value, equity.suspect or debts.suspect)


def _sign_the_tax(figures: Figures, rows: list[Row], column: Column, unit: int) -> None:
    """Tax is printed with either sign, and can be a credit; the result that it goes into tells which."""
    tax, ebt, net = (figures.get(item) for item in ("income_tax", "ebt", "net_income"))
    if not tax or not ebt:
        figures |= {"income_tax": replace(tax, value=abs(tax.value))} if tax else {}
        return
    after = [unit * row.amounts[column] for row in rows if column in row.amounts and row.parts and not row.item]
    is_credit = any(
        abs(value - ebt.value - abs(tax.value)) <= ROUNDING * unit
        and abs(value - ebt.value - abs(tax.value)) < abs(value - ebt.value + abs(tax.value))
        for value in [*after, *([net.value] if net else [])]
    )
    figures["income_tax"] = replace(tax, value=abs(tax.value) * (-1 if is_credit else 1))


def figures_by_label(statement: Statement, column: Column, unit: int) -> list[Figure]:
    rows = statement.rows
    by_item = {item: _rows_of(rows, item) for item in dict.fromkeys(row.item for row in rows if row.item)}
    for item, others in COMPOSED_UNDER_IFRS.items():
        named = [at for at, row in enumerate(rows) if row.item in (item, *others)]
        by_item[item] = [rows[at] for at in outermost(rows, named)]
    figures = {item: figure for item, its in by_item.items() if (figure := _figure(item, its, column, unit))}
    for item in figures.keys() & _RESULTS:
        if _is_an_unsigned_loss(rows, by_item[item][0]):
            figures[item] = _negated(figures[item])
    if statement.is_balance:
        _add_unprinted_totals(figures, statement, column, unit)
    _sign_the_tax(figures, rows, column, unit)
    return list(figures.values())
