"""Tables that people keep: CSV files and workbooks."""

from extract.files.sniff import Format, sniff
from extract.readers.tables.grid import Grid, read_csv
from extract.readers.tables.ods import read_ods
from extract.readers.tables.xls import read_xls
from extract.readers.tables.xlsx import read_xlsx

_WORKBOOKS = {Format.XLSX: read_xlsx, Format.XLS: read_xls, Format.ODS: read_ods}
TABLE_FORMATS = (Format.TEXT, *_WORKBOOKS)


def grids_of(content: bytes) -> list[Grid]:
    """Those that hold anything, never none; then the hidden sheets, to be named as not used."""
    read_workbook = _WORKBOOKS.get(sniff(content))
    grids = read_workbook(content) if read_workbook else [read_csv(content)]
    filled = [grid for grid in grids if grid.rows] or [Grid([])]
    return [*filled, *(grid for grid in grids if grid.is_hidden)]
