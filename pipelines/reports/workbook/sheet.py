"""A sheet that holds one table, with a frozen heading, filters and number formats."""

import textwrap
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from xlsxwriter import Workbook

from models.indicator import MONEY_UNITS, POINTS
from pipelines.reports import palette
from pipelines.reports.language import Language

LINE_HEIGHT = 15  # points
_MOST_ROWS = 1_048_575  # of a sheet, under its heading
# One hue, as a high percentile is not always good.
_PERCENTILE_SCALE = {
    "type": "2_color_scale",
    "min_type": "num", "min_value": 0, "min_color": "#ffffff",
    "max_type": "num", "max_value": 100, "max_color": palette.SKY,
}  # fmt: skip


@dataclass(frozen=True)
class Heading:
    text: str
    width: float = 12
    unit: str = "text"


@dataclass(frozen=True)
class Number:
    """For a column whose unit differs from row to row."""

    value: float | None
    unit: str
    is_doubtful: bool = False
    currency: str | None = None  # to be shown beside a sum of money


def lines_of(text: str, width: float) -> int:
    """In a column so wide. Spreadsheets do not fit merged cells to their text, and viewers fit none."""
    return max(1, len(textwrap.wrap(text, int(width))))


class Book:
    def __init__(self, workbook: Workbook, language: Language) -> None:
        self.workbook, self.language = workbook, language
        # Excel shows separators as the reader's system has them; the rest differs by language.
        self._codes = {
            "text": "@", "whole": "0", "percentile": "0", "days": "#,##0", "amount": "#,##0", "years": "0.0",
            "percent": "0.0\\ %" if language.is_czech else "0.0%",
            "rate": "0.00\\ %" if language.is_czech else "0.00%", "count": "General", "zone": "General",
            POINTS: f'0.0" {language.points_sign.strip()}"',
            "date": "d\\.\\ m\\.\\ yyyy" if language.is_czech else "yyyy-mm-dd",
        }  # fmt: skip
        self._formats: dict[tuple[str, bool, str | None], Any] = {}
        self._styles: dict[frozenset[tuple[str, object]], Any] = {}
        heading = {"bold": True, "font_color": "white", "bg_color": palette.BLUE, "text_wrap": True, "valign": "top"}
        self.text_heading = workbook.add_format(heading)
        self.number_heading = workbook.add_format(heading | {"align": "right"})
        self.indented_heading = workbook.add_format(heading | {"indent": 1})

    def style(self, look: Mapping[str, object]) -> Any:
        if (key := frozenset(look.items())) not in self._styles:
            self._styles[key] = self.workbook.add_format(dict(look))
        return self._styles[key]

    def paragraph(self, sheet: Any, row: int, text: str, widths: Sequence[float], *, is_bold: bool = False) -> None:
        """Across the first columns, which have these widths."""
        style = self.style({"text_wrap": True, "valign": "top", "bold": is_bold})
        sheet.merge_range(row, 0, row, len(widths) - 1, "", style)
        sheet.write_string(row, 0, text, style)
        sheet.set_row(row, LINE_HEIGHT * lines_of(text, sum(widths)))

    def code(self, unit: str) -> str:
        return self._codes.get(unit, "#,##0.00")

    def _format(self, unit: str, is_doubtful: bool, currency: str | None) -> Any:
        if (key := (unit, is_doubtful, currency)) not in self._formats:
            doubt = {"bg_color": palette.PALE_ORANGE, "italic": True} if is_doubtful else {}
            indent = {"indent": 1, "align": "left"} if unit == "text" else {}
            code = f'{self.code(unit)}" {currency}"' if currency and unit in MONEY_UNITS else self.code(unit)
            self._formats[key] = self.workbook.add_format({"num_format": code, **doubt, **indent})
        return self._formats[key]

    def write(self, sheet: Any, row: int, column: int, value: object, unit: str = "text") -> None:
        """By type, never by guess, so that text cannot become a formula and an IČO keeps its zeros."""
        cell = value if isinstance(value, Number) else None
        value, unit = (cell.value, cell.unit) if cell else (value, unit)
        style = self._format(unit, bool(cell and cell.is_doubtful), cell.currency if cell else None)
        if isinstance(value, date):
            sheet.write_datetime(row, column, max(value, date(1900, 3, 1)), style)
        elif isinstance(value, int | float):
            sheet.write_number(row, column, {"amount": value / 1000, POINTS: 100 * value}.get(unit, value), style)
        elif value:
            sheet.write_string(row, column, str(value), style)

    def sheet(self, name: str) -> Any:
        sheet = self.workbook.add_worksheet(name)
        sheet.set_landscape()
        sheet.set_paper(9)  # A4
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(left=0.5, right=0.5, top=0.5)
        sheet.set_footer("&L&A&R&P / &N")
        return sheet

    def table(self, name: str, headings: Sequence[Heading], rows: Iterable[Sequence[object]], frozen: int = 0) -> None:
        sheet, last = self.sheet(name), 0
        sheet.set_row(0, 48 if any(len(h.text) > 1.6 * h.width for h in headings) else 32)
        for at, heading in enumerate(headings):
            sheet.set_column(at, at, heading.width)
            style = self.text_heading if heading.unit == "text" else self.number_heading
            sheet.write_string(0, at, heading.text, style)
        for last, row in enumerate(rows, start=1):
            if last == _MOST_ROWS:
                self.write(sheet, last, 0, self.language("The sheet is full. Export fewer years, or to CSV."))
                break
            for at, value in enumerate(row):
                self.write(sheet, last, at, value, headings[at].unit)
        sheet.freeze_panes(1, frozen)
        sheet.repeat_rows(0)
        sheet.autofilter(0, 0, max(last, 1), len(headings) - 1)
        for at, heading in enumerate(headings):
            if heading.unit == "percentile":
                sheet.conditional_format(1, at, max(last, 1), at, _PERCENTILE_SCALE)
