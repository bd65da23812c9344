-- A later file overrides an earlier one from the same source.
WITH latest AS (
    SELECT cells.* FROM store.reference_cells cells JOIN store.documents USING (document_id)
    QUALIFY row_number() OVER (
        PARTITION BY source, nace, year, size_class, indicator ORDER BY arrived DESC, document_id DESC
    ) = 1
)
SELECT *, percentile_values[list_position(percentiles, 25)] AS p25,
    percentile_values[list_position(percentiles, 75)] AS p75
FROM latest
