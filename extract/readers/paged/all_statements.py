"""All the statements on a document's pages: on the statutory forms, under IFRS, and the changes in equity."""

from dataclasses import replace
from itertools import pairwise

from extract.checks.sums import all_sums
from extract.readers.copies import identity
from extract.readers.equity_changes import find_equity_changes
from extract.readers.ifrs.printed import find_ifrs_statements, says_ifrs
from extract.readers.layout.firms import FirmsByPage, with_their_firms
from extract.readers.layout.markings import atoms
from extract.readers.layout.sections import LaidOut
from extract.readers.remarks import Remarks
from extract.readers.statutory.other_forms import other_form
from extract.readers.statutory.statements import find_statements
from models.forms import FORMS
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


def _may_summarise(table: Statement, statutory: Statement) -> bool:
    is_of_the_firm = table.header.may_share_a_firm_with(statutory.header) and not table.header.consolidated
    return table.kind is statutory.kind and is_of_the_firm and not statutory.is_blank


def _with_firms(statements: list[Statement], firms: FirmsByPage) -> None:
    statements.sort(key=lambda statement: statement.rows[0].page or 0)
    placed = [(statement.rows[0].page or 0, statement.header) for statement in statements]
    for statement, header in zip(statements, with_their_firms(placed, firms), strict=True):
        statement.header = header


def _other_forms(pages: list[LaidOut], statements: list[Statement]) -> dict[int, str]:
    """By page, where a statement is beyond doubt no business's. A table in the notes has no title and no markings."""
    taken = {number for statement in statements for number in pages_of(statement)}
    forms = {}
    for page in pages:
        is_marked = any(sum(bool(row.marking) for row in s.rows) > len(s.rows) / 2 for s in page.sections)
        has_a_statement = page.page.number in taken or is_marked or any(s.title for s in page.sections)
        if has_a_statement and (form := other_form([line.whole.text for line in page.lines], beyond_doubt=True)):
            forms[page.page.number] = form
    return forms


def _is_beyond_doubt_ours(statement: Statement) -> bool:
    """With the markings of a business's form, which other decrees do not share."""
    form = FORMS.get(statement.form)
    marked = [r for r in statement.rows if form and r.key and atoms(r.marking) == atoms(form.by_key[r.key].marking)]
    return sum(bool(row.marking) for row in marked) > len(statement.rows) / 2


def _without_other_forms(statements: list[Statement], pages: list[LaidOut], remarks: Remarks) -> list[Statement]:
    """A page of another decree's form may have only lines that businesses share. Its neighbours give it away."""
    if not (forms := _other_forms(pages, statements)):
        return statements
    near = {number + step for number in forms for step in (-1, 0, 1)}
    kept = [s for s in statements if not pages_of(s) & near or _is_beyond_doubt_ours(s)]
    if not any(statement.is_balance or statement.kind is Kind.INCOME for statement in kept):
        return []
    titled = {page.page.number for page in pages if any(section.title for section in page.sections)}
    for number in sorted((forms.keys() & titled).difference(*map(pages_of, kept))):
        remarks.leave_out(f"Page {number} was not read: it is on {forms[number]}.")
    return kept


def _with_ifrs(statutory: list[Statement], pages: list[LaidOut], firms: FirmsByPage) -> list[Statement]:
    plain = [statement for statement in statutory if _is_plainly_statutory(statement)]
    taken = {number for statement in plain for number in pages_of(statement)}
    ifrs_pages = {page.page.number for page in pages if says_ifrs(page.lines)}
    ifrs = find_ifrs_statements([page for page in pages if page.page.number not in taken - ifrs_pages])
    _with_firms(ifrs, firms)
    is_ifrs_report = any(pages_of(statement) & ifrs_pages for statement in ifrs)
    if not is_ifrs_report:
        # Beside statutory statements, a table of that kind is the annual report's summary of them.
        ifrs = [s for s in ifrs if not any(_may_summarise(s, other) for other in plain)]
        ifrs = [s for s in ifrs if not any(_reads_as_well(other, s) for other in statutory)]
    marked = [s for s in plain if any(row.marking for row in s.rows)]
    best: dict[object, Statement] = {}
    for statement in sorted(ifrs, key=lambda statement: -len(statement.rows)):
        if not any(_rivals(statement, other) for other in marked):
            best.setdefault((identity(statement), statement.header.separate), statement)
    return [s for s in statutory if not any(_rivals(s, other) for other in best.values())] + list(best.values())


def find_all_statements(
    pages: list[LaidOut], firms: FirmsByPage | None = None, remarks: Remarks | None = None
) -> list[Statement]:
    """`firms` are the IČOs on the document's covers."""
    firms, remarks = firms or {}, remarks or Remarks()
    sections = [section for page in pages for section in page.sections]
    statements = _with_ifrs(find_statements(sections, firms, remarks), pages, firms)
    period = next((s.header.period for s in statements if s.header.period and not s.header.opening), None)
    statements = _without_other_forms(statements + find_equity_changes(pages, period), pages, remarks)
    _with_firms(statements, firms)
    for statement in statements:
        page = statement.rows[0].page or 0
        for other in sorted(statements, key=lambda other: abs(page - (other.rows[-1].page or 0) - 0.5)):
            statement.header = statement.header.filled_from(other.header)
    for before, statement in pairwise(statements):
        if (
            statement.kind in (Kind.CASH_FLOW, Kind.EQUITY_CHANGES)
            and statement.header.consolidated <= before.header.consolidated
            and statement.header.ico == before.header.ico
        ):
            # These look alike under both sets of rules, and belong to the statements before them.
            header, is_own = before.header, statement.header.separate
            statement.header = replace(
                statement.header,
                ifrs=header.ifrs,
                consolidated=header.consolidated and not is_own,
                separate=header.separate or is_own,
            )
    return statements
