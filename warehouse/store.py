"""The warehouse's `store` schema: the ledger's content as tables for the analysis to start from."""

import glob
import hashlib
from collections.abc import Iterable, Mapping
from pathlib import Path

import msgspec
from duckdb import DuckDBPyConnection

from models.items import ITEMS
from models.sql import literal
from warehouse.files import within_duckdbs_reach


def _columns(**by_type: str) -> dict[str, str]:
    return {name: sql_type for sql_type, names in by_type.items() for name in names.split()}


TABLES = {
    "companies": _columns(
        VARCHAR="ico name nace legal_form region staff_category nace_2008 nace_2025", DATE="founded dissolved"
    ),
    "listed_sectors": _columns(VARCHAR="nace"),
    "sectors": _columns(VARCHAR="nace name"),
    "filing_years": _columns(VARCHAR="ico", INTEGER="year"),
    "corrections": _columns(VARCHAR="ico name sha256 reason", INTEGER="year", DOUBLE="value", DATE="made"),
    "rates": _columns(VARCHAR="currency", DATE="day", DOUBLE="rate"),
    "documents": _columns(
        BIGINT="document_id reading_id",
        VARCHAR="sha256 ico filing source_url file_name outcome reason",
        DATE="arrived",
        INTEGER="serial row_count suspect_rows",
    ),
    "rows": _columns(
        BIGINT="document_id",
        INTEGER="position page unit",
        VARCHAR="ico statement line item label currency status marking form framework heading doubt first_reading",
        DATE="period_end",
        DOUBLE="current prior gross correction",
        BOOLEAN="is_known",
    ),
    "figures": _columns(
        BIGINT="document_id set_id",
        VARCHAR="ico statement basis currency framework",
        DATE="period_start period_end",
        INTEGER="year months unit",
        BOOLEAN="scanned start_is_printed is_interim",
        DOUBLE=" ".join(ITEMS),
    )
    | {"suspect": "VARCHAR[]", "given": "VARCHAR[]", "notes": "STRUCT(item VARCHAR, note VARCHAR)[]"},
}

# A warehouse of another layout is not migrated but loaded again from the ledger.
LAYOUT = hashlib.sha256(repr(TABLES).encode()).hexdigest()[:16]

_ENCODER = msgspec.json.Encoder(decimal_format="number")


def create_store(db: DuckDBPyConnection) -> None:
    db.execute("CREATE SCHEMA IF NOT EXISTS store")
    for table, columns in TABLES.items():
        db.execute(f"CREATE TABLE IF NOT EXISTS store.{table} ({', '.join(f'{n} {t}' for n, t in columns.items())})")


def append(db: DuckDBPyConnection, table: str, records: Iterable[Mapping[str, object]], scratch: Path) -> None:
    """Through a file of JSON lines, which DuckDB loads far faster than it binds parameters."""
    path = scratch / f"{table}.jsonl"
    path.write_bytes(_ENCODER.encode_lines(records))
    if path.stat().st_size:
        types = ", ".join(f"{literal(name)}: {literal(sql_type)}" for name, sql_type in TABLES[table].items())
        with within_duckdbs_reach(path) as reachable:
            # To DuckDB a path is a pattern, and a folder named like `ico=1` the value of a column.
            db.execute(f"""INSERT INTO store.{table} SELECT * FROM read_json({literal(glob.escape(str(reachable)))},
                format = 'newline_delimited', hive_partitioning = false, columns = {{{types}}})""")
    path.unlink()
