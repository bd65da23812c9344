"""The SQL that compares the members of groups, be those NACE sectors or the user's peer groups.

Each function takes `entries`: a relation with a row per group (`nace`), year, size class, indicator and firm.
"""

from collections.abc import Mapping

from models.size import THIN_BELOW
from models.sql import literal

CELL = "nace, year, size_class"
DEFAULT_WEIGHTS = dict.fromkeys(("roa", "debt_ratio", "current_ratio", "asset_turnover"), 1.0)


def entries_sql(members: str, by_size: bool = True) -> str:
    """`members` has the columns ico, year and nace."""
    sizes = "unnest(['all', size_class])" if by_size else "'all'"
    return f"""(
        SELECT m.nace, year, s.size_class, indicator, ico, panel_value AS value, numerator, denominator, zone,
            framework LIKE '%ifrs' AS ifrs
        FROM analysis.indicators JOIN ({members}) m USING (ico, year)
        JOIN (SELECT ico, year, framework, {sizes} AS size_class FROM analysis.financials) s
            USING (ico, year, framework)
        WHERE s.size_class IS NOT NULL AND (panel_value IS NOT NULL OR numerator IS NOT NULL)
    )"""


def _aggregate(prefix: str = "") -> str:
    return f"CASE WHEN sum({prefix}denominator) > 0 THEN sum({prefix}numerator) / sum({prefix}denominator) END"


def panel_sql(entries: str, by: str = f"{CELL}, indicator") -> str:
    return f"""
    SELECT {by}, n, q[1] AS p10, q[2] AS p25, q[3] AS median, q[4] AS p75, q[5] AS p90,
        mean, aggregate, n_ifrs, n < {THIN_BELOW} AS thin
    FROM (
        SELECT {by}, count(value) AS n, count(value) FILTER (ifrs) AS n_ifrs, avg(value) AS mean,
            quantile_cont(value, [0.1, 0.25, 0.5, 0.75, 0.9]) AS q, {_aggregate()} AS aggregate
        FROM {entries} GROUP BY ALL HAVING count(value) > 0
    )"""


def place_sql() -> str:
    """From the numbers of firms with a `lower` value, with one `up_to` the firm's own, and in all."""
    return (
        "50 * (lower + up_to) / n AS percentile, 1 + CASE WHEN better = 'lower' THEN lower ELSE n - up_to END AS rank"
    )


def rankings_sql(entries: str) -> str:
    return f"""
    SELECT ico, {CELL}, indicator, value, {place_sql()}, n, ifrs
    FROM (
        SELECT *, rank() OVER ordered - 1 AS lower, count(*) OVER ordered AS up_to,
            count(*) OVER (PARTITION BY {CELL}, indicator) AS n
        FROM {entries} WHERE value IS NOT NULL
        WINDOW ordered AS (PARTITION BY {CELL}, indicator ORDER BY value)
    ) JOIN analysis.catalogue c USING (indicator)"""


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
    SELECT e.nace, e.year, e.size_class, e.indicator, count(*) AS n, median(e.value) AS median,
        median(p.panel_value) AS prior_median, median(e.value - p.panel_value) AS median_change,
        {_aggregate("e.")} AS aggregate, {_aggregate("p.")} AS prior_aggregate
    FROM {entries} e JOIN analysis.indicators p ON p.ico = e.ico AND p.year = e.year - 1 AND p.indicator = e.indicator
    WHERE e.value IS NOT NULL AND p.panel_value IS NOT NULL GROUP BY ALL"""


def overall_sql(entries: str, weights: Mapping[str, float], shared_only: bool = False) -> str:
    """One order from several indicators, among the firms that have them all.

    In a small group one firm's gap should not cost it its place, so `shared_only` drops the indicator instead.
    """
    weights = weights or DEFAULT_WEIGHTS
    needed = f"count(DISTINCT indicator) OVER (PARTITION BY {CELL})"
    chosen = ", ".join(f"({literal(name)}, {weight}::DOUBLE)" for name, weight in weights.items())
    return f"""
    SELECT ico, {CELL}, rank_sum, rank() OVER (PARTITION BY {CELL} ORDER BY rank_sum) AS rank_sum_order,
        score, rank() OVER (PARTITION BY {CELL} ORDER BY round(score, 12) DESC) AS score_order,
        count(*) OVER (PARTITION BY {CELL}) AS n, indicators
    FROM (
        SELECT ico, {CELL}, string_agg(indicator, ' ' ORDER BY indicator) AS indicators,
            sum(place)::BIGINT AS rank_sum, sum(weight * standard) / sum(weight) AS score
        FROM (
            SELECT *, rank() OVER (PARTITION BY {CELL}, indicator ORDER BY merit DESC) AS place,
                coalesce((merit - avg(merit) OVER cell) / nullif(stddev_samp(merit) OVER cell, 0), 0) AS standard
            FROM (
                FROM (
                    FROM (
                        SELECT e.*, weight, CASE WHEN better = 'lower' THEN -value ELSE value END AS merit,
                            count(*) OVER (PARTITION BY {CELL}, indicator) AS firms
                        FROM {entries} e JOIN (VALUES {chosen}) w(indicator, weight) USING (indicator)
                        JOIN analysis.catalogue USING (indicator) WHERE value IS NOT NULL
                    ) QUALIFY NOT {shared_only} OR firms = max(firms) OVER (PARTITION BY {CELL})
                ) QUALIFY count(*) OVER (PARTITION BY ico, {CELL}) = {needed}
            )
            WINDOW cell AS (PARTITION BY {CELL}, indicator)
        ) GROUP BY ALL
    )"""
