-- A filing is told once, however many files it has; and once more if it gives figures only at a later reading.
WITH files AS (
    FROM store.documents ANTI JOIN (SELECT subject AS sha256 FROM store.news_log WHERE kind = 'old_file') USING (sha256)
), firms_of_files AS (
    SELECT document_id, ico, max(year) AS year, count(*) OVER (PARTITION BY document_id) AS firms
    FROM store.figures WHERE basis <> 'prior' GROUP BY document_id, ico
), found AS (
    SELECT if(firms > $most_firms, NULL, coalesce(f.ico, files.ico)) AS ico, coalesce(filing, sha256) AS subject,
        max(year) AS year, max(firms) AS firms, min(filing) AS filing, min(file_name) AS file_name,
        min(source_url) AS url
    FROM files LEFT JOIN firms_of_files f USING (document_id)
    WHERE year IS NOT NULL OR (filing IS NOT NULL AND outcome NOT IN ('read', 'no_statement', 'set_aside'))
    GROUP BY 1, 2
), told AS (
    SELECT ico, subject, max(year) AS year FROM store.news_log WHERE kind = 'filing' GROUP BY ALL
)
SELECT found.*, 'filing' AS kind, NULL::DATE AS day
FROM found LEFT JOIN told ON told.subject = found.subject AND told.ico IS NOT DISTINCT FROM found.ico
WHERE told.subject IS NULL OR (told.year IS NULL AND found.year IS NOT NULL)
