WITH declared (number, kind, rule, theme, indicator, weight) AS (
    VALUES $rules
), fitting AS (
    SELECT places.*, facts.* EXCLUDE (ico, year), unnest([$numbers]) AS number
    FROM ($places) places JOIN ($facts) facts USING (ico, year)
), chosen AS (
    SELECT *, peers_of_placed[list_position(placed, indicator)] AS peers,
        row_number() OVER (PARTITION BY ico, year, nace, kind ORDER BY weight DESC, number) AS place_in_kind,
        (1000 * (100 - weight) + number)::INTEGER AS position
    FROM fitting JOIN declared USING (number)
)
SELECT ico, year, nace, indicator, kind, rule, theme, position,
    $english AS english, $czech AS czech, $values AS facts
FROM chosen WHERE kind = 'caveat' OR place_in_kind <= $most_of_a_kind
