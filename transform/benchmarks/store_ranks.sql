-- A count names its firm and year by an id, as repeating their text took most of the time to write it.
CREATE TABLE IF NOT EXISTS analysis.ranked_firm_years (
    id BIGINT, ico VARCHAR, year INTEGER, section VARCHAR, division VARCHAR, nace_group VARCHAR, class VARCHAR,
    size_class VARCHAR, ifrs BOOLEAN
);
CREATE TABLE IF NOT EXISTS analysis.rank_counts AS
SELECT number::BIGINT AS id, * EXCLUDE (number) FROM scratch_counts LIMIT 0;

SET VARIABLE last_id = (SELECT coalesce(max(id), 0) FROM analysis.ranked_firm_years);

DELETE FROM analysis.rank_counts WHERE id IN (SELECT id FROM analysis.ranked_firm_years WHERE $in_batch);
DELETE FROM analysis.ranked_firm_years WHERE $in_batch;

INSERT INTO analysis.rank_counts
SELECT getvariable('last_id') + number, * EXCLUDE (number) FROM scratch_counts;

INSERT INTO analysis.ranked_firm_years
SELECT getvariable('last_id') + number, ico, year, section, division, nace_group, class, size_class, ifrs
FROM scratch_firm_years ORDER BY number;
