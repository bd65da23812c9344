-- Each case whose status is not the one that was told last. Its number's senate changes with the judge.
WITH cases AS (
    SELECT *, ltrim(case_number, '0123456789 ') AS subject, 'insolvency_' || status AS kind FROM store.insolvencies
), told AS (
    SELECT ico, subject, arg_max(kind, number) AS told_kind FROM store.news_log WHERE kind LIKE 'insolvency%'
    GROUP BY ALL
)
SELECT *, status_since AS day, NULL::INTEGER AS year, year(ended) AS end_year, state = $mistaken_entry AS is_a_mistake
FROM cases LEFT JOIN told USING (ico, subject)
WHERE kind IS DISTINCT FROM told_kind AND (told_kind IS NOT NULL OR is_a_mistake IS NOT true)
