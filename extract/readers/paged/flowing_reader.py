"""Statements in the tables of a Word document or a web page."""

from dataclasses import replace
from itertools import takewhile

from extract.files.flowing import Part
from extract.pages.typeset import Typeset
from extract.readers.layout.header import read_header
from extract.readers.paged.document_reader import read_paged
from extract.readers.remarks import Remarks
from models.statement import Outcome, RefusedError, Statement

# More text than this under the last table is prose, which may speak of any firm and any day.
_MOST_CLOSING_LINES = 8
_LONGEST_CLOSING_LINE = 100


def _closing_lines(parts: list[Part]) -> list[str]:
    closing = reversed(list(takewhile(lambda part: not isinstance(part, list), reversed(parts))))
    lines = [line for part in closing if isinstance(part, str) for line in part.split("\n") if line.strip()]
    is_brief = len(lines) <= _MOST_CLOSING_LINES and all(len(line) <= _LONGEST_CLOSING_LINE for line in lines)
    return lines if is_brief else []


def _with_what_the_end_says(statements: list[Statement], parts: list[Part], remarks: Remarks) -> list[Statement]:
    """The firm and the day may stand by the signature. They count where no statement names its own."""
    said, headers = read_header(_closing_lines(parts)), [statement.header for statement in statements]
    if said.ico and not any(header.ico for header in headers):
        headers = [replace(header, ico=said.ico) for header in headers]
    if said.period_end and not any(header.period_end for header in headers):
        headers = [replace(header, period_start=said.period_start, period_end=said.period_end) for header in headers]
        remarks.warnings.append(f"The period's last day, {said.period_end}, is taken from the text under the tables.")
    return [replace(statement, header=header) for statement, header in zip(statements, headers, strict=True)]


def read_flowing(parts: list[Part], remarks: Remarks, way_on: str) -> list[Statement]:
    """Its pages are of our own setting, so no row names one. `way_on` is for a document that gives nothing."""
    try:
        statements = read_paged(Typeset(parts), remarks)
    except RefusedError as refusal:
        if refusal.outcome is not Outcome.NO_STATEMENT:
            raise
        raise RefusedError(refusal.outcome, f"{refusal} Only tables are read. {way_on}") from refusal
    for row in (row for statement in statements for row in statement.rows):
        row.page, row.boxes = None, {}
    return _with_what_the_end_says(statements, parts, remarks)
