"""One row of a long table to its entries: all of them, or none and the reason."""

import re
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cached_property, lru_cache

from extract.readers.tables.currencies import one_currency, parse_currency
from extract.readers.tables.grid import GridRow
from extract.readers.tables.item_columns import ItemColumn, StandIn, is_last_quarter
from extract.readers.tables.long_columns import item_named
from extract.readers.tables.long_table import LongTable
from extract.readers.tables.long_years import Entry
from extract.readers.tables.marks import marks_by_column
from extract.readers.tables.periods import parse_period
from extract.readers.tables.unused import Fault
from extract.readers.tables.values import as_digits, currency_beside, is_unknown, parse_unit, parse_value
from models.currency import find_currency
from models.errors import InvalidValueError
from models.ico import parse_firm_id
from models.items import ITEMS, UNSCALED_ITEMS
from models.nace import parse_nace
from models.period import Period
from models.statement import NamedFirm, ReadOptions
from models.text import fold

NO_UNIT = "no unit is stated: add a column `unit`, or give --unit 1, 1000 or 1000000"

_SIZE_BAND = re.compile(r"\d[\d ]*(?:[-–]|až) ?\d[\d ]*(?: ?zam\w*\.?)?")
_SUMS_THE_FIRMS = re.compile(r"(?:celkem|(?:celkovy )?soucet|suma?|(?:grand )?totals?|prumer|average|median):?")
_GROUP = re.compile(r"ano|a|yes|y|true|pravda|1|konsolidovan\w*|consolidated")
_OWN = re.compile(r"|-|ne|n|no|false|nepravda|0|nekonsolidovan\w*|individual\w*|unconsolidated|separate")

Cells = dict[str, str]  # by field


def _class_of_six_digits(code: str) -> str:
    """Databases pad the code with zeros on the right, and spreadsheets take one off the left."""
    code = as_digits(code)
    if not re.fullmatch(r"[0-9]{5,6}", code):
        return code
    code = code.zfill(6)
    return code[:2] if code[2:] == "0000" else code[:4] + code[4].strip("0")


@lru_cache(maxsize=4096)
def _firm(ico: str | None, name: str, nace: str) -> NamedFirm:
    return NamedFirm(
        "" if ico is None else parse_firm_id(as_digits(ico)), name or None, parse_nace(nace) if nace else None
    )


@lru_cache(maxsize=256)
def _currency(cell: str, unit: str, of_the_column: str | None, beside_the_value: str | None) -> str | None:
    return one_currency([parse_currency(cell) if cell else None, find_currency(unit), of_the_column, beside_the_value])


def _item(label: str) -> str:
    if item := item_named(label):
        return item
    near = get_close_matches(label.lower(), ITEMS, n=1)
    raise InvalidValueError(f"{label!r} is not a standard item" + (f" (is it {near[0]}?)" if near else ""))


@lru_cache(maxsize=256)
def _is_group(cell: str) -> bool:
    if not _GROUP.fullmatch(fold(cell)) and not _OWN.fullmatch(fold(cell)):
        raise InvalidValueError(f"{cell!r} does not say whether the accounts are consolidated: write yes or no")
    return bool(_GROUP.fullmatch(fold(cell)))


@dataclass
class RowReader:
    table: LongTable
    options: ReadOptions
    titled: str | None  # the currency that the titles name
    unknown: list[Fault] = field(default_factory=list)
    of_a_quarter: set[int] = field(default_factory=set)  # lines
    totals: list[int] = field(default_factory=list)  # lines
    stand_ins: dict[StandIn, str] = field(default_factory=dict)  # those that were met, with their labels

    @cached_property
    def _marks(self) -> dict[int, str | None]:
        table, item_at = self.table, self.table.columns.get("item")
        counts = [row for row in table.rows if item_at is not None and item_named(row.at(item_at)) in UNSCALED_ITEMS]
        money = [column.position for column in table.value_columns if column.item not in UNSCALED_ITEMS]
        positions = [column.position for column in table.value_columns]
        return marks_by_column(table.rows, positions, self.options.decimal, money, {row.number for row in counts})

    def _firm(self, line: int, cells: Cells) -> NamedFirm:
        for name in ("name", "nace"):
            if is_unknown(cell := cells.get(name, "")) and len(cell) > 1:
                self.unknown.append((line, cells.pop(name)))
        nace = cells.get("nace", "")
        nace = _class_of_six_digits(nace) if self.table.has_six_digit_nace else nace
        return _firm(cells.get("ico"), cells.get("name", ""), nace)

    def _period(self, column: ItemColumn, cells: Cells) -> tuple[Period, bool] | None:
        """With whether its length is stated. None for a quarter, which may be three months or the year so far."""
        year, months = as_digits(cells.get("year", "")), cells.get("months", "")
        start, end = cells.get("period_start", ""), cells.get("period_end", "")
        is_whole = not cells.get("quarter") or is_last_quarter(cells["quarter"])
        if column.year and (column.year != year or not is_whole):
            return parse_period(column.year, "", "", "", self.options.year_end), False
        if not (is_whole or start or (months and end)):
            return None
        return parse_period(year, months, start, end, self.options.year_end), bool(months or start)

    def _unit(self, column: ItemColumn, item: str, cells: Cells) -> int:
        in_the_row = parse_unit(cells["unit"]) if cells.get("unit") else None
        of_the_column = column.money[0] if column.item or item not in UNSCALED_ITEMS else None
        if item == "employees":
            return 1
        if unit := (of_the_column or in_the_row) if column.item else (in_the_row or of_the_column):
            return unit
        if item in UNSCALED_ITEMS:
            return 1
        if not self.options.unit:
            raise InvalidValueError(NO_UNIT)
        return self.options.unit

    def _entry(self, line: int, column: ItemColumn, cell: str, cells: Cells, firm: NamedFirm) -> Entry | None:
        label = column.label or cells["item"]
        item = column.item or _item(label)
        if not cell.isdecimal() and (is_unknown(cell) or (item == "employees" and _SIZE_BAND.fullmatch(cell))):
            self.unknown.append((line, cell))
            return None
        if (value := parse_value(cell, self._marks[column.position])) is None:
            return None
        if not (dated := self._period(column, cells)):
            self.of_a_quarter.add(line)
            return None
        if column.stand_in:
            self.stand_ins.setdefault(column.stand_in, label)
            if not column.stand_in.holds_in(dated[0].year):
                return None
        unit = self._unit(column, item, cells)
        currency = _currency(cells.get("currency", ""), cells.get("unit", ""), column.money[1], currency_beside(cell))
        if not currency and item not in UNSCALED_ITEMS:
            currency = self.titled
        return Entry(line, firm, *dated, item, label, value, unit, currency, _is_group(cells.get("consolidated", "")))

    def entries(self, row: GridRow) -> list[Entry]:
        if any(row.cells[len(self.table.head.cells) :]):
            raise InvalidValueError("it has more cells than the heading: put quotes round a cell with a comma")
        filled = [(column, cell) for column in self.table.value_columns if (cell := row.at(column.position))]
        if all(cell == "-" for _, cell in filled):
            return []  # a remark, or a firm with no figures
        cells = {name: row.at(at) for name, at in self.table.columns.items()}
        if cells.get("ico") == "" and _SUMS_THE_FIRMS.fullmatch(fold(next(filter(None, row.cells)))):
            self.totals.append(row.number)
            return []
        firm = self._firm(row.number, cells)
        return [entry for column, cell in filled if (entry := self._entry(row.number, column, cell, cells, firm))]
