"""Which of a report's tables are its primary statements: those that stand together, and the group's first."""

from dataclasses import replace

from extract.pages.words import Page
from extract.readers.ifrs.printed.accounts import LAST_MONTH_OF_A_LATE_YEAR
from extract.readers.ifrs.printed.candidates import Candidate, candidates_on
from extract.readers.ifrs.printed.titles import Scope
from models.statement import Column, Header, Kind, Statement

_KINDS = (Kind.ASSETS, Kind.INCOME, Kind.CASH_FLOW)
_NEAR = 6  # pages; the primary statements follow each other
_LEADING_ITEMS = {"total_assets", "equity", "sales", "ebt", "net_income", "operating_cash_flow"}

AccountsSet = list[Candidate]  # one of each kind


def _may_go_together(one: Candidate, other: Candidate) -> bool:
    if abs(one.page - other.page) > _NEAR or {one.scope, other.scope} == {Scope.GROUP, Scope.OWN}:
        return False
    if not (one.statements and other.statements):
        return True
    is_of_the_year = None in (one.year, other.year) or one.year == other.year
    ends_late = _ends_late(one, other) or _ends_late(other, one)
    return (is_of_the_year or ends_late) and one.header.may_share_a_firm_with(other.header)


def _ends_late(named: Candidate, dated: Candidate) -> bool:
    """One statement may be headed "2023" and the next "31 January 2024"."""
    end = dated.header.period_end
    if not end or named.header.period_end not in (None, end):
        return False
    return named.year == end.year - 1 and end.month <= LAST_MONTH_OF_A_LATE_YEAR


def _worth(candidate: Candidate, candidates: list[Candidate]) -> tuple[int, ...]:
    """A summary lacks the other statements around it, or has fewer rows."""
    kinds = {each.title.kind for each in candidates if _may_go_together(candidate, each) and not each.is_aside}
    items = {row.item for row in candidate.rows}
    has_two_years = any(Column.PRIOR in row.amounts for row in candidate.rows)
    return not candidate.is_aside, len(kinds), len(items & _LEADING_ITEMS), has_two_years, len(candidate.rows)


def _set_around(anchor: Candidate, candidates: list[Candidate]) -> AccountsSet:
    chosen = [anchor]
    for kind in (kind for kind in _KINDS if kind is not anchor.title.kind):
        of_kind = [each for each in candidates if each.title.kind is kind and each.is_aside <= anchor.is_aside]
        near = [each for each in of_kind if _may_go_together(anchor, each)]
        # One that does not say whose it is belongs to the others only if no table of its kind does say so.
        if any(each.scope is anchor.scope for each in near):
            near = [each for each in near if each.scope is anchor.scope]
        elif any(each.scope is Scope.GROUP for each in near) and any(
            each.scope is Scope.GROUP for each in candidates if each.title.kind is anchor.title.kind
        ):
            near = []

        def fit(each: Candidate) -> tuple[int, ...]:
            items = len({row.item for row in each.rows} & _LEADING_ITEMS)
            is_of_the_firm = each.header.ico == anchor.header.ico
            if each.year and anchor.year and each.year != anchor.year:
                items = 0  # any of the anchor's own year goes first
            return is_of_the_firm, not each.is_aside, items, -abs(each.page - anchor.page) // 3, len(each.rows)

        if read := [each for each in near if each.statements]:
            chosen.append(max(read, key=fit))
    return chosen


def _scope_of(chosen: AccountsSet) -> Scope:
    return next((each.scope for each in chosen if each.scope is not Scope.UNSAID), Scope.UNSAID)


def _identity(chosen: AccountsSet) -> tuple[object, ...]:
    return chosen[0].header.ico, chosen[0].year, _scope_of(chosen)


def primary_sets(candidates: list[Candidate]) -> list[AccountsSet]:
    """The best set of each firm, year and scope; the best of all first."""

    def rank(each: Candidate) -> tuple[object, ...]:
        worth = _worth(each, candidates)
        return worth[:2], each.title.kind is Kind.ASSETS, each.scope, worth

    anchors = [each for each in candidates if each.statements and each.title.kind is not Kind.CASH_FLOW]
    sets: dict[tuple[object, ...], AccountsSet] = {}
    for anchor in sorted(anchors, key=rank, reverse=True):
        free = [each for each in candidates if not any(each is taken for its in sets.values() for taken in its)]
        if not any(anchor is each for each in free):
            continue
        chosen = _set_around(anchor, free)
        rivals = [its for its in sets.values() if its[0].header.may_share_a_firm_with(anchor.header)]
        is_another_year = any(its[0].year != anchor.year for its in rivals)
        may_be_an_excerpt = is_another_year or _scope_of(chosen) is Scope.UNSAID
        if rivals and (anchor.is_aside or (may_be_an_excerpt and len(chosen) < len(rivals[0]))):
            continue
        sets.setdefault(_identity(chosen), chosen)
    # Beside statements that call themselves the firm's own, those that say nothing are a summary.
    return [
        its
        for (*whose, scope), its in sets.items()
        if scope is not Scope.UNSAID or (*whose, Scope.OWN) not in sets or its is next(iter(sets.values()))
    ]


def _filled(header: Header, year: int | None, others: list[Header]) -> Header:
    for other in others:
        is_of_the_year = not other.period_end or year in (None, other.period_end.year, other.period_end.year - 1)
        header = header.filled_from(other if is_of_the_year else replace(other, period_end=None, period_start=None))
    return header


def statements_of(chosen: AccountsSet) -> list[Statement]:
    """What one of them does not say of its period and its money, the others do."""
    scope, headers = _scope_of(chosen), [each.header for each in chosen]
    statements = []
    for candidate in sorted(chosen, key=lambda each: each.page):
        header = _filled(candidate.header, candidate.year, headers * 2)
        header = replace(header, consolidated=scope is Scope.GROUP, separate=scope is Scope.OWN)
        statements += [replace(statement, header=header) for statement in candidate.statements]
    return statements


def find_ifrs_statements(pages: list[Page]) -> list[Statement]:
    return [statement for chosen in primary_sets(candidates_on(pages)) for statement in statements_of(chosen)]
