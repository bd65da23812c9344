"""A second look, by ruling lines and cells, at the text pages that the first reading could not prove."""

from collections.abc import Callable, Iterable

from extract.checks.sums import Sum, all_sums
from extract.checks.unplaced import unplaced_rows
from extract.pages.document import Paged
from extract.readers.layout.sections import PageLayout, Section, lay_out
from extract.readers.paged.all_statements import first_page_of, pages_of, pages_of_all, share_a_table
from extract.readers.statutory.other_forms import other_form
from models.forms import FORMS
from models.statement import Kind, Statement

_MOST_PAGES = 16  # two sets of statements; each page takes a good part of a second


def _unproven(statements: list[Statement]) -> list[Statement]:
    """A cash flow statement's rows are the firm's own, so there it is no fault that some find no line."""
    failing = {id(cell.row) for each in all_sums(statements) if each.binding and not each.holds for cell in each.cells}
    return [
        statement
        for statement in statements
        if any(id(row) in failing or row.misread for row in statement.rows)
        or (statement.kind is not Kind.CASH_FLOW and unplaced_rows(statement))
    ]


def _is_mostly_marked(section: Section) -> bool:
    labelled = [row for row in section.rows if row.label]
    return sum(1 for row in labelled if row.marking) > len(labelled) / 2


def _pages_in_question(statements: list[Statement], layouts: list[PageLayout]) -> list[int]:
    """Also a table that gave no statutory statement though it has markings or a title, or follows such a page."""
    statutory = [each for each in statements if each.form in FORMS]
    taken, on_forms, found = pages_of_all(statements), pages_of_all(statutory), pages_of_all(_unproven(statutory))
    has_liabilities = any(each.kind is Kind.LIABILITIES for each in statutory)
    lone_assets = set() if has_liabilities else pages_of_all(each for each in statutory if each.kind is Kind.ASSETS)
    for layout in layouts:
        number = layout.page.number
        tables = [section for section in layout.sections if any(row.has_amounts for row in section.rows)]
        if number in on_forms or not tables:
            continue
        # A table whose labels fell apart may have been taken for one under IFRS.
        is_titled_but_unread = (number not in taken or number - 1 in on_forms) and any(each.title for each in tables)
        is_likely = is_titled_but_unread or number - 1 in found | lone_assets or any(map(_is_mostly_marked, tables))
        if is_likely and not other_form([line.whole.text for line in layout.lines]):
            found.add(number)
    return sorted(found & {layout.page.number for layout in layouts})


def _amounts_in(sums: Iterable[Sum]) -> int:
    cells = (cell for each in sums for cell in each.cells if cell.column not in cell.row.misread)
    return len({cell.identity for cell in cells if cell.row.key and cell.amount})


def _proof(statements: list[Statement]) -> tuple[tuple[int, int], int]:
    """How many amounts on the form's lines are in sums that hold, and in exact ones; and how many sums fail."""
    sums = [each for statement in statements for each in all_sums([statement])]
    proven = _amounts_in(each for each in sums if each.holds), _amounts_in(each for each in sums if not each.difference)
    return proven, sum(1 for each in sums if each.binding and not each.holds)


def _proves_more(second: Statement, rivals: list[Statement]) -> bool:
    """Fewer failing sums alone are not enough: a reading is also rid of one by losing its total."""
    (proven, failing), (proven_before, failing_before) = _proof([second]), _proof(rivals)
    return proven > proven_before and (failing <= failing_before or not rivals)


def with_a_second_look(
    statements: list[Statement],
    layouts: list[PageLayout],
    document: Paged,
    read: Callable[[dict[int, PageLayout]], list[Statement]],
) -> list[Statement]:
    """`layouts` are the pages with a program's own text; `read` reads the document with some pages replaced."""
    numbers = _pages_in_question(statements, layouts)[:_MOST_PAGES]
    by_cells = {number: lay_out(page) for number in numbers if (page := document.words_by_cells(number))}
    if not by_cells:
        return statements
    for second in read(by_cells):
        if second.form not in FORMS or pages_of(second).isdisjoint(by_cells):
            continue
        of_the_firm = [each for each in statements if each.header.may_share_a_firm_with(second.header)]
        rivals = [each for each in of_the_firm if share_a_table(each, second)]
        if _proves_more(second, rivals):
            statements = [each for each in statements if not any(each is rival for rival in rivals)] + [second]
    return sorted(statements, key=lambda each: (first_page_of(each), list(Kind).index(each.kind)))
