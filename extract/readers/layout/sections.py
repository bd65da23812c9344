"""A page's rows into sections: runs of one statement's rows, each with the lines printed above it."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache

from extract.pages.words import Page, phrases, text_of
from extract.readers.layout.labels import RECOGNISED, kind_similarity
from extract.readers.layout.lines import TextLine, read_lines
from extract.readers.layout.rows import PrintedRow, read_rows
from models.statement import Kind
from models.text import squeeze

_KINDS = (Kind.ASSETS, Kind.LIABILITIES, Kind.INCOME, Kind.CASH_FLOW)

# A label votes for each statement that has one like it, and a change of statement costs votes.
# Tuned on real and generated filings.
_FULL_VOTE = 4
_NO_VOTE_SIMILARITY = 0.7
_FULL_VOTE_MARGIN = 0.3  # of similarity above that
_SWITCH_COST, _SWITCH_COST_UNDER_A_HEADING = 3.0, 0.1
_SIMILARITY_OF_A_MARKED_ROW = 0.6  # enough for a row that has a marking and amounts
_FEWEST_BARE_ROWS = 3  # of a section with neither amounts nor markings
_FEWEST_AMOUNTS_AT_THE_EDGE = 2  # of a row that lacks a marking or a label; one alone may number the page
_WIDEST_GAP_AT_THE_EDGE = 2  # text heights

_LETTERED = re.compile(r"[A-Z]|\*")
_TITLE = re.compile(
    r"[\d.]*(?:(?:ne)?konsol(?:idovan[ay]|\.)|zkracen[ay]|individualni|samostatn[ay]|(?:un)?consolidated|separate"
    r"|individual|mezitimni|interim|condensed|zahajovaci|pocatecni|opening){0,3}"
    r"(?:vykaz:?)?(?:"
    r"(?P<assets>rozvaha|bilance$|balancesheet|o?financni(?:pozic|situac)|statements?offinancialposition)"
    r"|(?P<income>v.?kazzisk[ua]?(?:a|nebo)ztr|vysledovka|vykazo?upln\w{1,3}vysledk|incomestatement|profitandloss"
    r"|statements?of(?:profit|income|comprehensive))"
    r"|(?P<cash_flow>(?:p.?ehled|vykaz)o?pen.?.?nichto[ck]|(?:prehled)?o?cash-?flow(?!s?from)|statements?ofcashflow)"
    r"|(?P<equity_changes>(?:p.?ehled|vykaz)o?zm.?n(?:ach)?(?:ve)?vlastn|statements?ofchangesin))"
)


@dataclass
class Section:
    kind: Kind
    page: Page
    head: list[TextLine]
    rows: list[PrintedRow]

    @cached_property
    def title(self) -> Kind | None:
        """The statement named nearest above; a balance sheet counts as assets."""
        return next((kind for line in reversed(self.head) if (kind := title_of(line))), None)


@dataclass
class PageLayout:
    page: Page
    lines: list[TextLine]
    sections: list[Section]


@lru_cache(maxsize=4096)
def title_in(text: str) -> Kind | None:
    match = _TITLE.match(squeeze(text))
    return Kind(match.lastgroup or "") if match else None


def title_of(line: TextLine) -> Kind | None:
    texts = [line.whole.text, *map(text_of, phrases(line.words))]
    return next((kind for text in texts if (kind := title_in(text))), None)


def _vote(label: str, kind: Kind) -> float:
    strength = max(0.0, kind_similarity(label, kind) - _NO_VOTE_SIMILARITY) / _FULL_VOTE_MARGIN
    return _FULL_VOTE * strength**2


def kinds_of(labels: list[str], under_a_heading: list[bool]) -> list[Kind]:
    """Statements share some labels, so a row belongs where its neighbours do: the best path, paying for each switch."""
    scores = dict.fromkeys(_KINDS, 0.0)  # of the best path that ends in each kind
    paths: dict[Kind, list[Kind]] = {kind: [] for kind in _KINDS}
    for label, is_under_a_heading in zip(labels, under_a_heading, strict=True):
        leader = max(_KINDS, key=scores.__getitem__)
        cost = _SWITCH_COST_UNDER_A_HEADING if is_under_a_heading else _SWITCH_COST
        score_after_switch, leaders_path = scores[leader] - cost, paths[leader]
        for kind in _KINDS:
            if score_after_switch > scores[kind]:
                scores[kind], paths[kind] = score_after_switch, leaders_path
            scores[kind] += _vote(label, kind)
            paths[kind] = [*paths[kind], kind]
    return paths[max(_KINDS, key=scores.__getitem__)]


def _are_under_a_heading(rows: list[PrintedRow], heading_lines: list[int]) -> list[bool]:
    answers, previous_end = [], -1
    for row in rows:
        answers.append(any(previous_end < at <= row.first_line for at in heading_lines))
        previous_end = row.last_line
    return answers


def _runs(rows: list[PrintedRow], lines: list[TextLine]) -> list[tuple[Kind, list[PrintedRow]]]:
    """A run ends where the kind of statement changes, and at each title."""
    titles = [at for at, line in enumerate(lines) if title_of(line)]
    column_headings = [at for at, line in enumerate(lines) if line.is_column_heading]
    kinds = kinds_of([row.label for row in rows], _are_under_a_heading(rows, titles + column_headings))
    runs: list[tuple[Kind, list[PrintedRow]]] = []
    previous = None
    for row, kind in zip(rows, kinds, strict=True):
        titles_above = sum(1 for at in titles if at <= row.first_line)
        if (kind, titles_above) != previous:
            runs.append((kind, []))
        runs[-1][1].append(row)
        previous = (kind, titles_above)
    return runs


def _is_edge_row(row: PrintedRow, neighbour: PrintedRow, table: list[PrintedRow]) -> bool:
    """A first or last row with a strange or illegible label still adjoins the table and fills its columns."""
    amounts = [number for number in row.numbers if not number.glued]
    if row.stray or len(amounts) < (1 if row.marking and row.label else _FEWEST_AMOUNTS_AT_THE_EDGE):
        return False
    gap = max(row.top - neighbour.bottom, neighbour.top - row.bottom)
    in_the_table = [number for other in table for number in other.numbers if not number.glued]
    in_columns = all(any(map(amount.overlaps, in_the_table)) for amount in amounts)
    return in_columns and gap < _WIDEST_GAP_AT_THE_EDGE * amounts[0].whole.height


def _trimmed(kind: Kind, rows: list[PrintedRow]) -> list[PrintedRow]:
    """Without the page's heading and footer."""

    def belongs(row: PrintedRow) -> bool:
        similarity = kind_similarity(row.label, kind)
        if similarity >= RECOGNISED:
            return True
        is_marked = bool(row.marking) and not row.marking.isdecimal()
        return similarity >= _SIMILARITY_OF_A_MARKED_ROW and is_marked and row.has_amounts

    inside = [at for at, row in enumerate(rows) if belongs(row)]
    if not inside:
        return []
    start, end = inside[0], inside[-1] + 1
    table = rows[start:end]
    # Above the table stand its headings, which number the columns `a b 5 6`.
    while start and _LETTERED.match(rows[start - 1].marking) and _is_edge_row(rows[start - 1], rows[start], table):
        start -= 1
    while end < len(rows) and _is_edge_row(rows[end], rows[end - 1], table):
        end += 1
    return rows[start:end]


def lay_out(page: Page) -> PageLayout:
    lines = read_lines(page)
    sections = []
    head_start = 0
    for kind, run in _runs(read_rows(lines), lines):
        rows = _trimmed(kind, run)
        if len(rows) >= _FEWEST_BARE_ROWS or any(row.has_amounts or row.marking for row in rows):
            sections.append(Section(kind, page, lines[head_start : rows[0].first_line], rows))
            head_start = rows[-1].last_line + 1
    return PageLayout(page, lines, sections)
