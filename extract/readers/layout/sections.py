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
_SWITCH_COST = 3.0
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
class LaidOut:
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


def kinds_of(labels: list[str], under_a_heading: list[bool]) -> list[Kind]:
    """Statements share some labels, so a row belongs where its neighbours do: the best path, paying for each switch."""
    paths: dict[Kind, tuple[float, list[Kind]]] = {kind: (0.0, []) for kind in _KINDS}
    for label, is_first in zip(labels, under_a_heading, strict=True):
        cost = 0.1 if is_first else _SWITCH_COST
        best_score, best_path = max(paths.values(), key=lambda entry: entry[0])
        for kind, (score, path) in list(paths.items()):
            if best_score - cost > score:
                score, path = best_score - cost, best_path
            vote = max(0.0, kind_similarity(label, kind) - 0.7) / 0.3
            paths[kind] = (score + 4 * vote**2, [*path, kind])
    return max(paths.values(), key=lambda entry: entry[0])[1]


def _runs(rows: list[PrintedRow], lines: list[TextLine]) -> list[tuple[Kind, list[PrintedRow]]]:
    titles = [at for at, line in enumerate(lines) if title_of(line)]
    breaks = titles + [at for at, line in enumerate(lines) if line.is_column_heading]
    runs: dict[tuple[int, int], tuple[Kind, list[PrintedRow]]] = {}
    switches, last = 0, None
    ends = [-1, *(row.last_line for row in rows)]
    under_a_heading = [any(end < at <= row.first_line for at in breaks) for end, row in zip(ends, rows, strict=False)]
    for row, kind in zip(rows, kinds_of([row.label for row in rows], under_a_heading), strict=True):
        switches += kind is not last
        last = kind
        titles_above = sum(at <= row.first_line for at in titles)
        runs.setdefault((switches, titles_above), (kind, []))[1].append(row)
    return list(runs.values())


def _trimmed(kind: Kind, rows: list[PrintedRow]) -> list[PrintedRow]:
    """Without the page's heading and footer."""

    def belongs(row: PrintedRow) -> bool:
        similarity = kind_similarity(row.label, kind)
        return similarity >= RECOGNISED or (
            similarity >= 0.6 and not (row.marking or "0").isdecimal() and row.has_amounts
        )

    inside = [at for at, row in enumerate(rows) if belongs(row)]
    return rows[inside[0] : inside[-1] + 1] if inside else []


def lay_out(page: Page) -> LaidOut:
    lines = read_lines(page)
    sections = []
    head_start = 0
    for kind, run in _runs(read_rows(lines), lines):
        rows = _trimmed(kind, run)
        if len(rows) >= 3 or any(row.has_amounts or row.marking for row in rows):
            sections.append(Section(kind, page, lines[head_start : rows[0].first_line], rows))
            head_start = rows[-1].last_line + 1
    return LaidOut(page, lines, sections)
