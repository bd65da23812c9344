"""The first page: the search, and what the warehouse holds."""

from duckdb import DuckDBPyConnection
from fastapi import APIRouter, Response

from models.ico import has_valid_check_digit
from pipelines.reports.finding import find_firms
from pipelines.web.visit import Visiting
from warehouse.database import Record, records

router = APIRouter()

_MOST_FOUND = 50
_MOST_LISTED = 30  # a warehouse of so few firms shows them with no search

_HELD = """
SELECT count(DISTINCT ico) AS firms, min(year) AS first, max(year) AS last,
    (SELECT count(*) FROM documents) AS documents, (SELECT coalesce(sum(suspect_rows), 0) FROM documents) AS doubts
FROM financials
"""
_SECTORS = """
SELECT nace, sectors.name, firms
FROM (SELECT nace[:3] AS nace, count(*) AS firms FROM companies SEMI JOIN financials USING (ico) GROUP BY ALL)
LEFT JOIN sectors USING (nace) WHERE nace NOTNULL ORDER BY nace
"""
_FIRMS = """
SELECT ico, name, nace, year, verdict FROM companies JOIN verdicts USING (ico)
QUALIFY year = max(year) OVER (PARTITION BY ico) ORDER BY lower(strip_accents(name)), ico
"""


def _holdings(db: DuckDBPyConnection) -> Record | None:
    held = records(db, _HELD)[0]
    listed = records(db, _FIRMS) if held["firms"] <= _MOST_LISTED else []
    return held | {"sectors": records(db, _SECTORS), "listed": listed} if held["firms"] else None


@router.get("/")
def home(visit: Visiting) -> Response:
    text, found, held = visit.asked("q"), [], None
    if visit.has_warehouse:
        with visit.warehouse() as db:
            found = find_firms(db, text, _MOST_FOUND + 1) if text else []
            held = None if text else _holdings(db)
    if not text:
        return visit.page("home.html", visit.say("Find a firm"), held=held)
    digits = text.replace(" ", "").zfill(8)
    ico = digits if len(digits) == 8 and digits.isdecimal() and has_valid_check_digit(digits) else ""
    title = visit.say("Firms that match “{}”", text)
    return visit.page("found.html", title, firms=found[:_MOST_FOUND], has_more=len(found) > _MOST_FOUND, ico=ico)
