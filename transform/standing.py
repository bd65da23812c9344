"""Which figure stands for a year.

The firm's own statement, not the group's; the latest filing for the period; its current column. A user's table
fills what that leaves unknown, and the next year's prior column fills a year that is missing.
"""

from duckdb import DuckDBPyConnection

from models.items import ITEMS, STATEMENTS, Item
from transform.neighbours import compare_neighbours

_CHOSEN = """
CREATE OR REPLACE TABLE analysis.chosen AS
SELECT f.rowid AS set_id, f.ico, f.year, f.statement, f.basis, f.document_id, f.period_end, f.months, f.currency,
    row_number() OVER (
        PARTITION BY f.ico, f.year, f.statement, f.basis
        ORDER BY f.period_months DESC, f.period_end DESC, f.arrived DESC, f.serial DESC,
            len(f.suspect), f.document_id DESC
    ) = 1 AS is_latest
FROM (
    SELECT f.rowid, f.* EXCLUDE (notes), d.arrived, d.serial,
        -- Of two periods in one year the longer stands. Only some filings print a period's start.
        min(f.months) OVER (PARTITION BY f.ico, f.statement, f.basis, f.period_end) AS period_months
    FROM store.figures f JOIN store.documents d USING (document_id)
    WHERE NOT f.consolidated AND f.basis <> 'table'
) f
QUALIFY is_latest
"""

# Later tables override earlier ones item by item, within the currency of the latest.
_TABLES = f"""
CREATE OR REPLACE TEMP TABLE tables AS
WITH latest_currency AS (
    SELECT f.* FROM store.figures f
    WHERE f.basis = 'table'
    QUALIFY f.currency = arg_max(f.currency, f.document_id) OVER (PARTITION BY f.ico, f.year)
)
SELECT ico, year, any_value(currency) AS currency, arg_max(period_end, document_id) AS period_end,
    arg_max(months, document_id) AS months, flatten(list(given)) AS given,
    {", ".join(f"arg_max({name}, document_id) AS {name}" for name in ITEMS)}
FROM latest_currency GROUP BY ico, year
"""

_YEARS = """
CREATE OR REPLACE TEMP TABLE years AS
WITH offers AS (
    SELECT ico, year, period_end, months, currency, if(basis = 'current', 1, 3) AS precedence, statement
    FROM analysis.chosen
    UNION ALL
    SELECT ico, year, period_end, months, currency, 2, '' FROM tables
)
SELECT ico, year, period_end, currency,
    min(months) OVER (PARTITION BY ico, year, period_end, precedence) AS months
FROM offers
QUALIFY row_number() OVER (PARTITION BY ico, year ORDER BY precedence, months DESC, period_end DESC, statement) = 1
"""

# A year's statements must be of one period and one currency, or ratios would mix them.
_SOURCES = """
CREATE OR REPLACE TABLE analysis.sources AS
SELECT c.* EXCLUDE (is_latest)
FROM analysis.chosen c JOIN years y USING (ico, year, currency)
WHERE c.period_end = y.period_end OR y.period_end NOT IN (
    SELECT period_end FROM analysis.chosen o WHERE o.ico = y.ico AND o.year = y.year
)
QUALIFY row_number() OVER (PARTITION BY c.ico, c.year, c.statement ORDER BY c.basis) = 1
"""


def _value(item: Item) -> str:
    if item.statement not in STATEMENTS:
        return f"t.{item.name}"
    filed, typed = f"s_{item.statement}.{item.name}", f"t.{item.name}"
    # Small firms often file no profit and loss statement, yet their balance sheet shows the result.
    last_resort = ", s_liabilities.result_in_equity" if item.name == "net_income" else ""
    return f"coalesce(if(s_{item.statement}.basis = 'current', {filed}, NULL), {typed}, {filed}{last_resort})"


def _suspects(statement: str) -> str:
    source = f"s_{statement}"
    overridden = f"{source}.basis = 'prior' AND list_contains(coalesce(t.given, []), item)"
    return f"list_filter({source}.suspect, lambda item: NOT ({overridden}))"


def _disagreement(one: str, first: str, other: str, second: str) -> str:
    """Statements filed apart were not checked against each other when they were read."""
    a, b = f"s_{one}", f"s_{other}"
    return f"""
        if({a}.basis = {b}.basis AND {a}.document_id <> {b}.document_id
            AND abs({a}.{first} - {b}.{second}) > 2 * greatest({a}.unit, {b}.unit), ['{first}', '{second}'], [])"""


def _standing() -> str:
    joins = (
        f"""LEFT JOIN (
            SELECT f.* REPLACE (list_concat(f.suspect, d.items) AS suspect, list_concat(f.notes, d.notes) AS notes)
            FROM analysis.sources s JOIN store.figures f ON f.rowid = s.set_id LEFT JOIN doubts d USING (set_id)
            WHERE s.statement = '{name}'
        ) s_{name} ON s_{name}.ico = y.ico AND s_{name}.year = y.year"""
        for name in STATEMENTS
    )
    result_from_balance = "s_income.net_income IS NULL AND t.net_income IS NULL"
    return f"""
    CREATE OR REPLACE TEMP TABLE standing AS
    SELECT y.*, {", ".join(f"{_value(item)} AS {item.name}" for item in ITEMS.values())},
        {", ".join(f"s_{name}.basis AS {name}_basis" for name in STATEMENTS)},
        t.ico IS NOT NULL AS has_table,
        list_sort(list_distinct(flatten([
            {", ".join(map(_suspects, STATEMENTS))},
            if({result_from_balance} AND list_contains(s_liabilities.suspect, 'result_in_equity'), ['net_income'], []),
            {_disagreement("assets", "total_assets", "liabilities", "total_equity_and_liabilities")},
            {_disagreement("liabilities", "result_in_equity", "income", "net_income")}
        ]))) AS suspects,
        flatten([{", ".join(f"s_{name}.notes" for name in STATEMENTS)}]) AS item_notes
    FROM years y {" ".join(joins)}
    LEFT JOIN tables t ON t.ico = y.ico AND t.year = y.year AND t.currency = y.currency
    """


def choose_standing(db: DuckDBPyConnection) -> None:
    """Leaves the temporary table `standing`, and in `analysis.sources` where each statement came from."""
    db.execute(_CHOSEN)
    compare_neighbours(db)
    for statement in (_TABLES, _YEARS, _SOURCES, _standing()):
        db.execute(statement)
