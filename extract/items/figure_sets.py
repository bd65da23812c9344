"""Checked statements to standard items.

A line that is not printed is zero only where the sum around it holds without it. So a row that a short form
does not have, and a row or a page that was lost, stay unknown.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from extract.checks.sums import ColumnSums
from extract.checks.unplaced import may_be_lost, may_hide_in
from extract.items.ifrs_items import figures_by_label
from models.forms import FORMS, Formula
from models.period import Period
from models.statement import Column, Figure, FigureSet, Header, Kind, Statement


@dataclass(frozen=True)
class _Known:
    amount: Decimal
    suspect: bool = False


def _fill_in(key: str, total: str, sums: ColumnSums, known: dict[str, _Known]) -> None:
    """The lines under `key` that are left out, given that the printed parts of `total` account for all of it."""
    for term in sums.form.sums.get(key, ()):
        if sums.printed(term.key) is None:
            parts = sums.parts(term.key)
            amount = sum((part.amount for part in parts), Decimal(0))
            if not amount and may_hide_in(total, term.key, sums):
                continue
            known[term.key] = _Known(amount, any(sums.column in part.row.doubts for part in parts))
            if parts or sums.form.by_key[term.key].item != "equity":
                _fill_in(term.key, total, sums, known)


def _known_lines(sums: ColumnSums) -> dict[str, _Known]:
    known = {}
    for key, row in sums.rows.items():
        if (amount := sums.printed(key)) is not None:
            known[key] = _Known(sums.sign_of(key) * amount, sums.column in row.doubts)
    printed_totals = [key for key in known if key in sums.form.sums and key != "net_turnover"]
    for key in printed_totals:
        if any(part.amount for part in sums.parts(key)):
            if (each := sums.sums.get(key)) and each.holds and not each.has_extra_rows:
                _fill_in(key, key, sums, known)
        elif sums.printed(key):
            # Zeros under an amount are a template's empty detail, not figures.
            known = {other: line for other, line in known.items() if key not in sums.form.ancestors(other)}
        elif sums.form.by_key[key].item != "equity":  # whose parts offset each other
            _fill_in(key, key, sums, known)
    return known


def _figure(item: str, formula: Formula, known: dict[str, _Known], sums: ColumnSums, unit: int) -> Figure | None:
    missing = [term for term in formula.terms if term.key not in known]
    if any(not term.optional for term in missing):
        return None
    terms = [(term.sign, known[term.key]) for term in formula.terms if term.key in known]
    value = unit * sum((sign * line.amount for sign, line in terms), Decimal(0))
    note = formula.note if missing and formula.note else None
    suspect = any(line.suspect for _, line in terms) or any(may_be_lost(term.key, sums) for term in missing)
    return Figure(item, value, suspect, note)


def _figures(statement: Statement, column: Column, unit: int) -> list[Figure]:
    if not statement.form:
        return [
            Figure(row.item, unit * row.amounts[column], column in row.doubts) for row in statement.rows if row.item
        ]
    if statement.form not in FORMS:
        return figures_by_label(statement, column, unit)
    sums = ColumnSums(statement, column)
    known = _known_lines(sums)
    found = (_figure(item, formula, known, sums, unit) for item, formula in sums.form.items.items())
    return [figure for figure in found if figure]


def _may_pass_for_a_year(header: Header) -> bool:
    """With no start, a period that ends with the calendar year is taken for that year."""
    if not header.interim or header.period_start or not header.period_end:
        return False
    return (header.period_end.month, header.period_end.day) == (12, 31)


def _shows_no_result(liabilities: Statement) -> bool:
    """The year's result is known to be zero, and the year before shows none either."""
    current, prior = (
        [figure for figure in _figures(liabilities, column, unit=1) if figure.item == "result_in_equity"]
        for column in (Column.CURRENT, Column.PRIOR)
    )
    is_filled_in = any(row.amounts.get(Column.CURRENT) for row in liabilities.rows)
    return is_filled_in and bool(current) and not any(figure.value or figure.suspect for figure in current + prior)


def _is_a_dormant_firms(statement: Statement, document: Sequence[Statement]) -> bool:
    """A profit and loss statement of zeros is no blank form if the balance sheet beside it bears them out."""
    header = statement.header
    return statement.kind is Kind.INCOME and any(
        each.kind is Kind.LIABILITIES
        and (each.header.ico, each.header.period_end, each.framework)
        == (header.ico, header.period_end, statement.framework)
        and _shows_no_result(each)
        for each in document
    )


def why_no_figures(statement: Statement, document: Sequence[Statement] = ()) -> str | None:
    """For a statement that keeps its rows, but cannot stand for a period. `document` is all that came with it."""
    header = statement.header
    if header.opening:
        dated = f" at {header.period_end}" if header.period_end else ""
        return f"The opening balance sheet{dated} closes no period, so it gives no figures."
    if statement.is_blank and statement.kind is Kind.INCOME:
        if not _is_a_dormant_firms(statement, document):
            return (
                "The profit and loss statement is blank or all zeros, and no balance sheet in the file confirms "
                "a result of zero, so it gives no figures."
            )
    elif statement.is_blank:
        name = "balance sheet" if statement.is_balance else f"{statement.kind.replace('_', ' ')} statement"
        return f"The {name} is blank or all zeros, so it gives no figures."
    if _may_pass_for_a_year(header):
        return f"The interim statements at {header.period_end} do not say when they start, so they give no figures."
    return None


def _prior_closes_a_year(statement: Statement, period: Period) -> bool:
    """An interim statement's prior flows may be those of the same months, and its prior balance that of any day."""
    header = statement.header
    if not header.interim:
        return True
    return statement.is_balance and bool(header.period_start) and header.prior_end in (None, period.previous.end)


def figure_sets(statement: Statement, document: Sequence[Statement] = ()) -> list[FigureSet]:
    header = statement.header
    if not (header.period and header.unit and header.currency) or why_no_figures(statement, document):
        return []
    framework = statement.framework
    # A user's copy of the firm's own Czech statement gives way to the filing; nothing else stands in for the others.
    is_table = not framework or (header.heading is not None and framework == "own_czech")
    sets = []
    for column, period in ((Column.CURRENT, header.period), (Column.PRIOR, header.period.previous)):
        amounts = [row.amounts[column] for row in statement.rows if column in row.amounts]
        # A new firm's prior column is all zeros, for a year in which it did not exist.
        is_of_use = column is Column.CURRENT or (any(amounts) and _prior_closes_a_year(statement, header.period))
        if amounts and is_of_use:
            figure_set = FigureSet(
                ico=header.ico,
                period=period,
                statement=statement.kind,
                basis="table" if is_table else column,
                currency=header.currency,
                framework=framework,
                figures=_figures(statement, column, header.unit),
                scanned=any(row.scanned for row in statement.rows),
                unit=header.unit,
                start_is_printed=header.period_start is not None,
                is_interim=header.interim,
            )
            sets.append(figure_set)
    return sets


def all_figure_sets(statements: list[Statement]) -> list[FigureSet]:
    """Without the zeros of a form that has only last year's column filled in, in all of its statements."""
    filled = {
        (statement.header.ico, statement.header.period_end)
        for statement in statements
        if not statement.form or any(row.amounts.get(Column.CURRENT) for row in statement.rows)
    }
    kept = []
    for statement in statements:
        for each in figure_sets(statement, statements):
            is_prior = each.period != statement.header.period
            if is_prior or (each.ico, each.period.end) in filled:
                kept.append(each)
    return kept
