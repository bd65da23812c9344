-- A firm counts in the years in which it existed, and in any for which it has figures, whatever the register says.
WITH lives AS (
    SELECT ico, members.nace, coalesce(year(founded), 0) AS first_year, coalesce(year(dissolved), 9999) AS last_year
    FROM analysis.members JOIN store.companies USING (ico)
), figures AS (
    SELECT ico, year, income_basis IS NOT NULL OR sales IS NOT NULL AS has_income_statement, suspect_items
    FROM analysis.financials WHERE stands
), filed AS (
    SELECT ico, year FROM store.filing_years UNION SELECT ico, year FROM figures
), counted AS (
    SELECT nace, year, count(*) AS firms_with_filing, count(figures.ico) AS firms_read,
        count(*) FILTER (has_income_statement) AS firms_with_income_statement,
        count(suspect_items) AS firms_doubtful,
        count(*) FILTER (year NOT BETWEEN first_year AND last_year) AS firms_known_only_by_figures
    FROM filed
    JOIN lives USING (ico)
    LEFT JOIN figures USING (ico, year)
    WHERE year BETWEEN first_year AND last_year OR figures.ico IS NOT NULL
    GROUP BY ALL
), existing AS (
    SELECT nace, year, sum(firms) AS firms_existing
    FROM counted
    JOIN (SELECT nace, first_year, last_year, count(*) AS firms FROM lives GROUP BY ALL) USING (nace)
    WHERE year BETWEEN first_year AND last_year
    GROUP BY ALL
), listed AS (
    -- Listing a sector also lists the narrower ones inside it, whose codes are longer.
    SELECT DISTINCT narrower.nace
    FROM analysis.members wider
    SEMI JOIN store.listed_sectors USING (nace)
    JOIN analysis.members narrower ON narrower.ico = wider.ico AND len(narrower.nace) >= len(wider.nace)
)
SELECT *, coalesce(firms_existing, 0) + firms_known_only_by_figures AS firms_known, nace IN (FROM listed) AS is_listed
FROM counted LEFT JOIN existing USING (nace, year)
ORDER BY nace, year
