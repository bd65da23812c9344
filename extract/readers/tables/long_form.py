"""The long table: a row for each firm, year and item; or a column for each item, or for each item and year."""

from extract.files.limits import TABLE_ROWS
from extract.readers.layout.header import find_unit
from extract.readers.layout.part_years import speaks_of_a_part
from extract.readers.remarks import Remarks
from extract.readers.tables.currencies import DEFAULT_CURRENCY, currency_in_titles
from extract.readers.tables.grid import Grid
from extract.readers.tables.long_rows import NO_UNIT, RowReader
from extract.readers.tables.long_table import LongTable
from extract.readers.tables.long_years import Entry, in_one_currency, in_one_period, mark_openings, without_repeats
from extract.readers.tables.periods import describe
from extract.readers.tables.unused import (
    Fault,
    by_cause,
    name_lines,
    nothing_taken,
    on_sheet,
    rows_left_out,
    some,
    unknown_values,
)
from models.errors import InvalidValueError
from models.items import ITEMS, UNSCALED_ITEMS
from models.statement import Column, Header, Kind, NamedFirm, ReadOptions, Row, Statement


def _by_year(entries: list[Entry]) -> list[list[Entry]]:
    years: dict[tuple[str, int, bool], list[Entry]] = {}
    for entry in entries:
        years.setdefault((entry.firm.ico, entry.period.year, entry.is_group), []).append(entry)
    groups = []
    for of_one_year in years.values():
        mark_openings(of_one_year)
        groups.append([entry for entry in of_one_year if not entry.is_opening])
        for day in sorted({entry.period.end for entry in of_one_year if entry.is_opening}):
            groups.append([entry for entry in of_one_year if entry.period.end == day])
    return list(filter(None, groups))


def _left_out(grid: Grid, entries: list[Entry]) -> list[str]:
    lines = sorted({(entry.line, describe(entry.period)) for entry in entries})
    named = some([f"line {line} ({period})" for line, period in lines])
    return [f"Not used{on_sheet(grid)}, as the firm has a longer period in the same year: {named}."] if lines else []


def _renamed_years(table: LongTable, entries: list[Entry]) -> list[str]:
    if any(column.year for column in table.value_columns):
        return []  # a row then holds other years than its own
    typed = {row.number: row.at(table.columns.get("year")) for row in table.rows}
    renamed = dict.fromkeys(
        f"{typed[entry.line]} ({describe(entry.period)}) counts as {entry.period.year}"
        for entry in entries
        if not entry.is_opening and typed[entry.line].isdecimal() and int(typed[entry.line]) != entry.period.year
    )
    return [f"A period goes by the year that holds most of its months: {some(list(renamed))}."] if renamed else []


def _what_was_made_of_it(grid: Grid, reader: RowReader, entries: list[Entry]) -> list[str]:
    warnings = unknown_values(grid, reader.unknown)
    for stand_in, label in reader.stand_ins.items():
        years = f"from {stand_in.first_year}" + (f" to {stand_in.last_year}" if stand_in.last_year else " on")
        warnings.append(
            f"{label!r}{on_sheet(grid)} is taken as {stand_in.item} {years}, and not used in other years: "
            f"{stand_in.why}."
        )
    if reader.of_a_quarter:
        warnings.append(
            f"Not used{on_sheet(grid)}, as only the fourth quarter closes a year: the amounts for the row's own period "
            f"on {name_lines(reader.of_a_quarter)}. To load them, add the columns period_start and period_end."
        )
    if reader.totals:
        warnings.append(f"Not used{on_sheet(grid)}, as a total is no firm's: {name_lines(reader.totals)}.")
    if of_groups := [entry.line for entry in entries if entry.is_group]:
        warnings.append(
            f"Taken as the group's accounts and not the firm's own{on_sheet(grid)}: {name_lines(of_groups)}."
        )
    return warnings


def _statements(entries: list[Entry]) -> list[Statement]:
    statements: dict[tuple[object, ...], Statement] = {}
    for entry in entries:
        kind, period = ITEMS[entry.item].statement, entry.period
        key = (entry.firm.ico, period, entry.unit, entry.currency, entry.is_group, entry.is_opening, kind)
        if not (statement := statements.get(key)):
            start = None if entry.is_opening else period.start
            money = (entry.unit, entry.currency)
            header = Header(entry.firm.ico or None, start, period.end, *money, entry.is_group, opening=entry.is_opening)
            statement = statements[key] = Statement(Kind(kind), "", header, [])
        statement.rows.append(Row(entry.label, item=entry.item, amounts={Column.CURRENT: entry.value}))
    return list(statements.values())


def _row_reader(grid: Grid, table: LongTable, options: ReadOptions) -> RowReader:
    """With what the titles say of all the amounts."""
    above = [row.cells for row in grid.rows if row.number < table.head.number]
    is_of_a_part = any(speaks_of_a_part(" ".join(cells)) for cells in above)
    if is_of_a_part and table.columns.keys().isdisjoint({"months", "period_start"}):
        raise nothing_taken(grid, "the title speaks of a part of a year: add the columns period_start and period_end")
    # What an item's column says of its own amounts does not hold for the others.
    fields = [table.head.at(at) for at in table.columns.values()]
    titled = currency_in_titles([grid.name, *(cell for cells in above for cell in cells), *fields])
    unit = find_unit([" ".join(cells) for cells in (*above, fields)])[0]
    of_money = [column for column in table.value_columns if column.item not in UNSCALED_ITEMS]
    if unit and all(column.money[0] == 1 for column in of_money):
        # Under "v tisících", a row that says only "Kč" for every column names the currency.
        table.value_columns = [
            column.with_money((unit, None)) if column in of_money else column for column in table.value_columns
        ]
    return RowReader(table, options.filled(unit, titled), titled)


def read_long_table(
    grid: Grid, table: LongTable, options: ReadOptions, remarks: Remarks
) -> tuple[list[Statement], list[NamedFirm]]:
    """A row with a fault is left out whole, as its other cells may have slipped too."""
    TABLE_ROWS.check(len(grid.rows) * len(table.value_columns), f"The table{on_sheet(grid)}, with a row for each item,")
    reader = _row_reader(grid, table, options)
    faults: list[Fault] = []
    read: list[Entry] = []
    for row in table.rows:
        try:
            read += reader.entries(row)
        except InvalidValueError as error:
            faults.append((row.number, str(error).rstrip(".")))
    if any(cause == NO_UNIT for _, cause in faults) and all(entry.item in UNSCALED_ITEMS for entry in read):
        raise nothing_taken(grid, NO_UNIT)
    entries: list[Entry] = []
    left_out: list[Entry] = []
    for of_one_year in _by_year(read):
        kept = in_one_period(of_one_year, faults, left_out)
        in_one_currency(kept, reader.options.currency or DEFAULT_CURRENCY, faults)
        entries += without_repeats(kept, faults)
    faulty = {line for line, _ in faults}
    entries = sorted((entry for entry in entries if entry.line not in faulty), key=lambda entry: entry.line)
    if faults and not entries:
        raise nothing_taken(grid, by_cause(faults))
    if faults:
        remarks.leave_out(rows_left_out(grid, faults))
    remarks.warnings += [*table.unused(grid), *_left_out(grid, left_out), *_renamed_years(table, entries)]
    remarks.warnings += _what_was_made_of_it(grid, reader, entries)
    return _statements(entries), list(dict.fromkeys(entry.firm for entry in entries if entry.firm.ico))
