"""The sheets of an OpenDocument spreadsheet as grids."""

import io
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError

from defusedxml.ElementTree import iterparse

from extract.files.limits import TABLE_CELLS, TABLE_COLUMNS, TABLE_ROWS
from extract.files.xml import check_xml, local_name
from extract.files.zipped import part_of
from extract.readers.tables.grid import Grid
from extract.readers.tables.sheet_cells import ShownAsPercent, grid_of, with_currency
from extract.readers.tables.values import currency_beside
from models.statement import Outcome, RefusedError

_OFFICE, _TABLE, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "style")
)


def _shown(element: Element) -> str:
    """Spaces and breaks are elements of their own."""
    inner = (
        (" " if local_name(part) in ("s", "tab", "line-break") else _shown(part)) + (part.tail or "")
        for part in element
    )
    return (element.text or "") + "".join(inner)


def _value(cell: Element) -> object:
    """A cell's comment is no part of it."""
    shown = " ".join(_shown(part) for part in cell if local_name(part) == "p")
    kind, number = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_OFFICE}value")
    is_error = "error" in (value for name, value in cell.items() if name.endswith("value-type"))
    if kind == "date":
        return cell.get(f"{_OFFICE}date-value", shown).partition("T")[0]
    if number is None or is_error or (shown.startswith("#") and shown.strip("#")):
        return shown
    if kind == "percentage":
        return ShownAsPercent(number)
    currency = cell.get(f"{_OFFICE}currency") or (None if "$" in shown else currency_beside(shown))
    return with_currency(float(number), currency)


def _repeats(element: Element, of: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{of}-repeated", "1")), 1)


def _values(row: Element) -> list[object]:
    """Empty cells are written once, however far they reach; they count only before a filled one."""
    values: list[object] = []
    width = 0
    for cell in row:
        start, width = width, width + _repeats(cell, "columns")
        if (value := _value(cell)) != "":
            TABLE_COLUMNS.check(width, "The table")
            values += [None] * (start - len(values)) + [value] * (width - start)
    return values


def _grids(xml: bytes) -> Iterator[Grid]:
    hidden_styles = set()
    rows: list[tuple[int, list[object]]] = []
    number = filled_rows = cells = 0
    for _, element in iterparse(io.BytesIO(xml)):
        if element.tag == f"{_STYLE}style" and any(part.get(f"{_TABLE}display") == "false" for part in element):
            hidden_styles.add(element.get(f"{_STYLE}name"))
        elif element.tag == f"{_TABLE}table-row":
            repeats = _repeats(element, "rows")
            if values := _values(element):
                filled_rows, cells = filled_rows + repeats, cells + repeats * len(values)
                TABLE_ROWS.check(filled_rows, "The workbook")
                TABLE_CELLS.check(cells, "The workbook")
                rows += [(number + 1 + at, values) for at in range(repeats)]
            number += repeats
            element.clear()
        elif element.tag == f"{_TABLE}table":
            name, is_hidden = element.get(f"{_TABLE}name", ""), element.get(f"{_TABLE}style-name") in hidden_styles
            yield Grid([], name, is_hidden=True) if is_hidden else grid_of(name, rows)
            rows, number = [], 0


def read_ods(content: bytes) -> list[Grid]:
    xml = part_of(content, "content.xml", "The workbook")
    check_xml(xml, is_streamed=True)
    try:
        return list(_grids(xml))
    except (ParseError, ValueError, LookupError) as error:
        reason = f"The workbook is damaged or protected by a password ({error}). Save it again, without one."
        raise RefusedError(Outcome.UNREADABLE, reason) from error
