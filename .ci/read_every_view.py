"""Reads each public view of a warehouse, with whichever DuckDB is installed. The client runs a view's SQL itself."""

import sys

import duckdb

with duckdb.connect(sys.argv[1], read_only=True) as db:
    views = db.execute("SELECT view_name FROM duckdb_views() WHERE schema_name = 'main' AND NOT internal").fetchall()
    rows = sum(len(db.execute(f"FROM {view}").fetchall()) for (view,) in views)
print(f"DuckDB {duckdb.__version__} read {rows:,} rows from {len(views)} views.")
