"""The sheets of one file to statements, each by its shape."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date

from extract.files.flowing import Part
from extract.readers.remarks import Remarks
from extract.readers.tables.benchmark_table import is_benchmark_table
from extract.readers.tables.currencies import DEFAULT_CURRENCY, dollar_named
from extract.readers.tables.failure_table import is_failure_table
from extract.readers.tables.grid import Grid, GridRow, clean
from extract.readers.tables.long_form import read_long_table
from extract.readers.tables.long_table import find_long_table
from extract.readers.tables.year_columns import read_year_columns
from models.statement import NamedFirm, Outcome, ReadOptions, RefusedError, Statement

Tables = tuple[list[Statement], list[NamedFirm]]

_NONE_FOUND = (
    "No table was found with the columns ico,name,nace,year,item,value,unit, or with a statement's labels "
    "and a column for each year."
)


def _read_sheet(grid: Grid, options: ReadOptions, remarks: Remarks) -> Tables:
    if is_benchmark_table(grid):
        remarks.warnings.append(f"Sheet {grid.name!r} was not used: a benchmark table needs a file of its own.")
        return [], []
    if table := find_long_table(grid):
        return read_long_table(grid, table, options, remarks)
    if is_failure_table(grid):
        remarks.warnings.append(f"Sheet {grid.name!r} was not used: a table of failures needs a file of its own.")
        return [], []
    return read_year_columns(grid, options, remarks), []


def _said_by_the_others(own: list[Statement], others: list[list[Statement]], options: ReadOptions) -> ReadOptions:
    """The liabilities' sheet often has no title. Sheets with the other statements speak for it, if they agree."""
    headers = [[each.header for each in sheet if each.form and each.header.period_end] for sheet in others]
    days = {max(header.period_end or date.min for header in sheet) for sheet in headers if sheet}
    money = {(header.unit, header.currency) for sheet in headers for header in sheet if header.unit}
    repeats_a_kind = {each.kind for each in own} & {each.kind for sheet in others for each in sheet}
    if repeats_a_kind or not all(each.form for each in own):
        return options
    if len(money) == 1 and not any(each.header.unit for each in own):
        unit, currency = money.pop()
        if all(each.header.currency in (currency, DEFAULT_CURRENCY) for each in own):
            options = options.filled(unit, currency)
    return replace(options, period_end=days.pop()) if len(days) == 1 and not options.period_end else options


def _with_the_right_dollar(
    statements: list[Statement], grids: list[Grid], options: ReadOptions, remarks: Remarks
) -> list[Statement]:
    """So far a bare "$" was read as that of the United States."""
    if not any(each.header.currency == "USD" for each in statements):
        return statements
    texts = (text for grid in grids for cells in ([grid.name], *(row.cells for row in grid.rows)) for text in cells)
    dollar = dollar_named(texts) or options.currency
    if not dollar:
        remarks.warnings.append("The table does not say whose dollars it is in. Say it with --currency, such as USD.")
    return [
        replace(each, header=replace(each.header, currency=dollar)) if each.header.currency == "USD" else each
        for each in statements
    ]


def read_tables(grids: list[Grid], options: ReadOptions, remarks: Remarks) -> Tables:
    """A sheet that is refused costs only itself."""
    sheets: list[tuple[Grid, list[Statement]]] = []
    firms: list[NamedFirm] = []
    refusals: list[RefusedError] = []
    for grid in grids:
        try:
            found, named = _read_sheet(grid, options, remarks)
        except RefusedError as refusal:
            refusals.append(refusal)
        else:
            sheets.append((grid, found))
            firms += named
    statements: list[Statement] = []
    for grid, own in sheets:
        told = options
        if not all(each.header.period_end and each.header.unit for each in own):
            told = _said_by_the_others(own, [other for _, other in sheets if other is not own], options)
        statements += own if told == options else _read_sheet(grid, told, Remarks())[0]
    if refusals and not statements:
        raise RefusedError(refusals[0].outcome, " ".join(map(str, refusals)))
    if not statements:
        raise RefusedError(Outcome.NO_STATEMENT, " ".join([_NONE_FOUND, *remarks.warnings]))
    for each in refusals:
        remarks.leave_out(str(each))
    # One sheet of a workbook may name the firm for all.
    icos = {statement.header.ico for statement in statements if statement.header.ico}
    if len(icos) == 1:
        ico = icos.pop()
        statements = [replace(each, header=replace(each.header, ico=ico)) for each in statements]
    if not all(statement.header.period_end for statement in statements):
        remarks.warnings.append(
            "The table does not say when its years end. Say it with --year-end MONTH, or --period-end."
        )
    if not all(statement.header.unit for statement in statements):
        remarks.warnings.append("The table states no unit. Say it with --unit 1, 1000 or 1000000.")
    return _with_the_right_dollar(statements, grids, options, remarks), firms


def is_a_file_of(is_such_a_table: Callable[[Grid], bool], grids: list[Grid], options: ReadOptions) -> bool:
    """A firm's workbook stays one, though a sheet of it holds its sector's averages, or failures."""
    if not any(map(is_such_a_table, grids)):
        return False
    try:
        read_tables(grids, options, Remarks())
    except RefusedError as refusal:
        return refusal.outcome is Outcome.NO_STATEMENT
    return False


def exported_table(parts: list[Part]) -> Grid | None:
    """A document's only table, if it lists firms by IČO: databases save web pages and call them XLS."""
    tables = [part for part in parts if isinstance(part, list)]
    if len(tables) != 1:
        return None
    titles = [(line,) for part in parts[: parts.index(tables[0])] if isinstance(part, str) for line in part.split("\n")]
    cells = [tuple(text for cell in row for text in (cell.text, *[""] * (cell.span - 1))) for row in tables[0]]
    titles = [title for title in titles if title[0].strip()]
    rows = [GridRow(number, tuple(map(clean, row))) for number, row in enumerate([*titles, *cells], start=1)]
    grid = Grid([row for row in rows if any(row.cells)])
    table = find_long_table(grid)
    return grid if table and "ico" in table.columns else None
