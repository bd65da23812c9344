-- A year's own column, paired with the next filing's prior column for the same period.
CREATE OR REPLACE TEMP TABLE scratch_pairs AS
SELECT a.ico, a.year, a.framework, a.statement, a.set_id, b.set_id AS later_set_id,
    a.document_id, b.document_id AS later_document_id, filed.unit, later.unit AS later_unit,
    filed.scanned, later.scanned AS later_scanned,
    list_concat(if(filed.scanned, filed.suspect, []), if(later.scanned, later.suspect, [])) AS suspect_in_scans,
    coalesce(filed.total_assets, filed.total_equity_and_liabilities, filed.total_revenues, filed.closing_cash) AS size,
    coalesce(later.total_assets, later.total_equity_and_liabilities, later.total_revenues, later.closing_cash)
        AS later_size,
    abs(log10(abs(nullif(size, 0) / nullif(later_size, 0)))) AS powers_of_ten_apart,
    coalesce(
        abs(powers_of_ten_apart - 3) < $unit_error_leeway OR abs(powers_of_ten_apart - 6) < $unit_error_leeway, false
    ) AS is_unit_error
FROM work_latest_filed a
JOIN work_latest_filed b USING (ico, year, framework, statement, period_end, currency)
JOIN work_figures filed ON filed.set_id = a.set_id
JOIN work_figures later ON later.set_id = b.set_id
WHERE a.basis = 'current' AND b.basis = 'prior';

-- Of two filings a thousand times apart, the one that agrees with its other neighbour is right; failing that, the one
-- in the usual thousands. On a tie both are in doubt.
CREATE OR REPLACE TEMP TABLE scratch_wrong_units AS
WITH sides AS (
    SELECT document_id, later_document_id AS other_id, unit, is_unit_error, powers_of_ten_apart FROM scratch_pairs
    UNION ALL
    SELECT later_document_id, document_id, later_unit, is_unit_error, powers_of_ten_apart FROM scratch_pairs
), trust AS (
    SELECT document_id, coalesce(bool_or(powers_of_ten_apart < 1), false) AS agrees_with_a_neighbour,
        bool_and(unit = 1000) AS is_in_thousands
    FROM sides GROUP BY document_id
)
SELECT DISTINCT sides.document_id
FROM sides
JOIN trust own USING (document_id)
JOIN trust other ON other.document_id = sides.other_id
WHERE is_unit_error
    AND (own.agrees_with_a_neighbour, own.is_in_thousands) <= (other.agrees_with_a_neighbour, other.is_in_thousands);

-- OCR slips in one digit or a sign. A restatement moves any amount, and between lines, so it shows in several.
CREATE OR REPLACE TEMP TABLE scratch_differences AS
WITH differing AS (
    SELECT *, count(DISTINCT filed) OVER (PARTITION BY set_id) = 1 AS is_the_only_one,
        levenshtein((filed / unit)::BIGINT::VARCHAR, (restated / unit)::BIGINT::VARCHAR) = 1 AS is_one_digit_apart,
        -- In an item that adds up several lines, the slip may carry into the next digit.
        len(rtrim((abs(filed - restated) / unit)::BIGINT::VARCHAR, '0')) = 1 AS differs_by_one_digit,
        list_contains(suspect_in_scans, item) AS is_suspect_already
    FROM ($amounts_side_by_side)
    WHERE abs(filed - restated) > $rounding_units * greatest(unit, later_unit) OR (is_unit_error AND filed <> restated)
)
SELECT *, CASE
    WHEN is_unit_error THEN 'unit_error'
    WHEN is_suspect_already AND (is_one_digit_apart OR differs_by_one_digit) THEN 'misreading'
    WHEN (scanned OR later_scanned) AND is_the_only_one AND is_one_digit_apart THEN 'misreading'
    ELSE 'restatement'
END AS kind
FROM differing;

CREATE OR REPLACE TEMP TABLE scratch_restatements AS
SELECT d.ico, year, framework, item, filed, restated, kind, own.sha256, later.sha256 AS restated_sha256
FROM scratch_differences d
JOIN store.documents own USING (document_id)
JOIN store.documents later ON later.document_id = d.later_document_id
ORDER BY ALL;

CREATE OR REPLACE TEMP TABLE work_cross_checks AS
WITH suspect_priors AS (
    SELECT later_set_id, unnest(later.suspect) AS item, filed.given, filed.suspect
    FROM scratch_pairs pair
    JOIN work_figures filed USING (set_id)
    JOIN work_figures later ON later.set_id = pair.later_set_id
)
SELECT set_id, unnest(given) AS item, 'suspect' AS result, $other_unit AS message
FROM work_figures SEMI JOIN scratch_wrong_units USING (document_id)
UNION ALL
SELECT set_id, item, 'suspect', $next_filing_differs
FROM scratch_differences WHERE kind = 'misreading' AND scanned AND NOT is_suspect_already
UNION ALL
SELECT later_set_id, item, 'suspect', $last_filing_differs
FROM scratch_differences WHERE kind = 'misreading' AND later_scanned AND NOT is_suspect_already
UNION ALL
SELECT later_set_id, item, 'restated', $restated FROM scratch_differences WHERE kind = 'restatement'
UNION ALL
-- A prior amount in a failing sum is right all the same if the year's own filing proves the same amount.
SELECT later_set_id, item, 'confirmed', NULL
FROM suspect_priors ANTI JOIN scratch_differences USING (later_set_id, item)
WHERE list_contains(given, item) AND NOT list_contains(suspect, item);
