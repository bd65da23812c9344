CREATE OR REPLACE TEMP TABLE scratch_members AS
SELECT firm, nace, has_failed, failed FROM work_tested_firms JOIN analysis.members USING (ico)
UNION ALL
SELECT firm, '$all_sectors', has_failed, failed FROM work_tested_firms;

CREATE OR REPLACE TEMP TABLE scratch_sectors AS
SELECT nace, row_number() OVER (ORDER BY nace) AS sector,
    count(*) FILTER (has_failed AND failed IS NULL) AS undated_failures
FROM scratch_members GROUP BY nace;

CREATE OR REPLACE TEMP TABLE scratch_failed_firms AS
WITH tested AS (
    SELECT DISTINCT firm, horizon, true AS has_accounts
    FROM (SELECT firm, unnest($horizons) AS horizon, unnest([$outcomes]) AS outcome FROM work_tested_years)
    WHERE outcome = $failed
)
SELECT nace, horizon, count(has_accounts) AS with_accounts, count(*) - count(has_accounts) AS without_accounts
FROM (SELECT nace, firm, unnest($horizons) AS horizon FROM scratch_members WHERE failed IS NOT NULL)
LEFT JOIN tested USING (firm, horizon)
GROUP BY ALL;
