-- Every stored firm of a sampled sector is placed against the sample. Only those with a stratum are in it.
CREATE OR REPLACE TEMP TABLE scratch_sampled_values AS
WITH firm_years AS (
    SELECT ico, year, section, samples.nace, size_class, stratum, stratum_listed, stratum_visited
    FROM (SELECT ico, year, section, size_class FROM analysis.financials WHERE stands AND $in_batch)
    JOIN analysis.members USING (ico)
    JOIN analysis.samples USING (nace, year)
    LEFT JOIN (
        SELECT * EXCLUDE (section) FROM analysis.sample_members WHERE is_counted
    ) USING (ico, nace, year)
)
SELECT *, row_number() OVER (ORDER BY nace, year, position, value, ico) AS row,
    dense_rank() OVER (ORDER BY nace, year, position) AS cell
FROM firm_years
JOIN (
    SELECT ico, year, position, value * panel_rate AS value FROM analysis.indicator_rows
    WHERE $in_batch AND stands AND value * panel_rate IS NOT NULL
) USING (ico, year);
