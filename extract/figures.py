"""Checked statements to standard items.

A line that is not printed is zero only where the sum around it holds without it. So a row that a short form
does not have, and a row or a page that was lost, stay unknown.
"""

from dataclasses import dataclass
from decimal import Decimal

from extract.free.figures import free_figures
from extract.sums import ColumnSums
from models.forms import FORMS, Formula
from models.statement import Column, Figure, FigureSet, Statement


@dataclass(frozen=True)
class _Known:
    amount: Decimal
    suspect: bool = False


def _fill_in(key: str, sums: ColumnSums, known: dict[str, _Known]) -> None:
    """The lines under `key` that are left out, given that its printed parts account for all of it."""
    for term in sums.form.sums.get(key, ()):
        if sums.printed(term.key) is None:
            parts = sums.parts(term.key)
            amount = sum((part.amount for part in parts), Decimal(0))
            known[term.key] = _Known(amount, any(sums.column in part.row.doubts for part in parts))
            if parts or sums.form.by_key[term.key].item != "equity":
                _fill_in(term.key, sums, known)


def _known_lines(sums: ColumnSums) -> dict[str, _Known]:
    known = {
        key: _Known(sums.sign_of(key) * amount, sums.column in row.doubts)
        for key, row in sums.rows.items()
        if (amount := sums.printed(key)) is not None
    }
    for key in [key for key in known if key in sums.form.sums and key != "net_turnover"]:
        if any(part.amount for part in sums.parts(key)):
            if (each := sums.sums.get(key)) and each.holds and not each.has_extra_rows:
                _fill_in(key, sums, known)
        elif sums.printed(key):
            # Zeros under an amount are a template's empty detail, not figures.
            known = {k: line for k, line in known.items() if key not in sums.form.ancestors(k)}
        elif sums.form.by_key[key].item != "equity":  # whose parts offset each other
            _fill_in(key, sums, known)
    return known


def _figure(item: str, formula: Formula, known: dict[str, _Known], unit: int) -> Figure | None:
    missing = [term for term in formula.terms if term.key not in known]
    if any(not term.optional for term in missing):
        return None
    terms = [(term.sign, known[term.key]) for term in formula.terms if term.key in known]
    value = unit * sum((sign * line.amount for sign, line in terms), Decimal(0))
    return Figure(item, value, any(line.suspect for _, line in terms), (formula.note or None) if missing else None)


def _figures(statement: Statement, column: Column, unit: int) -> list[Figure]:
    if not statement.form:
        return [
            Figure(row.item, unit * row.amounts[column], column in row.doubts) for row in statement.rows if row.item
        ]
    if statement.form not in FORMS:
        return free_figures(statement, column, unit)
    sums = ColumnSums(statement, column)
    known = _known_lines(sums)
    found = (_figure(item, formula, known, unit) for item, formula in sums.form.items.items())
    return [figure for figure in found if figure]


def figure_sets(statement: Statement) -> list[FigureSet]:
    header = statement.header
    if not (header.period and header.unit and header.currency):
        return []
    framework = header.framework if statement.form else ""
    # A user's copy of the firm's own Czech statement gives way to the filing; nothing else stands in for the others.
    is_table = not statement.form or (header.heading is not None and framework == "own_czech")
    sets = []
    for column, period in ((Column.CURRENT, header.period), (Column.PRIOR, header.period.previous)):
        amounts = [row.amounts[column] for row in statement.rows if column in row.amounts]
        # A new firm's prior column is all zeros, for a year in which it did not exist.
        if amounts and (column is Column.CURRENT or any(amounts)):
            facts = (header.ico, period, statement.kind, "table" if is_table else column, header.currency, framework)
            is_scanned = any(row.scanned for row in statement.rows)
            figures = _figures(statement, column, header.unit)
            sets.append(FigureSet(*facts, figures, is_scanned, header.unit, header.period_start is not None))
    return sets
