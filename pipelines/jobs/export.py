"""Exports, by the file's ending."""

from pathlib import Path

from duckdb import DuckDBPyConnection

from models.assumptions import PeerGroup
from models.errors import InvalidValueError
from pipelines.jobs.answers import load_answers
from pipelines.reports.content import report_on
from pipelines.reports.document import Document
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
ENDINGS = (*_FLAT, ".xlsx", ".html", ".docx")
_NAMED_FIRMS = "named firms"  # as a peer group


def check_ending(path: Path) -> str:
    if path.suffix.lower() not in ENDINGS:
        raise InvalidValueError(f"{path.name} must end in one of {', '.join(ENDINGS)}.")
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


def _subject(db: DuckDBPyConnection, home: Home, selection: Selection, language: str, is_flat: bool) -> Subject:
    selection.require_figures(db)
    return Subject(db, selection, Language(language), _peer_group(db, home, selection, is_flat))


def _document(home: Home, subject: Subject) -> Document:
    answers = load_answers(home, subject.firms[0]["ico"]) if subject.kind == "firm" else None
    return report_on(subject, answers, load_catalogue(home).assumptions)


def make_report(db: DuckDBPyConnection, home: Home, selection: Selection, language: str) -> Document:
    return _document(home, _subject(db, home, selection, language, is_flat=False))


def _write_report(home: Home, subject: Subject, path: Path, ending: str) -> None:
    """The formats' libraries are slow to load, so only the one in use is."""
    document = _document(home, subject)
    if ending == ".docx":
        from pipelines.reports.word import write_word

        write_word(document, path, subject.language)
    else:
        from pipelines.reports.html import write_html

        write_html(document, path, subject.language)


def write_export(
    home: Home, selection: Selection, path: Path, language: str = "en", flat: FlatOptions | None = None
) -> None:
    ending = check_ending(path)
    with read_warehouse(home) as db:
        subject = _subject(db, home, selection, language, ending in _FLAT)
        with whole_file(path) as draft:
            if ending in _FLAT:
                _FLAT[ending](subject, draft, flat or FlatOptions())
            elif ending == ".xlsx":
                from pipelines.reports.workbook import write_workbook

                write_workbook(subject, draft, load_catalogue(home))
            else:
                _write_report(home, subject, draft, ending)
