"""Tables that people keep: CSV files and workbooks."""

from extract.files.sniff import Format, sniff
from extract.readers.tables.grid import Grid, read_csv
from extract.readers.tables.workbook import read_workbook


def grids_of(content: bytes) -> list[Grid]:
    """Those that hold anything, never none; then the hidden sheets, to be named as not used."""
    grids = read_workbook(content) if sniff(content) is Format.XLSX else [read_csv(content)]
    filled = [grid for grid in grids if grid.rows] or [Grid([])]
    return [*filled, *(grid for grid in grids if grid.is_hidden)]
