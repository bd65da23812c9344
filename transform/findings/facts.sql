-- What the rules look at: a row per firm and year. A suspect amount, and whatever rests on one, is NULL here.
WITH labels (item, label_number, en, cs, is_flow) AS (
    VALUES $labels
), figures AS (
    SELECT part, ico, year, framework, currency, period_end, months, suspects, $amounts,
        income_basis IS NULL AND sales IS NULL AND ebt IS NULL AS lacks_income_statement
    FROM analysis.financials WHERE stands AND part IN ($parts)
), comparatives AS (
    SELECT ico, year, months AS prior_months, suspects AS prior_suspects, $prior_amounts
    FROM analysis.comparatives WHERE stands AND part IN ($parts)
), trusted_values AS (
    -- Rounded, so that binary fractions do not push a ratio that is exactly at a limit past it.
    SELECT ico, year, indicator, round(value, 12) AS value, zone, panel_rate IS NOT NULL AS in_panel
    FROM analysis.indicator_rows
    JOIN analysis.catalogue USING (position)
    LEFT JOIN analysis.zones USING (indicator, zone_number)
    LEFT JOIN analysis.indicator_notes USING (note_key)
    WHERE stands AND part IN ($parts) AND position IN ($positions) AND value IS NOT NULL
        AND NOT coalesce(contains(note_codes, '"$suspect_input"'), false)
), ratios AS (
    SELECT ico, year, $ratios,
        count(*) FILTER (indicator IN ($models)) AS models_known,
        count(*) FILTER (indicator IN ($models) AND zone = 'distress') AS models_in_distress,
        any_value(value) FILTER (indicator = 'sales_growth') AS growth_over_any_period
    FROM trusted_values GROUP BY ALL
), doubts AS (
    SELECT ico, year, {
        'en': array_to_string(list(en ORDER BY label_number)[:$most_items_named], '; '),
        'cs': array_to_string(list(cs ORDER BY label_number)[:$most_items_named], '; ')
    } AS suspect_items, count(*) > $most_items_named AS has_more_suspects
    FROM (SELECT ico, year, unnest(suspects) AS item FROM figures) JOIN labels USING (item) GROUP BY ALL
), restated_amounts AS (
    SELECT r.ico, r.year, r.item, filed, restated, en, cs, is_flow, label_number, abs(restated - filed) AS difference,
        difference > $restatement * abs(if(is_flow, coalesce(nullif(sales, 0), total_assets), total_assets))
            AS is_material
    FROM analysis.restatements r
    JOIN figures USING (ico, year, framework)
    JOIN labels USING (item)
    LEFT JOIN comparatives later ON later.ico = r.ico AND later.year = r.year + 1
    WHERE kind = 'restatement' AND r.item IN ($restatable)
        AND NOT list_contains(suspects, r.item) AND NOT coalesce(list_contains(prior_suspects, r.item), false)
), restatements AS (
    -- Of each statement, the first of the main items, or else the one that moved most.
    SELECT ico, year,
        first(shown ORDER BY prominence, difference DESC, label_number) FILTER (is_material AND NOT is_flow) AS balance,
        first(shown ORDER BY prominence, difference DESC, label_number) FILTER (is_material AND is_flow) AS income,
        bool_or(item IN ($in_trends) AND difference > $restatement * abs(filed)) AS breaks_trends
    FROM (
        SELECT *, {'item': {'en': en, 'cs': cs}, 'filed': filed, 'restated': restated} AS shown,
            list_position(['total_assets', 'equity', 'liabilities', 'sales', 'net_income'], item) AS prominence
        FROM restated_amounts
    ) GROUP BY ALL
), joined AS (
    SELECT figures.* EXCLUDE (framework), comparatives.* EXCLUDE (ico, year, prior_suspects),
        ratios.* EXCLUDE (ico, year) REPLACE (
            -- A fall is no less real for the later period being the longer one.
            coalesce(
                sales_growth, if(growth_over_any_period < 0 AND months >= prior_months, growth_over_any_period, NULL)
            ) AS sales_growth
        ),
        suspect_items, has_more_suspects,
        own.balance AS restated_balance, own.income AS restated_income,
        earlier.balance AS restated_prior_balance, earlier.income AS restated_prior_income,
        coalesce(earlier.breaks_trends, false) AS follows_a_restatement,
        coalesce(months = 12 AND prior_months = 12, false) AS is_comparable
    FROM figures
    LEFT JOIN comparatives USING (ico, year)
    LEFT JOIN ratios USING (ico, year)
    LEFT JOIN doubts USING (ico, year)
    LEFT JOIN restatements own USING (ico, year)
    LEFT JOIN restatements earlier ON earlier.ico = figures.ico AND earlier.year = figures.year - 1
), with_history AS (
    SELECT * EXCLUDE (growth_over_any_period), $series,
        year = max(year) OVER (PARTITION BY ico) AS is_latest,
        any_value(sales_growth) OVER year_before AS earlier_sales_growth,
        coalesce(prior_operating_cash_flow, any_value(cash_flow_operating) OVER year_before) AS earlier_cash_flow,
        -- A restatement is no change, so a series breaks there.
        NOT follows_a_restatement AND NOT any_value(follows_a_restatement) OVER year_before AS has_three_years
    FROM joined
    WINDOW year_before AS (PARTITION BY ico, currency ORDER BY year RANGE BETWEEN 1 PRECEDING AND 1 PRECEDING),
        two_years_before AS (PARTITION BY ico, currency ORDER BY year RANGE BETWEEN 2 PRECEDING AND 2 PRECEDING)
), with_signs AS (
    SELECT *, $signs, coalesce(sales = 0 AND staff_costs = 0, false) AS is_dormant,
        is_latest AND ico IN (SELECT ico FROM store.insolvency_checks WHERE status = 'declared') AS is_insolvent
    FROM with_history
), counted AS (
    SELECT *, ($sign_count)::INTEGER AS warning_signs, nullif(concat_ws(' ', $sign_codes), '') AS signs FROM with_signs
)
-- As text, since DuckDB 1.0 cannot read a stored column whose lists are all empty.
SELECT * REPLACE (coalesce(array_to_string(suspects, ' '), '') AS suspects),
    $verdict AS verdict, $accounts_verdict AS accounts_verdict
FROM counted
