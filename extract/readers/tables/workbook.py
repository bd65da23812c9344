"""An Excel workbook's sheets as grids."""

import io
import re
import warnings
from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from typing import Any

from extract.files.limits import TABLE_CELLS, TABLE_ROWS
from extract.files.xml import check_xml
from extract.files.zipped import unpacked
from extract.readers.tables.currencies import bare_currency
from extract.readers.tables.grid import Grid, GridRow, clean, within_columns
from models.statement import Outcome, RefusedError

_DIGITS_SHOWN = 15  # by Excel
_DIGITS_OF_A_GROUP = 3


class _ShownAsPercent(float):
    """A fraction that its cell's format shows in per cents."""


def _text(value: object) -> str:
    if isinstance(value, datetime):
        return value.date().isoformat()
    if isinstance(value, float):
        shown = Decimal(f"{value:.{_DIGITS_SHOWN}g}")
        digits = f"{shown:f}"
        _, _, decimals = digits.partition(".")
        # A fourth decimal keeps 1.234 from being taken for a thousand.
        return f"{digits}0" if len(decimals) == _DIGITS_OF_A_GROUP else digits
    return "" if value is None else clean(str(value))


@lru_cache(maxsize=256)
def _currency_shown(number_format: str) -> str | None:
    """A format's plain $ is none: a spreadsheet shows the reader's own currency in its place."""
    found = re.findall(r'\[\$([^\]-]+)|"([^"]+)"|([€£])', number_format.partition(";")[0].replace("\\", ""))
    signs = (named or quoted.replace("$", "") or bare for named, quoted, bare in found)
    return next(filter(None, (bare_currency(sign.strip()) for sign in signs)), None)


@lru_cache(maxsize=256)
def _is_percent_format(number_format: str) -> bool:
    """A sign that is quoted or escaped is only printed, and does not multiply by a hundred."""
    return "%" in re.sub(r'"[^"]*"|\\.', "", number_format)


def _shown(cell: Any) -> object:
    """An amount keeps the currency that its format prints beside it."""
    if cell.data_type == "n" and cell.value is not None and (currency := _currency_shown(cell.number_format)):
        return f"{_text(cell.value)} {currency}"
    if cell.data_type == "n" and cell.value is not None and _is_percent_format(cell.number_format):
        return _ShownAsPercent(cell.value)
    return cell.value


def _grid_row(number: int, values: Sequence[object]) -> GridRow:
    percents = tuple(at for at, value in enumerate(values) if isinstance(value, _ShownAsPercent))
    return GridRow(number, tuple(map(_text, values)), percents)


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


def read_workbook(content: bytes) -> list[Grid]:
    for part in unpacked(content, "The workbook"):
        check_xml(part, is_streamed=True)
    try:
        values, formulas = _sheets(content, data_only=True), _sheets(content, data_only=False)
    except RefusedError:
        raise
    except Exception as error:  # openpyxl lets through whatever zipfile or the XML parser raises
        raise RefusedError(Outcome.UNREADABLE, f"The workbook is damaged ({error}). Save it again.") from error
    grids = []
    for name, rows in values.items():
        if rows is None:
            grids.append(Grid([], name, is_hidden=True))
            continue
        if _lacks_saved_results(rows, formulas[name] or []):
            raise RefusedError(
                Outcome.UNREADABLE,
                f"The formulas on sheet {name} have no saved results. Open the workbook in a spreadsheet and save it.",
            )
        cells = (_grid_row(number, row) for number, row in enumerate(rows, start=1) if row)
        grids.append(Grid([row for row in cells if any(row.cells)], name))
    return grids
