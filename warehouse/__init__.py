"""Keeping: the archive, the ledger, loading, and publishing the DuckDB file with its views."""
