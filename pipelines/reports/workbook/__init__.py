"""The Excel workbook."""

from pathlib import Path

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from pipelines.reports.subject import Subject
from pipelines.reports.workbook import tables
from pipelines.reports.workbook.sheet import Book
from pipelines.reports.workbook.summary import summary

_SHEETS = (
    summary, tables.quartiles, tables.references, tables.ranking, tables.indicators, tables.statements, tables.models,
    tables.findings, tables.sources,
)  # fmt: skip


def write_workbook(subject: Subject, path: Path) -> None:
    workbook = Workbook(path)
    book = Book(workbook, subject.language)
    for write in _SHEETS:
        write(book, subject)
    try:
        workbook.close()
    except FileCreateError as error:
        raise OSError(str(error)) from error
