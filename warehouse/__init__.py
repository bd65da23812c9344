"""Keeping and handing out: the archive, the ledger, the published DuckDB file, exports."""
