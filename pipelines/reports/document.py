"""What a report holds, in no format: `content` fills it with worded text, and `html` and `word` each draw it.

All text is plain. In a paragraph or a point, what stands between backticks is a command to type.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

Tone = Literal["", "good", "middling", "bad"]


@dataclass(frozen=True)
class Source:
    """Where an amount is printed."""

    number: int  # in the list of sources
    page: int | None = None
    printed: str = ""


@dataclass(frozen=True)
class Gauge:
    """A place from 0 to 100, which only illustrates the cell's text."""

    at: float | None
    interval: tuple[float, float] | None = None


@dataclass(frozen=True)
class About:
    """A firm, or one figure of it as `explain` names it. The app links to it."""

    ico: str
    year: int | None = None
    name: str = ""


@dataclass(frozen=True)
class Cell:
    text: str
    small_print: str = ""  # under the text, such as a zone
    tone: Tone = ""  # of the small print
    state: Literal["", "missing", "doubtful"] = ""
    footnotes: tuple[int, ...] = ()  # numbers in the list of notes
    note: str = ""  # those footnotes' words
    source: Source | None = None
    gauge: Gauge | None = None
    about: About | None = None

    @property
    def mark(self) -> str:
        return ",".join(map(str, self.footnotes)) + ")"


@dataclass(frozen=True)
class Row:
    cells: Sequence[Cell]
    style: Literal["", "total", "part"] = ""  # a part is a lesser row, such as a model's component
    indent: int = 0  # of its label


@dataclass(frozen=True)
class Column:
    heading: str
    kind: Literal["marking", "label", "number", "text"] = "number"
    above: str = ""  # a heading over it, which neighbours that have the same one share


@dataclass(frozen=True)
class Table:
    caption: str
    columns: Sequence[Column]
    rows: Sequence[Row]


@dataclass(frozen=True)
class Ranking:
    """A table of many firms, which a browser lets the reader sort and filter. It begins with order, firm and size."""

    table: Table
    sort_keys: Sequence[Sequence[float | str | None]]  # one for each cell; None is unknown


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: Literal["", "lead", "quiet"] = ""


@dataclass(frozen=True)
class Conclusion:
    headline: str
    text: str
    tone: Tone = ""


@dataclass(frozen=True)
class Points:
    heading: str
    points: Sequence[str]
    tone: Tone = ""


@dataclass(frozen=True)
class SideBySide:
    """Lists in two columns, filled row by row."""

    lists: Sequence[Points]


@dataclass(frozen=True)
class Entry:
    text: str
    url: str | None = None


@dataclass(frozen=True)
class NumberedList:
    """What cells refer to by number, counted from 1."""

    of: Literal["notes", "sources"]
    entries: Sequence[Entry]


@dataclass(frozen=True)
class Series:
    label: str  # in the legend; empty to stay out of it
    values: Sequence[float | None]  # one for each category, in the chart's unit; None leaves a gap
    colour: str
    shape: Literal["bars", "line", "curve", "dashes", "dots"] = "line"  # only a plain line has markers
    hollow: frozenset[int] = frozenset()  # positions of the values that are shown but not compared


@dataclass(frozen=True)
class Band:
    label: str
    lows: Sequence[float | None]
    highs: Sequence[float | None]


@dataclass(frozen=True)
class Chart:
    caption: str
    categories: Sequence[str]
    series: Sequence[Series]
    is_percent: bool = False  # the values are then fractions
    is_stacked: bool = False
    band: Band | None = None
    labelled_every: int | None = None  # categories, where they are the many steps of a scale


@dataclass(frozen=True)
class Charts:
    charts: Sequence[Chart]


@dataclass(frozen=True)
class Tree:
    """A value and, under it, those that it is made of."""

    label: str
    value: Cell
    small_print: Sequence[str] = ()
    operator: str = ""  # between the branches
    branches: Sequence["Tree"] = ()


@dataclass(frozen=True)
class Diagram:
    caption: str
    tree: Tree


@dataclass(frozen=True)
class Section:
    heading: str
    blocks: Sequence["Block"]
    starts_a_page: bool = False


Block = Section | Paragraph | Conclusion | Points | SideBySide | Table | Ranking | Charts | Diagram | NumberedList


@dataclass(frozen=True)
class Document:
    title: str
    subtitle: str
    blocks: Sequence[Block]
    footer: str


def section(heading: str, *blocks: Block | None, starts_a_page: bool = False) -> Section | None:
    """Without the blocks that are None, and None itself if only introductions would be left."""
    kept = [block for block in blocks if block is not None]
    has_content = any(not (isinstance(block, Paragraph) and block.style == "quiet") for block in kept)
    return Section(heading, kept, starts_a_page) if has_content else None
