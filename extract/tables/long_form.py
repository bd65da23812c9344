"""The long table: a row for each firm, year and item."""

import re
from dataclasses import dataclass
from decimal import Decimal
from difflib import get_close_matches
from functools import lru_cache

from extract.layout.header import find_unit
from extract.limits import TABLE_ROWS
from extract.tables.grid import Grid, GridRow
from extract.tables.values import decimal_mark, parse_unit, parse_value, parse_year
from models.errors import InvalidValueError
from models.ico import parse_firm_id
from models.items import ITEMS, UNSCALED_ITEMS
from models.nace import parse_nace
from models.period import Period
from models.statement import Column, Header, Kind, NamedFirm, Outcome, ReadOptions, RefusedError, Row, Statement
from models.text import fold

_HEADINGS = {
    "ico": ("ico", "ic", "id"),
    "name": ("name", "nazev", "firma", "company", "spolecnost"),
    "nace": ("nace", "cznace", "sector", "odvetvi"),
    "year": ("year", "rok", "obdobi", "period", "periodend"),
    "item": ("item", "polozka", "ukazatel"),
    "value": ("value", "hodnota", "castka", "amount"),
    "unit": ("unit", "jednotka", "jednotky"),
    "currency": ("currency", "mena"),
}
_FAULTS_SHOWN = 5


def _bare(text: str) -> str:
    return re.sub(r"[^a-z]", "", fold(text))


_ITEM_NAMES = {
    _bare(name): item.name
    for item in ITEMS.values()
    for name in (item.czech, item.english, item.english.partition(",")[0])
} | {_bare(name): name for name in ITEMS}


@lru_cache(maxsize=4096)
def item_named(text: str) -> str | None:
    """The standard item with this name, or this Czech or English label."""
    return _ITEM_NAMES.get(_bare(text))


@dataclass(slots=True)
class _Entry:
    firm: NamedFirm
    period: Period
    item: str
    label: str
    value: Decimal
    unit: int
    currency: str


def _columns(row: GridRow) -> dict[str, int]:
    names = [_bare(re.sub(r"\(.*", "", cell)) for cell in row.cells]
    return {field: names.index(n) for field, known in _HEADINGS.items() for n in reversed(known) if n in names}


def _is_heading(row: GridRow) -> bool:
    columns = _columns(row).keys()
    has_item_columns = not {"item", "value"} & columns and any(map(item_named, row.cells))
    return "year" in columns and ({"item", "value"} <= columns or has_item_columns)


def find_heading(grid: Grid) -> int | None:
    return next((at for at, row in enumerate(grid.rows[:30]) if _is_heading(row)), None)


@lru_cache(maxsize=4096)
def _firm(ico: str | None, name: str | None, nace: str | None) -> NamedFirm:
    return NamedFirm("" if ico is None else parse_firm_id(ico), name or None, parse_nace(nace) if nace else None)


@lru_cache(maxsize=256)
def _currency(cell: str, unit: str, default: str | None) -> str:
    currency = cell.upper().replace("KČ", "CZK") or find_unit([unit])[1] or default or "CZK"
    if not re.fullmatch("[A-Z]{3}", currency):
        raise InvalidValueError(f"{currency!r} is not a currency code such as CZK or EUR")
    return currency


def _entry(cells: dict[str, str], options: ReadOptions, mark: str | None) -> _Entry | None:
    item = item_named(cells["item"])
    if not item:
        near = get_close_matches(cells["item"].lower(), ITEMS, n=1)
        raise InvalidValueError(f"{cells['item']!r} is not a standard item" + (f" (is it {near[0]}?)" if near else ""))
    if not (period := parse_year(cells["year"], options.year_end)):
        raise InvalidValueError(f"{cells['year']!r} does not say in which month the year ends: give --year-end")
    if (value := parse_value(cells["value"], mark)) is None:
        return None
    unit = parse_unit(cells["unit"]) if cells.get("unit") else options.unit
    if item in UNSCALED_ITEMS:
        unit = 1 if item == "employees" or not cells.get("unit") else unit
    if not unit:
        raise InvalidValueError("no unit is stated: add a column `unit`, or give --unit 1, 1000 or 1000000")
    currency = _currency(cells.get("currency", ""), cells.get("unit", ""), options.currency)
    firm = _firm(cells.get("ico"), cells.get("name"), cells.get("nace"))
    return _Entry(firm, period, item, cells["item"], value, unit, currency)


def _entries(grid: Grid, heading: int, options: ReadOptions) -> list[_Entry]:
    columns = _columns(grid.rows[heading])
    width = len(grid.rows[heading].cells)
    rows = [row for row in grid.rows[heading + 1 :] if row.cells != grid.rows[heading].cells]
    mark = options.decimal or decimal_mark(row.at(columns["value"]) for row in rows)
    entries: dict[tuple[str, int, str], _Entry] = {}
    faults = []
    for row in rows:
        if not row.at(columns["year"]) and not row.at(columns["value"]):
            continue  # a remark
        try:
            if any(row.cells[width:]):
                raise InvalidValueError("it has more cells than the heading: put quotes round a cell with a comma")
            if entry := _entry({field: row.at(at) for field, at in columns.items()}, options, mark):
                first = entries.setdefault((entry.firm.ico, entry.period.year, entry.item), entry)
                if first.value * first.unit != entry.value * entry.unit:
                    raise InvalidValueError(f"{entry.item} for {entry.period.year} is given again, with another value")
        except InvalidValueError as error:
            faults.append(f"line {row.number}: {str(error).rstrip('.')}")
    if faults:
        more = f"; and {len(faults) - _FAULTS_SHOWN} more" if len(faults) > _FAULTS_SHOWN else ""
        raise RefusedError(
            Outcome.UNREADABLE, f"Nothing was taken from the table. {'; '.join(faults[:_FAULTS_SHOWN])}{more}."
        )
    return list(entries.values())


def _melted(grid: Grid, heading: int) -> Grid:
    """A table with a column for each item, as a long one."""
    head = grid.rows[heading]
    keys = list(_columns(head).values())
    items = [at for at, cell in enumerate(head.cells) if at not in keys and item_named(cell)]
    TABLE_ROWS.check(len(grid.rows) * len(items), "The table, with a row for each item,")
    rows = [GridRow(head.number, (*map(head.at, keys), "item", "value"))]
    rows += [
        GridRow(r.number, (*map(r.at, keys), head.at(at), r.at(at))) for r in grid.rows[heading + 1 :] for at in items
    ]
    return Grid([*grid.rows[:heading], *rows], grid.name)


def read_long_table(
    grid: Grid, heading: int, options: ReadOptions, warnings: list[str] | None = None
) -> tuple[list[Statement], list[NamedFirm]]:
    """All of the table or nothing, so that a slip cannot leave a firm half loaded."""
    unit, currency = find_unit([" ".join(row.cells) for row in grid.rows[: heading + 1]])
    if "item" not in _columns(grid.rows[heading]):
        grid = _melted(grid, heading)
    entries = _entries(grid, heading, options.filled(unit, currency))
    statements: dict[tuple[Header, str], Statement] = {}
    for entry in entries:
        kind = ITEMS[entry.item].statement
        header = Header(entry.firm.ico or None, entry.period.start, entry.period.end, entry.unit, entry.currency)
        if not (statement := statements.get((header, kind))):
            statement = statements[header, kind] = Statement(Kind(kind), "", header, [])
        statement.rows.append(Row(entry.label, item=entry.item, amounts={Column.CURRENT: entry.value}))
    return list(statements.values()), list(dict.fromkeys(entry.firm for entry in entries if entry.firm.ico))
