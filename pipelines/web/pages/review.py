"""Checking doubtful rows against their pages, correcting them, and taking a correction back."""

from math import ceil

from duckdb import DuckDBPyConnection
from fastapi import APIRouter, Response

from models.errors import InvalidValueError
from models.sql import literal
from pipelines.jobs.review import Case, doubtful_cases
from pipelines.reports.selection import Selection
from pipelines.web.forms import Sent, typed
from pipelines.web.runs import Call
from pipelines.web.typed import require_amount, typed_firm
from pipelines.web.visit import Visiting, watch
from warehouse.database import Record, records

router = APIRouter()

_ON_A_PAGE = 25
_MOST_CORRECTIONS = 100

# `doubts` are the rows still in doubt in the corrected statement; an item's correction has no sums to hold.
_CORRECTIONS = """
SELECT corrections.*, companies.name AS firm,
    (SELECT any_value(file_name) FROM documents WHERE documents.sha256 = corrections.sha256) AS file_name,
    CASE WHEN contains(corrections.name, ':') THEN (
        SELECT count(*) FROM statement_rows printed
        WHERE printed.sha256 = corrections.sha256 AND printed.ico = corrections.ico AND status = 'suspect'
            AND statement = split_part(corrections.name, ':', 1)
    ) END AS doubts
FROM corrections LEFT JOIN companies USING (ico) WHERE {whose}
ORDER BY made DESC, ico, year, corrections.name LIMIT {most}
"""


def corrections(db: DuckDBPyConnection, ico: str) -> list[Record]:
    return records(db, _CORRECTIONS.format(whose=f"ico = {literal(ico)}" if ico else "true", most=_MOST_CORRECTIONS))


@router.get("/review")
def review(visit: Visiting) -> Response:
    ico, page = visit.asked("ico") and typed_firm(visit.say, visit.asked("ico")), visit.asked_number("page") or 1
    cases, total, made = list[Case](), 0, []
    if visit.has_warehouse:
        with visit.warehouse() as db:
            selection = Selection(icos=(ico,) if ico else ())
            if not ico or selection.with_figures(db):
                cases, total = doubtful_cases(db, visit.home, selection, (page - 1) * _ON_A_PAGE, _ON_A_PAGE)
            made = corrections(db, ico)
    paging = {"page": page, "pages": ceil(total / _ON_A_PAGE)}
    return visit.page("app_review.html", visit.say("Review"), 200, cases=cases, total=total, made=made, **paging)


@router.post("/review/correct")
def correct(visit: Visiting, form: Sent) -> Response:
    ico, year, name, value = (typed(form, field) for field in ("ico", "year", "name", "value"))
    if not value or not typed(form, "reason"):
        raise InvalidValueError(visit.say("Give the right amount and a reason."))
    require_amount(visit.say, value)
    options = {field: typed(form, field) for field in ("document", "reason")}
    return watch(visit.site.runs.start(Call("correct", options, [ico, year, name, value]), typed_firm(visit.say, ico)))


@router.post("/review/undo")
def undo(visit: Visiting, form: Sent) -> Response:
    ico, year, name, document = (typed(form, field) for field in ("ico", "year", "name", "document"))
    if not ico:
        return watch(visit.site.runs.start(Call("set-aside", {}, [document], ["undo"])))
    call = Call("correct", {"document": document}, [ico, year, name], ["undo"])
    return watch(visit.site.runs.start(call, typed_firm(visit.say, ico)))
