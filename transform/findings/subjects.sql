-- What the rules look at. Each is used once: DuckDB would compute one that is used twice for all firms, even in a
-- query for one. Those that are shared stand in shared_subjects.sql.
WITH figures AS (
    SELECT *, NULL::VARCHAR AS indicator, 0 AS position FROM analysis.financials WHERE stands
), advised_ranges AS (
    FROM analysis.headline_values
    JOIN (
        SELECT indicator, lower_limit AS low, upper_limit AS high FROM analysis.zones
        WHERE zone = 'advised' AND lower_limit IS NOT NULL AND upper_limit IS NOT NULL
    ) USING (indicator)
), ranks_among_stored_firms AS (
    -- A rank needs fewer firms than a percentile does.
    SELECT ico, year, indicator, nace, 'stored' AS basis, percentile, rank, n, 1 AS preference
    FROM analysis.rankings WHERE size_class = 'all' AND n >= $fewest_to_judge
), percentiles_in_whole_sectors AS (
    SELECT ico, year, indicator, nace, basis, source, percentile, n, 0 AS preference
    FROM analysis.sector_benchmarks
    WHERE basis <> 'stored' AND percentile IS NOT NULL
        -- Beyond a benchmark file's outermost percentile only a bound is known, which may leave the quarter open.
        AND (basis <> 'reference' OR coalesce(percentile_high <= $quarter OR percentile_low >= 100 - $quarter, true))
), percentiles_at_each_level AS (
    FROM (FROM ranks_among_stored_firms UNION ALL BY NAME FROM percentiles_in_whole_sectors)
    QUALIFY row_number() OVER (PARTITION BY ico, year, indicator, nace ORDER BY preference) = 1
), percentiles_in_sectors AS (
    SELECT v.*, nace,
        CASE WHEN better = 'lower' THEN 100 - percentile ELSE percentile END AS better_than,
        rtrim(nace[:2] || '.' || nace[3:], '.') AS sector, $peers_en AS peers_en, $peers_cs AS peers_cs,
        -- Where no sector is asked for: the firm's group, unless it is thin and more is known of its division.
        CASE
            WHEN len(nace) = 3 AND coalesce(n >= $fewest_to_compare, true) THEN 1
            WHEN len(nace) = 2 AND basis <> 'stored' THEN 2
            WHEN len(nace) = 3 THEN 3
        END AS choice,
        choice = min(choice) OVER (PARTITION BY ico, year, indicator) AS is_own_group
    FROM analysis.headline_values v
    JOIN percentiles_at_each_level USING (ico, year, indicator)
    WHERE better <> 'neither' AND unit <> 'amount'
), three_years AS (
    SELECT *, value_before AS middle, lag(value_before) OVER series AS first, lag(year, 2) OVER series AS first_year
    FROM analysis.headline_series
    WINDOW series AS (PARTITION BY ico, indicator ORDER BY year)
), trends AS (
    SELECT *, (value > first) = (better = 'higher') AS is_better
    FROM three_years
    WHERE first_year = year - 2 AND sign(panel_value - middle) = sign(middle - first)
        AND abs(value - first) > $least_trend * abs(first)
        AND better <> 'neither' AND unit <> 'amount' AND "group" <> 'growth'
), changes_in_roa AS (
    SELECT *, panel_value - value_before AS change FROM analysis.headline_series WHERE indicator = 'roa'
), swings AS (
    SELECT *, max(change) OVER four_years AS rise, min(change) OVER four_years AS fall,
        min(panel_value) OVER four_years AS lowest, max(panel_value) OVER four_years AS highest
    FROM changes_in_roa
    WINDOW four_years AS (PARTITION BY ico ORDER BY year RANGE BETWEEN 3 PRECEDING AND CURRENT ROW)
), scores AS (
    SELECT *, name_en || ' ' || $score_en AS score_en, name_cs || ' ' || $score_cs AS score_cs
    FROM analysis.headline_values
), models AS (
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
