"""One row per firm, year and framework: the standing figures, with exchange rates and the firm's size class."""

from collections.abc import Mapping

from duckdb import DuckDBPyConnection

from models.size import ASSET_LIMITS, SIZE_CLASSES, STAFF_CATEGORIES, STAFF_LIMITS, TURNOVER_LIMITS
from models.sql import literals

_TURNOVER = "coalesce(nullif(net_turnover, 0), total_revenues, sales)"


def _class_by(amount: str, limits: Mapping[int, tuple[float, ...]]) -> str:
    """From 1 for micro to 4 for large; NULL if the amount is unknown."""
    cases = (
        f"WHEN year >= {since} THEN 1 + {' + '.join(f'({amount} > {limit})::INT' for limit in limits[since])}"
        for since in sorted(limits, reverse=True)
    )
    return f"CASE {' '.join(cases)} END"


def build_financials(db: DuckDBPyConnection) -> None:
    staff = " ".join(f"WHEN '{code}' THEN {(low + high) / 2}" for code, (low, high) in STAFF_CATEGORIES.items())
    db.execute(f"""
    CREATE OR REPLACE TEMP TABLE firm_years AS
    WITH converted AS (
        SELECT s.* REPLACE (
                -- A firm founded during the period has a short first year, though few statements say so.
                if(c.founded BETWEEN s.period_end - INTERVAL 11 MONTH AND s.period_end
                        AND coalesce(s.months, 12) = 12,
                    greatest(1, round((s.period_end - c.founded) / 30.44))::INT, s.months) AS months
            ),
            if(s.currency = 'CZK', 1, r.closing) AS closing_rate, if(s.currency = 'CZK', 1, r.mean) AS mean_rate,
            r.source AS rate_source, c.nace, s.framework LIKE '%ifrs' AS is_ifrs,
            coalesce(s.employees, CASE c.staff_category {staff} END) AS staff
        FROM standing s LEFT JOIN store.companies c USING (ico)
        LEFT JOIN rates r USING (currency, year, period_start, period_end)
    ), classed AS (
        SELECT *, list_sort(list_filter([
            {_class_by("total_assets * closing_rate", ASSET_LIMITS)},
            {_class_by(f"{_TURNOVER} * mean_rate * 12 / coalesce(months, 12)", TURNOVER_LIMITS)},
            {_class_by("staff", STAFF_LIMITS)}
        ], lambda class: class IS NOT NULL)) AS classes
        FROM converted
    )
    -- The class whose limits two criteria keep to; where only one is known, it decides.
    SELECT * EXCLUDE (classes, staff), [{literals(SIZE_CLASSES)}][coalesce(classes[2], classes[1])] AS size_class,
        nullif(array_to_string(suspects, ' '), '') AS suspect_items -- DuckDB 1.0 cannot read a column of empty lists
    FROM classed
    """)


# `year` and `framework` are those of the year that is compared with these figures.
_COMPARATIVES = """
CREATE OR REPLACE TEMP TABLE comparatives AS
SELECT c.* EXCLUDE (is_comparative, source_period_end, source_months, has_prior_column),
    if(has_prior_column, source_period_end, before.period_end) AS period_end,
    if(has_prior_column AND source_period_end IS DISTINCT FROM before.period_end, source_months, before.months)
        AS months,
    if(has_prior_column, c.framework, before.framework) LIKE '%ifrs' AS is_ifrs,
    nullif(array_to_string(c.suspects, ' '), '') AS suspect_items, y.stands, y.currency, before.closing_rate
FROM year_figures c JOIN years y USING (ico, year, framework)
LEFT JOIN firm_years before ON before.ico = y.ico AND before.year = y.year - 1 AND before.currency = y.currency
    AND if(y.stands, before.stands, before.framework = y.framework)
WHERE is_comparative
"""


def build_comparatives(db: DuckDBPyConnection) -> None:
    db.execute(_COMPARATIVES)
