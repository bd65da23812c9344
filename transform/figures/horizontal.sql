WITH series AS (
    SELECT *,
        CASE WHEN lag(year) OVER in_order = year - 1 THEN lag(value) OVER in_order END AS first_filed,
        min(year) FILTER ($may_be_base) OVER whole AS base_year,
        arg_min(value, year) FILTER ($may_be_base) OVER whole AS base
    FROM ($items)
    WINDOW whole AS (PARTITION BY ico, item, currency), in_order AS (PARTITION BY ico, item, currency ORDER BY year)
), before AS (
    SELECT ico, year, item, value AS prior, months AS prior_months, is_suspect AS prior_is_suspect FROM ($items_before)
)
SELECT ico, year, statement, item, value, prior, base_year, $notes,
    value - prior AS change,
    (value - prior) / nullif(abs(prior), 0) AS relative_change,
    value - base AS change_from_base,
    (value - base) / nullif(abs(base), 0) AS relative_change_from_base
FROM series LEFT JOIN before USING (ico, year, item)
