"""The app: its pages, its guard, and what it shows when something goes wrong."""

import sqlite3
from pathlib import Path

import duckdb
from fastapi import FastAPI, Request, Response
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from models.errors import BusyError, InvalidValueError, RozvahaError
from models.statement import RefusedError
from pipelines.progress import log
from pipelines.web.guard import guard
from pipelines.web.pages import adding, figures, home, news, progress, reports, review, screener
from pipelines.web.visit import Site, Visit


def _trouble(request: Request, error: Exception) -> Response:
    visit = Visit(request)
    say = visit.say
    if isinstance(error, BusyError):
        status, title = 409, say("Something else is writing")
        detail = say("Only one job changes the data at a time, so nothing was changed. Try again when it has ended.")
    elif isinstance(error, HTTPException) and error.status_code in (404, 405):
        status, title, detail = error.status_code, say("There is no such page"), ""
    elif isinstance(error, HTTPException | InvalidValueError | RefusedError):
        status, title, detail = 400, say("That cannot be done"), str(error)
    elif isinstance(error, RozvahaError):
        status, title, detail = 404, say("There is nothing to show"), str(error)
    else:
        log.warning(f"{request.url.path}: {error}")
        status, title, detail = 500, say("Reading or writing failed"), str(error)
    return visit.page("trouble.html", title, status, detail=detail)


def create_app(site: Site) -> FastAPI:
    app = FastAPI(openapi_url=None)  # its pages of documentation would load scripts from outside
    app.state.site = site
    app.middleware("http")(guard)
    for part in (home, reports, figures, screener, news, adding, progress, review):
        app.include_router(part.router)
    app.mount("/static", StaticFiles(directory=Path(__file__).with_name("static")))
    for fault in (RozvahaError, HTTPException, OSError, duckdb.Error, sqlite3.DatabaseError):
        app.add_exception_handler(fault, _trouble)
    return app
