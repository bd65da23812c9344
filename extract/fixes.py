"""A user's corrections of printed cells. They go in before the checks, so the sums judge them too."""

from collections.abc import Iterable

from models.forms import FORMS
from models.statement import Row, RowFix, Statement


def _row_for(fix: RowFix, statements: list[Statement]) -> Row | None:
    for statement in statements:
        header = statement.header
        if (statement.kind, header.period_end, header.framework) != (fix.statement, fix.period_end, fix.framework):
            continue
        if row := next((row for row in statement.rows if fix.line in (row.line, row.label)), None):
            return row
        if statement.form in FORMS and (line := FORMS[statement.form].by_key.get(fix.line)):
            statement.rows.append(Row(line.label, key=line.key, item=line.item, page=statement.rows[-1].page))
            return statement.rows[-1]
    return None


def apply_fixes(statements: list[Statement], fixes: Iterable[RowFix]) -> list[str]:
    """Returns a warning for each that no longer finds its row."""
    warnings = []
    for fix in fixes:
        if row := _row_for(fix, statements):
            first = row.first_reading.get(fix.column, str(row.amounts.get(fix.column, "empty"))).partition(" (")[0]
            row.first_reading[fix.column] = f"{first} (corrected: {fix.reason})"
            row.amounts[fix.column] = fix.amount
            row.misread.pop(fix.column, None)
        else:
            warnings.append(f"The correction of {fix.statement} {fix.line} finds no such row any more.")
    return warnings
