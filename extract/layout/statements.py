"""Sections into statements: join those that run over pages, and tell a statement from a table in the notes."""

from dataclasses import dataclass, field, replace
from statistics import median

from extract.layout.columns import read_cells
from extract.layout.header import read_header
from extract.layout.headings import Slot
from extract.layout.labels import label_words
from extract.layout.markings import atoms
from extract.layout.matching import Match, best_match
from extract.layout.other_forms import other_form
from extract.layout.sections import Section
from extract.sums import all_sums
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
                owner.header = replace(header, consolidated=previous.header.consolidated)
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
    if any(_GROUP_WORDS & set(label_words(row.label)) for row in rows if any(row.amounts.values())):
        header = replace(header, consolidated=True)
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


def _is_other_form(candidate: _Candidate) -> bool:
    head = [line.whole.text for section in candidate.sections for line in section.head]
    return other_form([*head, *(row.label for row in candidate.rows)]) is not None


def find_statements(sections: list[Section]) -> list[Statement]:
    """Of several tables for one statement, period and scope (a summary, a second copy) the fullest stands."""
    matches = [(c, c.match()) for c in _candidates(sections) if not _is_other_form(c)]
    accepted = [(candidate, match) for candidate, match in matches if _is_statement(candidate, match)]
    marked_kinds = {candidate.kind for candidate, match in accepted if match.marked}
    accepted = [(c, match) for c, match in accepted if match.marked or c.kind not in marked_kinds]
    best: dict[object, Statement] = {}
    for candidate, _ in sorted(accepted, key=lambda entry: -entry[1].score):
        statement = _statement(candidate, [other for other, _ in accepted])
        best.setdefault((statement.kind, statement.header.period_end, statement.header.consolidated), statement)
    return sorted(best.values(), key=lambda s: (s.rows[0].page, list(Kind).index(s.kind)))
