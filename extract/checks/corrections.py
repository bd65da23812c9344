"""A user's corrections of printed cells. They go in before the checks, so the sums judge them too."""

import re
from collections.abc import Iterable

from models.forms import FORMS
from models.statement import Row, RowFix, Statement

# The first release gave this framework to a correction of a table of standard items, which has none.
_OF_ANY_TABLE = "own_czech"


def _statements_for(fix: RowFix, statements: list[Statement]) -> list[Statement]:
    """Those of the correction's firm and period. One that names no firm belongs to whomever the file is loaded for."""
    of_period = [each for each in statements if (each.kind, each.header.period_end) == (fix.statement, fix.period_end)]
    of_firm = [each for each in of_period if each.header.ico == fix.ico]
    of_firm += [each for each in of_period if fix.ico and not each.header.ico]
    found = [each for each in of_firm if each.framework == fix.framework]
    if not found and fix.framework == _OF_ANY_TABLE:
        return [each for each in of_firm if not each.form]
    return found


def rows_named(fix: RowFix, statements: list[Statement]) -> list[Row]:
    """By line, else by label. Of several that share a name, `name#2` is the second."""
    rows = [row for statement in _statements_for(fix, statements) for row in statement.rows]

    def named(name: str) -> list[Row]:
        return [row for row in rows if row.line == name] or [row for row in rows if row.label == name]

    if not named(fix.line) and (numbered := re.fullmatch(r"(.+)#([1-9]\d{0,3})", fix.line)):
        place = int(numbered[2])
        return named(numbered[1])[place - 1 : place]
    return named(fix.line)


def lacking_the_line(fix: RowFix, statements: list[Statement]) -> Statement | None:
    """The statement whose form has the line, for a correction that finds no printed row."""
    on_forms = (each for each in _statements_for(fix, statements) if each.form in FORMS)
    return next((each for each in on_forms if fix.line in FORMS[each.form].by_key), None)


def _row_for(fix: RowFix, statements: list[Statement]) -> Row | None:
    if rows := rows_named(fix, statements):
        return rows[0]
    if statement := lacking_the_line(fix, statements):
        line = FORMS[statement.form].by_key[fix.line]
        statement.rows.append(Row(line.label, key=line.key, item=line.item, page=statement.rows[-1].page))
        return statement.rows[-1]
    return None


def apply_fixes(statements: list[Statement], fixes: Iterable[RowFix]) -> list[str]:
    """Returns a warning for each that no longer finds its row."""
    warnings = []
    for fix in fixes:
        if row := _row_for(fix, statements):
            as_read = str(row.amounts.get(fix.column, "empty"))
            first, _, _ = row.first_reading.get(fix.column, as_read).partition(" (")  # without an earlier remark
            row.first_reading[fix.column] = f"{first} (corrected: {fix.reason})"
            row.amounts[fix.column] = fix.amount
            row.misread.pop(fix.column, None)
        else:
            whose = f" for {fix.ico}" if fix.ico else ""
            warnings.append(f"The correction of {fix.statement} {fix.line}{whose} finds no such row any more.")
    return warnings
