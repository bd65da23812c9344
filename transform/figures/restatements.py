"""Each prior column against the year before's own filing: a restatement, a unit error or a misreading.

Sums cannot catch a wrong unit, or a digit misread alike in a row and its total. The other filing can.
"""

from duckdb import DuckDBPyConnection

from models.items import ITEMS, STATEMENTS
from models.sql import literals

_SIZE = "coalesce({0}.total_assets, {0}.total_equity_and_liabilities, {0}.total_revenues, {0}.closing_cash)"

_LINKS = f"""
CREATE OR REPLACE TEMP TABLE links AS
SELECT a.ico, a.year, a.framework, a.statement, a.set_id, b.set_id AS later_set_id,
    a.document_id, b.document_id AS later_id, filed.unit, later.unit AS later_unit,
    abs(log10(abs(nullif({_SIZE.format("filed")}, 0) / nullif({_SIZE.format("later")}, 0)))) AS orders_apart,
    coalesce(abs(orders_apart - 3) < 0.3 OR abs(orders_apart - 6) < 0.3, false) AS is_unit_error
FROM chosen a JOIN chosen b USING (ico, year, framework, statement, period_end, currency)
JOIN figures filed ON filed.set_id = a.set_id JOIN figures later ON later.set_id = b.set_id
WHERE a.basis = 'current' AND b.basis = 'prior'
"""

# Of two filings a thousand times apart, the one that agrees with its other neighbour is right; failing that, the one
# in the usual thousands. On a tie both are in doubt.
_WRONG_UNITS = """
CREATE OR REPLACE TEMP TABLE wrong_units AS
WITH sides AS (
    SELECT document_id AS id, later_id AS other, unit, is_unit_error, orders_apart FROM links
    UNION ALL SELECT later_id, document_id, later_unit, is_unit_error, orders_apart FROM links
), trust AS (
    SELECT id, 2 * coalesce(bool_or(orders_apart < 1), false)::INT + bool_and(unit = 1000)::INT AS trust
    FROM sides GROUP BY id
)
SELECT DISTINCT s.id AS document_id FROM sides s JOIN trust own USING (id) JOIN trust other ON other.id = s.other
WHERE s.is_unit_error AND own.trust <= other.trust
"""


def _differences(statement: str) -> str:
    names = [item.name for item in ITEMS.values() if item.statement == statement]
    filed, later = (f"[{', '.join(f'{side}.{name}' for name in names)}]" for side in ("filed", "later"))
    return f"""
    FROM (
        SELECT l.*, filed.scanned, later.scanned AS later_scanned,
            list_concat(if(filed.scanned, filed.suspect, []), if(later.scanned, later.suspect, [])) AS suspect_in_scans,
            unnest([{literals(names)}]) AS item, unnest({filed}) AS filed, unnest({later}) AS restated
        FROM links l JOIN figures filed ON filed.set_id = l.set_id
        JOIN figures later ON later.set_id = l.later_set_id
        WHERE l.statement = '{statement}' AND {filed} IS DISTINCT FROM {later}
    ) WHERE abs(filed - restated) > 2 * greatest(unit, later_unit) OR (is_unit_error AND filed <> restated)
    """


# OCR slips in one digit or a sign. A restatement moves any amount, and between lines, so it shows in several.
_DIFFERENCES = f"""
CREATE OR REPLACE TEMP TABLE differences AS
WITH compared AS (
    SELECT *, count(DISTINCT filed) OVER (PARTITION BY set_id) = 1 AS is_the_only_one,
        levenshtein((filed / unit)::BIGINT::VARCHAR, (restated / unit)::BIGINT::VARCHAR) = 1 AS is_one_digit_apart,
        -- In an item that adds up several lines, the slip may carry into the next digit.
        len(rtrim((abs(filed - restated) / unit)::BIGINT::VARCHAR, '0')) = 1 AS differs_by_one_digit
    FROM ({" UNION ALL ".join(map(_differences, STATEMENTS))})
)
SELECT *, CASE
    WHEN is_unit_error THEN 'unit_error'
    WHEN list_contains(suspect_in_scans, item) AND (is_one_digit_apart OR differs_by_one_digit) THEN 'misreading'
    WHEN (scanned OR later_scanned) AND is_the_only_one AND is_one_digit_apart THEN 'misreading'
    ELSE 'restatement'
END AS kind
FROM compared
"""

_RESTATEMENTS = """
CREATE OR REPLACE TEMP TABLE differing AS
SELECT x.ico, x.year, x.framework, x.item, x.filed, x.restated, x.kind, d.sha256, later.sha256 AS restated_sha256
FROM differences x JOIN store.documents d USING (document_id)
JOIN store.documents later ON later.document_id = x.later_id
ORDER BY ALL
"""

_DOUBTS = """
CREATE OR REPLACE TEMP TABLE doubts AS
SELECT set_id, unnest(given) AS item, 'a neighbouring filing prints the same amounts in another unit' AS note
FROM figures SEMI JOIN wrong_units USING (document_id)
UNION ALL
SELECT set_id, item, 'the next filing prints it one digit differently, so the scan may be misread'
FROM differences WHERE kind = 'misreading' AND scanned AND NOT list_contains(suspect_in_scans, item)
UNION ALL
SELECT later_set_id, item, 'the filing before prints it one digit differently, so the scan may be misread'
FROM differences WHERE kind = 'misreading' AND later_scanned AND NOT list_contains(suspect_in_scans, item)
"""


# A prior amount in a failing sum is right all the same if the year's own filing proves the same amount.
_CONFIRMED = """
CREATE OR REPLACE TEMP TABLE confirmed AS
SELECT later_set_id AS set_id, item
FROM (
    SELECT later_set_id, unnest(later.suspect) AS item, filed.given, filed.suspect
    FROM links l JOIN figures filed USING (set_id) JOIN figures later ON later.set_id = l.later_set_id
) ANTI JOIN differences USING (later_set_id, item)
WHERE list_contains(given, item) AND NOT list_contains(suspect, item)
"""


def compare_neighbours(db: DuckDBPyConnection) -> None:
    """Leaves the temporary tables `differing`, `doubts` (suspect after all) and `confirmed` (no longer so)."""
    for statement in (_LINKS, _WRONG_UNITS, _DIFFERENCES, _RESTATEMENTS, _DOUBTS, _CONFIRMED):
        db.execute(statement)
