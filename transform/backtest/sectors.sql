CREATE OR REPLACE TEMP TABLE work_tested_members AS
SELECT firm, nace FROM work_tested_firms JOIN analysis.members USING (ico)
UNION ALL
SELECT firm, '$all_sectors' FROM work_tested_firms;

-- A firm's values change only with its NACE group's inputs. A later check alone changes nothing.
CREATE OR REPLACE TEMP TABLE scratch_checksums AS
WITH years AS (
    SELECT firm, sum(hash(year, $outcomes)) AS outcomes FROM work_tested_years GROUP BY firm
)
SELECT member.nace, sum(hash(ico, has_failed, failed, outcomes, inputs.checksum)) AS checksum,
    count(*) FILTER (has_failed AND failed IS NULL) AS undated_failures
FROM work_tested_members member
JOIN work_tested_firms USING (firm)
LEFT JOIN years USING (firm)
LEFT JOIN work_firms USING (ico)
LEFT JOIN analysis.input_checksums inputs USING (part)
GROUP BY member.nace;

DELETE FROM analysis.tested_checksums WHERE (nace, checksum) NOT IN (SELECT nace, checksum FROM scratch_checksums);
DELETE FROM analysis.model_backtest WHERE nace NOT IN (SELECT nace FROM analysis.tested_checksums);
DELETE FROM analysis.model_roc WHERE nace NOT IN (SELECT nace FROM analysis.tested_checksums);

CREATE OR REPLACE TEMP TABLE work_tested_sectors AS
SELECT *, row_number() OVER (ORDER BY nace) AS sector
FROM scratch_checksums ANTI JOIN analysis.tested_checksums USING (nace);

INSERT INTO analysis.tested_checksums SELECT nace, checksum FROM work_tested_sectors;
