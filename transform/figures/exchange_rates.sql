CREATE OR REPLACE TEMP TABLE work_rates AS
WITH periods AS (
    SELECT DISTINCT currency, year, period_start, period_end FROM work_years WHERE currency <> 'CZK'
), yearly (year, currency, closing, mean, source) AS (
    VALUES $yearly
), days AS (
    SELECT *, lag(day) OVER (PARTITION BY currency ORDER BY day) AS day_before FROM store.rates
), daily AS (
    SELECT periods.*, arg_max(rate, day) AS closing, avg(rate) AS mean, 'national bank' AS source
    FROM periods JOIN days ON days.currency = periods.currency AND day BETWEEN period_start AND period_end
    GROUP BY ALL
    HAVING period_end - max(day) <= $longest_gap AND max(day - greatest(day_before, period_start)) <= $longest_gap
)
FROM (FROM daily UNION ALL BY NAME FROM periods JOIN yearly USING (year, currency))
QUALIFY row_number() OVER (
    PARTITION BY currency, year, period_start, period_end
    ORDER BY list_position(['settings', 'national bank', 'shipped table'], source)
) = 1;
