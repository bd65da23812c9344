"""Exports, by the file's ending."""

from pathlib import Path

from duckdb import DuckDBPyConnection

from models.assumptions import PeerGroup
from models.errors import InvalidValueError
from pipelines.reports.flat import FlatOptions, write_csv, write_parquet
from pipelines.reports.language import Language
from pipelines.reports.selection import Selection
from pipelines.reports.subject import Subject
from pipelines.settings.settings_file import load_catalogue
from transform.benchmarks.peers import compare_for_one_connection
from warehouse.database import read_warehouse
from warehouse.files import whole_file
from warehouse.home import Home

_FLAT = {".csv": write_csv, ".parquet": write_parquet}
_ENDINGS = (*_FLAT, ".xlsx", ".html")
_NAMED_FIRMS = "named firms"  # as a peer group


def check_ending(path: Path) -> str:
    if path.suffix.lower() not in _ENDINGS:
        raise InvalidValueError(f"{path.name} must end in one of {', '.join(_ENDINGS)}.")
    return path.suffix.lower()


def _peer_group(db: DuckDBPyConnection, home: Home, selection: Selection, is_flat: bool) -> str | None:
    """A report compares several firms with each other, unless a sector is named; a flat file, each with its sector."""
    if selection.group:
        return selection.group
    if len(selection.icos) < 2 or selection.nace or is_flat:
        return None
    weights = load_catalogue(home).assumptions.overall_weights
    compare_for_one_connection(db, _NAMED_FIRMS, PeerGroup(icos=selection.icos), weights)
    return _NAMED_FIRMS


def write_export(
    home: Home, selection: Selection, path: Path, language: str = "en", flat: FlatOptions | None = None
) -> None:
    ending = check_ending(path)
    with read_warehouse(home) as db:
        selection.require_figures(db)
        subject = Subject(db, selection, Language(language), _peer_group(db, home, selection, ending in _FLAT))
        with whole_file(path) as draft:
            if ending in _FLAT:
                _FLAT[ending](subject, draft, flat or FlatOptions())
            elif ending == ".xlsx":
                from pipelines.reports.workbook import write_workbook

                write_workbook(subject, draft, load_catalogue(home))
            else:
                from pipelines.reports.html import write_report  # the chart library takes half a second to load

                write_report(subject, draft)
