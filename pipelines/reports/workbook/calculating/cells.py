"""The cells of a firm's calculating sheets: each one's formula, and the value that is stored with it."""

import math
from dataclasses import dataclass, replace

from xlsxwriter.utility import quote_sheetname, xl_rowcol_to_cell

from models.indicator import Indicator
from pipelines.reports.subject import Subject
from pipelines.reports.workbook.calculating.figures import Figures
from pipelines.reports.workbook.calculating.grid import SCALES, Block, Cell, Row, Sheet, Year
from transform.indicators.formulas.expression import Lag
from transform.indicators.formulas.spreadsheet import NoSpreadsheetFormulaError, Translator, zone_formula
from transform.indicators.formulas.spreadsheet_parts import NOTHING, Part, calculated_cell, input_cell


@dataclass(frozen=True)
class _Spot:
    sheet: Sheet
    block: Block
    row: Row


def _agree(a: object, b: object) -> bool:
    if isinstance(a, float) and isinstance(b, float):
        return math.isclose(a, b, rel_tol=1e-9, abs_tol=1e-9)
    return a == b


class Cells:
    def __init__(self, subject: Subject, figures: Figures, sheets: list[Sheet]) -> None:
        self._figures, self._say, self._years = figures, subject.language, [*map(Year, subject.years)]
        self._spots = [_Spot(sheet, block, row) for sheet in sheets for block in sheet.blocks for row in block.rows]
        self._homes = {spot.row.name: spot for spot in self._spots if spot.row.kind in ("input", "setting", "declared")}
        self._links = {(spot.block, spot.row.name): spot for spot in self._spots if spot.row.kind == "link"}
        self._calculated = figures.calculate([name for name, spot in self._homes.items() if spot.row.formula])
        built = subject.indicators
        self._rezoned = {
            each.name
            for each in figures.catalogue.indicators
            if each.name not in built or (built[each.name]["zones"] or "") != each.zones
        }

    def fill(self) -> None:
        """The years asked for. Other years get only the cells that those need."""
        for year in self._years:
            for spot in self._spots:
                self._cell(spot, year)

    def _column(self, spot: _Spot, year: Year) -> Year:
        return self._years[0] if spot.row.kind == "setting" else year

    def _cell(self, spot: _Spot, year: Year) -> Cell:
        if (year := self._column(spot, year)) not in spot.row.cells:
            spot.sheet.column(year)
            spot.row.cells[year] = self._make(spot, year)
        return spot.row.cells[year]

    def _reference(self, origin: _Spot, target: _Spot, year: Year) -> Part:
        self._cell(target, year)
        sheet, row, is_setting = target.sheet, target.row, target.row.kind == "setting"
        column = sheet.column(self._column(target, year))
        address = xl_rowcol_to_cell(sheet.row_numbers[row], column, is_setting, is_setting)
        if sheet is not origin.sheet:
            address = f"{quote_sheetname(sheet.name)}!{address}"
        refer = input_cell if row.kind in ("input", "setting") else calculated_cell
        return refer(address, SCALES.get(row.unit, 0))

    def _nearest(self, origin: _Spot, name: str) -> _Spot:
        """A model's formula points at the components just above it."""
        return self._links.get((origin.block, name)) or self._homes[name]

    def _formula(self, spot: _Spot, year: Year) -> str | None:
        row, figures = spot.row, self._figures

        def cell(name: str, lag: Lag) -> Part:
            if not figures.can_be_compared(year, year.at(lag)):
                return NOTHING
            return self._reference(spot, self._nearest(spot, name), figures.column_for(name, year.at(lag)))

        if row.formula is None:
            return self._zone_formula(spot, year)
        if row.kind == "link":
            return f"={self._reference(spot, self._homes[row.name], year).text}"
        return Translator(cell, figures.catalogue.assumptions.window).formula(row.formula, SCALES.get(row.unit, 0))

    def _zone_formula(self, spot: _Spot, year: Year) -> str:
        indicator = self._figures.catalogue.by_name[spot.row.name]
        if not isinstance(indicator, Indicator) or spot.row.name not in self._homes or spot.row.name in self._rezoned:
            raise NoSpreadsheetFormulaError
        value = self._reference(spot, self._nearest(spot, indicator.name), year)
        return zone_formula(value, indicator.bands, [self._say.term(band.name) for band in indicator.bands])

    def _make(self, spot: _Spot, year: Year) -> Cell:
        row, figures = spot.row, self._figures
        if row.kind in ("input", "setting"):
            return Cell(figures.value(row.name, year), None, figures.is_suspect(row.name, year))
        stored = None if year.is_comparative else row.stored.get(year.number)
        if row.kind == "fixed":
            return replace(stored or Cell(None), is_fixed=True)
        if row.kind in ("declared", "link"):
            value = self._calculated[year][row.name]
            if stored and not _agree(stored.value, value):
                return replace(stored, is_fixed=True)  # the settings have changed since the build
            stored = stored or Cell(value, None, value is not None and figures.is_suspect(row.name, year))
        try:
            return replace(stored or Cell(None), formula=self._formula(spot, year))
        except NoSpreadsheetFormulaError:
            return replace(stored or Cell(None), is_fixed=True)
