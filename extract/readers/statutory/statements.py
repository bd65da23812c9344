"""Sections into statements: join those that run over pages, and tell a statement from a table in the notes."""

from dataclasses import dataclass, field, replace
from itertools import pairwise
from statistics import median

from extract.checks.sums import all_sums
from extract.readers.copies import contradict, identity
from extract.readers.layout.columns import read_cells
from extract.readers.layout.firms import FirmsByPage, with_their_firms
from extract.readers.layout.header import read_header
from extract.readers.layout.headings import Slot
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


@dataclass
class _Candidate:
    sections: list[Section]
    header: Header
    titled: bool
    rows: list[Row] = field(default_factory=list)
    slots: list[Slot] = field(default_factory=list)

    @property
    def kind(self) -> Kind:
        return self.sections[0].kind

    def match(self, rows: list[Row] | None = None) -> Match:
        period = self.header.period
        return best_match(rows or self.rows, self.kind, period.start.year if period else None)

    def is_continued_by(self, section: Section, header: Header) -> bool:
        last = self.sections[-1]
        if section.kind is not self.kind or section.page.number - last.page.number > 1:
            return False
        if section.title and (not self.titled or header.consolidated != self.header.consolidated):
            return False
        if section.title and (header.opening != self.header.opening or not header.may_share_a_firm_with(self.header)):
            return False
        if section.title and header.period_end and self.header.period_end not in (None, header.period_end):
            return False
        if not _look_alike(last, section):
            return False
        # A second copy, or a table in the notes, brings few lines that the statement does not have yet.
        rows = read_cells(section, self.slots)[0]
        gained = sum(map(bool, self.match(self.rows + rows).keys)) - sum(map(bool, self.match().keys))
        return gained > (0.3 if self.kind is Kind.CASH_FLOW else 0.5) * len(rows)


def _look_alike(one: Section, other: Section) -> bool:
    """Pages of one table have markings both or neither; without them, their columns must line up."""
    marked = [sum(bool(atoms(row.marking)) for row in s.rows) > len(s.rows) / 3 for s in (one, other)]
    if all(marked):
        return True
    edges = [[n.whole.right for row in s.rows for n in row.numbers if not n.glued] for s in (one, other)]
    lined_up = sum(any(abs(a - b) < 12 for a in edges[0]) for b in edges[1]) >= 0.7 * len(edges[1])
    labels_left = [median(row.label_left for row in s.rows) for s in (one, other)]
    if any(marked):  # a total or the last results may stand alone on their page
        return lined_up and min(len(one.rows), len(other.rows)) <= 6 and abs(labels_left[0] - labels_left[1]) < 12
    return lined_up or not edges[0]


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
        # A few misjudged rows in the middle must not cut a statement in two.
        owner = next((c for c in reversed(candidates[-2:]) if c.is_continued_by(section, header)), None)
        if owner:
            owner.sections.append(section)
            owner.header = owner.header.filled_from(header)
        else:
            previous = candidates[-1] if candidates else None
            owner = _Candidate([section], header, _is_titled(section, previous))
            if previous and section.title is None and section.kind is Kind.LIABILITIES:
                is_other_side = previous.kind is Kind.ASSETS
                as_previous = replace(header, consolidated=previous.header.consolidated)
                owner.header = _as_other_side(header, previous.header) if is_other_side else as_previous
            candidates.append(owner)
        rows, owner.slots = read_cells(section, owner.slots)
        owner.rows += rows
    return candidates


def _is_statement(candidate: _Candidate, match: Match) -> bool:
    filled = [key for row, key in zip(candidate.rows, match.keys, strict=True) if row.amounts]
    matched = sum(map(bool, match.keys))
    if len(filled) < 2 or sum(map(bool, filled)) < (0.4 if candidate.kind is Kind.CASH_FLOW else 0.7) * len(filled):
        return False
    if match.contradicted > max(1, match.marked) and candidate.kind is not Kind.CASH_FLOW:
        return False
    marked = match.marked >= max(2 if "total" in filled else 3, 0.5 * (matched - 1))
    return (
        (candidate.titled or marked) if _KEY_LINES & set(filled) else (marked and (candidate.titled or matched >= 10))
    )


