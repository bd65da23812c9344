WITH weights (indicator, weight) AS (
    VALUES $weights
), offered AS (
    SELECT entry.*, weight, CASE WHEN better = 'lower' THEN -value ELSE value END AS merit,
        count(*) OVER (PARTITION BY $cell, indicator) AS firms_with_it
    FROM $entries entry
    JOIN weights USING (indicator)
    JOIN analysis.catalogue USING (indicator)
    WHERE value IS NOT NULL AND NOT is_dormant
), of_usable_indicators AS (
    FROM offered
    QUALIFY NOT $shared_only OR firms_with_it = max(firms_with_it) OVER (PARTITION BY $cell)
), of_complete_firms AS (
    FROM of_usable_indicators
    QUALIFY count(*) OVER (PARTITION BY ico, $cell) = count(DISTINCT indicator) OVER (PARTITION BY $cell)
), scored AS (
    SELECT *, rank() OVER (PARTITION BY $cell, indicator ORDER BY merit DESC) AS place,
        coalesce((merit - avg(merit) OVER peers) / nullif(stddev_samp(merit) OVER peers, 0), 0) AS standard_score
    FROM of_complete_firms
    WINDOW peers AS (PARTITION BY $cell, indicator)
), by_firm AS (
    SELECT ico, $cell, string_agg(indicator, ' ' ORDER BY indicator) AS indicators,
        sum(place)::BIGINT AS rank_sum, sum(weight * standard_score) / sum(weight) AS score
    FROM scored GROUP BY ALL
)
SELECT *, count(*) OVER (PARTITION BY $cell) AS n,
    rank() OVER (PARTITION BY $cell ORDER BY rank_sum) AS rank_sum_order,
    -- Rounded, so that the order of adding cannot break a tie.
    rank() OVER (PARTITION BY $cell ORDER BY round(score, 12) DESC) AS score_order
FROM by_firm
