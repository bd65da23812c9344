"""Horizontal and vertical analysis of every standard item. Views, as they are cheap for the firms that one looks at."""

from duckdb import DuckDBPyConnection

from models.items import ITEMS
from models.sql import literals

_ITEMS = [item for item in ITEMS.values() if item.statement]


def _lines(table: str, columns: str) -> str:
    return f"""(
        FROM (
            SELECT ico, year, {columns},
                unnest([{literals(item.name for item in _ITEMS)}]) AS item,
                unnest([{literals(item.statement for item in _ITEMS)}]) AS statement,
                unnest([{", ".join(item.name for item in _ITEMS)}]) AS value
            FROM analysis.{table} WHERE stands
        ) WHERE value IS NOT NULL
    )"""


_LINES = _lines("financials", "currency, months, total_assets, total_revenues, sales, suspect_items")
_LINES_BEFORE = _lines("comparatives", "months, suspect_items")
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
    flows = literals(item.name for item in _ITEMS if item.is_flow)
    return f"""
    WITH series AS (
        SELECT *, CASE WHEN lag(year) OVER in_order = year - 1 THEN lag(value) OVER in_order END AS first_filed,
            min(year) FILTER ({is_base}) OVER whole AS base_year,
            arg_min(value, year) FILTER ({is_base}) OVER whole AS base
        FROM {_LINES}
        WINDOW whole AS (PARTITION BY ico, item, currency),
            in_order AS (PARTITION BY ico, item, currency ORDER BY year)
    ), before AS (
        SELECT ico, year, item, value AS prior, months AS prior_months, {_SUSPECT} IS NOT NULL AS prior_is_suspect
        FROM {_LINES_BEFORE}
    )
    SELECT ico, year, statement, item, value, prior, value - prior AS change,
        (value - prior) / nullif(abs(prior), 0) AS relative_change,
        base_year, value - base AS change_from_base, (value - base) / nullif(abs(base), 0) AS relative_change_from_base,
        nullif(concat_ws('; ', {_SUSPECT},
            CASE WHEN prior_is_suspect THEN 'the year before is in doubt' END,
            CASE WHEN prior IS NULL THEN 'the year before is unknown' WHEN prior = 0 THEN 'the year before is zero' END,
            CASE WHEN prior IS NOT NULL AND item IN ({flows}) AND (months, prior_months) IS DISTINCT FROM (12, 12)
                THEN 'the periods compared are not both twelve months' END,
            CASE WHEN prior <> first_filed THEN 'compared with the year before as this filing restates it' END,
            CASE WHEN base IS NULL THEN 'the base year is unknown' WHEN base = 0 THEN 'the base year is zero' END
        ), '') AS note
    FROM series LEFT JOIN before USING (ico, year, item)"""


def build_elementary(db: DuckDBPyConnection, base_year: int | None) -> None:
    db.execute(f"CREATE OR REPLACE VIEW analysis.vertical AS {_VERTICAL}")
    db.execute(f"CREATE OR REPLACE VIEW analysis.horizontal AS {_horizontal(base_year)}")
