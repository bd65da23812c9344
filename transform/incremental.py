"""What must be computed again.

No indicator looks beyond the firm's NACE group, and no rank beyond its section and year. Those are rebuilt whole or
left alone. Changes are found by checksums of the inputs, not by keeping track of events, so none can be missed.
"""

import hashlib
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

from duckdb import DuckDBPyConnection

from models.assumptions import Assumptions
from models.nace import sections_by_division
from models.sql import literal, literals
from models.tables.benchmarks import SECTOR_MEMBERS
from models.tables.firms import FINANCIALS
from models.tables.samples import SAMPLE_MEMBERS, SAMPLES
from models.tables.store import COMPANIES, CORRECTIONS, DOCUMENTS, FIGURES, INSOLVENCY_CHECKS, RATES, SAMPLE_FRAMES
from models.tables.table import Table
from transform.own_tables import INDICATOR_ROWS, INPUT_CHECKSUMS, RECIPE, WORK_FIRMS, YEAR_CHECKSUMS
from transform.sql import replace_rows
from transform.steps import step

_NO_SECTOR = "-"
_CHECKSUM_COLUMNS = "(section VARCHAR, part VARCHAR, size BIGINT, checksum HUGEINT)"

_MEMBERS = """
SELECT ico, unnest(list_distinct([section, nace[:2], nace[:3], nace[:4]])) AS nace
FROM work_firms WHERE nace IS NOT NULL
"""

_INPUTS = """
WITH inputs AS (
    SELECT ico, hash(set_id, reading_id, nace, staff_category, founded) AS checksum
    FROM store.figures
    JOIN (SELECT document_id, reading_id FROM store.documents) USING (document_id)
    JOIN work_firms USING (ico)
    UNION ALL
    SELECT ico, hash(correction) FROM store.corrections correction
    UNION ALL
    SELECT ico, hash(listed) FROM store.sample_frames listed
    UNION ALL
    SELECT ico, hash(ico, status) FROM store.insolvency_checks WHERE status = 'declared'
)
SELECT section, part, count(*) AS size, sum(checksum) AS checksum FROM inputs JOIN work_firms USING (ico) GROUP BY ALL
"""

_COMPARED = """
WITH compared AS (
    SELECT section, year, false AS is_firm, hash(ico, position, value * panel_rate, numerator, denominator) AS checksum
    FROM analysis.indicator_rows WHERE stands AND {in_sections}
    UNION ALL
    SELECT section, year, true, hash(ico, nace, size_class, framework)
    FROM analysis.financials WHERE stands AND {in_sections}
    UNION ALL
    SELECT section, year, false, hash(member, sample)
    FROM analysis.sample_members member JOIN analysis.samples sample USING (nace, year) WHERE {in_sections}
)
SELECT section, year::VARCHAR AS part, count(*) FILTER (is_firm) AS size, sum(checksum) AS checksum
FROM compared GROUP BY ALL
"""


class Change(NamedTuple):
    section: str
    part: str  # a NACE group or a year
    size: int  # how many statements or firms it has now


@cache
def _code() -> bytes:
    """So that an upgrade rebuilds everything."""
    folders = (Path(str(files(package))) for package in ("models", "transform"))
    paths = sorted(path for folder in folders for path in folder.rglob("*") if path.suffix in (".py", ".sql", ".tsv"))
    return b"".join(path.read_bytes() for path in paths)


def _last_recipe(db: DuckDBPyConnection) -> str | None:
    if not db.execute("FROM duckdb_tables() WHERE schema_name = 'analysis' AND table_name = 'recipe'").fetchall():
        return None
    return str(db.execute("FROM analysis.recipe").fetchall()[0][0])


