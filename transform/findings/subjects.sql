-- What the rules look at. Nothing is materialised, so that a query for one firm computes only that firm's.
WITH headline_values AS NOT MATERIALIZED (
    SELECT i.*, english AS name_en, czech AS name_cs, shown_unit AS unit, better, position, "group"
    FROM analysis.indicators i JOIN analysis.catalogue USING (indicator)
    WHERE stands AND headline AND value IS NOT NULL
), figures AS NOT MATERIALIZED (
    SELECT *, NULL::VARCHAR AS indicator, 0 AS position FROM analysis.financials WHERE stands
), advised_ranges AS NOT MATERIALIZED (
    FROM headline_values
    JOIN (
        SELECT indicator, lower_limit AS low, upper_limit AS high FROM analysis.zones
        WHERE zone = 'advised' AND lower_limit IS NOT NULL AND upper_limit IS NOT NULL
    ) USING (indicator)
), places_among_stored_firms AS NOT MATERIALIZED (
    -- A rank needs fewer firms than a percentile does.
    SELECT ico, year, indicator, nace, 'stored' AS basis, percentile, rank, n, 1 AS preference
    FROM analysis.rankings WHERE size_class = 'all' AND n >= $fewest_to_judge
), places_in_whole_sectors AS NOT MATERIALIZED (
    SELECT ico, year, indicator, nace, basis, source, percentile, n, 0 AS preference
    FROM analysis.sector_benchmarks
    WHERE basis <> 'stored' AND percentile IS NOT NULL
        -- Beyond a benchmark file's outermost percentile only a bound is known, which may leave the quarter open.
        AND (basis <> 'reference' OR coalesce(percentile_high <= 25 OR percentile_low >= 75, true))
), places_at_each_level AS NOT MATERIALIZED (
    FROM (FROM places_among_stored_firms UNION ALL BY NAME FROM places_in_whole_sectors)
    QUALIFY row_number() OVER (PARTITION BY ico, year, indicator, nace ORDER BY preference) = 1
), places_in_sectors AS NOT MATERIALIZED (
    SELECT v.*, nace,
        CASE WHEN better = 'lower' THEN 100 - percentile ELSE percentile END AS better_than,
        rtrim(nace[:2] || '.' || nace[3:], '.') AS sector, $peers_en AS peers_en, $peers_cs AS peers_cs,
        -- As in the view benchmarks: the firm's group, or else its division.
        len(nace) = max(len(nace)) FILTER (len(nace) = 3 OR (len(nace) = 2 AND basis <> 'stored'))
            OVER (PARTITION BY ico, year, indicator) AS is_own_group
    FROM headline_values v
    JOIN places_at_each_level USING (ico, year, indicator)
    WHERE better <> 'neither' AND unit <> 'amount'
), years_after_a_restatement AS NOT MATERIALIZED (
    SELECT ico, year + 1 AS year FROM analysis.restatements
    WHERE kind = 'restatement' AND abs(restated - filed) > $material_restatement * abs(filed) AND item IN (
        'total_assets', 'current_assets', 'equity', 'liabilities', 'current_liabilities', 'sales', 'ebt', 'net_income'
    )
), with_year_before AS NOT MATERIALIZED (
    -- A restatement is no change, so a series breaks there.
    SELECT v.*, CASE WHEN restated.ico IS NULL THEN lag(panel_value) OVER series END AS value_before
    FROM headline_values v LEFT JOIN (SELECT DISTINCT * FROM years_after_a_restatement) restated USING (ico, year)
    WINDOW series AS (PARTITION BY v.ico, indicator ORDER BY v.year)
), three_years AS NOT MATERIALIZED (
    SELECT *, value_before AS middle, lag(value_before) OVER series AS first, lag(year, 2) OVER series AS first_year
    FROM with_year_before
    WINDOW series AS (PARTITION BY ico, indicator ORDER BY year)
), trends AS NOT MATERIALIZED (
    SELECT *, (value > first) = (better = 'higher') AS is_better
    FROM three_years
    WHERE first_year = year - 2 AND sign(panel_value - middle) = sign(middle - first)
        AND abs(value - first) > $least_trend * abs(first)
        AND better <> 'neither' AND unit <> 'amount' AND "group" <> 'growth'
), changes_in_roa AS NOT MATERIALIZED (
    SELECT *, panel_value - value_before AS change FROM with_year_before WHERE indicator = 'roa'
), swings AS NOT MATERIALIZED (
    SELECT *, max(change) OVER four_years AS rise, min(change) OVER four_years AS fall,
        min(panel_value) OVER four_years AS lowest, max(panel_value) OVER four_years AS highest
    FROM changes_in_roa
    WINDOW four_years AS (PARTITION BY ico ORDER BY year RANGE BETWEEN 3 PRECEDING AND CURRENT ROW)
), scores AS NOT MATERIALIZED (
    SELECT *, name_en || ' ' || $score_en AS score_en, name_cs || ' ' || $score_cs AS score_cs FROM headline_values
), models AS NOT MATERIALIZED (
    SELECT ico, year, NULL::VARCHAR AS indicator, 0 AS position,
        count(*) FILTER (zone = 'safe') > 0 AS is_safe_by_any,
        count(*) FILTER (zone = 'distress') > 0 AS is_in_distress_by_any,
        string_agg(score_en, ', ' ORDER BY scores.position) FILTER (zone = 'safe') AS safe_en,
        string_agg(score_cs, ', ' ORDER BY scores.position) FILTER (zone = 'safe') AS safe_cs,
        string_agg(score_en, ', ' ORDER BY scores.position) FILTER (zone = 'distress') AS distress_en,
        string_agg(score_cs, ', ' ORDER BY scores.position) FILTER (zone = 'distress') AS distress_cs
    FROM scores GROUP BY ico, year
)
$findings
