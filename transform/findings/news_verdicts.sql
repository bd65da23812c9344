-- Each firm's latest verdict, where it is not the one that was logged last. A firm's first is logged without words.
WITH latest AS (
    SELECT ico, year, verdict FROM analysis.year_facts WHERE is_latest
), logged AS (
    SELECT ico, arg_max(subject, number) AS verdict FROM store.news_log WHERE kind = 'verdict' GROUP BY ico
), before_the_log AS (
    -- So that a crawl that is the first command after an upgrade tells what it changed.
    SELECT ico, verdict FROM analysis.year_facts
    SEMI JOIN (
        SELECT figures.ico, max(year) AS year FROM store.figures JOIN store.documents USING (document_id)
        WHERE sha256 IN (SELECT subject FROM store.news_log WHERE kind = 'old_file') GROUP BY ALL
    ) USING (ico, year)
)
SELECT NULL::DATE AS day, ico, 'verdict' AS kind, year, latest.verdict AS subject, NULL::VARCHAR AS url,
    coalesce(logged.verdict, before_the_log.verdict) AS earlier_verdict
FROM latest LEFT JOIN logged USING (ico) LEFT JOIN before_the_log USING (ico)
WHERE latest.verdict IS DISTINCT FROM logged.verdict
