WITH declared AS (
    SELECT position, indicator, list(zone ORDER BY zone_number) AS zone_names
    FROM analysis.catalogue LEFT JOIN analysis.zones USING (indicator)
    GROUP BY ALL
)
SELECT *, zone_names[zone_number] AS zone, value * panel_rate AS panel_value, panel_rate IS NOT NULL AS in_panel
FROM analysis.indicator_rows
JOIN declared USING (position)
LEFT JOIN analysis.indicator_notes USING (note_key)
