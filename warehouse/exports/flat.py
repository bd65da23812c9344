"""Flat exports: each firm's indicators beside its place in the sector."""

import csv
from pathlib import Path

from duckdb import DuckDBPyConnection

from models.printed import plain
from models.sql import literal
from warehouse.files import whole_file
from warehouse.selection import Selection


def _long(selection: Selection) -> str:
    return f"""
    SELECT ico, f.name, nace, year, indicator, i.value, i.zone, r.percentile, r.rank, p.n,
        p.p25 AS sector_p25, p.median AS sector_median, p.p75 AS sector_p75, i.note
    FROM ({selection.firms_sql}) f JOIN indicators i USING (ico) JOIN indicator_catalogue c USING (indicator)
    LEFT JOIN (FROM rankings WHERE size_class = 'all') r USING (ico, nace, year, indicator)
    LEFT JOIN (FROM sector_panel WHERE size_class = 'all') p USING (nace, year, indicator)
    WHERE {selection.years_sql} ORDER BY ico, year, c.position
    """


def _cell(value: object) -> str:
    """A spreadsheet would run text that starts like a formula."""
    return f"'{value}" if isinstance(value, str) and value.lstrip().startswith(tuple("=+-@")) else plain(value)


def write_csv(db: DuckDBPyConnection, selection: Selection, path: Path) -> None:
    result = db.execute(_long(selection))
    with whole_file(path) as draft, draft.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(column[0] for column in result.description)
        while rows := result.fetchmany(10_000):
            writer.writerows(map(_cell, row) for row in rows)


def write_parquet(db: DuckDBPyConnection, selection: Selection, path: Path) -> None:
    with whole_file(path) as draft:
        db.execute(f"COPY ({_long(selection)}) TO {literal(str(draft))} (FORMAT parquet)")
