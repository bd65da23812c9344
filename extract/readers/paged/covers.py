"""What statements do not say themselves may stand on a cover: the first page, or a title page further on."""

from dataclasses import replace

from extract.readers.layout.header import find_ico, find_period
from extract.readers.layout.money import find_unit_in_prose, whose_dollars
from extract.readers.layout.titles import names_accounts, says_group, says_interim, says_opening, says_separate
from extract.readers.paged.cover_scope import lists_the_firms_own_too, names_the_groups
from extract.readers.remarks import Remarks
from models.statement import Header, Statement
from models.text import squeeze

_LONGEST_COVER = 25  # lines; of a longer first page only the top is a title
_TOP_OF_A_PAGE = 8  # lines
_LINES_WITH_A_DATE = 40  # from the top of a page, in which the day of a statement is looked for


def _lines(text: str) -> list[str]:
    return [line for line in text.splitlines() if line.strip()]


def is_cover(text: str) -> bool:
    lines = _lines(text)
    return len(lines) <= _LONGEST_COVER and names_accounts(lines[:_TOP_OF_A_PAGE])


def _ico_on(text: str, is_scan: bool = False) -> str | None:
    if "audit" in squeeze(text):
        return None  # the IČO may be the auditor's
    return find_ico(text.splitlines()[:_LONGEST_COVER], is_scan)


def firms_on_covers(texts: list[str]) -> dict[int, str]:
    firms = {}
    for page, text in enumerate(texts, start=1):
        if is_cover(text) and (ico := _ico_on(text)):
            firms[page] = ico
    return firms


def _first_page(statement: Statement) -> int:
    return statement.rows[0].page or 1


def _is_another_firms(text: str, header: Header) -> bool:
    ico = find_ico(text.splitlines()[:_LONGEST_COVER], scanned=True)
    return not header.may_share_a_firm_with(Header(ico))


def with_their_days(statements: list[Statement], texts: list[str]) -> list[Statement]:
    """A day that is not above the table may stand elsewhere on its page, on the page before, or on the first."""
    has_several_firms = len({statement.header.ico for statement in statements}) > 1
    for statement in statements:
        page, header = _first_page(statement), statement.header
        page_before = max(1, page - 1)
        others = [texts[page_before - 1], texts[0]]
        if has_several_firms:
            others = [text for text in others if _ico_on(text) == header.ico]
        for text in (texts[page - 1], *others):
            lines = text.splitlines()[:_LINES_WITH_A_DATE]
            if not header.period_end and (says_opening(lines) or not header.opening):
                start, end = find_period(lines)
                header = replace(header, period_start=start, period_end=end)
        statement.header = header
    return statements


def _covers_of(statement: Statement, statements: list[Statement], texts: list[str]) -> list[list[str]]:
    """The lines of the title page nearest before it, then those of the first page."""
    taken = {row.page for each in statements for row in each.rows}
    before = [page for page in range(1, _first_page(statement)) if page not in taken]
    title_pages = [page for page in before if page > 1 and is_cover(texts[page - 1])]
    pages = title_pages[-1:]
    if 1 in before:
        pages.append(1)
    has_several_firms = len({each.header.ico for each in statements}) > 1
    covers = []
    for page in pages:
        text, lines = texts[page - 1], _lines(texts[page - 1])
        is_after_another_firm = any(
            page < _first_page(each) < _first_page(statement) and each.header.ico != statement.header.ico
            for each in statements
        )
        if has_several_firms and (is_after_another_firm or _is_another_firms(text, statement.header)):
            continue
        covers.append(lines if len(lines) <= _LONGEST_COVER else lines[:_TOP_OF_A_PAGE])
    return covers


def _with_period(statement: Statement, header: Header, cover: list[str]) -> Header:
    start, end = find_period(cover)
    if end and end != header.period_end:
        return header  # it is the cover of other statements
    return replace(
        header,
        period_start=header.period_start or start,
        interim=header.interim or says_interim(cover),
        opening=header.opening or (statement.is_balance and says_opening(cover) and not names_accounts(cover)),
    )


def _is_told_from_the_groups(statement: Statement, statements: list[Statement], texts: list[str]) -> bool:
    """Whether the document marks the group's statements, or the firm's own in a way that covers this one."""
    of_the_firm = [each for each in statements if each.header.ico == statement.header.ico]
    of_the_group = [each for each in of_the_firm if each.header.consolidated]
    # One that only its rows give away, such as minority interests, may be of one set with those that have none.
    is_titled = any(says_group(_lines(texts[_first_page(each) - 1])) for each in of_the_group)
    unmarked_kinds = {each.kind for each in of_the_firm if not each.header.consolidated}
    has_a_kind_twice = any(each.kind in unmarked_kinds for each in of_the_group)
    own_kinds = {each.kind for each in of_the_firm if each.header.separate}
    is_among_the_own = bool(own_kinds) and statement.kind not in own_kinds
    return is_titled or has_a_kind_twice or is_among_the_own


def _with_scope(header: Header, covers: list[list[str]], may_be_the_groups: bool) -> Header:
    for cover in covers:
        is_group = names_the_groups(cover)
        if says_separate(cover):
            return replace(header, separate=not is_group)  # a cover that names both settles nothing
        if is_group:
            return replace(header, consolidated=may_be_the_groups and not lists_the_firms_own_too(cover))
    return header


def with_what_covers_say(
    statements: list[Statement], texts: list[str], is_scan: bool, remarks: Remarks
) -> list[Statement]:
    done = []
    for statement in statements:
        header, page = statement.header, _first_page(statement)
        covers = _covers_of(statement, statements, texts)
        if not header.ico and page > 1:
            header = replace(header, ico=_ico_on(texts[0], is_scan))
        for lines in (_lines(texts[page - 1]), *covers):
            header = header.with_money(*find_unit_in_prose(lines))
        if header.currency == "USD":
            own_pages = [texts[_first_page(each) - 1] for each in statements if each.header.ico == statement.header.ico]
            # The only dollar in which a Czech form may be kept is that of the United States.
            dollar = whose_dollars(own_pages, texts) or (None if header.ifrs else "USD")
            header = replace(header, currency=dollar)
        for cover in covers:
            header = _with_period(statement, header, cover)
        if not (header.consolidated or header.separate):
            may_be_the_groups = not _is_told_from_the_groups(statement, statements, texts)
            header = _with_scope(header, covers, may_be_the_groups)
            if header.consolidated:
                remarks.take_as_the_groups("the cover")
        done.append(replace(statement, header=header))
    return done
