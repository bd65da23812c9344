-- Statements filed apart were not checked against each other when they were read. If their common amount differs,
-- one of them is stale or wrong, and nothing says which.
CREATE OR REPLACE TEMP TABLE scratch_disagreements AS
WITH filed AS (
    SELECT source.*, unit, given, total_assets, total_equity_and_liabilities, result_in_equity, net_income
    FROM work_sources source JOIN work_figures USING (set_id)
    WHERE source.basis <> 'table' AND NOT is_comparative
), apart AS (
    SELECT liabilities, other, $rounding_units * greatest(liabilities.unit, other.unit) AS tolerance
    FROM filed liabilities JOIN filed other USING (ico, year, framework)
    WHERE liabilities.statement = 'liabilities'
        AND (liabilities.document_id, liabilities.basis) <> (other.document_id, other.basis)
), unbalanced AS (
    FROM apart WHERE abs(liabilities.total_equity_and_liabilities - other.total_assets) > tolerance
), two_results AS (
    FROM apart WHERE abs(liabilities.result_in_equity - other.net_income) > tolerance
)
SELECT liabilities.set_id, unnest(liabilities.given) AS item, $sides_differ AS message FROM unbalanced
UNION ALL SELECT other.set_id, unnest(other.given), $sides_differ FROM unbalanced
UNION ALL SELECT liabilities.set_id, unnest(['result_in_equity', 'equity']), $results_differ FROM two_results
UNION ALL SELECT other.set_id, unnest(other.given), $results_differ FROM two_results;

-- A correction of a year also goes before the prior column that repeats that year, unless that restates the item.
CREATE OR REPLACE TEMP TABLE scratch_corrections AS
WITH of_items AS (
    SELECT ico, year, currency, name, value, reason
    FROM store.corrections JOIN work_years USING (ico, year)
    WHERE sha256 IS NULL AND stands
), in_both_roles AS (
    SELECT *, false AS is_comparative FROM of_items
    UNION ALL
    SELECT * REPLACE (year + 1 AS year), true FROM of_items
    ANTI JOIN (
        SELECT ico, year, item AS name FROM work_cross_checks JOIN work_figures USING (set_id) WHERE result = 'restated'
    ) USING (ico, year, name)
)
SELECT ico, year, framework, is_comparative, name AS item, value, $corrected AS message
FROM in_both_roles JOIN work_years USING (ico, year, currency)
WHERE stands;

-- A doubt or a note on a source counts only for the items that are taken from that source.
CREATE OR REPLACE TEMP TABLE scratch_remarks AS
WITH on_sets AS (
    SELECT set_id, item, true AS is_suspect, NULL AS message
    FROM (SELECT set_id, unnest(suspect) AS item FROM work_figures)
    ANTI JOIN (FROM work_cross_checks WHERE result = 'confirmed') USING (set_id, item)
    UNION ALL BY NAME
    SELECT set_id, unnest(notes, recursive := true), false AS is_suspect FROM work_figures
    UNION ALL BY NAME
    SELECT set_id, item, message, result = 'suspect' AS is_suspect FROM work_cross_checks WHERE result <> 'confirmed'
    UNION ALL BY NAME
    SELECT *, true AS is_suspect FROM scratch_disagreements
), offered AS (
    SELECT source.*, given FROM work_sources source JOIN work_figures USING (set_id)
), on_sources AS (
    SELECT ico, year, framework, is_comparative, precedence, item, is_suspect, message
    FROM offered JOIN on_sets USING (set_id)
    WHERE list_contains(given, item)
), on_figures AS (
    SELECT * EXCLUDE (precedence)
    FROM on_sources remark
    ANTI JOIN scratch_corrections USING (ico, year, framework, is_comparative, item)
    WHERE NOT EXISTS (
        FROM offered better
        WHERE (better.ico, better.year, better.framework, better.is_comparative)
                = (remark.ico, remark.year, remark.framework, remark.is_comparative)
            AND better.precedence < remark.precedence AND list_contains(better.given, remark.item)
    )
    UNION ALL
    SELECT ico, year, framework, is_comparative, item, false, message FROM scratch_corrections
)
SELECT ico, year, framework, is_comparative,
    list(DISTINCT item ORDER BY item) FILTER (is_suspect) AS suspects,
    list({'item': item, 'message': message} ORDER BY item, message) FILTER (message IS NOT NULL) AS item_notes
FROM on_figures GROUP BY ALL;

CREATE OR REPLACE TEMP TABLE work_year_figures AS
WITH from_sources AS (
    SELECT source.ico, source.year, source.framework, is_comparative, $first_offered, $bases,
        bool_or(source.basis = 'table') AS has_table,
        min(precedence) = 0 AS has_prior_column,
        arg_min(period_end, precedence) AS source_period_end,
        arg_min(months, precedence) AS source_months
    FROM work_sources source JOIN work_figures USING (set_id)
    GROUP BY ALL
), corrections AS (
    SELECT ico, year, framework, is_comparative, map(list(item), list(value)) AS corrected
    FROM scratch_corrections GROUP BY ALL
), with_corrections AS (
    SELECT * EXCLUDE (corrected) REPLACE ($corrected_first)
    FROM from_sources LEFT JOIN corrections USING (ico, year, framework, is_comparative)
), with_remarks AS (
    -- Small firms often file no profit and loss statement, yet their balance sheet shows the result.
    SELECT * REPLACE (
        coalesce(net_income, result_in_equity) AS net_income,
        CASE
            WHEN net_income IS NULL AND list_contains(suspects, 'result_in_equity')
                THEN list_sort(list_append(suspects, 'net_income'))
            ELSE coalesce(suspects, [])
        END AS suspects,
        coalesce(item_notes, []) AS item_notes
    )
    FROM with_corrections LEFT JOIN scratch_remarks USING (ico, year, framework, is_comparative)
)
SELECT *, nullif(array_to_string(suspects, ' '), '') AS suspect_items FROM with_remarks;
