"""Rows to check against their pages: each suspect or repaired one, with its crop and the cell that corrects it."""

import base64
import shlex
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from pathlib import Path
from threading import Lock

from duckdb import DuckDBPyConnection

from extract.pages.crops import Cropper
from models.statement import Column, Row, Statement
from pipelines.reports.html.page import write_page
from pipelines.reports.language import Language
from pipelines.reports.selection import Selection
from warehouse.attribution import attribute
from warehouse.database import Record, read_warehouse, records
from warehouse.files import whole_file
from warehouse.home import Home
from warehouse.ledger import Ledger

_MOST_CASES = 500
_ONE_AT_A_TIME = Lock()  # pdfium is not thread-safe, and the app crops in threads


@dataclass(frozen=True)
class PrintedCell:
    """As `correct` takes it."""

    ico: str
    year: int
    name: str
    document: str


@dataclass(frozen=True)
class Case:
    document: str
    sha256: str
    statement: Statement
    row: Row
    columns: list[Column]  # to be checked
    crop: str | None  # a PNG in base64

    def cell(self, column: Column) -> PrintedCell | None:
        header = self.statement.header
        if not header.period or not header.ico:
            return None
        year = header.period.previous.year if column is Column.PRIOR else header.period.year
        side = f":{column}" if column in (Column.GROSS, Column.CORRECTION) else ""
        name = f"{self.statement.kind}:{self.row.line or self.row.label}{side}"
        return PrintedCell(header.ico, year, name, self.sha256[:12])

    def command(self, column: Column) -> str:
        if not (cell := self.cell(column)):
            return "rozvaha ingest FILE --period-end DAY"
        name = shlex.quote(cell.name)
        return f"rozvaha correct {cell.ico} {cell.year} {name} VALUE --document {cell.document} --reason '...'"


@dataclass
class _Filed:
    """One firm's rows in one document."""

    home: Home
    ledger: Ledger
    document: Record  # with the firm's `ico`

    def rows(self) -> Iterator[tuple[Statement, Row]]:
        documents, sha256 = self.ledger.documents, self.document["sha256"]
        source = next((each for each in documents.sources(sha256) if each.key == self.document["document_key"]), None)
        reading = documents.reading(sha256)
        for statement in attribute(source, reading).statements if source and reading else []:
            if statement.header.ico == self.document["ico"]:
                yield from ((statement, row) for row in statement.rows)

    @cached_property
    def _cropper(self) -> Cropper:
        path = self.home.archive.find(self.document["sha256"])
        return Cropper(path.read_bytes() if path else b"")

    def case(self, statement: Statement, row: Row, columns: list[Column]) -> Case:
        title = ", ".join(filter(None, map(self.document.get, ("name", "ico", "file_name", "filing"))))
        crop = self._cropper.png(row, columns)
        encoded = base64.b64encode(crop).decode() if crop else None
        return Case(title, self.document["sha256"], statement, row, columns, encoded)


def _doubtful(filed: _Filed) -> Iterator[tuple[_Filed, Statement, Row, list[Column]]]:
    for statement, row in filed.rows():
        if columns := [column for column in Column if column in row.doubts or column in row.first_reading]:
            yield filed, statement, row, columns


def _cases(home: Home, documents: list[Record], skip: int, most: int) -> list[Case]:
    with Ledger(home.ledger) as ledger:
        found = (each for document in documents for each in _doubtful(_Filed(home, ledger, document)))
        return [_Filed.case(*each) for each in islice(found, skip, skip + most)]


def doubtful_cases(
    db: DuckDBPyConnection, home: Home, selection: Selection, skip: int, most: int
) -> tuple[list[Case], int]:
    """Some of the cases, and how many there are in all."""
    if selection.icos or selection.nace:
        selection.require_figures(db)
    query = f"""SELECT document_key, sha256, r.ico, file_name, filing, name, count(*) AS cases
        FROM statement_rows r JOIN ({selection.firms_sql}) USING (ico) JOIN documents USING (document_key, sha256)
        WHERE status IN ('suspect', 'repaired') GROUP BY ALL
        ORDER BY bool_or(status = 'suspect') DESC, r.ico, document_key"""
    documents = records(db, query)
    with _ONE_AT_A_TIME:
        cases = _cases(home, documents, skip, most)
    return cases, max(len(cases), sum(document["cases"] for document in documents))


def _is_stored_as(printed: Record, statement: Statement, row: Row) -> bool:
    own = statement.kind, statement.header.period_end, row.page, row.line or None, row.label
    amounts = [None if (amount := row.amounts.get(column)) is None else float(amount) for column in Column]
    stored = [None if printed[column] is None else float(printed[column]) for column in Column]
    return own == tuple(map(printed.get, ("statement", "period_end", "page", "line", "label"))) and amounts == stored


def _cases_of_rows(home: Home, wanted: Iterable[tuple[Record, Column]]) -> Iterator[Case | None]:
    files: dict[str, _Filed] = {}
    with Ledger(home.ledger) as ledger:
        for printed, column in wanted:
            filed = files.setdefault(printed["document_key"], _Filed(home, ledger, printed))
            found = next((each for each in filed.rows() if _is_stored_as(printed, *each)), None)
            yield filed.case(*found, [column]) if found else None


def cases_of_rows(home: Home, wanted: Iterable[tuple[Record, Column]]) -> list[Case | None]:
    """For one firm's records of `statement_rows`. None for one that the ledger has since read otherwise."""
    with _ONE_AT_A_TIME:
        return list(_cases_of_rows(home, wanted))


def write_review(home: Home, selection: Selection, path: Path, language: str) -> int:
    """Returns how many rows there are to review."""
    with read_warehouse(home) as db:
        cases, total = doubtful_cases(db, home, selection, 0, _MOST_CASES)
    say = Language(language)
    with whole_file(path) as draft:
        write_page("review.html", draft, say, title=say("Review"), cases=cases, total=total)
    return total
