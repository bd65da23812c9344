CREATE OR REPLACE TEMP TABLE scratch_financials AS
WITH figures AS (
    FROM work_years JOIN work_year_figures USING (ico, year, framework) WHERE NOT is_comparative
), with_rates AS (
    SELECT figures.* REPLACE (
            -- A firm founded during the period has a short first year, though few statements say so.
            CASE
                WHEN coalesce(months, 12) = 12 AND founded BETWEEN period_end - INTERVAL 11 MONTH AND period_end
                    THEN greatest(1, round((period_end - founded) / (365.25 / 12)))::INTEGER
                ELSE months
            END AS months
        ),
        if(currency = 'CZK', 1, rates.closing) AS closing_rate,
        if(currency = 'CZK', 1, rates.mean) AS mean_rate,
        rates.source AS rate_source,
        framework LIKE '%ifrs' AS is_ifrs,
        coalesce(sales = 0 AND staff_costs = 0, false) AS is_dormant,
        nace,
        coalesce(employees, $middle_of_staff_category) AS staff
    FROM figures
    JOIN work_firms USING (ico)
    LEFT JOIN work_rates rates USING (currency, year, period_start, period_end)
), with_criteria AS (
    SELECT *, total_assets * closing_rate AS assets_in_crowns,
        coalesce(nullif(net_turnover, 0), total_revenues, sales) * mean_rate * 12 / coalesce(months, 12)
            AS yearly_turnover_in_crowns
    FROM with_rates
), classed AS (
    SELECT *, list_sort(list_filter(
        [$class_by_assets, $class_by_turnover, $class_by_staff], lambda class: class IS NOT NULL
    )) AS classes
    FROM with_criteria
)
-- The class whose limits two criteria keep to; where only one is known, it decides.
SELECT *, [$size_classes][coalesce(classes[2], classes[1])] AS size_class FROM classed;

-- `year` and `framework` are those of the year that is compared with these figures.
CREATE OR REPLACE TEMP TABLE scratch_comparatives AS
SELECT c.*, y.stands, y.currency, before.closing_rate,
    if(c.has_prior_column, c.source_period_end, before.period_end) AS period_end,
    if(c.has_prior_column AND c.source_period_end IS DISTINCT FROM before.period_end, c.source_months, before.months)
        AS months,
    if(c.has_prior_column, c.framework, before.framework) LIKE '%ifrs' AS is_ifrs
FROM work_year_figures c
JOIN work_years y USING (ico, year, framework)
LEFT JOIN scratch_financials before ON before.ico = y.ico AND before.year = y.year - 1 AND before.currency = y.currency
    AND if(y.stands, before.stands, before.framework = y.framework)
WHERE c.is_comparative;

CREATE OR REPLACE TEMP TABLE scratch_messages AS
SELECT ico, year, framework, stands, is_comparative, unnest(item_notes, recursive := true)
FROM work_year_figures JOIN work_years USING (ico, year, framework);
