"""Which filing stands for a year, and under which framework.

Own and group accounts, Czech rules and IFRS are four frameworks, never mixed. Within one, the latest filing for
the period stands; the next year's prior column fills a year that is missing.
"""

from duckdb import DuckDBPyConnection

from models.items import ITEMS

_CHOSEN = """
CREATE OR REPLACE TEMP TABLE chosen AS
SELECT set_id, ico, year, framework, statement, basis, document_id, period_start, period_end, months, currency
FROM (
    SELECT f.*, d.arrived, d.serial,
        -- Of two periods in one year the longer stands. Only some filings print a period's start.
        min(f.months) OVER (PARTITION BY f.ico, f.statement, f.basis, f.period_end) AS period_months
    FROM figures f JOIN store.documents d USING (document_id)
    WHERE f.basis <> 'table'
)
QUALIFY row_number() OVER (
    PARTITION BY ico, year, framework, statement, basis
    ORDER BY period_months DESC, period_end DESC, arrived DESC, serial DESC, len(suspect), document_id DESC
) = 1
"""

# A group's accounts stand only for a foreign peer, whose id starts with a letter, and only if it has no others.
_STANDING_FRAMEWORKS = """
CREATE OR REPLACE TEMP TABLE standing_frameworks AS
SELECT ico, year, first(framework ORDER BY framework LIKE 'group%', basis, framework) AS framework
FROM chosen WHERE framework LIKE 'own%' OR ico >= 'A' GROUP BY ALL
"""

_FROM_TABLES = ("period_start", "period_end", "months", *ITEMS)

# Later tables override earlier ones item by item, within the currency of the latest.
_TABLES = f"""
CREATE OR REPLACE TEMP TABLE tables AS
WITH usable AS (
    SELECT f.*, coalesce(s.framework, 'table') AS standing
    FROM figures f LEFT JOIN standing_frameworks s USING (ico, year)
    WHERE f.basis = 'table' AND (f.framework = '' OR s.framework IS NULL OR f.framework = s.framework)
    QUALIFY f.currency = arg_max(f.currency, f.document_id) OVER (PARTITION BY f.ico, f.year)
), latest AS (
    SELECT ico, year, list(item) AS given, list(item) FILTER (is_suspect) AS suspect FROM (
        SELECT ico, year, item, arg_max(list_contains(suspect, item), document_id) AS is_suspect
        FROM (SELECT ico, year, document_id, suspect, unnest(given) AS item FROM usable) GROUP BY ALL
    ) GROUP BY ALL
)
FROM (
    SELECT ico, year, standing AS framework, currency, flatten(list(notes)) AS notes,
        {", ".join(f"arg_max({name}, document_id) AS {name}" for name in _FROM_TABLES)}
    FROM usable GROUP BY ALL
) JOIN latest USING (ico, year)
"""

_YEARS = """
CREATE OR REPLACE TEMP TABLE years AS
WITH offers AS (
    SELECT ico, year, framework, period_start, period_end, months, currency, statement,
        CASE WHEN statement IN ('cash_flow', 'equity_changes') THEN 4 WHEN basis = 'current' THEN 1 ELSE 3 END AS place
    FROM chosen
    UNION ALL
    SELECT ico, year, framework, period_start, period_end, months, currency, '', 2 FROM tables
)
SELECT ico, year, o.framework, o.framework = coalesce(s.framework, 'table') AS stands, period_end, currency,
    max(period_start) OVER same_period AS period_start, min(months) OVER same_period AS months
FROM offers o LEFT JOIN standing_frameworks s USING (ico, year)
WINDOW same_period AS (PARTITION BY ico, year, o.framework, period_end, place)
QUALIFY row_number() OVER (
    PARTITION BY ico, year, o.framework ORDER BY place, o.months DESC, period_end DESC, statement
) = 1
"""

# A year's statements must be of one period and one currency, or ratios would mix them.
_SOURCES = """
CREATE OR REPLACE TEMP TABLE sources AS
SELECT c.*, y.stands
FROM chosen c JOIN years y USING (ico, year, framework, currency)
WHERE c.period_end = y.period_end
    OR NOT EXISTS (FROM chosen o WHERE (o.ico, o.year, o.period_end) = (y.ico, y.year, y.period_end))
QUALIFY row_number() OVER (PARTITION BY c.ico, c.year, c.framework, c.statement ORDER BY c.basis) = 1
"""


def choose_sources(db: DuckDBPyConnection) -> None:
    for statement in (_CHOSEN, _STANDING_FRAMEWORKS, _TABLES, _YEARS, _SOURCES):
        db.execute(statement)
