-- Own and group accounts, Czech rules and IFRS are four frameworks, never mixed. Nor are two periods or currencies.

-- Of a year's periods the full year goes first, even if only the next filing's prior column has it.
CREATE OR REPLACE TEMP TABLE scratch_filed_periods AS
SELECT ico, year, framework, basis, period_start, period_end, months, currency,
    statement IN ('assets', 'liabilities', 'income') AS has_main_statement,
    coalesce(months >= 12, false) AS is_full_year
FROM work_figures
JOIN (SELECT document_id, arrived, serial FROM store.documents) USING (document_id)
WHERE basis <> 'table'
QUALIFY row_number() OVER (
    PARTITION BY ico, year, framework
    ORDER BY has_main_statement DESC, is_full_year DESC, basis, months = 12 DESC, months DESC, period_end DESC,
        arrived DESC, serial DESC, document_id DESC, statement
) = 1;

CREATE OR REPLACE TEMP TABLE work_latest_filed AS
SELECT set_id, ico, year, framework, statement, f.basis, document_id, period_end, f.months, f.currency
FROM work_figures f
JOIN scratch_filed_periods USING (ico, year, framework, period_end)
JOIN (SELECT document_id, arrived, serial FROM store.documents) USING (document_id)
WHERE f.basis <> 'table'
QUALIFY row_number() OVER (
    PARTITION BY ico, year, framework, statement, f.basis
    ORDER BY arrived DESC, serial DESC, len(suspect), document_id DESC
) = 1;

-- A group's accounts stand only for a foreign peer, and only if it has no others.
CREATE OR REPLACE TEMP TABLE scratch_standing_frameworks AS
SELECT ico, year, first(
    framework ORDER BY framework LIKE 'group%', has_main_statement DESC, is_full_year DESC, basis, framework
) AS framework
FROM scratch_filed_periods
JOIN work_firms USING (ico)
WHERE framework LIKE 'own%' OR is_foreign
GROUP BY ALL;

CREATE OR REPLACE TEMP TABLE scratch_tables AS
SELECT set_id, ico, year, coalesce(standing.framework, 'table') AS framework, statement, basis, document_id,
    period_start, period_end, months, currency, coalesce(total_assets, sales) IS NOT NULL AS has_totals,
    statement = '' AND coalesce(share_price, overdue_liabilities) IS NULL AS has_no_currency
FROM work_figures f
LEFT JOIN scratch_standing_frameworks standing USING (ico, year)
WHERE basis = 'table' AND (f.framework = '' OR standing.framework IS NULL OR f.framework = standing.framework);

-- Each year takes its period and currency from its filings, or from its tables.
CREATE OR REPLACE TEMP TABLE work_years AS
WITH table_periods AS (
    FROM scratch_tables
    QUALIFY row_number() OVER (
        PARTITION BY ico, year
        ORDER BY statement = '', months = 12 DESC, months DESC, document_id DESC, period_end DESC
    ) = 1
), with_totals AS (
    SELECT DISTINCT ico, year, period_end FROM scratch_tables WHERE has_totals
), offered AS (
    SELECT ico, year, framework, filed, typed, CASE
        WHEN typed.ico IS NULL THEN false
        WHEN filed.ico IS NULL THEN true
        WHEN typed.statement = '' THEN false
        WHEN filed.basis = 'current' AND filed.has_main_statement THEN
            -- The year's own filing gives way only as a part of the year that the table has whole.
            NOT filed.is_full_year AND typed.months >= 12 AND typed.period_end > filed.period_end
            AND coalesce(filed.months < 12, year(filed.period_end) = year)
            AND (ico, year, typed.period_end) IN (FROM with_totals)
        ELSE typed.months >= 12 OR NOT filed.is_full_year OR typed.period_end = filed.period_end
    END AS is_from_table
    FROM scratch_filed_periods filed
    FULL JOIN table_periods typed USING (ico, year, framework)
)
SELECT ico, year, offered.framework, offered.framework = coalesce(standing.framework, 'table') AS stands,
    if(is_from_table, typed.period_start, filed.period_start) AS period_start,
    if(is_from_table, typed.period_end, filed.period_end) AS period_end,
    if(is_from_table, typed.months, filed.months) AS months,
    if(is_from_table, typed.currency, filed.currency) AS currency
FROM offered
LEFT JOIN scratch_standing_frameworks standing USING (ico, year);

-- The year's own filing, then tables from the latest back, then the next filing's prior column.
CREATE OR REPLACE TEMP TABLE work_sources AS
WITH filed AS (
    FROM work_latest_filed
    QUALIFY row_number() OVER (PARTITION BY ico, year, framework, statement ORDER BY basis) = 1
)
SELECT ico, year, framework, stands, false AS is_comparative, set_id, document_id, statement, basis,
    (row_number() OVER (
        PARTITION BY ico, year, framework
        ORDER BY list_position(['current', 'table', 'prior'], basis), document_id DESC, set_id
    ))::INTEGER AS precedence
FROM (FROM filed UNION ALL BY NAME FROM scratch_tables) source
JOIN work_years y USING (ico, year, framework)
WHERE (source.currency = y.currency OR has_no_currency) AND (
    statement = ''
    OR (source.period_end = y.period_end AND (basis <> 'table' OR source.months IN (12, y.months)))
    -- A table that names only the year is taken for December's, and fits any year that may be a full one.
    OR (basis = 'table' AND source.months = 12 AND month(source.period_end) = 12 AND coalesce(y.months, 12) = 12)
    OR (basis <> 'table' AND y.months = 12 AND month(y.period_end) = 12 AND source.months = 12)
);

-- What a year is compared with: the prior column of its own filing, and where that fails, the year before's sources.
INSERT INTO work_sources BY NAME
SELECT source.* REPLACE (true AS is_comparative, prior.set_id AS set_id, prior.basis AS basis, 0 AS precedence)
FROM work_sources source
JOIN work_figures own USING (set_id)
JOIN work_figures prior ON prior.basis = 'prior' AND prior.period_end = own.period_start - 1
    AND (prior.document_id, prior.ico, prior.framework, prior.statement)
        = (own.document_id, own.ico, own.framework, own.statement)
WHERE source.basis = 'current'
UNION ALL BY NAME
SELECT source.* REPLACE (y.year AS year, y.framework AS framework, y.stands AS stands, true AS is_comparative)
FROM work_years y
JOIN work_years before ON before.ico = y.ico AND before.year = y.year - 1 AND before.currency = y.currency
    AND if(y.stands, before.stands, before.framework = y.framework)
JOIN work_sources source ON (source.ico, source.year, source.framework) = (before.ico, before.year, before.framework);
