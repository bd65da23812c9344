"""All the statements on a document's pages: on the statutory forms, under IFRS, and the changes in equity."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

from extract.checks.sums import all_sums
from extract.readers.copies import identity
from extract.readers.equity_changes import find_equity_changes
from extract.readers.ifrs.printed.candidates import says_ifrs
from extract.readers.ifrs.printed.primary import find_ifrs_statements
from extract.readers.layout.firms import FirmsByPage, with_their_firms
from extract.readers.layout.labels import label_words
from extract.readers.layout.markings import atoms
from extract.readers.layout.sections import PageLayout, Section
from extract.readers.remarks import Remarks
from extract.readers.statutory.other_forms import other_form
from extract.readers.statutory.statements import find_statements
from models.forms import FORMS
from models.statement import Kind, Statement

_MARKED_SHARE_OF_STATUTORY = 1 / 3  # of a statement's rows; with more markings it is on a statutory form
_NEARLY_ALL_ROWS = 0.85  # of those that the same table has when it is read under IFRS


def pages_of(statement: Statement) -> set[int]:
    return {row.page for row in statement.rows if row.page}


def pages_of_all(statements: Iterable[Statement]) -> set[int]:
    return {number for statement in statements for number in pages_of(statement)}


def first_page_of(statement: Statement) -> int:
    return statement.rows[0].page or 0


def share_a_table(one: Statement, other: Statement) -> bool:
    """Of one kind and with a page in common, and so taken for two readings of the same table."""
    return one.kind is other.kind and bool(pages_of(one) & pages_of(other))


def _is_plainly_statutory(statement: Statement) -> bool:
    """With markings; or without, but with every row a line of the form and every sum holding."""
    marked = [row for row in statement.rows if row.marking and row.key]
    if len(marked) > _MARKED_SHARE_OF_STATUTORY * len(statement.rows):
        return True
    return all(row.key for row in statement.rows) and all(each.holds for each in all_sums([statement]) if each.binding)


def _reads_as_well(statutory: Statement, ifrs: Statement) -> bool:
    """The same table, with nearly all of its rows found on the statutory form."""
    has_most_rows = len(statutory.rows) > _NEARLY_ALL_ROWS * len(ifrs.rows)
    return share_a_table(ifrs, statutory) and has_most_rows and all(row.key for row in statutory.rows)


def _may_summarise(table: Statement, statutory: Statement) -> bool:
    is_of_the_firm = table.header.may_share_a_firm_with(statutory.header) and not table.header.consolidated
    return table.kind is statutory.kind and is_of_the_firm and not statutory.is_blank


def _sort_and_assign_firms(statements: list[Statement], firms: FirmsByPage) -> None:
    statements.sort(key=first_page_of)
    placed = [(first_page_of(statement), statement.header) for statement in statements]
    for statement, header in zip(statements, with_their_firms(placed, firms), strict=True):
        statement.header = header


def _is_mostly_marked(section: Section) -> bool:
    marked = [row for row in section.rows if row.marking]
    return len(marked) > len(section.rows) / 2


def _totals_the_liabilities(section: Section) -> bool:
    return any(label_words(row.label) == ("pasiva", "celkem") for row in section.rows)


def _other_forms(pages: list[PageLayout], statements: list[Statement]) -> dict[int, str]:
    """By page, where a statement is beyond doubt no business's. A table in the notes has no title and no markings."""
    taken = pages_of_all(statements)
    forms = {}
    for page in pages:
        has_a_statement = any(section.title or _is_mostly_marked(section) for section in page.sections)
        is_other_side = page.page.number - 1 in taken and any(map(_totals_the_liabilities, page.sections))
        if page.page.number not in taken and not has_a_statement and not is_other_side:
            continue
        if form := other_form([line.whole.text for line in page.lines], beyond_doubt=True):
            forms[page.page.number] = form
    return forms


def _has_business_markings(statement: Statement) -> bool:
    """Most rows have the markings of a business's form, which other decrees do not share."""
    form = FORMS.get(statement.form)
    if not form:
        return False
    marked = [row for row in statement.rows if row.key and row.marking]
    as_on_the_form = [row for row in marked if atoms(row.marking) == atoms(form.by_key[row.key].marking)]
    return len(as_on_the_form) > len(statement.rows) / 2


