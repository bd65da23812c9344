"""The sheet behind a chart, which Word opens for "Edit Data": categories in column A, and then a column a series."""

import io
import math
from collections.abc import Sequence
from dataclasses import dataclass

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_col_to_name

from pipelines.reports.document import Band, Chart, Series
from pipelines.reports.language import Language
from pipelines.reports.word.markup import legal

_SHEET = "Data"


@dataclass(frozen=True)
class DataColumn:
    position: int
    heading: str
    values: Sequence[float | None]
    formula: str = ""  # with {row} for the row's number

    @property
    def cell(self) -> str:
        return f"{xl_col_to_name(self.position)}{{row}}"


def reference(position: int, first_row: int, last_row: int) -> str:
    letter = xl_col_to_name(position)
    return f"{_SHEET}!${letter}${first_row}" + (f":${letter}${last_row}" if last_row > first_row else "")


class ChartData:
    def __init__(self, chart: Chart, language: Language) -> None:
        self._chart = chart
        self._columns: list[DataColumn] = []
        self.series = [self._add(series.label, series.values) for series in chart.series]
        self.band_edges: list[DataColumn] = []
        self.band_bars: list[DataColumn] = []
        if chart.band:
            self._add_band(chart.band, language)
        self.hollows = [
            self._add_hollows(series, column, language)
            for series, column in zip(chart.series, self.series, strict=True)
            if series.hollow and series.shape == "line"
        ]

    def _add(self, heading: str, values: Sequence[float | None], formula: str = "") -> DataColumn:
        finite = [value if value is not None and math.isfinite(value) else None for value in values]
        self._columns.append(DataColumn(len(self._columns) + 1, heading, finite, formula))
        return self._columns[-1]

    def _add_hollows(self, series: Series, column: DataColumn, say: Language) -> DataColumn:
        values = [value if position in series.hollow else None for position, value in enumerate(column.values)]
        return self._add(say("For drawing: hollow markers"), values, f"={column.cell}")

    def _add_band(self, band: Band, say: Language) -> None:
        """Bars stack away from zero on each side of it, so a floating one takes an unseen gap and two parts."""
        lows = self._add(say("{}: lower edge", band.label), band.lows)
        highs = self._add(say("{}: upper edge", band.label), band.highs)
        self.band_edges = [lows, highs]
        stacks = [_stack(low, high) for low, high in zip(lows.values, highs.values, strict=True)]
        columns = (
            (say("For drawing: gap from zero"), f"=MAX({lows.cell},0)+MIN({highs.cell},0)"),
            (band.label, f"=MAX({highs.cell},0)-MAX({lows.cell},0)"),
            (say("For drawing: part below zero"), f"=MIN({lows.cell},0)-MIN({highs.cell},0)"),
        )
        for part, (heading, formula) in enumerate(columns):
            self.band_bars.append(self._add(heading, [stack[part] if stack else None for stack in stacks], formula))

    def workbook(self) -> bytes:
        file = io.BytesIO()
        with Workbook(file, {"in_memory": True}) as book:
            sheet = book.add_worksheet(_SHEET)
            sheet.set_column(0, len(self._columns), 18)
            heading = book.add_format({"bold": True, "text_wrap": True})
            number = book.add_format({"num_format": "0.0%"} if self._chart.is_percent else {})
            for line, category in enumerate(self._chart.categories, 1):
                sheet.write_string(line, 0, legal(category))
            for column in self._columns:
                sheet.write_string(0, column.position, legal(column.heading), heading)
                for line, value in enumerate(column.values, 1):
                    if value is not None and column.formula:
                        sheet.write_formula(line, column.position, column.formula.format(row=line + 1), number, value)
                    elif value is not None:
                        sheet.write_number(line, column.position, value, number)
        return file.getvalue()


def _stack(low: float | None, high: float | None) -> tuple[float, float, float] | None:
    if low is None or high is None:
        return None
    return max(low, 0) + min(high, 0), max(high, 0) - max(low, 0), min(low, 0) - min(high, 0)
