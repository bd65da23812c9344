-- One for each year and file that restates it, with the first of the main items, or else the one that moved most.
WITH labels (item, label_number, en, cs, is_flow) AS (
    VALUES $labels
), old_files AS (
    SELECT subject FROM store.news_log WHERE kind = 'old_file'
), untold AS (
    SELECT r.* FROM analysis.restatements r
    ANTI JOIN (FROM store.news_log WHERE kind = 'restatement') told
        ON told.ico = r.ico AND told.year = r.year AND told.subject = r.restated_sha256
    WHERE kind = 'restatement' AND NOT (sha256 IN (FROM old_files) AND restated_sha256 IN (FROM old_files))
)
SELECT r.ico, r.year, restated_sha256 AS subject, own.currency, own.total_assets, own.sales, count(*) AS items,
    first(
        {'item': {'en': en, 'cs': cs}, 'filed': filed, 'restated': restated}
        ORDER BY list_position(['total_assets', 'equity', 'liabilities', 'sales', 'net_income'], item),
            abs(restated - filed) DESC, label_number
    ) AS shown,
    min(source_url) AS url, 'restatement' AS kind, NULL::DATE AS day
FROM untold r
JOIN labels USING (item)
JOIN analysis.financials own ON (own.ico, own.year, own.framework) = (r.ico, r.year, r.framework) AND own.stands
LEFT JOIN analysis.comparatives later ON later.ico = r.ico AND later.year = r.year + 1 AND later.stands
LEFT JOIN store.documents d ON d.sha256 = restated_sha256 AND d.ico = r.ico AND d.filing IS NOT NULL
WHERE NOT list_contains(own.suspects, item) AND NOT coalesce(list_contains(later.suspects, item), false)
GROUP BY ALL
