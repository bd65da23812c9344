"""Sections into statements: join those that run over pages, and tell a statement from a table in the notes."""

from dataclasses import dataclass, field, replace
from itertools import pairwise
from statistics import median

from extract.checks.sums import all_sums
from extract.readers.copies import contradict, identity
from extract.readers.layout.columns import read_cells
from extract.readers.layout.firms import FirmsByPage, with_their_firms
from extract.readers.layout.header import read_header
from extract.readers.layout.headings import ColumnHeading
from extract.readers.layout.labels import label_words
from extract.readers.layout.markings import atoms
from extract.readers.layout.sections import Section
from extract.readers.remarks import Remarks
from extract.readers.statutory.matching import Match, best_match
from extract.readers.statutory.other_forms import other_form
from models.forms import FORMS
from models.statement import Header, Kind, Row, Statement

_KEY_LINES = {"total", "operating_result", "result_before_tax", "result_after_tax", "net_result", "A.***", "R."}
_GROUP_WORDS = {"konsolidacni", "mensinovy", "mensinove"}

# All of these were tuned on real and generated filings.
# The rows of a cash flow statement are not statutory, so fewer need match.
# Whether a section continues a statement:
_OPEN_CANDIDATES = 2  # a few misjudged rows in the middle must not cut a statement in two
_NEW_LINES_SHARE, _NEW_LINES_SHARE_IN_CASH_FLOW = 0.5, 0.3  # of the section's rows
_MARKED_ONE_IN = 3  # a section has markings if more than one row in this many does
_EDGES_LINE_UP = 12  # points
_LINED_UP_SHARE = 0.7  # of the section's amounts
_MOST_ROWS_LEFT_OVER = 6  # a total or the last results may stand alone on their page
# Whether a table is a statement:
_FEWEST_FILLED_ROWS = 2
_MATCHED_SHARE, _MATCHED_SHARE_IN_CASH_FLOW = 0.7, 0.4  # of the rows with amounts
_CONTRADICTIONS_FORGIVEN = 1
_FEWEST_MARKED, _FEWEST_MARKED_WITH_A_TOTAL = 3, 2
_MARKED_SHARE = 0.5  # of the matched rows but one, as a total has no marking
_FEWEST_LINES_WITHOUT_TITLE = 10  # where no total or result shows what it is either

_EARLIER_PAGE_HEAD_START = 0.5  # pages; of two statements equally near, the one before is asked first


@dataclass
class _Candidate:
    sections: list[Section]
    header: Header
    titled: bool
    rows: list[Row] = field(default_factory=list)
    headings: list[ColumnHeading] = field(default_factory=list)
    left_over: list[Row] = field(default_factory=list)  # printed as a part of it, but they fit none of its lines

    @property
    def kind(self) -> Kind:
        return self.sections[0].kind

    def match(self, rows: list[Row] | None = None) -> Match:
        period = self.header.period
        return best_match(rows or self.rows, self.kind, period.start.year if period else None)

    def _is_contradicted_by_title(self, header: Header) -> bool:
        """Whether a titled section is of other accounts: another scope, firm or day."""
        own = self.header
        if not self.titled or (header.consolidated, header.opening) != (own.consolidated, own.opening):
            return True
        if not header.may_share_a_firm_with(own):
            return True
        return bool(header.period_end and own.period_end and header.period_end != own.period_end)

    def is_continued_by(self, section: Section, header: Header) -> bool:
        last = self.sections[-1]
        if section.kind is not self.kind or section.page.number - last.page.number > 1:
            return False
        if section.title and self._is_contradicted_by_title(header):
            return False
        if not _look_alike(last, section):
            return False
        # A second copy, or a table in the notes, brings few lines that the statement does not have yet.
        rows, _ = read_cells(section, self.headings)
        new_lines = self.match(self.rows + rows).matched - self.match().matched
        share = _NEW_LINES_SHARE_IN_CASH_FLOW if self.kind is Kind.CASH_FLOW else _NEW_LINES_SHARE
        return new_lines > share * len(rows)

    def take_if_left_over(self, other: "_Candidate") -> None:
        """A few marked rows that go on in its columns, and are no statement of their own, must not vanish."""
        first = other.sections[0]
        before = [section for section in self.sections if section.page.number <= first.page.number]
        if not before or first.page.number - before[-1].page.number > 1 or first.title:
            return
        is_short = len(other.rows) <= _MOST_ROWS_LEFT_OVER
        if is_short and _has_markings(first) and _amounts_line_up(before[-1], first):
            self.left_over += [row for section in other.sections for row in read_cells(section, self.headings)[0]]


_Matched = tuple[_Candidate, Match]


def _has_markings(section: Section) -> bool:
    marked = sum(1 for row in section.rows if atoms(row.marking))
    return marked > len(section.rows) / _MARKED_ONE_IN


