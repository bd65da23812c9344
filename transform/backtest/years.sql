-- Firms are numbered in an order that has nothing to do with their age, which an IČO shows.
CREATE OR REPLACE TEMP TABLE work_tested_firms AS
SELECT *, (row_number() OVER (ORDER BY md5(ico)) - 1)::INTEGER AS firm FROM analysis.firm_outcomes;

-- A prior column is drawn up with the period after it, and may be restated by one who knows of the failure.
CREATE OR REPLACE TEMP TABLE scratch_seen_in_hindsight AS
WITH sets AS (
    -- A sheet with two periods of a statutory form is a copy of one filing, so its earlier column is a prior one too.
    SELECT set_key, document_id, ico, basis, period_end, failed, basis = 'prior' OR (
        framework <> '' AND count(DISTINCT period_end) OVER its_statement = 2
        AND period_end < max(period_end) OVER its_statement
    ) AS is_prior
    FROM store.figures JOIN analysis.firm_outcomes USING (ico) WHERE failed IS NOT NULL
    WINDOW its_statement AS (PARTITION BY document_id, ico, framework, statement)
), prior_columns AS (
    SELECT prior.set_key, prior.failed,
        coalesce(min(own.period_end), prior.period_end + INTERVAL 1 YEAR) AS filing_ends
    FROM sets prior
    LEFT JOIN sets own ON (own.document_id, own.ico) = (prior.document_id, prior.ico)
        AND own.basis <> 'prior' AND own.period_end > prior.period_end
    WHERE prior.is_prior
    GROUP BY prior.set_key, prior.failed, prior.period_end
)
SELECT DISTINCT ico, year FROM analysis.sources JOIN prior_columns USING (set_key)
WHERE stands AND filing_ends >= failed;

CREATE OR REPLACE TEMP TABLE work_tested_years AS
SELECT ico, year, firm, $outcomes, (row_number() OVER (ORDER BY firm, year) - 1)::INTEGER AS row
FROM analysis.financials
JOIN work_tested_firms USING (ico)
ANTI JOIN scratch_seen_in_hindsight USING (ico, year)
WHERE stands AND (period_end < failed OR checked > period_end + INTERVAL 1 YEAR);
