"""The temporary tables that every kind of export reads, whether it compares within a sector or a peer group.

They are chosen_firms, chosen_panel, chosen_overall, chosen_zones and chosen_values.
"""

from typing import NamedTuple

from duckdb import DuckDBPyConnection

from models.sql import literal, literals
from pipelines.reports.selection import Selection


class _Comparison(NamedTuple):
    """The views that hold one kind of comparison."""

    panel: str
    rankings: str
    overall: str
    zones: str


_IN_SECTORS = _Comparison("sector_panel", "rankings", "overall_rankings", "zone_shares")
_IN_PEER_GROUPS = _Comparison("peer_panel", "peer_rankings", "peer_overall_rankings", "peer_zone_shares")


def create_chosen_tables(db: DuckDBPyConnection, selection: Selection, peer_group: str | None) -> None:
    """A peer group's name stands in the column of the sector, `nace`."""
    if peer_group is None:
        db.execute(f"CREATE OR REPLACE TEMP TABLE chosen_firms AS {selection.firms_sql}")
        sectors = [nace for (nace,) in db.execute("SELECT DISTINCT nace FROM chosen_firms").fetchall() if nace]
        views, columns = _IN_SECTORS, "* EXCLUDE (size_class)"
        compared = f"nace IN ({literals(['', *sectors])}) AND size_class = 'all'"
    else:
        firms = f"SELECT ico, name, {literal(peer_group)} AS nace FROM ({selection.firms_sql})"
        db.execute(f"CREATE OR REPLACE TEMP TABLE chosen_firms AS {firms}")
        views, columns = _IN_PEER_GROUPS, "* RENAME (peer_group AS nace)"
        compared = f"peer_group = {literal(peer_group)}"
    panel, rankings, overall, zones = (
        f"SELECT {columns} FROM {view} WHERE {compared} AND {selection.years_sql}" for view in views
    )
    db.execute(f"""
        CREATE OR REPLACE TEMP TABLE chosen_panel AS {panel};
        CREATE OR REPLACE TEMP VIEW chosen_overall AS {overall};
        CREATE OR REPLACE TEMP VIEW chosen_zones AS {zones};
        CREATE OR REPLACE TEMP TABLE chosen_values AS
        SELECT ico, name, nace, year, indicator, value, zone, note, note_codes, in_panel, percentile, rank, panel.n,
            p25, median, p75, currency
        FROM chosen_firms
        JOIN indicators USING (ico)
        JOIN (SELECT ico, year, currency FROM financials) USING (ico, year)
        LEFT JOIN (SELECT ico, nace, year, indicator, percentile, rank FROM ({rankings}))
            USING (ico, nace, year, indicator)
        LEFT JOIN chosen_panel panel USING (nace, year, indicator)
        WHERE {selection.years_sql}
    """)
