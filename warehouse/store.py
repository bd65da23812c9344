"""Creating and filling the tables of the schema `store`."""

import glob
import hashlib
from collections.abc import Iterable, Mapping
from pathlib import Path

import msgspec
from duckdb import DuckDBPyConnection

from models.sql import literal
from models.tables.store import LOADED
from models.tables.table import Table, column_list
from models.tables.views import VIEWS
from warehouse.files import within_duckdbs_reach

_SHAPES = [*(table.definition for table in LOADED), *(f"{view.name} ({column_list(view.columns)})" for view in VIEWS)]

# A warehouse of another layout is not migrated but loaded again from the ledger.
LAYOUT = hashlib.sha256(" ".join(_SHAPES).encode()).hexdigest()[:16]

_ENCODER = msgspec.json.Encoder(decimal_format="number")


def create_store(db: DuckDBPyConnection) -> None:
    db.execute("CREATE SCHEMA IF NOT EXISTS store")
    for table in LOADED:
        db.execute(f"CREATE TABLE IF NOT EXISTS {table.definition}")


def append(db: DuckDBPyConnection, table: Table, records: Iterable[Mapping[str, object]], scratch: Path) -> None:
    """Through a file of JSON lines, which DuckDB loads far faster than it binds parameters."""
    path = scratch / f"{table}.jsonl"
    path.write_bytes(_ENCODER.encode_lines(records))
    if path.stat().st_size:
        types = ", ".join(f"{literal(column.name)}: {literal(column.type)}" for column in table.columns)
        with within_duckdbs_reach(path) as reachable:
            # To DuckDB a path is a pattern, and a folder named like `ico=1` the value of a column.
            db.execute(f"""INSERT INTO {table} SELECT * FROM read_json({literal(glob.escape(str(reachable)))},
                format = 'newline_delimited', hive_partitioning = false, columns = {{{types}}})""")
    path.unlink()
