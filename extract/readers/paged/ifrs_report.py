"""Whether a document is an annual report under IFRS, and if so its primary statements, from a few of its pages."""

import re
from dataclasses import replace

from extract.checks.sums import all_sums
from extract.pages.document import PageText
from extract.readers.equity_changes import find_equity_changes
from extract.readers.ifrs.printed.candidates import Candidate, candidates_on
from extract.readers.ifrs.printed.days import year_end_in_prose
from extract.readers.ifrs.printed.primary import AccountsSet, primary_sets, statements_of
from extract.readers.ifrs.printed.titles import Scope, mentions_a_title, title_at, without_running_head
from extract.readers.layout.sections import lay_out
from extract.readers.remarks import Remarks
from models.statement import Column, Kind, Statement
from models.text import fold

_AMOUNT = re.compile(r"\d[\d.,'’]+")
_BEFORE_A_GROUPS_TITLE = re.compile(r"^.*?(?=Consolidated|CONSOLIDATED|Konsolid|Konzern)")
_FEWEST_AMOUNTS = 6  # on a page with a statement
_MARKING = re.compile(r"(?m)^\W*[A-D]\. ?(?:[IVX]+|\d)\.")
_FEWEST_MARKINGS = 3  # on a page with a statutory form
_STATUTORY_LABELS = re.compile(r"aktiva celkem|pasiva celkem|vysledek hospodareni|cizi zdroje|cisty obrat")
_CZECH = re.compile(r"ucetni zaverk|vyrocni zprav|\bico?\b:? ?\d")
_MENTIONS_IFRS = re.compile(r"\b(?:IFRSs?|AASB|[HS]K?FRS|Ind AS)\b|International Financial Reporting")
_FEWEST_MENTIONS = 5  # a report under other rules may name IFRS in passing
_LITTLE_TEXT = 200  # characters; a page with more is no scan
_MARKED_SHARE = 0.25
_NAMES = {Kind.ASSETS: "balance sheet", Kind.INCOME: "profit and loss statement", Kind.CASH_FLOW: "cash flow statement"}


def _has_amounts(page: PageText) -> bool:
    return not page.is_garbled and len(_AMOUNT.findall(page.text)) >= _FEWEST_AMOUNTS


def _has_a_title(page: PageText) -> bool:
    """By its text alone, as words with their boxes cost twenty times as much."""
    lines = [line.strip() for line in page.text.splitlines() if line.strip()]
    if not mentions_a_title(page.text):
        return False
    # A title may share its line with a running head, or with the title beside it.
    starts = [without_running_head(_BEFORE_A_GROUPS_TITLE.sub("", line)) for line in lines]
    return any(
        title_at(texts, at)
        for texts in (lines, starts)
        for at in range(len(lines))
        if mentions_a_title(" ".join(texts[at : at + 3]))
    )


def _pages_to_read(pages: list[PageText]) -> list[PageText]:
    titled = {page.number for page in pages if _has_amounts(page) and _has_a_title(page)}
    return [page for page in pages if titled & {page.number, page.number - 1} and _has_amounts(page)]


def _often_names_ifrs(pages: list[PageText]) -> bool:
    return sum(len(_MENTIONS_IFRS.findall(page.text)) for page in pages) >= _FEWEST_MENTIONS


def _is_a_scan(page: PageText) -> bool:
    return page.is_garbled or (page.is_picture and len(page.text) < _LITTLE_TEXT)


def _is_plainly_ifrs(chosen: AccountsSet, pages: list[PageText]) -> bool:
    """And not a Czech form, in Czech or in translation, or the summary of one; nor a scanner's guess at the text."""
    rows = [row for each in chosen for row in each.rows]
    if any(pages[each.page - 1].is_picture and not _adds_up(each) for each in chosen):
        return False
    is_czech = any(_CZECH.search(fold(page.text)) for page in pages[:3]) or chosen[0].header.currency == "CZK"
    is_marked = sum(1 for row in rows if row.marking and not row.marking[0].isdigit()) > _MARKED_SHARE * len(rows)
    if any(each.says_ifrs for each in chosen):
        return not (is_marked and is_czech)
    has_forms = any(_has_markings(page) for page in pages)
    is_the_groups = chosen[0].scope is Scope.GROUP
    return (
        not is_marked
        and (is_the_groups or not has_forms)
        and (_often_names_ifrs(pages) or (is_the_groups and not is_czech))
    )


def _adds_up(candidate: Candidate) -> bool:
    return all(each.holds for each in all_sums(list(candidate.statements)) if each.binding)


def _has_markings(page: PageText) -> bool:
    return len(_MARKING.findall(page.text)) >= _FEWEST_MARKINGS


