"""Panels, ranks and coverage for every sector, from section down to class."""

from collections.abc import Mapping

from duckdb import DuckDBPyConnection

from models.nace import SECTION_OF_DIVISION
from transform.comparison import (
    CELL,
    entries_sql,
    overall_sql,
    panel_sql,
    rankings_sql,
    same_firms_sql,
    zone_shares_sql,
)

_SECTIONS = " ".join(f"WHEN '{division}' THEN '{section}'" for division, section in SECTION_OF_DIVISION.items())

# A firm coded only 16 is in 16 and C, and not in 16.2.
_MEMBERS = f"""
CREATE OR REPLACE TABLE analysis.members AS
SELECT ico, unnest(list_distinct([CASE nace[:2] {_SECTIONS} END, nace[:2], nace[:3], nace[:4]])) AS nace
FROM store.companies WHERE nace IS NOT NULL
"""

_FIRM_YEARS = "SELECT ico, year, nace FROM analysis.members JOIN analysis.financials USING (ico) WHERE stands"

_COVERAGE = """
CREATE OR REPLACE TABLE analysis.coverage AS
WITH filed AS (
    SELECT ico, year FROM store.filing_years UNION SELECT ico, year FROM analysis.financials WHERE stands
), known AS (
    SELECT nace, count(*) AS firms_known FROM analysis.members GROUP BY nace
)
SELECT nace, year, firms_known, count(*) AS firms_with_filing, count(f.ico) AS firms_read,
    count(*) FILTER (f.income_basis IS NOT NULL OR f.sales IS NOT NULL) AS firms_with_income_statement,
    count(*) FILTER (len(f.suspects) > 0) AS firms_doubtful
FROM filed JOIN analysis.members USING (ico) JOIN known USING (nace)
LEFT JOIN (FROM analysis.financials WHERE stands) f USING (ico, year)
GROUP BY ALL ORDER BY ALL
"""


def build_sectors(db: DuckDBPyConnection, weights: Mapping[str, float]) -> None:
    db.execute(_MEMBERS)
    db.execute(_COVERAGE)
    entries = entries_sql(_FIRM_YEARS)
    tables = {
        "sector_panel": panel_sql(entries),
        "rankings": rankings_sql(entries),
        "zone_shares": zone_shares_sql(entries),
        "overall": overall_sql(entries, weights),
    }
    for name, query in tables.items():
        db.execute(f"CREATE OR REPLACE TABLE analysis.{name} AS {query} ORDER BY {CELL}")
    db.execute(f"CREATE OR REPLACE VIEW analysis.same_firms AS {same_firms_sql(entries)}")
