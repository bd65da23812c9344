"""The Excel workbook."""

from pathlib import Path

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from pipelines.reports.subject import Subject
from pipelines.reports.workbook import tables
from pipelines.reports.workbook.calculating import calculating_sheets
from pipelines.reports.workbook.sheet import Book
from pipelines.reports.workbook.summary import summary
from transform.indicators.catalogue import Catalogue

_OF_A_FIRM = (tables.findings, tables.indicators, tables.quartiles, tables.references, tables.ranking, tables.sources)
_OF_SEVERAL = (
    tables.quartiles, tables.references, tables.ranking, tables.indicators, tables.statements, tables.models,
    tables.findings, tables.sources,
)  # fmt: skip


def write_workbook(subject: Subject, path: Path, catalogue: Catalogue) -> None:
    workbook = Workbook(path)
    book = Book(workbook, subject.language)
    summary(book, subject)
    if subject.kind == "firm":
        calculating_sheets(book, subject, catalogue)
    for write in _OF_A_FIRM if subject.kind == "firm" else _OF_SEVERAL:
        write(book, subject)
    try:
        workbook.close()
    except FileCreateError as error:
        raise OSError(str(error)) from error
