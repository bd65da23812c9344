"""All the statements on a document's pages: on the statutory forms, under IFRS, and the changes in equity."""

from dataclasses import replace
from itertools import pairwise

from extract.free.equity import find_equity_changes
from extract.free.pages import find_ifrs_statements, says_ifrs
from extract.layout.sections import LaidOut
from extract.layout.statements import find_statements
from extract.sums import all_sums
from models.statement import Kind, Statement


def pages_of(statement: Statement) -> set[int]:
    return {row.page for row in statement.rows if row.page}


def _is_plainly_statutory(statement: Statement) -> bool:
    """With markings; or without, but with every row a line of the form and every sum holding."""
    if sum(bool(row.marking and row.key) for row in statement.rows) > len(statement.rows) / 3:
        return True
    return all(row.key for row in statement.rows) and all(each.holds for each in all_sums([statement]) if each.binding)


def _rivals(one: Statement, other: Statement) -> bool:
    return one.kind is other.kind and bool(pages_of(one) & pages_of(other))


def _reads_as_well(statutory: Statement, ifrs: Statement) -> bool:
    """The same table, with nearly all of its rows found on the statutory form."""
    has_most_rows = len(statutory.rows) > 0.85 * len(ifrs.rows)
    return _rivals(ifrs, statutory) and has_most_rows and all(row.key for row in statutory.rows)


def _with_ifrs(statutory: list[Statement], pages: list[LaidOut]) -> list[Statement]:
    plain = [statement for statement in statutory if _is_plainly_statutory(statement)]
    taken = {number for statement in plain for number in pages_of(statement)}
    ifrs_pages = {page.page.number for page in pages if says_ifrs(page.lines)}
    ifrs = find_ifrs_statements([page for page in pages if page.page.number not in taken - ifrs_pages])
    is_ifrs_report = any(pages_of(statement) & ifrs_pages for statement in ifrs)
    if not is_ifrs_report:
        # Beside statutory statements, a table of that kind is the annual report's summary of them.
        ifrs = [s for s in ifrs if not any(p.kind is s.kind for p in plain) or s.header.consolidated]
        ifrs = [s for s in ifrs if not any(_reads_as_well(other, s) for other in statutory)]
    marked = [s for s in plain if any(row.marking for row in s.rows)]
    best: dict[object, Statement] = {}
    for statement in sorted(ifrs, key=lambda statement: -len(statement.rows)):
        if not any(_rivals(statement, other) for other in marked):
            best.setdefault((statement.kind, statement.header.consolidated, statement.header.period_end), statement)
    return [s for s in statutory if not any(_rivals(s, other) for other in best.values())] + list(best.values())


def find_all_statements(pages: list[LaidOut]) -> list[Statement]:
    statements = _with_ifrs(find_statements([section for page in pages for section in page.sections]), pages)
    period = next((statement.header.period for statement in statements if statement.header.period), None)
    statements += find_equity_changes(pages, period)
    statements.sort(key=lambda statement: statement.rows[0].page or 0)
    for statement in statements:
        page = statement.rows[0].page or 0
        for other in sorted(statements, key=lambda other: abs(page - (other.rows[-1].page or 0) - 0.5)):
            statement.header = statement.header.filled_from(other.header)
    for before, statement in pairwise(statements):
        if (
            statement.kind in (Kind.CASH_FLOW, Kind.EQUITY_CHANGES)
            and statement.header.consolidated <= before.header.consolidated
        ):
            # These look alike under both sets of rules, and belong to the statements before them.
            statement.header = replace(
                statement.header, ifrs=before.header.ifrs, consolidated=before.header.consolidated
            )
    return statements
