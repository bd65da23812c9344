"""Exports, by the file's ending."""

from pathlib import Path

from models.errors import InvalidValueError
from warehouse.database import read_warehouse
from warehouse.exports.flat import write_csv, write_parquet
from warehouse.home import Home
from warehouse.selection import Selection

_WRITERS = {".csv": write_csv, ".parquet": write_parquet}


def check_ending(path: Path) -> None:
    if path.suffix.lower() not in _WRITERS:
        raise InvalidValueError(f"{path.name} must end in one of {', '.join(_WRITERS)}.")


def write_export(
    home: Home, selection: Selection, path: Path, language: str = "en", skip_missing: bool = False
) -> None:
    check_ending(path)
    with read_warehouse(home) as db:
        selection.require_figures(db)
        _WRITERS[path.suffix.lower()](db, selection, path)
