-- Each comparison that a firm's value could have. Nothing is materialised, so that a query for one firm is quick.
WITH with_a_sample AS (
    SELECT ico, year, indicator, nace,
        CASE WHEN is_complete AND scope IS NULL THEN 'sector' ELSE 'sample' END AS basis,
        scope AS source, n, p25, median, p75, percentile, percentile_low, percentile_high, 1 AS preference
    FROM analysis.sample_percentiles
    JOIN (FROM analysis.sector_estimates WHERE size_class = 'all') USING (nace, year, indicator)
), beside_a_file AS (
    SELECT ico, year, indicator, nace, source, n, p25, median, p75, precedence, panel_value AS value,
        percentiles AS percents, percentile_values AS limits,
        coalesce(len(percentiles), 0) >= $fewest_percentiles AS gives_a_percentile,
        len(list_filter(percentile_values, lambda each: each < panel_value)) AS lower,
        len(list_filter(percentile_values, lambda each: each <= panel_value)) AS up_to
    FROM analysis.indicators
    JOIN analysis.members USING (ico)
    JOIN analysis.reference_panels USING (nace, year, indicator)
    WHERE stands AND panel_value IS NOT NULL AND size_class = 'all' AND coalesce(n >= $fewest_to_compare, true)
), with_a_file AS (
    SELECT ico, year, indicator, nace, 'reference' AS basis, source, n, p25, median, p75, precedence,
        CASE
            WHEN NOT gives_a_percentile THEN NULL
            WHEN up_to > lower THEN (percents[lower + 1] + percents[up_to]) / 2  -- it equals one of them, or several
            WHEN lower = 0 THEN percents[1]
            WHEN lower = len(limits) THEN percents[lower]
            ELSE percents[lower]
                + (percents[lower + 1] - percents[lower]) * (value - limits[lower]) / (limits[lower + 1] - limits[lower])
        END AS percentile,
        CASE WHEN gives_a_percentile THEN
            CASE WHEN up_to = 0 THEN 0 WHEN lower = len(limits) THEN percents[lower] END
        END AS percentile_low,
        CASE WHEN gives_a_percentile THEN
            CASE WHEN up_to = 0 THEN percents[1] WHEN lower = len(limits) THEN 100 END
        END AS percentile_high,
        CASE WHEN gives_a_percentile THEN 2 ELSE 4 END AS preference
    FROM beside_a_file
), with_stored_firms AS (
    SELECT ico, year, indicator, nace, 'stored' AS basis, panel.n, p25, median, p75, percentile, 3 AS preference
    FROM analysis.rankings
    JOIN analysis.sector_panel panel USING (nace, year, size_class, indicator)
    WHERE size_class = 'all' AND panel.n >= $fewest_to_compare
)
FROM with_a_sample UNION ALL BY NAME FROM with_a_file UNION ALL BY NAME FROM with_stored_firms
