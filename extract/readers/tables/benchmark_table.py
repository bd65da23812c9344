"""A benchmark file: a sector's percentiles or averages, with a line for each source, year and indicator."""

import re
from contextlib import suppress
from dataclasses import dataclass

from extract.readers.layout.header import find_unit
from extract.readers.tables.benchmark_words import field_named, parse_sector, parse_size_class, sector_behind_a_date
from extract.readers.tables.currencies import bare_currency
from extract.readers.tables.grid import Grid, GridRow
from extract.readers.tables.long_columns import columns_of
from extract.readers.tables.unused import column_name, on_sheet, unused_columns, unused_sheet
from extract.readers.tables.values import currency_beside, decimal_mark, parse_unit, parse_value
from models.benchmark_lines import AGGREGATE, MEAN, MEDIAN, BenchmarkLine, TypedFigure, refusal_of
from models.errors import InvalidValueError
from models.statement import Outcome, Reading, ReadOptions, RefusedError

_ROWS_OF_TITLES = 30  # the heading is looked for among this many
_REQUIRED = ("source", "nace", "year", "indicator")
_FIGURES = (MEAN, AGGREGATE, MEDIAN, *(f"p{percentile}" for percentile in range(1, 100)))
_FIGURES_IN_WORDS = "mean, aggregate, median, or p1 to p99"
_UNIT_AFTER_A_NAME = re.compile(r"(.+?)(?: ?[(\[]([^()\[\]]+)[)\]]|,? (?:v|in) (.+)|,? ?(%))")
_PER_CENT = re.compile(r"(v |in )?(%|procent[ao]?|procentech|per ?cents?)", re.IGNORECASE)
_OTHER_UNITS = re.compile(r"(ve? |in )?(dny|dní|dnech|days|roky|letech|years|krát|times|x)", re.IGNORECASE)


@dataclass(frozen=True)
class _Unit:
    is_percent: bool = False
    size: int | None = None
    currency: str | None = None


def _unit_of(text: str) -> _Unit | None:
    if _PER_CENT.fullmatch(text):
        return _Unit(is_percent=True)
    if not text or _OTHER_UNITS.fullmatch(text):
        return _Unit()
    with suppress(InvalidValueError):
        return _Unit(size=parse_unit(text), currency=bare_currency(text) or find_unit([text, f"v {text}"])[1])
    return None


def _name_and_unit(cell: str) -> tuple[str, _Unit]:
    """Of `ROA (%)` or `EBIT v tis. Kč`."""
    match = _UNIT_AFTER_A_NAME.fullmatch(cell)
    if match and (unit := _unit_of(match[2] or match[3] or match[4])):
        return match[1], unit
    return cell, _Unit()


def _fields_of(row: GridRow) -> list[str | None]:
    fields = [field_named(_name_and_unit(cell)[0]) for cell in row.cells]
    in_place_of_sector = None if "nace" in fields else "nace"
    return [in_place_of_sector if field == "sector" else field for field in fields]


def _is_heading(row: GridRow) -> bool:
    """One that lacks a column counts too, so that the user is told which."""
    fields = set(_fields_of(row))
    keys = fields.intersection(_REQUIRED)
    has_figures = not fields.isdisjoint(_FIGURES)
    if len(keys) < len(_REQUIRED) and not (has_figures and len(keys) > 1 and not keys.isdisjoint({"source", "nace"})):
        return False
    return {"ico", "value"}.isdisjoint(columns_of(row))  # or else it is a table of firms


def _find_heading(grid: Grid) -> int | None:
    return next((at for at, row in enumerate(grid.rows[:_ROWS_OF_TITLES]) if _is_heading(row)), None)


def is_benchmark_table(grid: Grid) -> bool:
    return _find_heading(grid) is not None


def _year(cell: str) -> int:
    if not (match := re.fullmatch(r"(?:rok)?((?:19|20)\d\d)(?:[.,]0+)?", cell.replace(" ", ""), re.IGNORECASE)):
        raise InvalidValueError(f"{cell!r} is not a year: write one such as 2023")
    return int(match[1])


def _count(cell: str) -> int | None:
    with suppress(InvalidValueError):
        count = parse_value(re.sub(r"(?<=\d)[.,](?=\d{3}$)", "", cell), None)  # of a count, 1.234 is a thousand
        if count is None:
            return None
        if count >= 1 and count == int(count):
            return int(count)
    raise InvalidValueError(f"n is {cell!r}, which is not a number of firms: write a whole number, or nothing")


