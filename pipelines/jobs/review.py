"""The review page: each suspect or repaired row beside the crop it was read from, with the command that corrects it."""

import base64
import shlex
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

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


@dataclass(frozen=True)
class Case:
    document: str
    statement: str
    row: Row
    crop: str | None
    commands: dict[Column, str]


def _command(statement: Statement, row: Row, column: Column, sha256: str) -> str:
    period = statement.header.period
    if not period:
        return "rozvaha ingest FILE --period-end DAY"
    year = period.previous.year if column is Column.PRIOR else period.year
    side = f":{column}" if column in (Column.GROSS, Column.CORRECTION) else ""
    cell = shlex.quote(f"{statement.kind}:{row.line or row.label}{side}")
    return f"rozvaha correct {statement.header.ico} {year} {cell} VALUE --document {sha256[:12]} --reason '...'"


def _cases(home: Home, ledger: Ledger, document: Record) -> Iterator[Case]:
    sha256 = document["sha256"]
    source = next((each for each in ledger.documents.sources(sha256) if each.key == document["document_key"]), None)
    reading, path = ledger.documents.reading(sha256), home.archive.find(sha256)
    cropper = Cropper(path.read_bytes() if path else b"")
    title = ", ".join(filter(None, (document["name"], document["ico"], document["file_name"], document["filing"])))
    statements = attribute(source, reading).statements if source and reading else []
    for statement in (each for each in statements if each.header.ico == document["ico"]):
        for row in statement.rows:
            if columns := [column for column in Column if column in row.doubts or column in row.first_reading]:
                crop = cropper.png(row, columns)
                commands = {column: _command(statement, row, column, sha256) for column in columns}
                yield Case(title, statement.kind, row, base64.b64encode(crop).decode() if crop else None, commands)


def write_review(home: Home, selection: Selection, path: Path, language: str) -> int:
    """Returns how many rows there are to review."""
    with read_warehouse(home) as db:
        if selection.icos or selection.nace:
            selection.require_figures(db)
        query = f"""SELECT document_key, sha256, r.ico, file_name, filing, name, count(*) AS cases
            FROM statement_rows r JOIN ({selection.firms_sql}) USING (ico) JOIN documents USING (document_key, sha256)
            WHERE status IN ('suspect', 'repaired') GROUP BY ALL ORDER BY r.ico, document_key"""
        documents = records(db, query)
    with Ledger(home.ledger) as ledger:
        cases = list(islice((case for document in documents for case in _cases(home, ledger, document)), _MOST_CASES))
    say, total = Language(language), max(len(cases), sum(document["cases"] for document in documents))
    with whole_file(path) as draft:
        write_page("review.html", draft, say, title=say("Review"), cases=cases, total=total)
    return total
