"""Which statements and tables a year's figures come from, and in which order of precedence.

This is the only place that ranks them: the figures and `explain` both follow the table `sources`.

Own and group accounts, Czech rules and IFRS are four frameworks, never mixed. Nor are two periods or currencies.
"""

from duckdb import DuckDBPyConnection

# Of a year's periods the full year goes first, even if only the next filing's prior column has it.
_FILED_PERIODS = """
CREATE OR REPLACE TEMP TABLE filed_periods AS
SELECT ico, year, framework, basis, period_start, period_end, months, currency,
    statement IN ('assets', 'liabilities', 'income') AS has_main_statement,
    coalesce(months >= 12, false) AS is_full_year
FROM figures JOIN (SELECT document_id, arrived, serial FROM store.documents) USING (document_id)
WHERE basis <> 'table'
QUALIFY row_number() OVER (
    PARTITION BY ico, year, framework
    ORDER BY has_main_statement DESC, is_full_year DESC, basis, months = 12 DESC, months DESC, period_end DESC,
        arrived DESC, serial DESC, document_id DESC, statement
) = 1
"""

_LATEST_FILED = """
CREATE OR REPLACE TEMP TABLE chosen AS
SELECT set_id, ico, year, framework, statement, f.basis, document_id, period_end, f.months, f.currency
FROM figures f
JOIN filed_periods USING (ico, year, framework, period_end)
JOIN (SELECT document_id, arrived, serial FROM store.documents) USING (document_id)
WHERE f.basis <> 'table'
QUALIFY row_number() OVER (
    PARTITION BY ico, year, framework, statement, f.basis
    ORDER BY arrived DESC, serial DESC, len(suspect), document_id DESC
) = 1
"""

# A group's accounts stand only for a foreign peer, whose id starts with a letter, and only if it has no others.
_STANDING_FRAMEWORKS = """
CREATE OR REPLACE TEMP TABLE standing_frameworks AS
SELECT ico, year, first(
    framework ORDER BY framework LIKE 'group%', has_main_statement DESC, is_full_year DESC, basis, framework
) AS framework
FROM filed_periods
WHERE framework LIKE 'own%' OR NOT regexp_full_match(ico, '[0-9]{8}')
GROUP BY ALL
"""

_USABLE_TABLES = """
CREATE OR REPLACE TEMP TABLE tables AS
SELECT set_id, ico, year, coalesce(s.framework, 'table') AS framework, statement, basis, document_id,
    period_start, period_end, months, currency, coalesce(total_assets, sales) IS NOT NULL AS has_totals
FROM figures f LEFT JOIN standing_frameworks s USING (ico, year)
WHERE basis = 'table' AND (f.framework = '' OR s.framework IS NULL OR f.framework = s.framework)
"""

_YEARS = """
CREATE OR REPLACE TEMP TABLE years AS
WITH table_periods AS (
    FROM tables
    QUALIFY row_number() OVER (
        PARTITION BY ico, year ORDER BY statement = '', months = 12 DESC, months DESC, document_id DESC, period_end DESC
    ) = 1
), with_totals AS (
    SELECT DISTINCT ico, year, period_end FROM tables WHERE has_totals
), both_kinds AS (
    SELECT ico, year, framework, f AS filed, t AS typed, CASE
        WHEN t.ico IS NULL THEN false
        WHEN f.ico IS NULL THEN true
        WHEN t.statement = '' THEN false
        WHEN f.basis = 'current' AND f.has_main_statement THEN
            -- The year's own filing gives way only as a part of the year that the table has whole.
            NOT f.is_full_year AND t.months >= 12 AND t.period_end > f.period_end
            AND coalesce(f.months < 12, year(f.period_end) = year)
            AND (ico, year, t.period_end) IN (FROM with_totals)
        ELSE t.months >= 12 OR NOT f.is_full_year OR t.period_end = f.period_end
    END AS is_from_table
    FROM filed_periods f FULL JOIN table_periods t USING (ico, year, framework)
)
SELECT ico, year, b.framework, b.framework = coalesce(s.framework, 'table') AS stands,
    if(is_from_table, typed.period_start, filed.period_start) AS period_start,
    if(is_from_table, typed.period_end, filed.period_end) AS period_end,
    if(is_from_table, typed.months, filed.months) AS months,
    if(is_from_table, typed.currency, filed.currency) AS currency
FROM both_kinds b LEFT JOIN standing_frameworks s USING (ico, year)
"""

# The year's own filing, then tables from the latest back, then the next filing's prior column.
_SOURCES = """
CREATE OR REPLACE TEMP TABLE sources AS
WITH filed AS (
    FROM chosen QUALIFY row_number() OVER (PARTITION BY ico, year, framework, statement ORDER BY basis) = 1
)
SELECT ico, year, framework, false AS is_comparative, set_id, document_id, statement, basis, o.period_end, stands,
    (row_number() OVER (
        PARTITION BY ico, year, framework
        ORDER BY list_position(['current', 'table', 'prior'], basis), document_id DESC, set_id
    ))::INTEGER AS precedence
FROM (FROM filed UNION ALL BY NAME FROM tables) o JOIN years y USING (ico, year, framework, currency)
WHERE statement = ''
    -- A table that names only the year is taken for December's, and fits any full year.
    OR (o.months = 12 AND y.months = 12)
    OR (o.period_end = y.period_end AND (basis <> 'table' OR o.months IN (12, y.months)))
    OR (basis = 'table' AND o.months = 12 AND y.months IS NULL)
"""

# What a year is compared with: the prior column of its own filing, and where that fails, the year before's sources.
_COMPARATIVE_SOURCES = """
INSERT INTO sources BY NAME
SELECT s.ico, s.year, s.framework, true AS is_comparative, prior.set_id, s.document_id, s.statement, prior.basis,
    prior.period_end, s.stands, 0 AS precedence
FROM sources s JOIN figures own USING (set_id)
JOIN figures prior ON prior.basis = 'prior' AND prior.period_end = own.period_start - 1
    AND (prior.document_id, prior.ico, prior.framework, prior.statement)
        = (own.document_id, own.ico, own.framework, own.statement)
WHERE s.basis = 'current'
UNION ALL BY NAME
SELECT s.* REPLACE (y.year AS year, y.framework AS framework, y.stands AS stands, true AS is_comparative)
FROM years y
JOIN years before ON before.ico = y.ico AND before.year = y.year - 1 AND before.currency = y.currency
    AND if(y.stands, before.stands, before.framework = y.framework)
JOIN sources s ON (s.ico, s.year, s.framework) = (before.ico, before.year, before.framework)
"""


def choose_sources(db: DuckDBPyConnection) -> None:
    steps = (
        _FILED_PERIODS, _LATEST_FILED, _STANDING_FRAMEWORKS, _USABLE_TABLES, _YEARS, _SOURCES, _COMPARATIVE_SOURCES
    )  # fmt: skip
    for step in steps:
        db.execute(step)
