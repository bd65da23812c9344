CREATE TABLE IF NOT EXISTS analysis.indicator_rows (
    section VARCHAR, part VARCHAR, ico VARCHAR, year INTEGER, framework VARCHAR, stands BOOLEAN,
    position SMALLINT,  -- of the indicator in the catalogue
    value DOUBLE, zone_number TINYINT, note_key UBIGINT,
    -- For panels: what turns the value into crowns, and a ratio's parts in crowns. NULL where unfit for comparison.
    panel_rate DOUBLE, numerator DOUBLE, denominator DOUBLE
);

CREATE TABLE IF NOT EXISTS analysis.indicator_notes (note_key UBIGINT, note VARCHAR, note_codes VARCHAR);
