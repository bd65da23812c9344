"""The sheets of one file to statements, each by its shape."""

from dataclasses import replace

from extract.files.flowing import Part
from extract.readers.remarks import Remarks
from extract.readers.tables.benchmark_table import is_benchmark_table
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
    return read_year_columns(grid, options, remarks), []


def read_tables(grids: list[Grid], options: ReadOptions, remarks: Remarks) -> Tables:
    """A sheet that is refused costs only itself."""
    statements: list[Statement] = []
    firms: list[NamedFirm] = []
    refusals: list[RefusedError] = []
    for grid in grids:
        try:
            found, named = _read_sheet(grid, options, remarks)
        except RefusedError as refusal:
            refusals.append(refusal)
        else:
            statements, firms = statements + found, firms + named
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
    return statements, firms


def is_benchmark_file(grids: list[Grid], options: ReadOptions) -> bool:
    """A firm's workbook stays one, though a sheet of it holds its sector's averages."""
    if not any(map(is_benchmark_table, grids)):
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
