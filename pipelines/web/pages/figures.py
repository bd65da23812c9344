"""One figure, down to the crop of its page, and the original files."""

import re

from fastapi import APIRouter, HTTPException, Response
from fastapi.responses import FileResponse

from models.errors import InvalidValueError, RozvahaError
from models.sql import literal
from models.statement import Column
from pipelines.jobs.review import cases_of_rows
from pipelines.reports.explanation import Explanation, explain
from pipelines.reports.selection import Selection
from pipelines.settings.settings_file import load_catalogue
from pipelines.web.typed import typed_firm
from pipelines.web.visit import Visit, Visiting
from warehouse.database import Record, records

router = APIRouter()


@router.get("/firms/{ico}/{year}/{name:path}")
def figure(visit: Visiting, ico: str, year: str, name: str) -> Response:
    ico, home, asked_year = typed_firm(visit.say, ico), visit.home, visit.number("year", year) or 0
    with visit.warehouse() as db:
        visit.require_figures(db, Selection(icos=(ico,), years=frozenset({asked_year})))
        try:
            lines = list(explain(Explanation(db, home, ico, visit.say), load_catalogue(home), asked_year, name))
        except InvalidValueError as error:
            raise RozvahaError(visit.say("The firm has no figure “{}” for {}.", name, asked_year)) from error
    quoted = {at: (line.row, Column(line.origin.column)) for at, line in enumerate(lines) if line.row and line.origin}
    cases = dict(zip(quoted, cases_of_rows(home, quoted.values()), strict=True))
    whose, title = (next(line.text for line in lines if line.style == style) for style in ("title", "bold"))
    return visit.page("figure.html", title, ico=ico, whose=whose, lines=lines, cases=cases)


def archived(visit: Visit, sha256: str) -> Record:
    """The document, with the `path` of its original."""
    if re.fullmatch("[0-9a-f]{64}", sha256) and (path := visit.home.archive.find(sha256)):
        with visit.warehouse() as db:
            for document in records(db, f"FROM documents WHERE sha256 = {literal(sha256)} ORDER BY arrived LIMIT 1"):
                return document | {"path": path}
    raise HTTPException(404)


@router.get("/files/{sha256}")
def original(visit: Visiting, sha256: str) -> Response:
    """Only a PDF opens in the browser. XML or XHTML would run there as a page of the app, so the rest is saved."""
    document = archived(visit, sha256)
    is_pdf = document["path"].suffix == ".pdf"
    return FileResponse(
        document["path"],
        media_type="application/pdf" if is_pdf else "application/octet-stream",
        filename=document["file_name"],
        content_disposition_type="inline" if is_pdf else "attachment",
    )
