"""A sector's firms in the order of their return on assets."""

from duckdb import DuckDBPyConnection

from models.sql import literal
from pipelines.reports.terminal.printing import UNKNOWN, amount, percent, print_line, print_table


def show_ranking(db: DuckDBPyConnection, sector: str, year: int) -> None:
    firms = db.execute(f"""
        WITH ranked AS (FROM rankings WHERE nace = {literal(sector)} AND year = {year} AND size_class = 'all')
        SELECT roa.rank, name, f.size_class, roa.value, roa.percentile, debt.value, in05.value, in05.zone
        FROM sector_members m JOIN companies USING (ico) JOIN financials f USING (ico)
        LEFT JOIN (FROM ranked WHERE indicator = 'roa') roa USING (ico)
        LEFT JOIN (FROM ranked WHERE indicator = 'debt_ratio') debt USING (ico)
        LEFT JOIN (FROM indicators WHERE indicator = 'in05' AND year = {year}) in05 USING (ico)
        WHERE m.nace = {literal(sector)} AND f.year = {year} ORDER BY roa.rank, name
    """).fetchall()
    rows = (
        [amount(rank), name, size, percent(roa), amount(percentile), percent(debt), amount(in05, 2), zone or ""]
        for rank, name, size, roa, percentile, debt, in05, zone in firms
    )
    print_table(["rank", "firm", "size", "ROA", "pctl", "debt", "IN05", "zone"], rows, numeric=(0, 3, 4, 5, 6))
    print_line(f"  {UNKNOWN} unknown, as where a firm files no profit and loss statement", "dim")