def _amount_edges(section: Section) -> list[float]:
    return [number.whole.right for row in section.rows for number in row.numbers if not number.glued]


def _amounts_line_up(one: Section, other: Section) -> bool:
    edges, other_edges = _amount_edges(one), _amount_edges(other)
    lined_up = 0
    for other_edge in other_edges:
        if any(abs(edge - other_edge) < _EDGES_LINE_UP for edge in edges):
            lined_up += 1
    return lined_up >= _LINED_UP_SHARE * len(other_edges)


def _labels_line_up(one: Section, other: Section) -> bool:
    left = median(row.label_left for row in one.rows)
    other_left = median(row.label_left for row in other.rows)
    return abs(left - other_left) < _EDGES_LINE_UP


def _look_alike(one: Section, other: Section) -> bool:
    """Pages of one table have markings both or neither; without them, their columns must line up."""
    marked = (_has_markings(one), _has_markings(other))
    if all(marked):
        return True
    if any(marked):
        is_left_over = min(len(one.rows), len(other.rows)) <= _MOST_ROWS_LEFT_OVER
        return is_left_over and _amounts_line_up(one, other) and _labels_line_up(one, other)
    return _amounts_line_up(one, other) or not _amount_edges(one)


def _is_titled(section: Section, previous: _Candidate | None) -> bool:
    if section.kind in (Kind.ASSETS, Kind.LIABILITIES):
        follows_other_side = (
            previous is not None
            and previous.titled
            and {previous.kind, section.kind} == {Kind.ASSETS, Kind.LIABILITIES}
            and section.page.number - previous.sections[-1].page.number <= 1
        )
        return section.title is Kind.ASSETS or (follows_other_side and section.title is None)
    return section.title is section.kind


def _shows_a_group(rows: list[Row]) -> bool:
    return any(_GROUP_WORDS & set(label_words(row.label)) for row in rows if any(row.amounts.values()))


def _as_other_side(header: Header, first_side: Header) -> Header:
    """The untitled side of a balance sheet is what the titled one says."""
    if not header.may_share_a_firm_with(first_side):
        return header
    header = replace(
        header, consolidated=first_side.consolidated, separate=first_side.separate, opening=first_side.opening
    )
    if first_side.period_end and (first_side.opening or first_side.period_end.day == 1):
        header = replace(header, period_end=None)  # its columns' headings may name the day before
    return header.filled_from(first_side)


def _mark_groups(candidates: list[_Candidate]) -> None:
    """Minority interests give a group away, and with it the other side of the same balance sheet."""
    for before, candidate in pairwise([None, *candidates]):
        if candidate and _shows_a_group(candidate.rows):
            candidate.header = replace(candidate.header, consolidated=True)
            if before and (before.kind, candidate.kind) == (Kind.ASSETS, Kind.LIABILITIES):
                is_one_sheet = not before.header.separate and before.header.may_share_a_firm_with(candidate.header)
                before.header = replace(before.header, consolidated=before.header.consolidated or is_one_sheet)


def _candidates(sections: list[Section]) -> list[_Candidate]:
    candidates: list[_Candidate] = []
    for section in sections:
        if section.title is Kind.EQUITY_CHANGES:
            continue
        header = read_header([line.whole.text for line in section.head], section.page.scanned)
        latest_first = reversed(candidates[-_OPEN_CANDIDATES:])
        owner = next((each for each in latest_first if each.is_continued_by(section, header)), None)
        if owner:
            owner.sections.append(section)
            owner.header = owner.header.filled_from(header)
        else:
            previous = candidates[-1] if candidates else None
            owner = _Candidate([section], header, _is_titled(section, previous))
            if previous and section.title is None and section.kind is Kind.LIABILITIES:
                if previous.kind is Kind.ASSETS:
                    owner.header = _as_other_side(header, previous.header)
                else:
                    owner.header = replace(header, consolidated=previous.header.consolidated)
            candidates.append(owner)
        rows, owner.headings = read_cells(section, owner.headings)
        owner.rows += rows
    return candidates


def _is_statement(candidate: _Candidate, match: Match) -> bool:
    is_cash_flow = candidate.kind is Kind.CASH_FLOW
    filled = match.keys_with_amounts(candidate.rows)
    filled_and_matched = [key for key in filled if key]
    share = _MATCHED_SHARE_IN_CASH_FLOW if is_cash_flow else _MATCHED_SHARE
    if len(filled) < _FEWEST_FILLED_ROWS or len(filled_and_matched) < share * len(filled):
        return False
    if match.contradicted > max(_CONTRADICTIONS_FORGIVEN, match.marked) and not is_cash_flow:
        return False
    fewest_marked = _FEWEST_MARKED_WITH_A_TOTAL if "total" in filled else _FEWEST_MARKED
    is_marked = match.marked >= max(fewest_marked, _MARKED_SHARE * (match.matched - 1))
    if _KEY_LINES & set(filled):
        return candidate.titled or is_marked
    return is_marked and (candidate.titled or match.matched >= _FEWEST_LINES_WITHOUT_TITLE)