def _statement(candidate: _Candidate, neighbours: list[_Candidate]) -> Statement:
    page = candidate.sections[0].page.number
    for other in sorted(neighbours, key=lambda c: abs(page - c.sections[-1].page.number - 0.5)):
        candidate.header = candidate.header.filled_from(other.header)
    header, match = candidate.header, candidate.match()
    match.apply(candidate.rows)
    rows = [row for row in candidate.rows if row.key or (row.amounts and "kontrolni" not in label_words(row.label))]
    statement = Statement(candidate.kind, match.form.name, header, rows)
    _place_accruals(statement)
    return statement


def _place_accruals(statement: Statement) -> None:
    """Accruals may stand in either of two places under one label. Without a marking only the sums tell which."""
    form = FORMS[statement.form]
    inner, *outer = [line.key for line in form.lines if line.item.startswith("accrued_")] or [""]
    rows = [
        (row, row.key) for row in statement.rows if outer and row.key.startswith(inner) and len(atoms(row.marking)) < 2
    ]
    if not rows or any(row.key == outer[0] for row in statement.rows):
        return
    failures = sum(not each.holds for each in all_sums([statement]))
    for row, key in rows:
        row.key = key.replace(inner, outer[0])
    if sum(not each.holds for each in all_sums([statement])) > failures:
        for row, key in rows:
            row.key = key


def _is_other_form(candidate: _Candidate, match: Match) -> bool:
    """One foreign word is not enough against a table whose markings are a business's throughout."""
    head = [line.whole.text for section in candidate.sections for line in section.head]
    lines = [*head, *(f"{row.marking} {row.label}" for row in candidate.rows)]
    is_marked_as_ours = not match.contradicted and match.marked > len(candidate.rows) / 2
    return other_form(lines, beyond_doubt=is_marked_as_ours) is not None


def _is_filled(candidate: _Candidate) -> bool:
    return any(amount for row in candidate.rows for amount in row.amounts.values())


def find_statements(sections: list[Section], firms: FirmsByPage, remarks: Remarks) -> list[Statement]:
    """Of several tables for one firm, statement, period and scope (a summary, a second copy) the fullest stands."""
    matches = [(candidate, candidate.match()) for candidate in _candidates(sections)]
    accepted = [(c, match) for c, match in matches if not _is_other_form(c, match) and _is_statement(c, match)]
    candidates = [candidate for candidate, _ in accepted]
    _mark_groups(candidates)
    placed = [(candidate.sections[0].page.number, candidate.header) for candidate in candidates]
    for candidate, header in zip(candidates, with_their_firms(placed, firms), strict=True):
        candidate.header = header
    marked = {(c.header.ico, c.kind) for c, match in accepted if match.marked and _is_filled(c)}
    accepted = [(c, match) for c, match in accepted if match.marked or (c.header.ico, c.kind) not in marked]
    best: dict[object, Statement] = {}
    for candidate, match in sorted(accepted, key=lambda entry: (not _is_filled(entry[0]), -entry[1].score)):
        statement = _statement(candidate, [other for other, _ in accepted])
        kept = best.setdefault((identity(statement), statement.header.separate), statement)
        is_sound = candidate.titled and match.marked and not candidate.sections[0].page.scanned
        if kept is not statement and is_sound and contradict(kept, statement):
            remarks.leave_out(
                f"Page {statement.rows[0].page} was not read: page {kept.rows[0].page} has the same statement for the "
                "same day with other amounts, and no IČO tells them apart. Split the file and ingest each part."
            )
    return sorted(best.values(), key=lambda s: (s.rows[0].page, list(Kind).index(s.kind)))
