"""What must be computed again. No statistic reaches beyond a NACE section, so sections are rebuilt whole or left alone.

Changes are found by checksums of the inputs, not by keeping track of events, so none can be missed.
"""

import hashlib
from functools import cache
from importlib.resources import files
from pathlib import Path

from duckdb import DuckDBPyConnection

from models.assumptions import Assumptions
from models.nace import sections_by_division
from models.sql import literal, literals

NO_SECTION = "-"

_FIRMS = f"""
CREATE OR REPLACE TEMP TABLE firms AS
SELECT *, coalesce(CASE nace[:2] {{}} END, nace, '{NO_SECTION}') AS section FROM store.companies;
CREATE OR REPLACE TABLE analysis.members AS
SELECT ico, unnest(list_distinct([section, nace[:2], nace[:3], nace[:4]])) AS nace FROM firms WHERE nace IS NOT NULL;
"""

_INPUTS = """
SELECT section, 0 AS year, count(*) AS firms, sum(checksum) AS checksum FROM (
    SELECT ico, hash(set_id, reading_id, nace, staff_category, founded) AS checksum
    FROM store.figures JOIN (SELECT document_id, reading_id FROM store.documents) USING (document_id)
        JOIN firms USING (ico)
    UNION ALL SELECT ico, hash(c) FROM store.corrections c
) JOIN firms USING (ico) GROUP BY section
"""

_COMPARED = """
SELECT section, year, count(DISTINCT ico) AS firms, sum(checksum) AS checksum FROM (
    SELECT section, ico, year, hash(ico, position, value * panel_rate, numerator, denominator) AS checksum
    FROM analysis.indicator_rows WHERE stands AND section IN ({0})
    UNION ALL
    SELECT section, ico, year, hash(ico, nace, size_class, framework) FROM analysis.financials WHERE stands
        AND section IN ({0})
) GROUP BY ALL
"""


@cache
def _code() -> bytes:
    """So that an upgrade rebuilds everything."""
    folders = (Path(str(files(package))) for package in ("models", "transform"))
    paths = sorted(path for folder in folders for path in folder.rglob("*") if path.suffix in (".py", ".tsv"))
    return b"".join(path.read_bytes() for path in paths)


def start_over_if_needed(db: DuckDBPyConnection, assumptions: Assumptions, anyway: bool) -> None:
    rates = db.execute("SELECT count(*), sum(hash(r)) FROM store.rates r").fetchall()
    recipe = hashlib.sha256(_code() + repr((assumptions, rates)).encode()).hexdigest()
    is_built = db.execute("FROM duckdb_tables() WHERE schema_name = 'analysis' AND table_name = 'recipe'").fetchall()
    if anyway or not is_built or db.execute("FROM analysis.recipe").fetchall() != [(recipe,)]:
        db.execute(f"""
            DROP SCHEMA IF EXISTS analysis CASCADE; CREATE SCHEMA analysis;
            CREATE TABLE analysis.recipe AS SELECT {literal(recipe)} AS recipe;
            CREATE TABLE analysis.checksums (section VARCHAR, year INTEGER, firms BIGINT, checksum HUGEINT);
        """)
    sections = sections_by_division(assumptions.nace_edition).items()
    db.execute(_FIRMS.format(" ".join(f"WHEN '{division}' THEN '{section}'" for division, section in sections)))


def _changed(db: DuckDBPyConnection, query: str, known: str) -> list[tuple[str, int, int]]:
    db.execute(f"CREATE OR REPLACE TEMP TABLE checksums AS {query}")
    changed = db.execute(f"""
        SELECT section, year, coalesce(now.firms, 0)
        FROM temp.checksums now FULL JOIN (FROM analysis.checksums WHERE {known}) before USING (section, year)
        WHERE now.checksum IS DISTINCT FROM before.checksum ORDER BY ALL""").fetchall()
    db.execute(f"DELETE FROM analysis.checksums WHERE {known}; INSERT INTO analysis.checksums FROM temp.checksums")
    return changed


def changed_sections(db: DuckDBPyConnection) -> dict[str, int]:
    """With the number of statements that each has now."""
    return {section: size for section, _, size in _changed(db, _INPUTS, "year = 0")}


def changed_years(db: DuckDBPyConnection, sections: list[str]) -> list[tuple[str, int, int]]:
    """Of the sections just rebuilt, the years in which anything that is compared has changed."""
    listed = literals(["", *(section for section in sections if section != NO_SECTION)])
    return _changed(db, _COMPARED.format(listed), f"year > 0 AND section IN ({listed})")
