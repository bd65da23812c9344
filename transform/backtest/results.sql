SELECT * REPLACE (
        nullif(auc, 'NaN') AS auc, nullif(auc_low, 'NaN') AS auc_low, nullif(auc_high, 'NaN') AS auc_high,
        nullif(caught, 'NaN') AS caught, nullif(false_alarms, 'NaN') AS false_alarms
    ),
    $indicator, failed_firms < $fewest AS thin,
    coalesce(with_accounts, 0) AS failures_with_accounts, coalesce(without_accounts, 0) AS failures_without_accounts
FROM scratch_results
JOIN scratch_sectors USING (sector)
LEFT JOIN scratch_failed_firms USING (nace, horizon)
ORDER BY sector, horizon, model
