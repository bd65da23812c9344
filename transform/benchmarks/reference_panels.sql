-- A later file overrides an earlier one from the same source.
WITH ranked AS (
    SELECT cells.*, dense_rank() OVER (ORDER BY arrived DESC, document_id DESC) AS precedence
    FROM store.reference_cells cells JOIN store.documents USING (document_id)
)
SELECT *, percentile_values[list_position(percentiles, 25)] AS p25,
    percentile_values[list_position(percentiles, 75)] AS p75
FROM ranked
QUALIFY row_number() OVER (PARTITION BY source, nace, year, size_class, indicator ORDER BY precedence) = 1
