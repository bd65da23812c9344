-- The indicators by which a firm is in the best or the worst quarter of a sector. Each relation is used once: DuckDB
-- would compute one that is used twice for all firms, even in a query for one.
WITH ranks_among_stored_firms AS (
    -- A rank needs fewer firms than a percentile does.
    SELECT ico, year, indicator, nace, 'stored' AS basis, percentile, rank, n, 1 AS preference
    FROM analysis.rankings WHERE size_class = 'all' AND n >= $fewest_to_judge AND indicator IN ($indicators)
), percentiles_in_whole_sectors AS (
    SELECT ico, year, indicator, nace, basis, source, percentile, n, 0 AS preference
    FROM analysis.sector_benchmarks
    WHERE basis <> 'stored' AND percentile IS NOT NULL AND indicator IN ($indicators)
        -- Beyond a benchmark file's outermost percentile only a bound is known, which may leave the quarter open.
        AND (basis <> 'reference' OR coalesce(percentile_high <= $quarter OR percentile_low >= 100 - $quarter, true))
), at_each_level AS (
    FROM (FROM ranks_among_stored_firms UNION ALL BY NAME FROM percentiles_in_whole_sectors)
    QUALIFY row_number() OVER (PARTITION BY ico, year, indicator, nace ORDER BY preference) = 1
), places AS (
    SELECT *, CASE WHEN better = 'lower' THEN 100 - percentile ELSE percentile END AS better_than,
        rtrim(nace[:2] || '.' || nace[3:], '.') AS sector,
        -- Where no sector is asked for: the firm's group, unless it is thin and more is known of its division.
        CASE
            WHEN len(nace) = 3 AND coalesce(n >= $fewest_to_compare, true) THEN 1
            WHEN len(nace) = 2 AND basis <> 'stored' THEN 2
            WHEN len(nace) = 3 THEN 3
        END AS choice
    FROM at_each_level JOIN (SELECT indicator, better FROM analysis.catalogue WHERE better <> 'neither') USING (indicator)
), in_quarters AS (
    SELECT ico, year, $nace AS nace, indicator, better_than > 50 AS is_best, $peers AS peers
    FROM (FROM places $of_one_level) WHERE abs(better_than - 50) >= 50 - $quarter
)
-- A union, since a filter on several firms would not pass through an outer join.
SELECT ico, year, nace,
    coalesce(list(indicator) FILTER (is_best), []) AS best, coalesce(list(indicator) FILTER (NOT is_best), []) AS worst,
    list(indicator ORDER BY indicator) AS placed, list(peers ORDER BY indicator) AS peers_of_placed
FROM (FROM in_quarters UNION ALL BY NAME ($firm_years))
GROUP BY ico, year, nace
