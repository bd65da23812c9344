WITH years AS (
    SELECT firm, unnest($horizons) AS horizon, unnest([$outcomes]) AS outcome FROM work_tested_years
), with_accounts AS (
    SELECT DISTINCT firm, horizon, true AS has_accounts FROM years WHERE outcome = $failed
), counts AS (
    SELECT nace, horizon, count(has_accounts) AS tested, count(*) - count(has_accounts) AS untested
    FROM (SELECT firm, unnest($horizons) AS horizon FROM work_tested_firms WHERE failed IS NOT NULL)
    JOIN work_tested_members USING (firm)
    LEFT JOIN with_accounts USING (firm, horizon)
    GROUP BY ALL
)
SELECT * REPLACE (
        nullif(auc, 'NaN') AS auc, nullif(auc_low, 'NaN') AS auc_low, nullif(auc_high, 'NaN') AS auc_high,
        nullif(caught, 'NaN') AS caught, nullif(false_alarms, 'NaN') AS false_alarms
    ),
    $indicator, failed_firms < $fewest AS thin,
    coalesce(tested, 0) AS failures_with_accounts, coalesce(untested, 0) AS failures_without_accounts
FROM scratch_results
JOIN work_tested_sectors USING (sector)
LEFT JOIN counts USING (nace, horizon)
ORDER BY sector, horizon, model
