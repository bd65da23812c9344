CREATE OR REPLACE TEMP TABLE scratch_visits AS
SELECT sample_id, ico, stratum, unnest(visited_years) AS year FROM store.sample_frames;

CREATE OR REPLACE TEMP TABLE scratch_strata AS
WITH listed AS (
    SELECT sample_id, stratum AS own_stratum, count(*) AS firms FROM store.sample_frames GROUP BY ALL
), visited AS (
    SELECT sample_id, year, stratum, count(*) AS stratum_visited FROM scratch_visits GROUP BY ALL
), joined_to_the_nearest AS (
    -- The firms of a stratum in which no visit has succeeded would otherwise drop out of the sector.
    FROM listed JOIN visited USING (sample_id)
    QUALIFY row_number() OVER (
        PARTITION BY sample_id, year, own_stratum ORDER BY abs(stratum - own_stratum), stratum
    ) = 1
)
SELECT sample_id, year, stratum, stratum_visited, sum(firms) AS stratum_listed FROM joined_to_the_nearest GROUP BY ALL;

-- A sample tells of its own sector and those inside it, whose codes are longer, and never of a wider one.
CREATE OR REPLACE TEMP TABLE scratch_listed AS
SELECT sample_id, ico, inner_sector.nace
FROM store.sample_frames
JOIN store.samples USING (sample_id)
SEMI JOIN analysis.members USING (ico, nace)
JOIN analysis.members inner_sector USING (ico)
WHERE len(inner_sector.nace) >= len(samples.nace);

CREATE OR REPLACE TEMP TABLE scratch_members AS
SELECT *, stratum_listed / stratum_visited AS weight, coalesce(is_counted_if_filed, false) AS is_counted
FROM scratch_listed
JOIN scratch_visits USING (sample_id, ico)
JOIN scratch_strata USING (sample_id, year, stratum)
JOIN (SELECT ico, section FROM work_firms) USING (ico)
LEFT JOIN (
    SELECT ico, year, NOT is_dormant AS is_counted_if_filed FROM analysis.financials WHERE stands
) USING (ico, year);

-- Where several samples cover a sector, one of the whole sector goes first, unless it is too small to compare with.
CREATE OR REPLACE TEMP TABLE scratch_samples AS
WITH visited AS (
    SELECT sample_id, nace, year, count(*) AS firms_visited, count(*) FILTER (is_counted) AS firms_trading
    FROM scratch_members GROUP BY ALL HAVING firms_trading > 0
), listed AS (
    SELECT sample_id, nace, count(*) AS firms_listed FROM scratch_listed GROUP BY ALL
), finished AS (
    SELECT sample_id, year, bool_and(stratum_visited = stratum_listed) AS is_complete FROM scratch_strata GROUP BY ALL
), described AS (
    SELECT * RENAME (nace AS sampled_nace), nullif(concat_ws(
        '; ', 'region ' || regions, 'legal form ' || legal_forms,
        'at least ' || min_staff || ' staff', 'at most ' || max_staff || ' staff'
    ), '') AS scope
    FROM store.samples
)
SELECT *, firms_trading / firms_visited AS trading_share
FROM visited JOIN listed USING (sample_id, nace) JOIN finished USING (sample_id, year) JOIN described USING (sample_id)
QUALIFY row_number() OVER (
    PARTITION BY nace, year
    ORDER BY firms_trading >= $fewest_to_compare DESC, scope IS NULL DESC, is_complete DESC, firms_visited DESC,
        sample_id
) = 1;

CREATE OR REPLACE TEMP TABLE scratch_chosen_members AS
FROM scratch_members SEMI JOIN scratch_samples USING (sample_id, nace, year);
