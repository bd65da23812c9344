"""A saved table as rows of clean cells, whatever its encoding and separator."""

import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeVar

from extract.files.limits import TABLE_CELLS, TABLE_COLUMNS, TABLE_ROWS
from extract.files.sniff import decode_text
from models.statement import Outcome, RefusedError

Cell = TypeVar("Cell")

_SEPARATORS = ";\t,|"
_SAMPLE = 50_000  # characters from which the separator is told
_COMMA_WEIGHT = 0.7  # commas also stand inside labels and numbers, so they win only by a clear margin


@dataclass(slots=True)
class GridRow:
    number: int  # as an editor or a spreadsheet shows it
    cells: tuple[str, ...]
    shown_as_percent: tuple[int, ...] = ()  # the columns in which a workbook shows 0.125 as 12.5 %

    def at(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@dataclass(frozen=True)
class Grid:
    rows: list[GridRow]  # without the empty ones
    name: str = ""  # of the sheet
    is_hidden: bool = False  # then its rows are not read


@lru_cache(maxsize=4096)
def clean(cell: str) -> str:
    if cell.isascii() and cell.isalnum():
        return cell
    text = " ".join(re.sub("[\u200b\ufeff\x1a]", "", unicodedata.normalize("NFC", cell)).split())
    # The two ways in which people keep a spreadsheet from eating leading zeros.
    return re.sub(r'^="(.*)"$|^\'(?=\d)', lambda match: match[1] or "", text)


def within_columns(cells: Sequence[Cell]) -> Sequence[Cell]:
    """Spreadsheets save empty cells far to the right if those were ever formatted; only filled ones count."""
    if len(cells) <= TABLE_COLUMNS.most:
        return cells
    if any(cells[TABLE_COLUMNS.most :]):
        raise TABLE_COLUMNS.refusal("The table")
    return cells[: TABLE_COLUMNS.most]


def _split(text: str, separator: str, is_sample: bool = False) -> list[GridRow]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=separator != "\t")
    rows = (
        GridRow(reader.line_num, tuple(map(clean, cells if is_sample else within_columns(cells)))) for cells in reader
    )
    return [row for row in rows if any(row.cells) and not re.fullmatch("sep=.?", "".join(row.cells))]


def _evenness(text: str, separator: str) -> tuple[float, int]:
    """The right separator gives most rows the same number of cells, and more than one. Those rows, and that number."""
    widths = Counter(len(row.cells) for row in _split(text[:_SAMPLE], separator, is_sample=True))
    rows, width = max(((count, width) for width, count in widths.items() if width > 1), default=(0, 0))
    weight = _COMMA_WEIGHT if separator == "," else 1
    return weight * rows, width


def _with_quotes_doubled(text: str, separator: str) -> str:
    """Some databases put quotes round every cell, and leave those inside it single."""
    mark = re.escape(separator)
    end = rf"(?={mark}|\r|$)"
    sound, single = rf'"(?:[^"]++|"")*+"{end}', rf'"((?:[^\r\n{mark}]|{mark} )*?)"(?!{mark} ){end}'
    return re.sub(
        rf"(?m)(?<![^\r\n{mark}])(?:{sound}|{single})",
        lambda cell: cell[0] if cell[1] is None else '"{}"'.format(cell[1].replace('"', '""')),
        text,
    )


def read_csv(content: bytes) -> Grid:
    text = decode_text(content)
    lines = text.count("\n") + text.count("\r") - text.count("\r\n")
    TABLE_ROWS.check(lines, "The table")
    try:
        separator = max(_SEPARATORS, key=lambda each: _evenness(text, each))
        TABLE_CELLS.check(lines + text.count(separator), "The table")
        return Grid(_split(_with_quotes_doubled(text, separator), separator))
    except csv.Error as error:
        raise RefusedError(
            Outcome.UNREADABLE, f"The table cannot be split into cells ({error}). Save it again as CSV."
        ) from error
