"""Amounts that found no line of their form: what to tell the user, and which lines they may have been."""

from decimal import Decimal
from itertools import combinations

from extract.checks.sums import ColumnSums
from models.forms import FORMS
from models.statement import Column, Kind, Row, Statement

_NAMES = {Kind.INCOME: "profit and loss statement", Kind.CASH_FLOW: "cash flow statement"}


def unplaced_rows(statement: Statement) -> list[Row]:
    if statement.form not in FORMS:
        return []
    return [row for row in statement.rows if not row.key and any(row.amounts.values())]


def _described(row: Row) -> str:
    label = f"{row.marking} {row.label}".strip()
    amounts = ", ".join(f"{column} {row.amounts[column]}" for column in Column if row.amounts.get(column))
    where = f" on page {row.page}" if row.page else ""
    return f'"{label}"{where} ({amounts})' if label else f"a row with no label{where} ({amounts})"


def unplaced_warning(statement: Statement) -> str | None:
    if not (rows := unplaced_rows(statement)):
        return None
    name = _NAMES.get(statement.kind, "balance sheet")
    listed = "; ".join(map(_described, rows))
    return f"No line of the {name} was found for {listed}. Such a row is kept with its label, and gives no figure."


def _lines_it_may_be(at: int, sums: ColumnSums) -> list[str]:
    """Those that the form has between its neighbours; any, if the neighbours are out of order."""
    keys, rows = list(sums.form.by_key), sums.statement.rows
    start = next((keys.index(row.key) for row in reversed(rows[:at]) if row.key), 0)
    end = next((keys.index(row.key) for row in rows[at:] if row.key), len(keys))
    return [key for key in (keys[start : end + 1] if start <= end else keys) if sums.printed(key) is None]


def _unplaced_amounts(key: str, sums: ColumnSums) -> list[Decimal]:
    """Of the rows that may be this line."""
    rows = enumerate(sums.statement.rows)
    filled = ((at, row.amounts[sums.column]) for at, row in rows if not row.key and row.amounts.get(sums.column))
    return [amount for at, amount in filled if key in _lines_it_may_be(at, sums)]


def may_hide_in(total: str, key: str, sums: ColumnSums) -> bool:
    """Whether an unplaced row may be the line `key` though the total holds: it is within rounding, or is offset."""
    if not (amounts := _unplaced_amounts(key, sums)):
        return False
    each = sums.sums.get(total)
    if not each or each.has_extra_rows:
        return True
    offsets = (abs(one) - abs(other) for one, other in combinations(amounts, 2))
    unseen = each.tolerance + abs(each.difference)
    return any(abs(change) <= unseen for change in (*amounts, sum(amounts, Decimal(0)), *offsets))


def may_be_lost(key: str, sums: ColumnSums) -> bool:
    """Whether the printed total above a line that was not found leaves room for it, or for an unplaced row as it."""
    total = next((each for each in sums.form.ancestors(key) if sums.printed(each) is not None), None)
    if total is None:
        return bool(_unplaced_amounts(key, sums))
    each = sums.sums.get(total)
    return bool(each and each.binding and not each.holds) or may_hide_in(total, key, sums)
