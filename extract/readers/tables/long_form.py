"""The long table: a row for each firm, year and item, or a row for each firm and year with a column for each item."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cached_property, lru_cache

from extract.files.limits import TABLE_ROWS
from extract.readers.layout.header import find_unit
from extract.readers.layout.part_years import speaks_of_a_part
from extract.readers.tables.currencies import DEFAULT_CURRENCY, currency_in_titles, one_currency, parse_currency
from extract.readers.tables.grid import Grid, GridRow
from extract.readers.tables.long_columns import columns_of, item_named
from extract.readers.tables.long_years import (
    Entry,
    Fault,
    in_one_currency,
    in_one_period,
    mark_openings,
    without_repeats,
)
from extract.readers.tables.periods import describe, parse_period
from extract.readers.tables.unused import column_name, on_sheet, unused_columns
from extract.readers.tables.values import currency_beside, decimal_mark, parse_unit, parse_value
from models.currency import find_currency
from models.errors import InvalidValueError
from models.ico import parse_firm_id
from models.items import ITEMS, UNSCALED_ITEMS
from models.nace import parse_nace
from models.statement import Column, Header, Kind, NamedFirm, Outcome, ReadOptions, RefusedError, Row, Statement

_LINES_SHOWN = 5  # in one message
_ROWS_OF_TITLES = 30  # the heading is looked for among this many

Cells = dict[str, str]  # by field


@dataclass
class _Table:
    head: GridRow
    rows: list[GridRow]

    @cached_property
    def columns(self) -> dict[str, int]:
        return columns_of(self.head)

    @cached_property
    def value_columns(self) -> list[int]:
        if "value" in self.columns:
            return [self.columns["value"]]
        return [at for at, cell in enumerate(self.head.cells) if at not in self.columns.values() and item_named(cell)]

    def items_in(self, row: GridRow) -> Iterator[Cells]:
        cells = {field: row.at(at) for field, at in self.columns.items()}
        is_dated = any(cells.get(field) for field in ("year", "period_start", "period_end"))
        for at in self.value_columns:
            if is_dated or row.at(at):  # or else it is a remark
                yield {"item": self.head.at(at), "value": row.at(at)} | cells

    def unused(self) -> list[str]:
        used = {*self.columns.values(), *self.value_columns}
        others = (at for at in range(len(self.head.cells)) if at not in used)
        filled = (at for at in others if self.head.at(at) or any(row.at(at) for row in self.rows))
        return [column_name(at, self.head.at(at)) for at in filled]


def _is_heading(row: GridRow) -> bool:
    columns = columns_of(row).keys()
    has_item_columns = not {"item", "value"} & columns and any(map(item_named, row.cells))
    has_period = "year" in columns or "period_end" in columns or {"period_start", "months"} <= columns
    return has_period and ({"item", "value"} <= columns or has_item_columns)


def find_heading(grid: Grid) -> int | None:
    return next((at for at, row in enumerate(grid.rows[:_ROWS_OF_TITLES]) if _is_heading(row)), None)


@lru_cache(maxsize=4096)
def _firm(ico: str | None, name: str | None, nace: str | None) -> NamedFirm:
    return NamedFirm("" if ico is None else parse_firm_id(ico), name or None, parse_nace(nace) if nace else None)


@lru_cache(maxsize=256)
def _currency(cell: str, unit: str, beside_the_value: str | None) -> str | None:
    return one_currency([parse_currency(cell) if cell else None, find_currency(unit), beside_the_value])


def _entry(line: int, cells: Cells, options: ReadOptions, mark: str | None, titled: str | None) -> Entry | None:
    """`titled` is the currency that the titles name."""
    item = item_named(cells["item"])
    if not item:
        near = get_close_matches(cells["item"].lower(), ITEMS, n=1)
        raise InvalidValueError(f"{cells['item']!r} is not a standard item" + (f" (is it {near[0]}?)" if near else ""))
    months, start = cells.get("months", ""), cells.get("period_start", "")
    period = parse_period(cells.get("year", ""), months, start, cells.get("period_end", ""), options.year_end)
    if (value := parse_value(cells["value"], mark)) is None:
        return None
    unit = parse_unit(cells["unit"]) if cells.get("unit") else options.unit
    if item == "employees" or (item in UNSCALED_ITEMS and not cells.get("unit")):
        unit = 1
    if not unit:
        raise InvalidValueError("no unit is stated: add a column `unit`, or give --unit 1, 1000 or 1000000")
    currency = _currency(cells.get("currency", ""), cells.get("unit", ""), currency_beside(cells["value"]))
    if not currency and item not in UNSCALED_ITEMS:
        currency = titled
    firm = _firm(cells.get("ico"), cells.get("name"), cells.get("nace"))
    return Entry(line, firm, period, bool(months or start), item, cells["item"], value, unit, currency)


def _some(texts: list[str]) -> str:
    more = [f"and {len(texts) - _LINES_SHOWN} more"] if len(texts) > _LINES_SHOWN else []
    return "; ".join([*texts[:_LINES_SHOWN], *more])


def _entries_by_year(table: _Table, options: ReadOptions, titled: str | None, faults: list[Fault]) -> list[list[Entry]]:
    mark = options.decimal or decimal_mark(row.at(at) for row in table.rows for at in table.value_columns)
    years: dict[tuple[str, int], list[Entry]] = {}
    for row in table.rows:
        for cells in table.items_in(row):
            try:
                if any(row.cells[len(table.head.cells) :]):
                    raise InvalidValueError("it has more cells than the heading: put quotes round a cell with a comma")
                if entry := _entry(row.number, cells, options, mark, titled):
                    years.setdefault((entry.firm.ico, entry.period.year), []).append(entry)
            except InvalidValueError as error:
                faults.append((row.number, str(error).rstrip(".")))
    groups = []
    for entries in years.values():
        mark_openings(entries)
        groups.append([entry for entry in entries if not entry.is_opening])
        for day in sorted({entry.period.end for entry in entries if entry.is_opening}):
            groups.append([entry for entry in entries if entry.period.end == day])
    return list(filter(None, groups))


def _left_out(grid: Grid, entries: list[Entry]) -> list[str]:
    lines = sorted({(entry.line, describe(entry.period)) for entry in entries})
    named = _some([f"line {line} ({period})" for line, period in lines])
    return [f"Not used{on_sheet(grid)}, as the firm has a longer period in the same year: {named}."] if lines else []


def _renamed_years(table: _Table, entries: list[Entry]) -> list[str]:
    typed = {row.number: row.at(table.columns.get("year")) for row in table.rows}
    renamed = dict.fromkeys(
        f"{typed[entry.line]} ({describe(entry.period)}) counts as {entry.period.year}"
        for entry in entries
        if not entry.is_opening and typed[entry.line].isdecimal() and int(typed[entry.line]) != entry.period.year
    )
    return [f"A period goes by the year that holds most of its months: {_some(list(renamed))}."] if renamed else []


def _statements(entries: list[Entry]) -> list[Statement]:
    statements: dict[tuple[Header, str], Statement] = {}
    for entry in entries:
        kind = ITEMS[entry.item].statement
        header = Header(entry.firm.ico or None, entry.period.start, entry.period.end, entry.unit, entry.currency)
        if entry.is_opening:
            header = replace(header, period_start=None, opening=True)
        if not (statement := statements.get((header, kind))):
            statement = statements[header, kind] = Statement(Kind(kind), "", header, [])
        statement.rows.append(Row(entry.label, item=entry.item, amounts={Column.CURRENT: entry.value}))
    return list(statements.values())


def read_long_table(
    grid: Grid, heading: int, options: ReadOptions, warnings: list[str]
) -> tuple[list[Statement], list[NamedFirm]]:
    """All of the table or nothing, so that a slip cannot leave a firm half loaded."""
    head = grid.rows[heading]
    table = _Table(head, [row for row in grid.rows[heading + 1 :] if row.cells != head.cells])
    TABLE_ROWS.check(len(grid.rows) * len(table.value_columns), "The table, with a row for each item,")
    # What a column that is not used says of its own amounts does not hold for the others.
    used = [head.at(at) for at in (*table.columns.values(), *table.value_columns)]
    above = [row.cells for row in grid.rows[:heading]]
    titled = currency_in_titles([grid.name, *(cell for cells in above for cell in cells), *used])
    options = options.filled(find_unit([" ".join(cells) for cells in (*above, used)])[0], titled)
    faults: list[Fault] = []
    is_of_a_part = any(speaks_of_a_part(" ".join(cells)) for cells in above)
    if is_of_a_part and table.columns.keys().isdisjoint({"months", "period_start"}):
        faults.append(
            (head.number, "the title speaks of a part of a year: add the columns period_start and period_end")
        )
    entries: list[Entry] = []
    left_out: list[Entry] = []
    for of_one_year in _entries_by_year(table, options, titled, faults):
        kept = in_one_period(of_one_year, faults, left_out)
        in_one_currency(kept, options.currency or DEFAULT_CURRENCY, faults)
        entries += without_repeats(kept, faults)
    if faults:
        named = _some([f"line {line}: {fault}" for line, fault in sorted(set(faults))])
        raise RefusedError(Outcome.UNREADABLE, f"Nothing was taken from the table{on_sheet(grid)}. {named}.")
    entries.sort(key=lambda entry: entry.line)
    warnings += [*unused_columns(grid, table.unused()), *_left_out(grid, left_out), *_renamed_years(table, entries)]
    return _statements(entries), list(dict.fromkeys(entry.firm for entry in entries if entry.firm.ico))
