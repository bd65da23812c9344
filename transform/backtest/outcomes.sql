-- A failure from either source goes before a survival, and the earliest day before a later one.
WITH typed AS (
    -- A later table overrides an earlier one.
    SELECT failures.ico, failed, arrived
    FROM store.failures JOIN store.documents USING (document_id)
    QUALIFY row_number() OVER (PARTITION BY failures.ico ORDER BY arrived DESC, document_id DESC) = 1
), declared AS (
    SELECT ico, min(declared) AS first_day, bool_or(declared IS NULL) AS lacks_a_day
    FROM store.insolvencies WHERE was_declared GROUP BY ico
), checks AS (
    SELECT ico, checked FROM store.insolvency_checks WHERE checked IS NOT NULL
)
SELECT ico, typed.failed IS NOT NULL OR lacks_a_day IS NOT NULL AS has_failed,
    -- A case with no day may be older than the firm's others.
    if(lacks_a_day AND typed.failed IS NULL, NULL, least(typed.failed, first_day)) AS failed,
    if(has_failed, NULL, greatest(typed.arrived, checks.checked)) AS checked
FROM typed FULL JOIN declared USING (ico) FULL JOIN checks USING (ico)
ORDER BY ico
