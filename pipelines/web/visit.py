"""What every page is given: the data, the visitor's language, and the way to draw itself."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Annotated
from urllib.parse import quote, urlencode

from duckdb import DuckDBPyConnection
from fastapi import Depends, Request
from fastapi.responses import HTMLResponse, RedirectResponse

from models.errors import InvalidValueError, RozvahaError
from models.nace import format_nace
from pipelines.reports.document import About
from pipelines.reports.html import charts, tables
from pipelines.reports.html.page import templates
from pipelines.reports.language import Language
from pipelines.reports.selection import Selection
from pipelines.reports.terminal.printing import year_span
from pipelines.web.runs import Run, Runs
from warehouse.database import is_of_an_older_release, read_warehouse
from warehouse.home import Home
from warehouse.kept_drafts import newest_warehouse

_LANGUAGES = ("cs", "en")
_LANGUAGE_COOKIE = "rozvaha_language"
_A_YEAR_IN_SECONDS = 365 * 24 * 3600


@dataclass(frozen=True)
class Site:
    home: Home
    stand_in: Home  # with today's views, where the folder's warehouse was built by an older release
    runs: Runs
    language: str | None  # None leaves it to the browser
    ignores_robots: bool


def address(path: str, /, **query: object) -> str:
    given = {name: value for name, value in query.items() if value}
    return f"{quote(path)}?{urlencode(given, doseq=True)}" if given else quote(path)


def address_of(about: About) -> str:
    return address(f"/firms/{about.ico}/{about.year}/{about.name}" if about.name else f"/firms/{about.ico}")


class Visit:
    def __init__(self, request: Request) -> None:
        self.request = request
        self.site: Site = request.app.state.site
        of_the_browser = "cs" if request.headers.get("accept-language", "").startswith(("cs", "sk")) else "en"
        wishes = (self.asked("lang"), request.cookies.get(_LANGUAGE_COOKIE), self.site.language, of_the_browser)
        self.say = Language(next(each for each in wishes if each in _LANGUAGES))

    def asked(self, name: str) -> str:
        return self.request.query_params.get(name, "").strip()

    def asked_number(self, name: str) -> int | None:
        return self.number(name, self.asked(name))

    def number(self, name: str, typed: str) -> int | None:
        if typed and not re.fullmatch("[1-9][0-9]{0,5}", typed):
            raise InvalidValueError(self.say("“{}” in the address is not a whole number above zero.", name))
        return int(typed) if typed else None

    @property
    def has_warehouse(self) -> bool:
        return newest_warehouse(self.site.home).exists()

    @property
    def home(self) -> Home:
        site = self.site
        return site.stand_in if site.stand_in != site.home and is_of_an_older_release(site.home) else site.home

    @contextmanager
    def warehouse(self) -> Iterator[DuckDBPyConnection]:
        """Opened for each request, so that new data show at once and no open file blocks a publish."""
        if not self.has_warehouse:
            raise RozvahaError(self.say("There are no figures yet."))
        with read_warehouse(self.home) as db:
            yield db

    def require_figures(self, db: DuckDBPyConnection, selection: Selection) -> None:
        say, found = self.say, selection.with_figures(db)
        missing = ", ".join(ico for ico in selection.icos if ico not in found)
        if found and not missing:
            return
        sector = format_nace(selection.sector) if selection.sector else ""
        what = (
            say("There are no figures for IČO {}", missing)
            if missing
            else say("There are no figures for sector {}", sector)
        )
        raise RozvahaError(f"{what} ({year_span(sorted(selection.years))})." if selection.years else f"{what}.")

    def here(self, **changes: object) -> str:
        """This page's address, with a part of its query changed."""
        query = self.request.query_params
        path = self.request.scope["path"] if self.request.method == "GET" else "/"
        return address("/" + path.lstrip("/"), **{name: query.getlist(name) for name in query} | changes)

    def page(self, template: str, title: str, status: int = 200, **context: object) -> HTMLResponse:
        tools = {"address": address, "address_of": address_of, "format_nace": format_nace}
        drawn = templates("pipelines.web").get_template(template)
        html = drawn.render(_=self.say, visit=self, title=title, charts=charts, tables=tables, **tools, **context)
        response = HTMLResponse(html, status)
        if self.asked("lang") in _LANGUAGES:
            response.set_cookie(_LANGUAGE_COOKIE, self.asked("lang"), _A_YEAR_IN_SECONDS, httponly=True)
        return response


def watch(run: Run) -> RedirectResponse:
    return RedirectResponse(f"/runs/{run.key}", 303)


Visiting = Annotated[Visit, Depends(Visit)]
