"""The SQL that compares the members of groups, be those NACE sectors or the user's peer groups.

Firms are compared within a cell: a group (in the column `nace`), a year and a size class. Each function takes
`entries`, a relation with a row per cell, indicator and firm.
"""

from collections.abc import Mapping

from models.assumptions import DEFAULT_WEIGHTS
from models.size import THIN_BELOW
from models.sql import literal
from transform.sql import sql_beside

CELL = "nace, year, size_class"

# From the numbers of firms with a `lower` value, with one `up_to` the firm's own, and in all.
PERCENTILE_AND_RANK = """
    50 * (lower + up_to) / n AS percentile,  -- the lower firms, and half of the equal ones
    1 + CASE WHEN better = 'lower' THEN lower ELSE n - up_to END AS rank"""


def entries_sql(members: str, by_size: bool = True) -> str:
    """`members` has the columns ico, year and nace."""
    size_classes = "unnest(['all', size_class])" if by_size else "'all'"
    return f"""(
        SELECT members.nace, year, size_class, indicator, ico, panel_value AS value, numerator, denominator, zone,
            ifrs, is_dormant
        FROM analysis.indicators
        JOIN ({members}) members USING (ico, year)
        JOIN (
            SELECT ico, year, framework, is_ifrs AS ifrs, is_dormant, {size_classes} AS size_class
            FROM analysis.financials
        ) USING (ico, year, framework)
        WHERE size_class IS NOT NULL AND (panel_value IS NOT NULL OR numerator IS NOT NULL)
    )"""


def _aggregate(of: str) -> str:
    return f"CASE WHEN sum({of}.denominator) > 0 THEN sum({of}.numerator) / sum({of}.denominator) END"


def panel_sql(entries: str, by: str = f"{CELL}, indicator") -> str:
    return f"""
    SELECT {by}, n, q[1] AS p10, q[2] AS p25, q[3] AS median, q[4] AS p75, q[5] AS p90,
        mean, aggregate, n_ifrs, n < {THIN_BELOW} AS thin
    FROM (
        SELECT {by}, count(value) AS n, count(value) FILTER (ifrs) AS n_ifrs, avg(value) AS mean,
            quantile_cont(value, [0.1, 0.25, 0.5, 0.75, 0.9]) AS q, {_aggregate("entry")} AS aggregate
        FROM {entries} entry GROUP BY ALL HAVING count(value) > 0
    )"""


def rankings_sql(entries: str) -> str:
    return f"""
    SELECT ico, {CELL}, indicator, value, {PERCENTILE_AND_RANK}, n, ifrs
    FROM (
        SELECT *, rank() OVER ordered - 1 AS lower, count(*) OVER ordered AS up_to,
            count(*) OVER (PARTITION BY {CELL}, indicator) AS n
        FROM {entries} WHERE value IS NOT NULL
        WINDOW ordered AS (PARTITION BY {CELL}, indicator ORDER BY value)
    ) JOIN analysis.catalogue USING (indicator)"""


def zone_shares_sql(entries: str) -> str:
    return f"""
    SELECT {CELL}, indicator, zone, firms, (sum(firms) OVER cell)::BIGINT AS n, firms / sum(firms) OVER cell AS share
    FROM (
        SELECT {CELL}, indicator, zone, count(*) AS firms FROM {entries}
        WHERE value IS NOT NULL AND zone IS NOT NULL GROUP BY ALL
    )
    WINDOW cell AS (PARTITION BY {CELL}, indicator)"""


def same_firms_sql(entries: str) -> str:
    """A firm is in the size class that it has in the later year."""
    return f"""
    SELECT now.nace, now.year, now.size_class, now.indicator, count(*) AS n,
        median(now.value) AS median, median(before.panel_value) AS prior_median,
        median(now.value - before.panel_value) AS median_change,
        {_aggregate("now")} AS aggregate, {_aggregate("before")} AS prior_aggregate
    FROM {entries} now
    JOIN analysis.indicators before
        ON before.ico = now.ico AND before.year = now.year - 1 AND before.indicator = now.indicator
    WHERE now.value IS NOT NULL AND before.panel_value IS NOT NULL
    GROUP BY ALL"""


def overall_sql(entries: str, weights: Mapping[str, float], shared_only: bool = False) -> str:
    """One order from several indicators, among the trading firms that have them all.

    In a small group one firm's gap should not cost it its place, so `shared_only` drops the indicator instead.
    """
    rows = (f"({literal(name)}, {weight}::DOUBLE)" for name, weight in (weights or DEFAULT_WEIGHTS).items())
    return sql_beside(
        __file__, "overall_order.sql", entries=entries, weights=", ".join(rows), cell=CELL, shared_only=shared_only
    )
