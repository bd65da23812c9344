"""Give each row its status from the sums that it takes part in."""

from collections import defaultdict

from extract.checks.sums import Cell, Sum, all_sums
from models.messages.notes import Note
from models.statement import Column, Row, Statement


def shared_culprits(sums: list[Sum]) -> dict[int, list[Cell]]:
    """By failing sum (its `id`): the cells whose change alone would mend it and at least one other."""
    memberships: dict[tuple[int, Column], list[tuple[Cell, Sum]]] = defaultdict(list)
    for each in sums:
        if each.binding:
            for cell in each.cells:
                memberships[cell.identity].append((cell, each))
    culprits: dict[int, list[Cell]] = defaultdict(list)
    for entries in memberships.values():
        if len(entries) == 1 or any(each.holds for _, each in entries):
            continue
        changes = [cell.sign * each.difference for cell, each in entries]
        widest_spread = 2 * max(each.tolerance for _, each in entries)  # two sums may be off in opposite directions
        if max(changes) - min(changes) <= widest_spread:
            for cell, each in entries:
                culprits[id(each)].append(cell)
    return culprits


def _accused(failing: Sum, culprits: list[Cell], proven: set[tuple[int, Column]]) -> list[Cell]:
    if culprits:
        is_vertical = all(part.column is failing.total.column for part in failing.parts)
        return [*culprits, failing.total] if is_vertical else culprits
    if failing.total.row.key == "net_turnover":
        # A memorandum line: revenues that the results have proven are not in doubt because of it.
        return [cell for cell in failing.cells if cell.identity not in proven]
    return list(failing.cells)


def _agree_crosswise(one: Row, other: Row) -> bool:
    current, prior = one.amounts.get(Column.CURRENT), one.amounts.get(Column.PRIOR)
    return current == other.amounts.get(Column.PRIOR) and prior == other.amounts.get(Column.CURRENT)


def _holds_either(statement: Statement, one: Row, other: Row) -> bool:
    return any(row is one or row is other for row in statement.rows)


def _doubt_swapped_columns(statements: list[Statement], sums: list[Sum]) -> None:
    """If two statements agree only crosswise, one has its years the wrong way round, and its own sums cannot tell."""
    failing = [each for each in sums if len(each.parts) == 1 and not each.holds and each.total.column is Column.CURRENT]
    for each in failing:
        one, other = each.total.row, each.parts[0].row
        owners = [statement for statement in statements if _holds_either(statement, one, other)]
        is_between_statements = len(owners) == 2
        if is_between_statements and _agree_crosswise(one, other):
            for row in owners[0].rows + owners[1].rows:
                row.failing |= dict.fromkeys(row.amounts, Note.YEARS_SWAPPED.of(sum=each.name))


def check_sums(statements: list[Statement]) -> list[Sum]:
    """Mark the rows, and return every sum. Nothing that is printed is changed."""
    sums = all_sums(statements)
    proven = {cell.identity for each in sums if each.proves for cell in each.cells}
    for statement in statements:
        for row in statement.rows:
            row.failing = {}
            filled = [column for column in (Column.CURRENT, Column.PRIOR) if row.amounts.get(column)]
            to_prove = filled or [Column.CURRENT]
            row.in_holding_sum = all((id(row), column) in proven for column in to_prove)
    culprits = shared_culprits(sums)
    for each in sums:
        if each.binding and not each.holds:
            for cell in _accused(each, culprits.get(id(each), []), proven):
                cell.row.failing.setdefault(cell.column, each.describe())
    _doubt_swapped_columns(statements, sums)
    return sums
