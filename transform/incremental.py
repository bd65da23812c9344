"""What must be computed again.

No indicator looks beyond the firm's NACE group, and no rank beyond its section and year. Those are rebuilt whole or
left alone. Changes are found by checksums of the inputs, not by keeping track of events, so none can be missed.
"""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

from duckdb import DuckDBPyConnection

from models.assumptions import Assumptions
from models.nace import sections_by_division
from models.sql import literal, literals

_NO_SECTOR = "-"

# `part` is the section and group, such as C162.
_FIRMS = f"""
CREATE OR REPLACE TEMP TABLE firms AS
SELECT *, coalesce(CASE nace[:2] {{}} END, nace, '{_NO_SECTOR}') AS section, concat(section, nace[:3]) AS part
FROM store.companies;
CREATE OR REPLACE TABLE analysis.members AS
SELECT ico, unnest(list_distinct([section, nace[:2], nace[:3], nace[:4]])) AS nace FROM firms WHERE nace IS NOT NULL;
"""

_INPUTS = """
SELECT section, part, count(*) AS size, sum(checksum) AS checksum FROM (
    SELECT ico, hash(set_id, reading_id, nace, staff_category, founded) AS checksum
    FROM store.figures JOIN (SELECT document_id, reading_id FROM store.documents) USING (document_id)
        JOIN firms USING (ico)
    UNION ALL SELECT ico, hash(c) FROM store.corrections c
) JOIN firms USING (ico) GROUP BY ALL
"""

_COMPARED = """
SELECT section, year::VARCHAR AS part, count(*) FILTER (is_firm) AS size, sum(checksum) AS checksum FROM (
    SELECT section, year, false AS is_firm, hash(ico, position, value * panel_rate, numerator, denominator) AS checksum
    FROM analysis.indicator_rows WHERE stands AND section IN ({0})
    UNION ALL
    SELECT section, year, true, hash(ico, nace, size_class, framework)
    FROM analysis.financials WHERE stands AND section IN ({0})
) GROUP BY ALL
"""

_CHECKSUMS = "(section VARCHAR, part VARCHAR, size BIGINT, checksum HUGEINT)"


class Change(NamedTuple):
    section: str
    part: str  # a NACE group or a year
    size: int  # how many statements or firms it has now


@cache
def _code() -> bytes:
    """So that an upgrade rebuilds everything."""
    folders = (Path(str(files(package))) for package in ("models", "transform"))
    paths = sorted(path for folder in folders for path in folder.rglob("*") if path.suffix in (".py", ".tsv"))
    return b"".join(path.read_bytes() for path in paths)


@contextmanager
def building(db: DuckDBPyConnection, assumptions: Assumptions, start_over: bool) -> Iterator[None]:
    """Keeps the last analysis only if it was finished, and by the same code, assumptions and exchange rates."""
    rates = db.execute("SELECT count(*), sum(hash(r)) FROM store.rates r").fetchall()
    recipe = hashlib.sha256(_code() + repr((assumptions, rates)).encode()).hexdigest()
    is_built = db.execute("FROM duckdb_tables() WHERE schema_name = 'analysis' AND table_name = 'recipe'").fetchall()
    if start_over or not is_built or db.execute("FROM analysis.recipe").fetchall() != [(recipe,)]:
        db.execute(f"""
            DROP SCHEMA IF EXISTS analysis CASCADE; CREATE SCHEMA analysis;
            CREATE TABLE analysis.input_checksums {_CHECKSUMS}; CREATE TABLE analysis.year_checksums {_CHECKSUMS}
        """)
    sections = sections_by_division(assumptions.nace_edition).items()
    db.execute(_FIRMS.format(" ".join(f"WHEN '{division}' THEN '{section}'" for division, section in sections)))
    db.execute("DROP TABLE IF EXISTS analysis.recipe")
    yield
    db.execute(f"CREATE TABLE analysis.recipe AS SELECT {literal(recipe)} AS recipe")


def _changed(db: DuckDBPyConnection, query: str, table: str, known: str = "true") -> list[Change]:
    db.execute(f"CREATE OR REPLACE TEMP TABLE checksums AS {query}")
    changed = db.execute(f"""
        SELECT section, part, coalesce(now.size, 0)
        FROM temp.checksums now FULL JOIN (FROM analysis.{table} WHERE {known}) before USING (section, part)
        WHERE now.checksum IS DISTINCT FROM before.checksum ORDER BY ALL""").fetchall()
    db.execute(f"DELETE FROM analysis.{table} WHERE {known}; INSERT INTO analysis.{table} FROM temp.checksums")
    return [Change(*each) for each in changed]


def changed_groups(db: DuckDBPyConnection) -> list[Change]:
    return _changed(db, _INPUTS, "input_checksums")


def changed_years(db: DuckDBPyConnection, rebuilt: list[Change]) -> list[Change]:
    """Of the sections with a group that was rebuilt, the years in which anything that is compared has changed."""
    listed = literals(["", *({change.section for change in rebuilt} - {_NO_SECTOR})])
    return _changed(db, _COMPARED.format(listed), "year_checksums", f"section IN ({listed})")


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


def replace_rows(db: DuckDBPyConnection, table: str, condition: str, query: str) -> None:
    """The query's rows take the place of those that meet the condition. The first query gives the table its columns."""
    db.execute(f"CREATE TABLE IF NOT EXISTS analysis.{table} AS FROM ({query}) LIMIT 0")
    db.execute(f"DELETE FROM analysis.{table} WHERE {condition}; INSERT INTO analysis.{table} {query}")
