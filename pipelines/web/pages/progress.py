"""A job while it runs, and its outcome."""

from fastapi import APIRouter, HTTPException, Response

from pipelines.reports.selection import Selection
from pipelines.web.pages.adding import files_by_hash
from pipelines.web.pages.review import corrections
from pipelines.web.runs import Run
from pipelines.web.visit import Visit, Visiting, watch

router = APIRouter()


def _run(visit: Visit, key: str) -> Run:
    if key not in visit.site.runs.by_key:
        raise HTTPException(404)
    return visit.site.runs.by_key[key]


def _title(visit: Visit, run: Run) -> str:
    say = visit.say
    if "undo" in run.call.flags:
        return say("Taking a correction back")
    titles = {"ingest": say("Reading files"), "benchmark": say("Benchmark of IČO {}", run.ico)}
    return titles.get(run.call.command, say("Correcting an amount"))


@router.get("/runs/{key}")
def progress(visit: Visiting, key: str) -> Response:
    run = _run(visit, key)
    if run.is_running:
        return visit.page("running.html", _title(visit, run), run=run)
    files, made, has_figures = [], [], False
    if visit.has_warehouse:
        with visit.warehouse() as db:
            files = files_by_hash(db, run.hashes) if run.hashes else []
            made = corrections(db, run.ico) if run.call.command == "correct" else []
            has_figures = bool(run.ico and Selection(icos=(run.ico,)).with_figures(db))
    return visit.page("outcome.html", _title(visit, run), run=run, files=files, made=made, has_figures=has_figures)


@router.post("/runs/{key}/stop")
def stop(visit: Visiting, key: str) -> Response:
    run = _run(visit, key)
    run.stop()
    return watch(run)
