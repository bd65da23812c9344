"""What a long table's heading, and any row of units under it, say of its columns."""

from dataclasses import dataclass
from functools import cached_property

from extract.readers.tables.grid import Grid, GridRow
from extract.readers.tables.item_columns import ItemColumn, heads_a_part_of_a_year, item_column
from extract.readers.tables.long_columns import columns_of, heads_six_digit_nace
from extract.readers.tables.unused import column_name, on_sheet, unused_columns
from extract.readers.tables.values import as_digits, is_other_measure, is_row_of_units, money_named
from models.items import UNSCALED_ITEMS

_ROWS_OF_TITLES = 30  # the heading is looked for among this many
_DATABASE_NACE_DIGITS = 6


@dataclass
class LongTable:
    head: GridRow
    units: GridRow  # empty if there is no such row
    rows: list[GridRow]

    @cached_property
    def columns(self) -> dict[str, int]:
        """By field. A sector's name is not its code."""
        columns = columns_of(self.head)
        sectors = [cell for row in self.rows if (cell := row.at(columns.get("nace")))]
        if sectors and all(len(cell) > 1 and not any(map(str.isdecimal, cell)) for cell in sectors):
            del columns["nace"]
        return columns

    @cached_property
    def value_columns(self) -> list[ItemColumn]:
        """A column of values whose items stand in the rows has no item of its own."""
        if "value" in self.columns:
            named = [ItemColumn(self.columns["value"], "", "")]
        else:
            others = ((at, cell) for at, cell in enumerate(self.head.cells) if at not in self.columns.values())
            named = [column for at, cell in others if (column := item_column(at, cell))]
        if not self.has_periods:
            named = [column for column in named if column.year]
        # An item under its own name goes before what only stands in for it.
        own = {(column.item, column.year) for column in named if not column.stand_in}
        usable = [
            column.with_money(money_named(self.units.at(column.position)) or (None, None))
            for column in named
            if self._is_in_its_measure(column) and not (column.stand_in and (column.item, column.year) in own)
        ]
        # Of an item in two currencies the first stands: the other is its translation.
        currencies = {(column.item, column.year): column.money[1] for column in reversed(usable)}
        return [column for column in usable if column.money[1] == currencies[column.item, column.year]]

    def _is_in_its_measure(self, column: ItemColumn) -> bool:
        unit = self.units.at(column.position)
        return not is_other_measure(unit) or (column.item in UNSCALED_ITEMS and "%" not in unit)

    @property
    def has_periods(self) -> bool:
        fields = self.columns.keys()
        return "year" in fields or "period_end" in fields or {"period_start", "months"} <= fields

    @cached_property
    def has_six_digit_nace(self) -> bool:
        at = self.columns.get("nace")
        codes = (as_digits(row.at(at)) for row in self.rows)
        is_seen = any(len(code) == _DATABASE_NACE_DIGITS and code.isdecimal() for code in codes)
        return is_seen or heads_six_digit_nace(self.head.at(at))

    def unused(self, grid: Grid) -> list[str]:
        used = {*self.columns.values(), *(column.position for column in self.value_columns)}
        others = (at for at in range(len(self.head.cells)) if at not in used)
        filled = [at for at in others if self.head.at(at) or any(row.at(at) for row in self.rows)]
        quarters = [at for at in filled if heads_a_part_of_a_year(self.head.at(at))]
        warnings = unused_columns(grid, [column_name(at, self.head.at(at)) for at in filled if at not in quarters])
        if quarters:
            named = ", ".join(repr(self.head.at(at)) for at in quarters)
            warnings.append(f"Columns not used{on_sheet(grid)}, as only the fourth quarter closes a year: {named}.")
        return warnings


def _is_heading(row: GridRow) -> bool:
    table = LongTable(row, GridRow(0, ()), [])
    fields = table.columns.keys()
    if {"item", "value"} & fields:
        return table.has_periods and {"item", "value"} <= fields
    return (table.has_periods or "ico" in fields) and bool(table.value_columns)


def find_long_table(grid: Grid) -> LongTable | None:
    at = next((at for at, row in enumerate(grid.rows[:_ROWS_OF_TITLES]) if _is_heading(row)), None)
    if at is None:
        return None
    head, below = grid.rows[at], grid.rows[at + 1 :]
    units = below[0] if below and is_row_of_units(below[0].cells) else GridRow(0, ())
    return LongTable(head, units, [row for row in below if row.cells not in (head.cells, units.cells)])
