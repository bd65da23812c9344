"""Panels and ranks for every sector, from section down to class.

A firm has up to eight places for each indicator: at four levels, among all firms and in its size class. They are
stored side by side in one row, and the view turns them into a row each.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
from duckdb import DuckDBPyConnection

from models.sql import literal
from transform.benchmarks.comparison import (
    CELL,
    entries_sql,
    overall_sql,
    panel_sql,
    place_sql,
    same_firms_sql,
    zone_shares_sql,
)
from transform.benchmarks.rank_counts import count_places, stable_order
from transform.incremental import Change, in_batches, replace_rows

# A firm coded only 16 is in 16 and C, and not in 16.2.
_LEVELS = {"section": "section", "division": "nace[:2]", "nace_group": "nace[:3]", "class": "nace[:4]"}
_SLOTS = [(level, size) for level in _LEVELS for size in ("'all'", "size_class")]
_MOST_ROWS_AT_ONCE = 20_000  # firms' years

_FIRM_YEARS = "SELECT ico, year, m.nace FROM analysis.members m JOIN analysis.financials USING (ico) WHERE stands"

_PLACED = f"""CREATE TABLE IF NOT EXISTS analysis.placed (
    id BIGINT, ico VARCHAR, year INTEGER, {" VARCHAR, ".join(_LEVELS)} VARCHAR, size_class VARCHAR, ifrs BOOLEAN
)"""

# A firm counts in the years in which it existed, and in any for which it has figures, whatever the register says.
_COVERAGE = """
CREATE OR REPLACE TABLE analysis.coverage AS
WITH lives AS (
    SELECT ico, m.nace, coalesce(year(founded), 0) AS first_year, coalesce(year(dissolved), 9999) AS last_year
    FROM analysis.members m JOIN store.companies USING (ico)
), filed AS (
    SELECT ico, year FROM store.filing_years UNION SELECT ico, year FROM analysis.financials WHERE stands
), counted AS (
    SELECT nace, year, count(*) AS firms_with_filing, count(f.ico) AS firms_read,
        count(*) FILTER (f.income_basis IS NOT NULL OR f.sales IS NOT NULL) AS firms_with_income_statement,
        count(f.suspect_items) AS firms_doubtful,
        count(*) FILTER (year NOT BETWEEN first_year AND last_year) AS known_by_figures
    FROM filed JOIN lives USING (ico)
    LEFT JOIN (SELECT * EXCLUDE (nace) FROM analysis.financials WHERE stands) f USING (ico, year)
    WHERE year BETWEEN first_year AND last_year OR f.ico IS NOT NULL GROUP BY ALL
), existing AS (
    SELECT nace, year, sum(firms) AS firms
    FROM counted JOIN (SELECT nace, first_year, last_year, count(*) AS firms FROM lives GROUP BY ALL) USING (nace)
    WHERE year BETWEEN first_year AND last_year GROUP BY ALL
)
SELECT nace, year, (coalesce(firms, 0) + known_by_figures)::BIGINT AS firms_known,
    firms_with_filing, firms_read, firms_with_income_statement, firms_doubtful
FROM counted LEFT JOIN existing USING (nace, year) ORDER BY ALL
"""


def _numbered(condition: str) -> str:
    """Firms' years and their sectors as numbers, which sort and group quicker than text."""
    levels = [
        f"if(len(nace) >= {n}, {code}, NULL) AS {name}" for n, (name, code) in enumerate(_LEVELS.items(), start=1)
    ]
    cells = (
        f"(dense_rank() OVER (ORDER BY (year, {level}, {size})))::INT AS cell{n}"
        for n, (level, size) in enumerate(_SLOTS)
    )
    return f"""
    CREATE OR REPLACE TEMP TABLE compared AS
    SELECT (row_number() OVER (ORDER BY section, year, ico))::INT AS number, *, {", ".join(cells)}
    FROM (
        SELECT ico, year, nace, size_class, {", ".join(levels)}, framework LIKE '%ifrs' AS ifrs
        FROM analysis.financials WHERE stands AND {condition}
    );
    CREATE OR REPLACE TEMP TABLE cells AS
    SELECT number, position, value * panel_rate AS value, numerator, denominator, ifrs, COLUMNS('^cell')
    FROM (FROM analysis.indicator_rows WHERE {condition} AND (panel_rate IS NOT NULL OR numerator IS NOT NULL))
    JOIN compared USING (ico, year)"""


