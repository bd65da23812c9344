"""Paragraphs and tables set on pages, so that the reader of printed statements reads them too."""

import re
import textwrap
from collections.abc import Iterator
from functools import partial
from itertools import accumulate, groupby
from statistics import mode

import numpy as np
from numpy.typing import NDArray

from extract.files.flowing import Cell, PageBreak, Part, Table
from extract.files.limits import PAGES, STATEMENT_ROWS, TABLE_COLUMNS
from extract.pages.amounts import DASHES
from extract.pages.document import PageText
from extract.pages.words import Page, Word

# In points, as in a usual print.
_MARGIN, _HEIGHT, _PITCH, _SPACE, _GUTTER = 40.0, 8.0, 13.0, 2.2, 14.0
_LETTER, _NARROW_LETTER = 4.4, 2.2
_NARROWEST_AMOUNTS = 50.0

_LETTERS_IN_A_LINE = 130
_LINES_ON_A_PAGE = 60  # a table is never cut, though
_LINES_OF_A_HEAD = 16  # text further above a table says nothing of it
_AMOUNT = re.compile(rf"[{DASHES}(+]? ?\d[\d ,.'’]*\)?|[{DASHES}]")

Line = list[tuple[str, float]]  # texts, each with its left edge
Placed = tuple[int, Cell]  # with its first column


def _width(text: str) -> float:
    return sum(_SPACE if letter == " " else _NARROW_LETTER if letter in "iíjlt.,:;()I" else _LETTER for letter in text)


def _is_amount(text: str) -> bool:
    return bool(_AMOUNT.fullmatch(text))


def _placed(row: list[Cell]) -> list[Placed]:
    """A label's lines are joined beside its amounts. A heading's stay, as does a cell that holds several rows."""
    numbers = [cell for cell in row if cell.text and all(map(_is_amount, cell.text.split("\n")))]
    if numbers and not any("\n" in cell.text for cell in numbers):
        row = [Cell(cell.text.replace("\n", " "), cell.span) for cell in row]
    starts = accumulate((cell.span for cell in row), initial=0)
    return [(start, cell) for start, cell in zip(starts, row, strict=False) if cell.text]


def _edges(cells: list[Placed], of_amounts: set[int]) -> list[float]:
    """Each column is as wide as its widest text; a cell over several widens them alike."""
    count = max(start + cell.span for start, cell in cells)
    TABLE_COLUMNS.check(count, "A table")
    widths = [_NARROWEST_AMOUNTS if at in of_amounts else 0.0 for at in range(count)]
    for start, cell in sorted(cells, key=lambda placed: placed[1].span):
        covered = range(start, start + cell.span)
        lacking = max(map(_width, cell.text.split("\n"))) + _GUTTER - sum(widths[at] for at in covered)
        if lacking > 0 and (start or cell.span < count):  # a title over the whole table may overhang it
            for at in covered:
                widths[at] += lacking / cell.span
    return list(accumulate(widths, initial=_MARGIN))


def _table_lines(table: Table) -> Iterator[Line]:
    """Amounts stand to the right, their headings in the middle, and other text to the left."""
    rows = list(filter(None, map(_placed, table)))
    cells = [placed for row in rows for placed in row]
    if not cells:
        return
    # A marking such as "1." stands before the labels.
    worded = [start for start, cell in cells if sum(map(str.isalpha, cell.text)) > len("B.III")]
    labels = mode(worded) if worded else 0
    of_amounts = {start + cell.span - 1 for start, cell in cells if start > labels and _is_amount(cell.text)}
    edges = _edges(cells, of_amounts)
    for row in rows:
        lines: list[Line] = [[] for _ in range(max(cell.text.count("\n") + 1 for _, cell in row))]
        for start, cell in row:
            left, right = edges[start], edges[start + cell.span] - _GUTTER
            is_over_amounts = start > labels and not of_amounts.isdisjoint(range(start, start + cell.span))
            for line, text in zip(lines, cell.text.split("\n"), strict=False):
                room = right - left - _width(text) if is_over_amounts else 0
                line.append((text, left + (room if _is_amount(text) else room / 2)))
        yield from lines


def _with_tabbed_tables(parts: list[Part]) -> Iterator[Part]:
    """Lines whose columns are parted by tabs are a table too."""
    for part_is_text, run in groupby(parts, key=lambda part: isinstance(part, str)):
        if not part_is_text:
            yield from run
            continue
        lines = (line for part in run for line in str(part).split("\n") if line.strip())
        for is_tabbed, alike in groupby(lines, key=lambda line: "\t" in line.strip()):
            if is_tabbed:
                yield [[Cell(" ".join(text.split())) for text in line.split("\t")] for line in alike]
            else:
                yield from (
                    piece for line in alike for piece in textwrap.wrap(" ".join(line.split()), _LETTERS_IN_A_LINE)
                )


def _pages(parts: list[Part]) -> Iterator[tuple[list[Line], bool]]:
    """Each with whether it holds a table."""
    page: list[Line] = []
    prose: list[Line] = []  # since the last table
    for part in [*_with_tabbed_tables(parts), PageBreak()]:
        if isinstance(part, str):
            prose.append([(part, _MARGIN)])
            continue
        is_break = isinstance(part, PageBreak)
        head = [] if is_break else prose[-_LINES_OF_A_HEAD:]
        rest = prose[: len(prose) - len(head)]
        if is_break or rest or len(page) > _LINES_ON_A_PAGE:
            foot = rest[:_LINES_OF_A_HEAD] if page else []
            if page:
                yield page + foot, True
            for start in range(len(foot), len(rest), _LINES_ON_A_PAGE):
                yield rest[start : start + _LINES_ON_A_PAGE], False
            page = []
        if isinstance(part, list):
            STATEMENT_ROWS.check(len(part), "A table")
            page += [*head, *_table_lines(part), []]
        prose = []


def _words(lines: list[Line]) -> Iterator[Word]:
    for number, line in enumerate(lines):
        top = _MARGIN + number * _PITCH
        for text, left in line:
            edge = left
            for word in text.split():
                yield Word(word, edge, top, edge + _width(word), top + _HEIGHT)
                edge += _width(word) + _SPACE


def _page(number: int, lines: list[Line]) -> Page:
    return Page(number, list(_words(lines)))


class Typeset:
    def __init__(self, parts: list[Part]) -> None:
        self._pages = list(_pages(parts))
        PAGES.check(len(self._pages), "The document")

    def texts(self) -> list[PageText]:
        texts = []
        for number, (lines, holds_a_table) in enumerate(self._pages, start=1):
            text = "\n".join(" ".join(text for text, _ in line) for line in lines)
            read_words = partial(_page, number, lines) if holds_a_table else None
            texts.append(PageText(number, text, read_words, is_exact=True))
        return texts

    def words_by_cells(self, number: int) -> None:
        """Its words were set by their cells from the start."""

    def render(self, number: int, size: int) -> NDArray[np.uint8]:
        raise ValueError(f"Page {number} is of exact words, and has no picture of {size} pixels.")
