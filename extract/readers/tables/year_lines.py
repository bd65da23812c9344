"""A row of a sheet with year columns: its marking, its label and its statement."""

from dataclasses import dataclass

from extract.readers.layout.markings import split_marking
from extract.readers.tables.column_order import is_label
from extract.readers.tables.grid import GridRow
from models.statement import Kind
from models.text import fold

_KINDS = {kind.value: kind for kind in Kind if kind.value} | {"aktiva": Kind.ASSETS, "pasiva": Kind.LIABILITIES}


@dataclass
class Line:
    source: GridRow
    marking: str
    label: str
    kind: Kind | None


def line_of(row: GridRow, first_year: int, kind_column: int | None, currency_column: int | None) -> Line:
    texts = [
        cell for at, cell in enumerate(row.cells[:first_year]) if cell and at not in (kind_column, currency_column)
    ]
    kind = _KINDS.get(fold(row.at(kind_column)))
    worded = [text for text in texts if split_marking(text)[1] and any(map(str.isalpha, text))]
    known = list(filter(is_label, worded)) if len(worded) > 1 else []  # a remark beside a label may be longer
    label = max(known or worded, key=len, default="")
    marking_cells = texts[: texts.index(label)] if label else [text for text in texts if not text.isdecimal()]
    if marking_cells:
        return Line(row, " ".join(marking_cells), label, kind)
    marking, label = split_marking(label)
    return Line(row, marking, label, kind)


def names_the_line(cell: str, line: Line) -> bool:
    """Whether the cell holds its label or its marking."""
    holds_label = bool(line.label) and cell.endswith(line.label)
    if holds_label:
        return True
    _, after_marking = split_marking(cell)
    return cell in line.marking and not cell.isdecimal() and not after_marking