def _is_own_row(row: Row) -> bool:
    """One that the firm has added. The "kontrolní číslo" of old forms is no amount."""
    return bool(row.amounts) and "kontrolni" not in label_words(row.label)


def _statement(candidate: _Candidate, others: list[_Candidate]) -> Statement:
    """What its own header leaves out is taken from the nearest statement that says it."""

    def pages_away(other: _Candidate) -> float:
        return abs(candidate.sections[0].page.number - other.sections[-1].page.number - _EARLIER_PAGE_HEAD_START)

    for other in sorted(others, key=pages_away):
        candidate.header = candidate.header.filled_from(other.header)
    match = candidate.match()
    match.apply(candidate.rows)
    rows = [row for row in candidate.rows + candidate.left_over if row.key or _is_own_row(row)]
    statement = Statement(candidate.kind, match.form.name, candidate.header, rows)
    _place_accruals(statement)
    return statement


def _failing_sums(statement: Statement) -> int:
    return sum(1 for each in all_sums([statement]) if not each.holds)


def _place_accruals(statement: Statement) -> None:
    """Accruals may stand in either of two places under one label. Without a marking only the sums tell which."""
    accrual_lines = [line.key for line in FORMS[statement.form].lines if line.item.startswith("accrued_")]
    if len(accrual_lines) <= 1:
        return
    inner, outer = accrual_lines
    unmarked = [row for row in statement.rows if row.key.startswith(inner) and len(atoms(row.marking)) <= 1]
    if not unmarked or any(row.key == outer for row in statement.rows):
        return
    inner_keys, failing_as_inner = [row.key for row in unmarked], _failing_sums(statement)
    for row in unmarked:
        row.key = row.key.replace(inner, outer)
    if _failing_sums(statement) > failing_as_inner:
        for row, key in zip(unmarked, inner_keys, strict=True):
            row.key = key


def _is_other_form(candidate: _Candidate, match: Match) -> bool:
    """One foreign word is not enough against a table whose markings are a business's throughout."""
    head = [line.whole.text for section in candidate.sections for line in section.head]
    lines = [*head, *(f"{row.marking} {row.label}" for row in candidate.rows)]
    is_marked_as_ours = not match.contradicted and match.marked > len(candidate.rows) / 2
    return other_form(lines, beyond_doubt=is_marked_as_ours) is not None


def _is_filled(candidate: _Candidate) -> bool:
    return any(amount for row in candidate.rows for amount in row.amounts.values())


def _without_summaries(accepted: list[_Matched]) -> list[_Matched]:
    """A table with no markings gives way to the same firm's statement that has markings and amounts."""
    marked = {(each.header.ico, each.kind) for each, match in accepted if match.marked and _is_filled(each)}
    return [(each, match) for each, match in accepted if match.marked or (each.header.ico, each.kind) not in marked]


def _fullest_first(matched: _Matched) -> tuple[bool, float]:
    candidate, match = matched
    return not _is_filled(candidate), -match.score


def find_statements(sections: list[Section], firms: FirmsByPage, remarks: Remarks) -> list[Statement]:
    """Of several tables for one firm, statement, period and scope (a summary, a second copy) the fullest stands."""
    accepted = []
    for candidate in _candidates(sections):
        match = candidate.match()
        if _is_other_form(candidate, match):
            continue
        if _is_statement(candidate, match):
            accepted.append((candidate, match))
        elif accepted:
            accepted[-1][0].take_if_left_over(candidate)
    candidates = [candidate for candidate, _ in accepted]
    _mark_groups(candidates)
    placed = [(candidate.sections[0].page.number, candidate.header) for candidate in candidates]
    for candidate, header in zip(candidates, with_their_firms(placed, firms), strict=True):
        candidate.header = header
    accepted = _without_summaries(accepted)
    best: dict[object, Statement] = {}
    for candidate, match in sorted(accepted, key=_fullest_first):
        statement = _statement(candidate, [other for other, _ in accepted])
        kept = best.setdefault((identity(statement), statement.header.separate), statement)
        is_sound = candidate.titled and match.marked and not candidate.sections[0].page.scanned
        if kept is not statement and is_sound and contradict(kept, statement):
            remarks.leave_out(
                f"Page {statement.rows[0].page} was not read: page {kept.rows[0].page} has the same statement for the "
                "same day with other amounts, and no IČO tells them apart. Split the file and ingest each part."
            )
    return sorted(best.values(), key=lambda each: (each.rows[0].page, list(Kind).index(each.kind)))
