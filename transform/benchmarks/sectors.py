"""Panels and ranks for every sector, from section down to class.

A firm's year is in up to eight cells: at four levels, among all firms and in its size class. Its rank counts for all
eight are stored side by side in one row per indicator, and a view turns them into a row each.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from duckdb import DuckDBPyConnection

from models.tables.benchmarks import (
    OVERALL_RANKINGS,
    RANKINGS,
    SAME_FIRMS_PANEL,
    SECTOR_MEMBERS,
    SECTOR_PANEL,
    ZONE_SHARES,
)
from models.tables.firms import CATALOGUE, FINANCIALS, INDICATORS
from transform.benchmarks.comparison import (
    CELL,
    PERCENTILE_AND_RANK,
    entries_sql,
    overall_sql,
    panel_sql,
    same_firms_sql,
    zone_shares_sql,
)
from transform.benchmarks.rank_counts import count_lower_and_equal, stable_order
from transform.incremental import Change, in_years_sql
from transform.own_tables import INDICATOR_ROWS, RANK_COUNTS, RANKED_FIRM_YEARS
from transform.sql import create_view, replace_rows, sql_beside
from transform.steps import step


class _Grouping(NamedTuple):
    """One way of putting firms into cells, as SQL over a firm's year."""

    level: str
    size_class: str


_GROUPINGS = [
    _Grouping(level, size_class)
    for level in ("section", "division", "nace_group", "class")
    for size_class in ("'all'", "size_class")
]

_FIRM_YEARS = """
SELECT ico, year, members.nace FROM analysis.members JOIN analysis.financials USING (ico) WHERE stands
"""


def _number_the_cells(db: DuckDBPyConnection, in_batch: str) -> None:
    cells = (
        f"(dense_rank() OVER (ORDER BY (year, {grouping.level}, {grouping.size_class})))::INTEGER AS cell{number}"
        for number, grouping in enumerate(_GROUPINGS)
    )
    db.execute(sql_beside(__file__, "numbered_cells.sql", in_batch=in_batch, cells=", ".join(cells)))


def _panel_sql(number: int, grouping: _Grouping) -> str:
    level, size_class = grouping
    return f"""
        SELECT section, {level} AS nace, year, {size_class} AS size_class, panel.* EXCLUDE (cell{number})
        FROM ({panel_sql("scratch_values", by=f"cell{number}, position")}) panel
        JOIN (
            SELECT DISTINCT ON (cell{number}) * FROM scratch_firm_years
            WHERE {level} IS NOT NULL AND {size_class} IS NOT NULL
        ) USING (cell{number})"""


def _store_panels(db: DuckDBPyConnection, in_batch: str) -> None:
    panels = " UNION ALL ".join(_panel_sql(number, grouping) for number, grouping in enumerate(_GROUPINGS))
    query = f"SELECT panel.*, indicator FROM ({panels}) panel JOIN analysis.catalogue USING (position)"
    replace_rows(db, SECTOR_PANEL, f"{query} ORDER BY {CELL}, position", where=in_batch)


def _count_ranks(db: DuckDBPyConnection) -> dict[str, Any]:
    """Columns with a row for each value. Sorted by firm, so that a look at one skips most of the table."""
    values = "SELECT number, position, value FROM scratch_values WHERE value IS NOT NULL ORDER BY position, value"
    columns: dict[str, Any] = dict(db.execute(values).fetchnumpy())
    cells_by_firm = db.execute("SELECT COLUMNS('^cell') FROM scratch_firm_years ORDER BY number").fetchnumpy()
    for number, cells in enumerate(cells_by_firm.values()):
        cell_of_value = np.asarray(cells)[columns["number"] - 1]
        counts = count_lower_and_equal(cell_of_value, columns["position"], columns["value"])
        columns[f"lower{number}"], columns[f"up_to{number}"] = counts
    by_firm = stable_order(columns["number"])
    return {name: column[by_firm] for name, column in columns.items()}


@step(reads=[FINANCIALS, INDICATOR_ROWS, CATALOGUE], writes=[SECTOR_PANEL, RANKED_FIRM_YEARS, RANK_COUNTS])
def rank_in_sectors(db: DuckDBPyConnection, batch: list[Change]) -> None:
    """`batch` are sections' years."""
    in_batch = in_years_sql(batch)
    _number_the_cells(db, in_batch)
    _store_panels(db, in_batch)
    db.register("scratch_counts", _count_ranks(db))
    db.execute(sql_beside(__file__, "store_ranks.sql", in_batch=in_batch))


def _rankings_sql() -> str:
    counts = " UNION ALL ".join(
        f"""SELECT ico, {grouping.level} AS nace, year, {grouping.size_class} AS size_class, position, value, ifrs,
            lower{number} AS lower, up_to{number} AS up_to
        FROM analysis.rank_counts JOIN analysis.ranked_firm_years USING (id)"""
        for number, grouping in enumerate(_GROUPINGS)
    )
    return f"""
        SELECT ico, {CELL}, indicator, value, {PERCENTILE_AND_RANK}, n, ifrs
        FROM ({counts})
        JOIN analysis.sector_panel USING ({CELL}, position)
        JOIN (SELECT position, better FROM analysis.catalogue) USING (position)"""


@step(
    reads=[RANK_COUNTS, RANKED_FIRM_YEARS, SECTOR_PANEL, SECTOR_MEMBERS, FINANCIALS, INDICATORS, CATALOGUE],
    writes=[RANKINGS, ZONE_SHARES, OVERALL_RANKINGS, SAME_FIRMS_PANEL],
)
def create_sector_views(db: DuckDBPyConnection, weights: Mapping[str, float]) -> None:
    entries = entries_sql(_FIRM_YEARS)
    create_view(db, RANKINGS, _rankings_sql())
    create_view(db, ZONE_SHARES, zone_shares_sql(entries))
    create_view(db, OVERALL_RANKINGS, overall_sql(entries, weights))
    create_view(db, SAME_FIRMS_PANEL, same_firms_sql(entries))
