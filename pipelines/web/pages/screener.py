"""Firms that meet a condition, sorted and paged on the server."""

import io
from dataclasses import dataclass
from math import ceil

from duckdb import DuckDBPyConnection
from fastapi import APIRouter, Response

from models.errors import InvalidValueError
from models.indicator import PANEL_CURRENCY
from models.items import ITEMS
from models.nace import format_nace
from pipelines.jobs.search import as_listing
from pipelines.reports.flat import write_rows
from pipelines.reports.language import Language
from pipelines.reports.screening import Screen, Screened, Shown, screen
from pipelines.settings.settings_file import load_catalogue
from pipelines.web.typed import typed_sector
from pipelines.web.visit import Visit, Visiting, address

router = APIRouter()

_ON_A_PAGE = 50
_ALWAYS_SHOWN = ("sales", "roa", "current_ratio", "debt_ratio")


@dataclass(frozen=True)
class Screener:
    request: Screen
    page: int
    found: Screened | None
    fault: str = ""  # in what was typed

    @property
    def pages(self) -> int:
        return ceil(self.found.matched / _ON_A_PAGE) if self.found else 0

    def label(self, column: Shown, say: Language) -> str:
        short = {"english": say.item_name(column.key)} if column.key in ITEMS else {}
        return say.label(vars(column) | short, PANEL_CURRENCY)

    def address(self, **changes: object) -> str:
        request = self.request
        year = self.found.year if self.found else request.year
        asked = {"nace": request.nace, "year": year, "where": request.where, "sort": request.sort}
        return address("/screen", **asked | changes)


def _request(visit: Visit, nace: str | None, skip: int = 0, most: int | None = None) -> Screen:
    where, sort = visit.asked("where"), visit.asked("sort") or "-sales"
    return Screen(where, nace, visit.asked_number("year"), sort, skip, most, _ALWAYS_SHOWN)


def screener(visit: Visit, db: DuckDBPyConnection, nace: str | None) -> Screener:
    page = visit.asked_number("page") or 1
    request = _request(visit, nace, (page - 1) * _ON_A_PAGE, _ON_A_PAGE)
    try:
        return Screener(request, page, screen(db, load_catalogue(visit.home), request))
    except InvalidValueError as fault:
        return Screener(request, page, None, str(fault))


def _as_csv(found: Screened, say: Language) -> Response:
    listing, text = as_listing(found), io.StringIO()
    write_rows(text, [listing.columns, *listing.rows], czech_excel=say.is_czech)
    headers = {"Content-Disposition": 'attachment; filename="rozvaha-screen.csv"'}
    return Response(text.getvalue().encode("utf-8-sig"), 200, headers, "text/csv")


@router.get("/screen")
def screen_page(visit: Visiting) -> Response:
    say = visit.say
    try:
        nace = typed_sector(say, visit.asked("nace"))
    except InvalidValueError as fault:  # beside the form, which keeps the condition
        refused = Screener(_request(visit, None), 1, None, str(fault))
        return visit.page("screen.html", say("Screen firms"), 400, screener=refused)
    with visit.warehouse() as db:
        if visit.asked("format") == "csv":
            return _as_csv(screen(db, load_catalogue(visit.home), _request(visit, nace)), say)
        screened = screener(visit, db, nace)
    title = say("Screen sector {}", format_nace(nace)) if nace else say("Screen firms")
    return visit.page("screen.html", title, 400 if screened.fault else 200, screener=screened)


@router.get("/names")
def names(visit: Visiting) -> Response:
    say = visit.say
    indicators = {each.name: say.of(vars(each)) for each in load_catalogue(visit.home).indicators}
    groups = {say("Indicators"): indicators, say("Items of the statements"): {item: say.item(item) for item in ITEMS}}
    return visit.page("names.html", say("All the names that a condition can use"), groups=groups)
