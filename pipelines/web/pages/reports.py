"""The reports on a firm, a sector and ticked firms, as pages and as files."""

import mimetypes
import re
import tempfile
from dataclasses import replace
from pathlib import Path

from duckdb import DuckDBPyConnection
from fastapi import APIRouter, Response
from fastapi.responses import RedirectResponse

from models.errors import InvalidValueError, RozvahaError
from models.size import THIN_BELOW
from pipelines.jobs.benchmark_export import write_benchmark_file
from pipelines.jobs.export import ENDINGS, make_report, write_export
from pipelines.reports.document import Block, Document, Ranking, Section
from pipelines.reports.flat import FlatOptions
from pipelines.reports.insolvency import all_about
from pipelines.reports.selection import Selection
from pipelines.web.pages.screener import screener
from pipelines.web.typed import typed_firm, typed_sector
from pipelines.web.visit import Visit, Visiting, address
from warehouse.database import records

router = APIRouter()

_YEARS_OF_AN_EARLIER_REPORT = 10
_BENCHMARK_FILE = "benchmark"


def _selection(visit: Visit, icos: list[str], nace: str) -> Selection:
    year = visit.asked_number("year")
    years = frozenset(range(year - _YEARS_OF_AN_EARLIER_REPORT + 1, year + 1)) if year else None
    firms = dict.fromkeys(typed_firm(visit.say, ico) for ico in icos)
    return Selection(typed_sector(visit.say, nace), tuple(firms), years)


def _asked_selection(visit: Visit) -> Selection:
    return _selection(visit, visit.request.query_params.getlist("ico"), visit.asked("nace"))


def _years(db: DuckDBPyConnection, selection: Selection) -> list[int]:
    query = f"SELECT DISTINCT year FROM financials SEMI JOIN ({selection.firms_sql}) USING (ico) ORDER BY year"
    return [each["year"] for each in records(db, query)]


def _page(visit: Visit, db: DuckDBPyConnection, selection: Selection, document: Document, **more: object) -> Response:
    def download(ending: str) -> str:
        asked = {"ico": selection.icos, "nace": selection.nace, "year": visit.asked("year")}
        return address("/download", **asked, format=ending, lang=visit.say.language)

    context = {"firm": None, "screener": None, "years": _years(db, selection)} | more
    return visit.page("app_report.html", document.title, 200, document=document, download=download, **context)


@router.get("/firms/{ico}")
def firm(visit: Visiting, ico: str) -> Response:
    selection = _selection(visit, [ico], visit.asked("nace"))
    insolvency: list[str] = []
    if visit.has_warehouse:
        with visit.warehouse() as db:
            if replace(selection, years=None).with_figures(db):
                visit.require_figures(db, selection)
                document = make_report(db, visit.home, selection, visit.say.language)
                return _page(visit, db, selection, document, firm=records(db, selection.firms_sql)[0])
            insolvency = all_about(db, selection.icos[0], visit.say)
    title = visit.say("There are no figures for IČO {}", selection.icos[0])
    return visit.page("no_figures.html", title, 404, ico=selection.icos[0], insolvency=insolvency)


def _ranks_all_firms(block: Block) -> bool:
    return isinstance(block, Section) and any(isinstance(each, Ranking) for each in block.blocks)


@router.get("/sectors/{nace}")
def sector(visit: Visiting, nace: str) -> Response:
    """The screener takes the place of the report's table of all firms."""
    selection = _selection(visit, [], nace)
    with visit.warehouse() as db:
        visit.require_figures(db, selection)
        document = make_report(db, visit.home, selection, visit.say.language)
        document = replace(document, blocks=[block for block in document.blocks if not _ranks_all_firms(block)])
        return _page(visit, db, selection, document, screener=screener(visit, db, selection.sector))


@router.get("/compare")
def compare(visit: Visiting) -> Response:
    selection = _asked_selection(visit)
    if not selection.icos:
        raise InvalidValueError(visit.say("Tick the firms to compare first."))
    if len(selection.icos) == 1:
        return RedirectResponse(address(f"/firms/{selection.icos[0]}", year=visit.asked("year")), 303)
    with visit.warehouse() as db:
        visit.require_figures(db, selection)
        return _page(visit, db, selection, make_report(db, visit.home, selection, visit.say.language))


def _write_benchmark_file(visit: Visit, selection: Selection, path: Path) -> None:
    say = visit.say
    try:
        write_benchmark_file(visit.home, selection, path, say.language, say.is_czech, None)
    except RozvahaError as error:
        needs = say("A benchmark file needs a sector with at least {} trading firms in one year.", THIN_BELOW)
        raise RozvahaError(needs) from error


@router.get("/download")
def download(visit: Visiting) -> Response:
    selection, wanted, say = _asked_selection(visit), visit.asked("format"), visit.say
    ending = ".csv" if wanted == _BENCHMARK_FILE else f".{wanted}"
    if ending not in ENDINGS or not (selection.icos or selection.nace):
        raise InvalidValueError(say("The address names no report or no format. Use a report's own links."))
    with visit.warehouse() as db:
        visit.require_figures(db, selection)
    whose = selection.icos[0] if len(selection.icos) == 1 else selection.nace or "peers"
    name = re.sub(r"[^A-Za-z0-9_-]", "_", f"rozvaha-{whose}") + f"-{wanted}" * (wanted == _BENCHMARK_FILE) + ending
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        if wanted == _BENCHMARK_FILE:
            _write_benchmark_file(visit, selection, path)
        else:
            write_export(
                visit.home, selection, path, say.language, FlatOptions(False, say.is_czech and wanted == "csv")
            )
        headers = {"Content-Disposition": f'attachment; filename="{name}"'}
        return Response(path.read_bytes(), 200, headers, mimetypes.guess_type(name)[0] or "application/octet-stream")
