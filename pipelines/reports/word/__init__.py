"""A report as a Word file, to go on editing.

The XML is written as text, because python-docx's objects take minutes for a table of thousands of rows. Word refuses a
file whose elements are out of the schema's order, so keep the order in which they stand here.
"""

from pathlib import Path

from pipelines.reports.document import Document
from pipelines.reports.language import Language
from pipelines.reports.word.body import Body
from pipelines.reports.word.package import Package


def write_word(document: Document, path: Path, language: Language) -> None:
    package = Package(document.title, document.footer, language)
    package.save(Body(package, language).of(document), path)