class _Table:
    def __init__(self, grid: Grid, options: ReadOptions, warnings: list[str]) -> None:
        heading = _find_heading(grid) or 0
        self._grid, self._options, self._warnings = grid, options, warnings
        self.head, self.rows = grid.rows[heading], grid.rows[heading + 1 :]
        self._fields = _fields_of(self.head)
        self._columns = {field: at for at, field in enumerate(self._fields) if field}
        self._figure_columns = {field: at for field, at in self._columns.items() if field in _FIGURES}
        self._column_units = [_name_and_unit(cell)[1] for cell in self.head.cells]
        titles = [" ".join(row.cells) for row in grid.rows[:heading]]
        size, currency = find_unit([*titles, *self.head.cells])
        self._unit = _Unit(size=size or options.unit, currency=currency or options.currency)
        numbers = (row.at(at).rstrip("% ") for row in self.rows for at in self._figure_columns.values())
        self._mark = options.decimal or decimal_mark(numbers)

    def place_of(self, row: GridRow) -> str:
        return f"line {row.number}{on_sheet(self._grid)}"

    def check_heading(self) -> None:
        if missing := [field for field in _REQUIRED if field not in self._columns]:
            raise InvalidValueError(f"the heading lacks {' and '.join(missing)}. It needs {', '.join(_REQUIRED)}")
        if not self._figure_columns:
            raise InvalidValueError(f"the heading has no column of figures. Add {_FIGURES_IN_WORDS}")
        if repeated := [field for field in self._columns if self._fields.count(field) > 1]:
            raise InvalidValueError(f"the heading has {repeated[0]} twice. Keep one")
        if not any(map(self.is_a_line, self.rows)):
            raise InvalidValueError("there are no lines under the heading")
        unused = [column_name(at, cell) for at, cell in enumerate(self.head.cells) if cell and not self._fields[at]]
        self._warnings += unused_columns(self._grid, unused)

    def is_a_line(self, row: GridRow) -> bool:
        """Not the heading again, nor a remark that stands alone in the first column."""
        is_a_remark = not any(row.cells[1:]) and not row.at(self._columns["indicator"])
        return not is_a_remark and row.cells != self.head.cells

    def _figure(self, row: GridRow, at: int, line_is_percent: bool) -> TypedFigure | None:
        text = row.at(at).removesuffix("%").strip()
        has_sign = text != row.at(at)
        mark, unclear_text = self._mark, None
        signs = re.findall("[.,]", text)
        if not self._options.decimal and len(signs) == 1 and signs[0] != mark and not decimal_mark([text]):
            mark, unclear_text = signs[0], text
        try:
            number = parse_value(text, mark)
        except InvalidValueError as error:
            raise InvalidValueError(f"under {self.head.at(at)}, {error}. Write it as 0.125 or 12.5 %") from error
        if number is None:
            return None
        if at in row.shown_as_percent:
            return TypedFigure(float(number * 100), has_percent_sign=True)
        return TypedFigure(float(number), has_sign, line_is_percent or self._column_units[at].is_percent, unclear_text)

    def _sector(self, cell: str) -> str:
        if meant := sector_behind_a_date(cell):
            self._warnings.append(f"The sector {cell!r} was taken as {meant}, which a spreadsheet turns into a date.")
        return parse_sector(meant or cell)

    def _has_a_split_cell(self, row: GridRow) -> bool:
        """An unquoted 1,5 becomes two whole numbers, and may push only an empty cell past the heading's end."""
        beyond = row.cells[len(self.head.cells) :]
        is_csv = not self._grid.name
        pairs = (f"{row.at(at)},{row.at(at + 1)}" for at in self._figure_columns.values())
        return any(beyond) or (is_csv and bool(beyond) and any(re.fullmatch(r"-?\d,\d+", pair) for pair in pairs))

    def line(self, row: GridRow) -> BenchmarkLine:
        if self._has_a_split_cell(row):
            raise InvalidValueError(
                "it has more cells than the heading. Put text or numbers that hold a comma in quotes, "
                "or separate the cells by semicolons"
            )
        cells = {field: row.at(at) for field, at in self._columns.items()}
        if empty := [field for field in _REQUIRED if not cells[field]]:
            raise InvalidValueError(f"it has no {' and no '.join(empty)}. Fill that in on every line")
        indicator, beside_name = _name_and_unit(cells["indicator"])
        in_column = _unit_of(cells.get("unit", ""))
        if not in_column:
            raise InvalidValueError(f"{cells['unit']!r} is not a unit: write %, Kč, tis. Kč, or nothing")
        is_percent = beside_name.is_percent or in_column.is_percent
        typed = {field: self._figure(row, at, is_percent) for field, at in self._figure_columns.items()}
        figures = {field: figure for field, figure in typed.items() if figure}
        if not figures:
            raise InvalidValueError(f"it has no figure. Give {_FIGURES_IN_WORDS}, or delete the line")
        units = (in_column, beside_name, self._unit)
        currencies = [
            *(currency_beside(cells[field]) for field in figures),
            bare_currency(cells.get("currency", "")) or cells.get("currency"),
            *(unit.currency for unit in units),
        ]
        return BenchmarkLine(
            place=self.place_of(row),
            source="".join(filter(str.isprintable, cells["source"])),
            nace=self._sector(cells["nace"]),
            year=_year(cells["year"]),
            size_class=parse_size_class(cells.get("size_class", "")),
            indicator=indicator,
            n=_count(cells.get("n", "")),
            figures=figures,
            unit=next((unit.size for unit in units if unit.size), 1),
            currency=next(filter(None, currencies), None),
        )


def read_benchmark_file(grids: list[Grid], options: ReadOptions) -> Reading:
    lines, faults = [], []
    warnings: list[str] = []
    for grid in grids:
        if not is_benchmark_table(grid):
            warnings += unused_sheet(grid)
            continue
        table = _Table(grid, options, warnings)
        try:
            table.check_heading()
        except InvalidValueError as error:
            faults.append(f"{table.place_of(table.head)}: {error}")
            continue
        for row in filter(table.is_a_line, table.rows):
            try:
                lines.append(table.line(row))
            except InvalidValueError as error:
                faults.append(f"{table.place_of(row)}: {str(error).removesuffix('.')}")
    if faults:
        raise RefusedError(Outcome.UNREADABLE, refusal_of(faults))
    return Reading(Outcome.READ, warnings=list(dict.fromkeys(warnings)), benchmark_lines=lines)
