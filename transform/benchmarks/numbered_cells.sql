-- Firms' years and their cells as numbers, which sort and group quicker than text.
CREATE OR REPLACE TEMP TABLE scratch_firm_years AS
WITH with_levels AS (
    -- A firm coded only 16 is in 16 and C, and not in 16.2.
    SELECT ico, year, size_class, is_ifrs AS ifrs, section,
        if(len(nace) >= 2, nace[:2], NULL) AS division,
        if(len(nace) >= 3, nace[:3], NULL) AS nace_group,
        if(len(nace) >= 4, nace[:4], NULL) AS class
    FROM analysis.financials WHERE stands AND $in_batch
)
SELECT (row_number() OVER (ORDER BY section, year, ico))::INTEGER AS number, *, $cells FROM with_levels;

CREATE OR REPLACE TEMP TABLE scratch_values AS
SELECT number, position, value * panel_rate AS value, numerator, denominator, ifrs, COLUMNS('^cell')
FROM (FROM analysis.indicator_rows WHERE $in_batch AND (panel_rate IS NOT NULL OR numerator IS NOT NULL))
JOIN scratch_firm_years USING (ico, year);
