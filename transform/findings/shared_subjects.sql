CREATE OR REPLACE VIEW analysis.headline_values AS
SELECT i.*, english AS name_en, czech AS name_cs, shown_unit AS unit, better, position, "group"
FROM analysis.indicators i JOIN analysis.catalogue USING (indicator)
WHERE stands AND headline AND value IS NOT NULL;

CREATE OR REPLACE VIEW analysis.headline_series AS
WITH years_after_a_restatement AS (
    SELECT DISTINCT ico, year + 1 AS year FROM analysis.restatements
    WHERE kind = 'restatement' AND abs(restated - filed) > $material_restatement * abs(filed) AND item IN (
        'total_assets', 'current_assets', 'equity', 'liabilities', 'current_liabilities', 'sales', 'ebt', 'net_income'
    )
)
-- A restatement is no change, so a series breaks there.
SELECT v.*, CASE WHEN restated.ico IS NULL THEN lag(panel_value) OVER series END AS value_before
FROM analysis.headline_values v LEFT JOIN years_after_a_restatement restated USING (ico, year)
WINDOW series AS (PARTITION BY v.ico, indicator ORDER BY v.year);
