"""The sheets of an Excel 97-2003 workbook as grids."""

import io
from typing import Any

from extract.files.limits import TABLE_CELLS
from extract.readers.tables.grid import Grid, within_columns
from extract.readers.tables.sheet_cells import grid_of, shown_number
from models.statement import Outcome, RefusedError


def _value(cell: Any, book: Any) -> object:
    import xlrd

    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#N/A")
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE:
        try:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        except OverflowError:  # a spreadsheet shows the same
            return "###"
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return shown_number(cell.value, (number_format and number_format.format_str) or "")
    return cell.value


def _grids(content: bytes) -> list[Grid]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    visible = [sheet for sheet in book.sheets() if not sheet.visibility]
    TABLE_CELLS.check(sum(sheet.row_len(at) for sheet in visible for at in range(sheet.nrows)), "The workbook")
    grids = [Grid([], sheet.name, is_hidden=True) for sheet in book.sheets() if sheet.visibility]
    for sheet in visible:
        rows = (within_columns([_value(cell, book) for cell in row]) for row in sheet.get_rows())
        grids.append(grid_of(sheet.name, enumerate(rows, start=1)))
    return grids


def read_xls(content: bytes) -> list[Grid]:
    try:
        return _grids(content)
    except RefusedError:
        raise
    except Exception as error:  # xlrd lets through whatever a damaged record raises
        reason = f"The workbook is damaged or protected by a password ({error}). Save it again, without one."
        raise RefusedError(Outcome.UNREADABLE, reason) from error
