"""A table's headings and rows. Sources have narrow columns of their own, so that numbers stay in line."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from pipelines.reports.document import Cell, Row, Table
from pipelines.reports.word import markup
from pipelines.reports.word.cells import small_print_runs, source_runs, value_runs
from pipelines.reports.word.markup import KEEP_WITH_NEXT, cell, paragraph, row, run, shading
from pipelines.reports.word.widths import INDENT, Part

_MOST_ROWS_KEPT_TOGETHER = 16
_FEWEST_ROWS_ON_A_PAGE = 3
_HEADING_FILL, _TOTAL_FILL = shading("E3EFF7"), shading("F4F6F8")
_NO_MARGINS = '<w:tcMar><w:left w:w="0" w:type="dxa"/><w:right w:w="0" w:type="dxa"/></w:tcMar>'
_RIGHT, _CENTRE = '<w:jc w:val="right"/>', '<w:jc w:val="center"/>'
_ROW_STYLES = {  # for words, and for numbers
    "": ("TableText", "TableNumber"),
    "total": ("TableTotal", "TableTotalNumber"),
    "part": ("TablePart", "TablePartNumber"),
}


def _heading(text: str, alignment: str, width: int, span: int = 1) -> str:
    words = paragraph(run(text), "TableHeading", alignment)
    return cell(words, width, span, _HEADING_FILL + '<w:vAlign w:val="bottom"/>')


def _shared_headings(table: Table, part: Part) -> Iterator[str]:
    for above, positions in groupby(part.widths, lambda position: table.columns[position].above):
        widths = [width for position in positions for width in _grid(part, position)]
        yield _heading(above, _CENTRE, sum(widths), len(widths))


def _headings(table: Table, part: Part) -> Iterator[str]:
    for position, width in part.widths.items():
        column = table.columns[position]
        yield _heading(column.heading, _RIGHT if column.kind == "number" else "", width)
        if position in part.source_widths:
            yield _heading("", "", part.source_widths[position])


def _cells(table: Table, part: Part, line: Row, keep: str) -> Iterator[str]:
    fill = _TOTAL_FILL if line.style == "total" else ""
    for position, width in part.widths.items():
        kind = table.columns[position].kind
        is_number = kind == "number"
        value = line.cells[position] if position < len(line.cells) else Cell("")
        indent = f'<w:ind w:left="{INDENT * line.indent}"/>' if kind == "label" and line.indent else ""
        content = paragraph(value_runs(value, is_number), _ROW_STYLES[line.style][is_number], keep + indent)
        if value.small_print:
            content += paragraph(small_print_runs(value), "TableSmallPrint", keep + (_RIGHT if is_number else indent))
        yield cell(content, width, properties=fill + ("<w:noWrap/>" if is_number else ""))
        if position in part.source_widths:
            source = paragraph(source_runs(value.source), "TableSource", keep)
            yield cell(source, part.source_widths[position], properties=fill + _NO_MARGINS)


def _grid(part: Part, position: int) -> list[int]:
    return [part.widths[position], *([part.source_widths[position]] if position in part.source_widths else [])]


def _stays_with_next(rows: Sequence[Row], position: int) -> bool:
    rows_after = len(rows) - 1 - position
    if rows_after == 0:
        return False
    heads_parts = rows[position].style != "part" and rows[position + 1].style == "part"
    is_near_an_end = min(position + 1, rows_after) < _FEWEST_ROWS_ON_A_PAGE
    return len(rows) <= _MOST_ROWS_KEPT_TOGETHER or is_near_an_end or heads_parts


def table_xml(table: Table, part: Part, style: str) -> str:
    rows = [row(_headings(table, part), is_heading=True)]
    if any(table.columns[position].above for position in part.widths):
        rows.insert(0, row(_shared_headings(table, part), is_heading=True))
    for position, line in enumerate(table.rows):
        keep = KEEP_WITH_NEXT if _stays_with_next(table.rows, position) else ""
        rows.append(row(_cells(table, part, line, keep)))
    return markup.table(rows, [width for position in part.widths for width in _grid(part, position)], style)
