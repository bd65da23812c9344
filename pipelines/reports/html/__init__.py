"""A report as one HTML file."""

from pathlib import Path

from pipelines.reports.document import Document
from pipelines.reports.html import charts, tables
from pipelines.reports.html.page import write_page
from pipelines.reports.language import Language


def write_html(document: Document, path: Path, language: Language) -> None:
    write_page(
        "report.html",
        path,
        language,
        title=document.title,
        footer=document.footer,
        document=document,
        charts=charts,
        tables=tables,
        address_of=None,
    )
