-- A row per firm's year and indicator, with the reasons that hold for it. Rows with the same reasons share a note.
WITH a_row_each AS (
    SELECT * EXCLUDE (amounts, zones, tops, bottoms), unnest(range(1, $indicators + 1)) AS position,
        unnest(amounts) AS amount, unnest(zones) AS zone, unnest(tops) AS top, unnest(bottoms) AS bottom
    FROM $source
), with_reasons AS (
    SELECT *, coalesce(abs(amount) < $largest_value, false) AS has_value, $reasons_by_word,
        stands AND $unfit_bits = 0 AS is_fit,
        CASE WHEN has_value AND len(input_notes) > 0 THEN nullif(list_sort(list_distinct(
            [note.message FOR note IN input_notes IF contains(inputs, ' ' || note.input || ' ')]
        )), []) END AS item_messages
    FROM a_row_each LEFT JOIN scratch_masks USING (position)
)
SELECT *, [$reason_words] AS reasons, CASE
    WHEN item_messages IS NOT NULL THEN hash(position, has_value, $reason_words, item_messages)
    WHEN NOT has_value OR $any_reason THEN hash(position, has_value, $reason_words)
END AS note_key
FROM with_reasons