def _without_other_forms(statements: list[Statement], pages: list[PageLayout], remarks: Remarks) -> list[Statement]:
    """A page of another decree's form may have only lines that businesses share. Its neighbours give it away."""
    if not (forms := _other_forms(pages, statements)):
        return statements
    near = {number + step for number in forms for step in (-1, 0, 1)}
    kept = [each for each in statements if pages_of(each).isdisjoint(near) or _has_business_markings(each)]
    if not any(statement.is_balance or statement.kind is Kind.INCOME for statement in kept):
        return []
    titled = {page.page.number for page in pages if any(section.title for section in page.sections)}
    for number in sorted((forms.keys() & titled) - pages_of_all(kept)):
        remarks.leave_out(f"Page {number} was not read: it is on {forms[number]}.")
    return kept


def _not_sharing_a_table(statements: list[Statement], others: list[Statement]) -> list[Statement]:
    return [each for each in statements if not any(share_a_table(each, other) for other in others)]


def _longest_of_each(statements: list[Statement]) -> list[Statement]:
    longest: dict[object, Statement] = {}
    for statement in sorted(statements, key=lambda statement: -len(statement.rows)):
        longest.setdefault((identity(statement), statement.header.separate), statement)
    return list(longest.values())


def _with_ifrs(statutory: list[Statement], pages: list[PageLayout], firms: FirmsByPage) -> list[Statement]:
    plain = [statement for statement in statutory if _is_plainly_statutory(statement)]
    ifrs_pages = {page.page.number for page in pages if says_ifrs([line.whole.text for line in page.lines])}
    statutory_pages = pages_of_all(plain) - ifrs_pages
    ifrs = find_ifrs_statements([page.page for page in pages if page.page.number not in statutory_pages])
    _sort_and_assign_firms(ifrs, firms)
    is_ifrs_report = bool(pages_of_all(ifrs) & ifrs_pages)
    if not is_ifrs_report:
        # Beside statutory statements, a table of that kind is the annual report's summary of them.
        ifrs = [table for table in ifrs if not any(_may_summarise(table, other) for other in plain)]
        ifrs = [table for table in ifrs if not any(_reads_as_well(other, table) for other in statutory)]
    # Of two readings of a table, a statutory one with markings wins; else the one under IFRS.
    marked = [statement for statement in plain if any(row.marking for row in statement.rows)]
    ifrs = _longest_of_each(_not_sharing_a_table(ifrs, marked))
    return _not_sharing_a_table(statutory, ifrs) + ifrs


def _fill_headers_from_nearest(statements: list[Statement]) -> None:
    for statement in statements:
        # Halfway between two page numbers, so that an end on the page before is as near as one on the same page.
        start = first_page_of(statement) - 0.5
        for other in sorted(statements, key=lambda other: abs(start - (other.rows[-1].page or 0))):
            statement.header = statement.header.filled_from(other.header)


def _inherit_framework_and_scope(statements: list[Statement]) -> None:
    """Cash flows and changes in equity look alike under both sets of rules, and belong to the statement before."""
    for before, statement in pairwise(statements):
        header, previous = statement.header, before.header
        if statement.kind not in (Kind.CASH_FLOW, Kind.EQUITY_CHANGES):
            continue
        starts_the_groups = header.consolidated and not previous.consolidated
        if header.ico == previous.ico and not starts_the_groups:
            statement.header = replace(
                header,
                ifrs=previous.ifrs,
                consolidated=previous.consolidated and not header.separate,
                separate=previous.separate or header.separate,
            )


def find_all_statements(
    pages: list[PageLayout], firms: FirmsByPage | None = None, remarks: Remarks | None = None
) -> list[Statement]:
    """`firms` are the IČOs on the document's covers."""
    firms, remarks = firms or {}, remarks or Remarks()
    sections = [section for page in pages for section in page.sections]
    statements = _with_ifrs(find_statements(sections, firms, remarks), pages, firms)
    headers = [statement.header for statement in statements]
    period = next((header.period for header in headers if header.period and not header.opening), None)
    statements = _without_other_forms(statements + find_equity_changes(pages, period), pages, remarks)
    _sort_and_assign_firms(statements, firms)
    _fill_headers_from_nearest(statements)
    _inherit_framework_and_scope(statements)
    return statements
