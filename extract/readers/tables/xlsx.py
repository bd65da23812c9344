"""An Excel workbook's sheets as grids."""

import io
import re
import warnings
from collections.abc import Sequence
from typing import Any

from extract.files.limits import TABLE_CELLS, TABLE_ROWS
from extract.files.xml import check_xml
from extract.files.zipped import unpacked
from extract.readers.tables.grid import Grid, within_columns
from extract.readers.tables.sheet_cells import grid_of, shown_number
from models.statement import Outcome, RefusedError


def _shown(cell: Any) -> object:
    is_number = cell.data_type == "n" and cell.value is not None
    return shown_number(cell.value, cell.number_format) if is_number else cell.value


def _sheets(content: bytes, data_only: bool) -> dict[str, list[Sequence[object]] | None]:
    """None for a hidden sheet."""
    from openpyxl import load_workbook

    with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
        workbook = load_workbook(io.BytesIO(content), read_only=True, data_only=data_only, keep_links=False)
        sheets: dict[str, list[Sequence[object]] | None] = dict.fromkeys(sheet.title for sheet in workbook.worksheets)
        rows = cells = 0  # with the empty ones, which cost nothing in the file and are made up in reading
        for sheet in (sheet for sheet in workbook.worksheets if sheet.sheet_state == "visible"):
            sheet.reset_dimensions()  # some programs state them wrongly
            read: list[Sequence[object]] = []
            for row in sheet.iter_rows(values_only=not data_only):
                rows, cells = rows + 1, cells + len(row)
                TABLE_ROWS.check(rows, "The workbook")
                TABLE_CELLS.check(cells, "The workbook")
                read.append(within_columns(tuple(map(_shown, row)) if data_only else row))
            sheets[sheet.title] = read
        return sheets


def _lacks_saved_results(values: list[Sequence[object]], formulas: list[Sequence[object]]) -> bool:
    results = []
    for row_of_values, row_of_formulas in zip(values, formulas, strict=True):
        cells = zip(row_of_values, row_of_formulas, strict=False)
        results += [value for value, formula in cells if str(formula).startswith("=")]
    return bool(results) and all(value is None for value in results)


def read_xlsx(content: bytes) -> list[Grid]:
    has_formulas = False
    for part in unpacked(content, "The workbook"):
        check_xml(part, is_streamed=True)
        has_formulas = has_formulas or bool(re.search(rb"[<:]f[ >]", part))
    try:
        values = _sheets(content, data_only=True)
        formulas = _sheets(content, data_only=False) if has_formulas else {}
    except RefusedError:
        raise
    except Exception as error:  # openpyxl lets through whatever zipfile or the XML parser raises
        raise RefusedError(Outcome.UNREADABLE, f"The workbook is damaged ({error}). Save it again.") from error
    grids = []
    for name, rows in values.items():
        if rows is None:
            grids.append(Grid([], name, is_hidden=True))
            continue
        if has_formulas and _lacks_saved_results(rows, formulas[name] or []):
            raise RefusedError(
                Outcome.UNREADABLE,
                f"The formulas on sheet {name!r} have no saved results. "
                "Open the workbook in a spreadsheet and save it.",
            )
        grids.append(grid_of(name, enumerate(rows, start=1)))
    return grids