def _panel() -> str:
    panels = " UNION ALL ".join(
        f"""SELECT section, {level} AS nace, year, {size} AS size_class, p.* EXCLUDE (cell{n})
        FROM ({panel_sql("cells", f"cell{n}, position")}) p
        JOIN (SELECT DISTINCT ON (cell{n}) * FROM compared WHERE {level} IS NOT NULL
            AND {size} IS NOT NULL) USING (cell{n})"""
        for n, (level, size) in enumerate(_SLOTS)
    )
    return f"SELECT p.*, indicator FROM ({panels}) p JOIN analysis.catalogue USING (position) ORDER BY {CELL}, position"


def _count_places(db: DuckDBPyConnection) -> None:
    """Leaves the relation `counted`, with a row for each value in `cells`."""
    rows = db.execute("SELECT number, position, value FROM cells WHERE value IS NOT NULL ORDER BY position, value")
    columns: dict[str, Any] = dict(rows.fetchnumpy())
    cells = db.execute("SELECT COLUMNS('^cell') FROM compared ORDER BY number").fetchnumpy()
    for n, by_number in enumerate(cells.values()):
        places = count_places(np.asarray(by_number)[columns["number"] - 1], columns["position"], columns["value"])
        columns[f"lower{n}"], columns[f"up_to{n}"] = places
    by_firm = stable_order(columns["number"])  # so that a look at one firm skips most of the table
    db.register("counted", {name: column[by_firm] for name, column in columns.items()})


def _store_places(db: DuckDBPyConnection, condition: str) -> None:
    """A place names its firm and year by a number, as repeating their text took most of the time to write it."""
    db.execute(_PLACED)
    last = db.execute("SELECT coalesce(max(id), 0) FROM analysis.placed").fetchall()[0][0]
    identity = f"{last}::BIGINT + number AS id"
    of_those_firms = f"id IN (SELECT id FROM analysis.placed WHERE {condition})"
    replace_rows(db, "places", of_those_firms, f"SELECT {identity}, * EXCLUDE (number) FROM counted")
    firms = f"SELECT {identity}, ico, year, {', '.join(_LEVELS)}, size_class, ifrs FROM compared ORDER BY number"
    replace_rows(db, "placed", condition, firms)


def _rankings() -> str:
    places = " UNION ALL ".join(
        f"""SELECT ico, {level} AS nace, year, {size} AS size_class, position, value, ifrs,
            lower{slot} AS lower, up_to{slot} AS up_to FROM analysis.places JOIN analysis.placed USING (id)"""
        for slot, (level, size) in enumerate(_SLOTS)
    )
    return f"""SELECT ico, {CELL}, indicator, value, {place_sql()}, n, ifrs
        FROM ({places}) JOIN analysis.sector_panel USING ({CELL}, position)
        JOIN (SELECT position, better FROM analysis.catalogue) USING (position)"""


def build_sectors(db: DuckDBPyConnection, changed: list[Change], weights: Mapping[str, float]) -> None:
    """`changed` are sections' years."""
    for batch in in_batches(db, changed, _MOST_ROWS_AT_ONCE):
        years = (f"(section = {literal(change.section)} AND year = {change.part})" for change in batch)
        condition = f"({' OR '.join(years) or 'false'})"
        db.execute(_numbered(condition))
        replace_rows(db, "sector_panel", condition, _panel())
        _count_places(db)
        _store_places(db, condition)
    db.execute(_COVERAGE)
    entries = entries_sql(_FIRM_YEARS)
    views = {
        "rankings": _rankings(),
        "zone_shares": zone_shares_sql(entries),
        "overall": overall_sql(entries, weights),
        "same_firms": same_firms_sql(entries),
    }
    for name, query in views.items():
        db.execute(f"CREATE OR REPLACE VIEW analysis.{name} AS {query}")
