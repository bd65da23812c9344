"""The list of firms given to `--from-file`: one IČO a line, or a table with an IČO column."""

import re

from extract.readers.tables.grid import Grid, GridRow
from models.errors import InvalidValueError
from models.ico import parse_ico
from models.text import squeeze

_HEADING = re.compile(r"(ico?|identifikacnicislo|dic)(firmy|spolecnosti)?:?")
_ICO = re.compile(r"(cz)?\d{4,8}([.,]0+)?")


def _ico_cells(rows: list[GridRow]) -> list[tuple[int, str]]:
    """Each with the number of its line."""
    for start, row in enumerate(rows):
        names = [squeeze(cell) for cell in row.cells]
        if headed := [at for at, name in enumerate(names) if _HEADING.fullmatch(name)]:
            return [(below.number, below.at(headed[0])) for below in rows[start + 1 :]]
        if found := [at for at, name in enumerate(names) if _ICO.fullmatch(name.partition("#")[0])]:
            filled = [at for at, name in enumerate(names) if name]
            is_one_line_of_icos = found == filled and row is rows[-1]
            columns = found if is_one_line_of_icos else found[:1]
            return [(below.number, below.at(at)) for below in rows[start:] for at in columns]
    raise InvalidValueError("The list holds no IČO: give one a line, or a table with a column headed IČO.")


def read_ico_list(grid: Grid) -> list[str]:
    icos = []
    for number, cell in _ico_cells([row for row in grid.rows if not row.at(0).startswith("#")]):
        if cell and not _HEADING.fullmatch(squeeze(cell)):
            try:
                icos.append(parse_ico(cell.partition("#")[0]))
            except InvalidValueError as error:
                raise InvalidValueError(f"Line {number}: {error}") from error
    return list(dict.fromkeys(icos))