def _is_a_czech_firms(statements: list[Statement], pages: list[PageText]) -> bool:
    says_so = any(each.header.ico or each.header.currency == "CZK" for each in statements)
    return says_so or any(_CZECH.search(fold(page.text)) for page in pages[:5])


def _with_year_end(statements: list[Statement], year: int | None, pages: list[PageText]) -> list[Statement]:
    if not year or any(statement.header.period_end for statement in statements):
        return statements
    end = year_end_in_prose([page.text for page in pages], year)
    return [replace(each, header=replace(each.header, period_end=end)) for each in statements]


def _equity_changes(statements: list[Statement], near: list[PageText]) -> list[Statement]:
    """Those that close with the balance sheet's equity, which shows whose they are and in what unit."""
    header = statements[0].header
    equity = [row.amounts.get(Column.CURRENT) for each in statements for row in each.rows if row.item == "equity"]
    for found in find_equity_changes([lay_out(page.words) for page in near if page.words], header.period):
        if equity and [row.amounts.get(Column.CURRENT) for row in found.rows if row.item == "closing_equity"] == equity:
            return [replace(found, header=header)]
    return []


def _say_what_is_unread(chosen: AccountsSet, candidates: list[Candidate], remarks: Remarks) -> None:
    read = {each.title.kind for each in chosen}
    for each in candidates:
        is_of_the_set = abs(each.page - chosen[0].page) <= len(_NAMES) * 2 and each.scope >= chosen[0].scope
        if is_of_the_set and each.title.kind in _NAMES.keys() - read and not each.is_aside:
            read.add(each.title.kind)
            remarks.warnings.append(
                f"The {_NAMES[each.title.kind]} on page {each.page} was not read: its columns or its sums are unclear."
            )


def read_ifrs_report(pages: list[PageText], remarks: Remarks) -> list[Statement] | None:
    """None for any other document. Empty if the group's statements are there and cannot be read."""
    candidates = candidates_on([page.words for page in _pages_to_read(pages) if page.words])
    sets = [chosen for chosen in primary_sets(candidates) if _is_plainly_ifrs(chosen, pages)]
    if not sets:
        return None
    of_the_group = [each for each in candidates if each.scope is Scope.GROUP and not each.is_aside]
    has_a_group = len({each.title.kind for each in of_the_group}) > 1
    found: list[Statement] = []
    for chosen in sets:
        statements = _with_year_end(statements_of(chosen), chosen[0].year, pages)
        # Abroad, the parent's own accounts are a holding's, and would stand for the peer in place of the group's.
        if has_a_group and not statements[0].header.consolidated and not _is_a_czech_firms(statements, pages):
            continue
        _say_what_is_unread(chosen, candidates, remarks)
        titled = {each.page for each in candidates if each.title.kind is Kind.EQUITY_CHANGES}
        near = [pages[number - 1] for number in sorted(titled) if abs(number - chosen[0].page) <= len(_NAMES) * 2]
        found += statements + _equity_changes(statements, near)
    return found


def is_a_foreign_ifrs_report(pages: list[PageText]) -> bool:
    """Such a report has no Czech form, however much a table of its notes may look like a translated one."""
    is_czech = any(_CZECH.search(fold(page.text)) or "CZK" in page.text or _has_markings(page) for page in pages)
    return _often_names_ifrs(pages) and not is_czech


def pages_for_ocr(pages: list[PageText]) -> list[PageText]:
    """Of a report whose text gave no statements, the pages that may hold them as pictures. The rest keep no words."""
    titled = {page.number for page in _pages_to_read(pages) if page.is_picture}
    return [page if _is_a_scan(page) or page.number in titled else PageText(page.number, page.text) for page in pages]


def pages_for_czech_forms(pages: list[PageText], report: list[Statement]) -> list[PageText]:
    """A Czech group's report may hold the firm's own statutory statements too. All other pages are left blank,
    the covers too, as what they say of a group is said of the IFRS statements.
    """
    taken = {row.page for statement in report for row in statement.rows}
    is_czech = _is_a_czech_firms(report, pages)
    has_its_own = any(not statement.header.consolidated for statement in report)

    def may_hold_a_form(page: PageText) -> bool:
        if _is_a_scan(page):
            return not has_its_own
        return _has_markings(page) or (
            _has_a_title(page) and bool(_STATUTORY_LABELS.search(fold(page.text))) and not has_its_own
        )

    wanted = {page.number for page in pages if is_czech and page.number not in taken and may_hold_a_form(page)}
    wanted |= {number + 1 for number in wanted if _has_markings(pages[number - 1])} - taken
    return [page if page.number in wanted else PageText(page.number, "") for page in pages]
