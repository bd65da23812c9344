"""Panels, ranks and coverage for every sector, from section down to class."""

from duckdb import DuckDBPyConnection

from models.nace import SECTION_OF_DIVISION

THIN_BELOW = 10

_SECTIONS = " ".join(f"WHEN '{division}' THEN '{section}'" for division, section in SECTION_OF_DIVISION.items())

# A firm coded only 16 is in 16 and C, and not in 16.2.
_MEMBERS = f"""
CREATE OR REPLACE TABLE analysis.members AS
SELECT ico, unnest(list_distinct([CASE nace[:2] {_SECTIONS} END, nace[:2], nace[:3], nace[:4]])) AS nace
FROM store.companies WHERE nace IS NOT NULL
"""

_ENTRIES = """
CREATE OR REPLACE TEMP VIEW entries AS
SELECT m.nace, i.year, s.size_class, i.indicator, i.ico, i.panel_value AS value, i.numerator, i.denominator,
    framework LIKE '%ifrs' AS ifrs
FROM analysis.indicators i JOIN analysis.members m USING (ico)
JOIN (SELECT ico, year, unnest(['all', size_class]) AS size_class, framework FROM analysis.financials) s
    USING (ico, year, framework)
WHERE s.size_class IS NOT NULL AND (i.panel_value IS NOT NULL OR i.numerator IS NOT NULL)
"""

_PANEL = f"""
CREATE OR REPLACE TABLE analysis.sector_panel AS
SELECT nace, year, size_class, indicator, n, q[1] AS p10, q[2] AS p25, q[3] AS median, q[4] AS p75, q[5] AS p90,
    mean, aggregate, n_ifrs, n < {THIN_BELOW} AS thin
FROM (
    SELECT nace, year, size_class, indicator, count(value) AS n, count(value) FILTER (ifrs) AS n_ifrs,
        avg(value) AS mean, quantile_cont(value, [0.1, 0.25, 0.5, 0.75, 0.9]) AS q,
        if(sum(denominator) > 0, sum(numerator) / sum(denominator), NULL) AS aggregate
    FROM entries GROUP BY ALL HAVING n > 0
)
ORDER BY ALL
"""

_RANKINGS = """
CREATE OR REPLACE TABLE analysis.rankings AS
SELECT ico, nace, year, size_class, indicator, value, 100 * (lower + equal / 2) / n AS percentile,
    1 + if(c.better = 'lower', lower, n - lower - equal) AS rank, n, ifrs
FROM (
    SELECT *, rank() OVER ordered - 1 AS lower, count(*) OVER ordered - lower AS equal,
        count(*) OVER (PARTITION BY nace, year, size_class, indicator) AS n
    FROM entries WHERE value IS NOT NULL
    WINDOW ordered AS (PARTITION BY nace, year, size_class, indicator ORDER BY value)
) JOIN analysis.catalogue c USING (indicator)
ORDER BY nace, year, size_class, indicator, rank, ico
"""

_COVERAGE = """
CREATE OR REPLACE TABLE analysis.coverage AS
WITH filed AS (
    SELECT ico, year FROM store.filing_years UNION SELECT ico, year FROM analysis.financials WHERE stands
), known AS (
    SELECT nace, count(*) AS firms_known FROM analysis.members GROUP BY nace
)
SELECT nace, year, firms_known, count(*) AS firms_with_filing, count(f.ico) AS firms_read,
    count(*) FILTER (f.income_basis IS NOT NULL OR f.sales IS NOT NULL) AS firms_with_income_statement,
    count(*) FILTER (len(f.suspects) > 0) AS firms_doubtful
FROM filed JOIN analysis.members USING (ico) JOIN known USING (nace)
LEFT JOIN (FROM analysis.financials WHERE stands) f USING (ico, year)
GROUP BY ALL ORDER BY ALL
"""


def build_sectors(db: DuckDBPyConnection) -> None:
    for statement in (_MEMBERS, _ENTRIES, _PANEL, _RANKINGS, _COVERAGE):
        db.execute(statement)
