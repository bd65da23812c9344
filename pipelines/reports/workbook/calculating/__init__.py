"""A firm's sheets that calculate: its figures, the rows that they have, the cells' formulas, and their look."""

from pipelines.reports.subject import Subject
from pipelines.reports.workbook.calculating.cells import Cells
from pipelines.reports.workbook.calculating.figures import Figures
from pipelines.reports.workbook.calculating.layout import Layout
from pipelines.reports.workbook.calculating.writing import write_sheet
from pipelines.reports.workbook.sheet import Book
from transform.indicators.catalogue import Catalogue


def calculating_sheets(book: Book, subject: Subject, catalogue: Catalogue) -> None:
    figures = Figures(subject, catalogue)
    sheets = Layout(subject, figures).sheets()
    Cells(subject, figures, sheets).fill()
    for sheet in sheets:
        write_sheet(book, subject, figures, sheet)
