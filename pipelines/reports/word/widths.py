"""Fitting a table to a page: its size of type, its columns' widths and, if nothing else helps, where to cut it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from pipelines.reports.document import Cell, Table
from pipelines.reports.word.cells import shown_text, source_text
from pipelines.reports.word.markup import TWIPS_A_POINT

INDENT = 140  # twips a level

# As parts/styles.xml has them. For a table style: its size of type in points, and a cell's two margins in twips.
_STYLES = {"ReportTable": (9, 140), "ReportTableSmall": (8, 100), "ReportTableTiny": (7, 60)}
_SMALL_PRINT_POINTS, _SOURCE_POINTS = 7, 6

# Widths in ems. Where Calibri is missing, the much wider DejaVu Sans stands in, and a number must not break there
# either: so digits, signs and capitals are as wide as its bold ones, and small letters as its plain ones.
_EMS = {
    **dict.fromkeys(" \xa0\u202f,.:;'ijlíI/", 0.36),
    **dict.fromkeys("!()[]-frřtJ", 0.42),
    **dict.fromkeys("0123456789", 0.7),
    **dict.fromkeys("−+w", 0.84),
    **dict.fromkeys("%mMW", 1.0),
}
_CAPITAL, _OTHER_LETTER = 0.78, 0.64
_BOLDER = 0.1  # what a small letter gains in a heading
_RAISED = 0.67  # of the size of type
_LEAST_FOR_PROSE = {"label": 13.0, "text": 9.0}  # ems; less would leave a word or two on each line
_LONGEST_UNBROKEN = 14.0  # ems; what is longer is no number and no word, and may break
_AIR = 110  # twips between neighbouring numbers, beyond the margins
_WIDEST_NUMBERS = 1500  # twips; more would part a number from its row


@dataclass(frozen=True)
class Part:
    """Columns that stand side by side, by their positions in the table."""

    widths: dict[int, int]
    source_widths: dict[int, int]  # of the narrow column that follows one whose numbers have sources


@dataclass(frozen=True)
class Fit:
    style: str
    parts: Sequence[Part]

    @property
    def is_comfortable(self) -> bool:
        return len(self.parts) == 1 and self.style != "ReportTableTiny"


@dataclass(frozen=True)
class _Need:
    least: int
    wanted: int  # to wrap nothing
    sources: int


@lru_cache(maxsize=4096)
def _ems(text: str) -> float:
    return sum(_EMS.get(letter) or (_CAPITAL if letter.isupper() else _OTHER_LETTER) for letter in text)


def _widest(texts: Iterable[str]) -> float:
    return max(map(_ems, texts), default=0.0)


def _widest_word(texts: Iterable[str]) -> float:
    return _widest(word for text in texts for word in text.replace("\n", " ").split(" "))


def _widest_bold_word(text: str) -> float:
    return max(_ems(word) + _BOLDER * sum(map(str.islower, word)) for word in text.replace("\n", " ").split(" "))


def _marked(cell: Cell) -> float:
    return _ems(shown_text(cell)) + (_RAISED * _ems(f"{cell.mark} ") if cell.footnotes else 0)


class _Measure:
    """A column's texts, in ems."""

    def __init__(self, table: Table, position: int) -> None:
        column = table.columns[position]
        cells = [row.cells[position] for row in table.rows if position < len(row.cells)]
        small_print = {cell.small_print for cell in cells}
        widest = max(map(_marked, cells), default=0.0)
        if column.kind in _LEAST_FOR_PROSE:
            unbroken = max(_widest_word(map(shown_text, cells)), min(widest, _LEAST_FOR_PROSE[column.kind]))
        else:
            unbroken = widest
        sharing = sum(each.above == column.above for each in table.columns)
        heading = max(_widest_bold_word(column.heading), _widest_bold_word(column.above) / sharing)
        self.least = min(max(unbroken, heading, 1.0), _LONGEST_UNBROKEN)
        self.wanted = max(widest, _ems(column.heading) / 2, self.least)  # a heading may well take two lines
        self.small_least, self.small_wanted = min(_widest_word(small_print), _LONGEST_UNBROKEN), _widest(small_print)
        self.sources = _widest(source_text(cell.source) for cell in cells if cell.source)
        self.indent = INDENT * max((row.indent for row in table.rows), default=0) if column.kind == "label" else 0

    def need(self, points: int, margins: int) -> _Need:
        def twips(ems: float, small_ems: float) -> int:
            return round(TWIPS_A_POINT * max(points * ems, _SMALL_PRINT_POINTS * small_ems)) + margins + 10

        sources = round(TWIPS_A_POINT * _SOURCE_POINTS * self.sources)
        return _Need(
            twips(self.least, self.small_least) + self.indent // 2,
            twips(self.wanted, self.small_wanted) + self.indent,
            sources and sources + 20,
        )


def _least(needs: Iterable[_Need]) -> int:
    return sum(need.least + need.sources for need in needs)


def _share_out(table: Table, needs: dict[int, _Need], room: int) -> Part:
    """Spare room goes first to part the numbers, then against wrapping, to the numbers again, and to the words."""
    widths = {position: need.least for position, need in needs.items()}
    sources = {position: need.sources for position, need in needs.items() if need.sources}
    numbers = [position for position in needs if table.columns[position].kind == "number"]
    words = [position for position in needs if table.columns[position].kind in _LEAST_FOR_PROSE]
    for goals in (
        {position: widths[position] + _AIR for position in numbers if position not in sources},
        {position: min(need.wanted, room) for position, need in needs.items()},
        dict.fromkeys(numbers, _WIDEST_NUMBERS),
        dict.fromkeys(words or needs, room),
    ):
        spare = max(0, room - sum(widths.values()) - sum(sources.values()))
        lacking = {position: goal - widths[position] for position, goal in goals.items() if goal > widths[position]}
        for position, lack in lacking.items():
            widths[position] += min(lack, lack * spare // sum(lacking.values()))
    return Part(widths, sources)


def _cut(table: Table, needs: Sequence[_Need], room: int) -> list[list[int]]:
    """Into parts of about equal width, each of which repeats the columns up to the label."""
    repeated = 1 + next((position for position, column in enumerate(table.columns) if column.kind == "label"), 0)
    rest = range(repeated, len(needs))
    parts = [list(range(len(needs)))]
    for count in range(2, len(rest) + 1):
        size = -(-len(rest) // count)
        parts = [[*range(repeated), *rest[start : start + size]] for start in range(0, len(rest), size)]
        if all(_least(needs[position] for position in part) <= room for part in parts):
            break
    return parts


def fit(table: Table, room: int) -> Fit:
    """In the largest type in which no number wraps."""
    measures = [_Measure(table, position) for position in range(len(table.columns))]
    for style, (points, margins) in _STYLES.items():
        needs = [measure.need(points, margins) for measure in measures]
        if _least(needs) <= room:
            return Fit(style, [_share_out(table, dict(enumerate(needs)), room)])
    style = "ReportTableSmall"
    needs = [measure.need(*_STYLES[style]) for measure in measures]
    parts = _cut(table, needs, room)
    return Fit(style, [_share_out(table, {position: needs[position] for position in part}, room) for part in parts])
