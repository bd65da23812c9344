"""Horizontal and vertical analysis of every standard item. Views, as they are cheap for the firms that one looks at."""

from duckdb import DuckDBPyConnection

from models.items import ITEMS
from models.sql import literals

_ITEMS = [item for item in ITEMS.values() if item.statement]

_LINES = f"""(
    SELECT * FROM (
        SELECT ico, year, currency, total_assets, total_revenues, sales, suspect_items,
            unnest([{literals(item.name for item in _ITEMS)}]) AS item,
            unnest([{literals(item.statement for item in _ITEMS)}]) AS statement,
            unnest([{", ".join(item.name for item in _ITEMS)}]) AS value
        FROM analysis.financials WHERE stands
    ) WHERE value IS NOT NULL
)"""
_SUSPECT = "CASE WHEN contains(' ' || suspect_items || ' ', ' ' || item || ' ') THEN 'rests on a suspect amount' END"

_VERTICAL = f"""
SELECT ico, year, statement, item, value, value / nullif(base, 0) AS share, nullif(concat_ws('; ', {_SUSPECT},
    CASE WHEN base IS NULL THEN 'the total is unknown' WHEN base = 0 THEN 'the total is zero'
        WHEN statement = 'income' AND total_revenues IS NULL THEN 'sales stand in for total revenues' END), '') AS note
FROM (
    SELECT *, CASE WHEN statement = 'income' THEN coalesce(total_revenues, sales) ELSE total_assets END AS base
    FROM {_LINES} WHERE statement IN ('assets', 'liabilities', 'income')
)"""


def _horizontal(base_year: int | None) -> str:
    is_base = f"year = {base_year}" if base_year else "true"
    return f"""
    SELECT ico, year, statement, item, value, value - prior AS change,
        (value - prior) / nullif(abs(prior), 0) AS relative_change,
        base_year, value - base AS change_from_base, (value - base) / nullif(abs(base), 0) AS relative_change_from_base,
        nullif(concat_ws('; ', {_SUSPECT},
            CASE WHEN prior IS NULL THEN 'the year before is unknown' WHEN prior = 0 THEN 'the year before is zero' END,
            CASE WHEN base IS NULL THEN 'the base year is unknown' WHEN base = 0 THEN 'the base year is zero' END
        ), '') AS note
    FROM (
        SELECT *, CASE WHEN lag(year) OVER in_order = year - 1 THEN lag(value) OVER in_order END AS prior,
            min(year) FILTER ({is_base}) OVER series AS base_year,
            arg_min(value, year) FILTER ({is_base}) OVER series AS base
        FROM {_LINES}
        WINDOW series AS (PARTITION BY ico, item, currency),
            in_order AS (PARTITION BY ico, item, currency ORDER BY year)
    )"""


def build_elementary(db: DuckDBPyConnection, base_year: int | None) -> None:
    db.execute(f"CREATE OR REPLACE VIEW analysis.vertical AS {_VERTICAL}")
    db.execute(f"CREATE OR REPLACE VIEW analysis.horizontal AS {_horizontal(base_year)}")
