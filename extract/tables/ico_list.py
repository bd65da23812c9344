"""The list of firms given to `--from-file`: one IČO a line, or a table with an IČO column."""

import re

from extract.tables.grid import Grid
from models.errors import InvalidValueError
from models.ico import parse_ico
from models.text import squeeze

_HEADING = re.compile(r"(ico?|identifikacnicislo|dic)(firmy|spolecnosti)?:?")
_ICO = re.compile(r"(cz)?\d{4,8}([.,]0+)?")


def read_ico_list(grid: Grid) -> list[str]:
    rows = [row for row in grid.rows if not row.at(0).startswith("#")]
    for start, row in enumerate(rows):
        names = [squeeze(cell) for cell in row.cells]
        if headed := [at for at, name in enumerate(names) if _HEADING.fullmatch(name)]:
            cells = [(below.number, below.at(headed[0])) for below in rows[start + 1 :]]
            break
        if found := [at for at, name in enumerate(names) if _ICO.fullmatch(name.partition("#")[0])]:
            all_icos = len(found) == len(list(filter(None, names))) and len(rows) - start == 1
            cells = [
                (below.number, below.at(at)) for below in rows[start:] for at in (found if all_icos else found[:1])
            ]
            break
    else:
        raise InvalidValueError("The list holds no IČO: give one a line, or a table with a column headed IČO.")
    icos = []
    for number, cell in cells:
        if cell and not _HEADING.fullmatch(squeeze(cell)):
            try:
                icos.append(parse_ico(cell.partition("#")[0]))
            except InvalidValueError as error:
                raise InvalidValueError(f"Line {number}: {error}") from error
    return list(dict.fromkeys(icos))
