-- The latest year whose deadline had passed at the last look, if the list had no filing for it or for a later one.
WITH last_periods AS (
    SELECT ico, max(year) AS known_year, max(period_end) AS known_end
    FROM analysis.financials SEMI JOIN store.listings USING (ico) WHERE stands GROUP BY ico
), firms AS (
    SELECT ico, day, last_arrival, greatest(last_label, last_year) AS last_filed, founded,
        coalesce(known_year, 2000) AS known_year,
        -- Where no accounts show when the firm's years end, a year may end as late as the next December.
        coalesce(known_end, DATE '2001-12-31') AS known_end,
        coalesce(month(last_periods.known_end) = 12, false) AS keeps_the_calendar
    FROM store.listings
    JOIN store.companies USING (ico)
    LEFT JOIN last_periods USING (ico)
    LEFT JOIN (SELECT ico, max(year) AS last_year FROM store.filing_years GROUP BY ico) USING (ico)
    WHERE dissolved IS NULL
), due AS (
    SELECT *, (12 * (year(day) - year(known_end)) + month(day) - month(known_end) - 1 - $months) // 12 AS years_on,
        (known_year + years_on)::INTEGER AS year, last_day(known_end + to_years(years_on::INTEGER)) AS period_end
    FROM firms
)
SELECT day, ico, 'overdue' AS kind, year, '' AS subject, NULL::VARCHAR AS url, last_filed
FROM due
ANTI JOIN (SELECT ico AS told_ico, year AS told_year FROM store.news_log WHERE kind = 'overdue')
    ON told_ico = ico AND told_year >= year
WHERE years_on >= 0 AND coalesce(year > last_filed, year > year(founded))
    -- A financial year may be labelled with its start, so whatever came after its end may be its accounts.
    AND (keeps_the_calendar OR NOT coalesce(last_arrival > period_end, false))