@step(reads=[COMPANIES, RATES], writes=[RECIPE, INPUT_CHECKSUMS, YEAR_CHECKSUMS, WORK_FIRMS, SECTOR_MEMBERS])
def start_build(db: DuckDBPyConnection, assumptions: Assumptions, start_over: bool) -> tuple[str, bool]:
    """Keeps the last analysis only if it was finished, and by the same recipe: code, assumptions and exchange rates.

    Returns the recipe, and whether it starts from nothing.
    """
    rates = db.execute("SELECT count(*), sum(hash(r)) FROM store.rates r").fetchall()
    recipe = hashlib.sha256(_code() + repr((assumptions, rates)).encode()).hexdigest()
    is_new = start_over or _last_recipe(db) != recipe
    if is_new:
        db.execute(f"""
            DROP SCHEMA IF EXISTS analysis CASCADE;
            CREATE SCHEMA analysis;
            CREATE TABLE analysis.input_checksums {_CHECKSUM_COLUMNS};
            CREATE TABLE analysis.year_checksums {_CHECKSUM_COLUMNS}""")
    db.execute("DROP TABLE IF EXISTS analysis.recipe")
    sections = sections_by_division(assumptions.nace_edition).items()
    cases = " ".join(f"WHEN '{division}' THEN '{section}'" for division, section in sections)
    db.execute(f"""
        CREATE OR REPLACE TEMP TABLE work_firms AS
        SELECT *, coalesce(CASE nace[:2] {cases} END, nace, '{_NO_SECTOR}') AS section,
            concat(section, nace[:3]) AS part
        FROM store.companies""")
    db.execute("DROP TABLE IF EXISTS analysis.members")
    replace_rows(db, SECTOR_MEMBERS, _MEMBERS)
    return recipe, is_new


@step(reads=[], writes=[RECIPE])
def finish_build(db: DuckDBPyConnection, recipe: str) -> None:
    db.execute(f"CREATE TABLE analysis.recipe AS SELECT {literal(recipe)} AS recipe")


def _changed(db: DuckDBPyConnection, query: str, checksums: Table, where: str = "true") -> list[Change]:
    db.execute(f"CREATE OR REPLACE TEMP TABLE scratch_checksums AS {query}")
    changed = db.execute(f"""
        SELECT section, part, coalesce(now.size, 0)
        FROM scratch_checksums now FULL JOIN (FROM {checksums} WHERE {where}) before USING (section, part)
        WHERE now.checksum IS DISTINCT FROM before.checksum ORDER BY ALL""").fetchall()
    db.execute(f"DELETE FROM {checksums} WHERE {where}; INSERT INTO {checksums} FROM scratch_checksums")
    return [Change(*each) for each in changed]


@step(reads=[FIGURES, DOCUMENTS, CORRECTIONS, SAMPLE_FRAMES, INSOLVENCY_CHECKS, WORK_FIRMS], writes=[INPUT_CHECKSUMS])
def changed_groups(db: DuckDBPyConnection) -> list[Change]:
    return _changed(db, _INPUTS, INPUT_CHECKSUMS)


@step(reads=[INDICATOR_ROWS, FINANCIALS, SAMPLES, SAMPLE_MEMBERS], writes=[YEAR_CHECKSUMS])
def changed_years(db: DuckDBPyConnection, rebuilt: list[Change]) -> list[Change]:
    """Of the sections with a group that was rebuilt, the years in which anything that is compared has changed."""
    sections = {change.section for change in rebuilt} - {_NO_SECTOR}
    in_sections = f"section IN ({literals(['', *sections])})"
    return _changed(db, _COMPARED.format(in_sections=in_sections), YEAR_CHECKSUMS, in_sections)


def in_years_sql(changed: list[Change]) -> str:
    years = [f"(section = {literal(change.section)} AND year = {change.part})" for change in changed]
    return f"({' OR '.join(years) or 'false'})"


def in_batches(db: DuckDBPyConnection, changes: list[Change], largest: int) -> Iterator[list[Change]]:
    """At least one, so that an empty warehouse gets its tables. Memory holds only one batch at a time."""
    batch: list[Change] = []
    for change in changes:
        if batch and sum(each.size for each in batch) + change.size > largest:
            yield batch
            db.execute("COMMIT; BEGIN")  # DuckDB keeps much of an open transaction in memory
            batch = []
        batch.append(change)
    yield batch
