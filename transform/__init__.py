"""Statements to analysis, set-based in DuckDB: from the `store` schema to the `analysis` schema."""
