"""A checked statement with no statutory lines to standard items. An item that no row shows is unknown."""

from decimal import Decimal

from extract.checks.sums import ROUNDING
from extract.readers.ifrs.structure import with_its_parts
from models.forms import COMPOSED_UNDER_IFRS
from models.statement import Column, Figure, Row, Statement

_COSTS = {
    "cost_of_sales", "selling_costs", "administrative_costs", "staff_costs", "depreciation", "other_operating_costs",
    "interest_expense", "dividends",
}  # fmt: skip


def _outermost(rows: list[Row], items: tuple[str, ...]) -> list[Row]:
    """Rows of these items, without those that are already inside another of them."""
    named = [at for at, row in enumerate(rows) if row.item in items]
    inner: set[int] = set()
    if len(named) > 1:
        for at in named:
            inner.update(with_its_parts(rows, at)[1:])
    return [rows[at] for at in named if at not in inner]


def _names_interest(row: Row) -> bool:
    label = row.label.lower()
    return "rok" in label or "interest" in label  # "úrok", with or without its accent


def _figure(item: str, rows: list[Row], column: Column, unit: int) -> Figure | None:
    if not any(column in row.amounts for row in rows):
        return None
    value = unit * sum((row.amounts.get(column, Decimal(0)) for row in rows), Decimal(0))
    is_broader = item == "interest_expense" and not any(map(_names_interest, rows))
    note = "all finance costs stand in for interest" if is_broader else None
    return Figure(item, abs(value) if item in _COSTS else value, any(column in row.doubts for row in rows), note)


def _difference(item: str, whole: Figure, part: Figure) -> Figure:
    return Figure(item, whole.value - part.value, whole.suspect or part.suspect)


def figures_by_label(statement: Statement, column: Column, unit: int) -> list[Figure]:
    rows = statement.rows
    parts: dict[str, tuple[str, ...]] = {row.item: (row.item,) for row in rows if row.item}
    parts |= {item: (item, *others) for item, others in COMPOSED_UNDER_IFRS.items() if item != "liabilities"}
    figures = {}
    for item, its_parts in parts.items():
        if figure := _figure(item, _outermost(rows, its_parts), column, unit):
            figures[item] = figure
    if "liabilities" not in figures and {"total_equity_and_liabilities", "equity"} <= figures.keys():
        figures["liabilities"] = _difference("liabilities", figures["total_equity_and_liabilities"], figures["equity"])
    if tax := figures.pop("income_tax", None):
        # Tax is printed with either sign, and can be a credit; the results on both sides of it tell which.
        ebt, net = figures.get("ebt"), figures.get("net_income")
        is_credit = ebt and net and abs(net.value - ebt.value - abs(tax.value)) <= ROUNDING * unit
        figures["income_tax"] = Figure("income_tax", abs(tax.value) * (-1 if is_credit else 1), tax.suspect)
    return list(figures.values())
