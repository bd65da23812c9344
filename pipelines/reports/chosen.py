"""The temporary tables that every kind of export reads, whether it compares within a sector or a peer group.

They are chosen_firms, chosen_panel, chosen_overall, chosen_zones and chosen_values.
"""

from duckdb import DuckDBPyConnection

from models.sql import literal, literals
from pipelines.reports.selection import Selection


def create_chosen_tables(db: DuckDBPyConnection, selection: Selection, peer_tables: str | None) -> None:
    if peer_tables:  # there the group's name stands in the column of the sector
        firms = f"SELECT ico, name, {literal(selection.group or '')} AS nace FROM ({selection.firms_sql})"
        prefix, panel = f"{peer_tables}_", f"{peer_tables}_panel"
    else:
        firms, prefix, panel = selection.firms_sql, "analysis.", "analysis.sector_panel"
    db.execute(f"CREATE OR REPLACE TEMP TABLE chosen_firms AS {firms}")
    sectors = [nace for (nace,) in db.execute("SELECT DISTINCT nace FROM chosen_firms").fetchall() if nace]
    compared = f"nace IN ({literals(['', *sectors])}) AND size_class = 'all' AND {selection.years_sql}"
    db.execute(f"""
        CREATE OR REPLACE TEMP TABLE chosen_panel AS SELECT * EXCLUDE (size_class) FROM {panel} WHERE {compared};
        CREATE OR REPLACE TEMP VIEW chosen_overall AS FROM {prefix}overall WHERE {compared};
        CREATE OR REPLACE TEMP VIEW chosen_zones AS FROM {prefix}zone_shares WHERE {compared};
        CREATE OR REPLACE TEMP TABLE chosen_values AS
        SELECT ico, name, nace, year, indicator, value, zone, note, in_panel, percentile, rank, p.n, p25, median, p75,
            currency
        FROM chosen_firms JOIN indicators USING (ico)
        JOIN (SELECT ico, year, currency FROM financials) USING (ico, year)
        LEFT JOIN (SELECT ico, nace, year, indicator, percentile, rank FROM {prefix}rankings WHERE {compared})
            USING (ico, nace, year, indicator)
        LEFT JOIN chosen_panel p USING (nace, year, indicator)
        WHERE {selection.years_sql}
    """)
