"""Where the next year's prior column differs from the figure that was filed for the year."""

from duckdb import DuckDBPyConnection

from models.items import ITEMS
from models.sql import literals

_FILED_ITEMS = [item.name for item in ITEMS.values() if item.statement]


def build_restatements(db: DuckDBPyConnection) -> None:
    db.execute(f"""
    CREATE OR REPLACE TABLE analysis.restatements AS
    WITH pairs AS (
        SELECT a.ico, a.year, a.statement, a.document_id, b.document_id AS later_document_id,
            greatest(filed.unit, later.unit) AS unit,
            unnest([{literals(_FILED_ITEMS)}]) AS item,
            unnest([{", ".join(f"filed.{name}" for name in _FILED_ITEMS)}]) AS filed,
            unnest([{", ".join(f"later.{name}" for name in _FILED_ITEMS)}]) AS restated
        FROM analysis.chosen a JOIN analysis.chosen b USING (ico, year, statement, period_end, currency)
        JOIN store.figures filed ON filed.rowid = a.set_id JOIN store.figures later ON later.rowid = b.set_id
        WHERE a.basis = 'current' AND b.basis = 'prior'
    )
    SELECT p.ico, p.year, p.item, p.filed, p.restated, d.sha256, later.sha256 AS restated_sha256
    FROM pairs p JOIN store.documents d USING (document_id)
    JOIN store.documents later ON later.document_id = p.later_document_id
    WHERE abs(p.filed - p.restated) > 2 * p.unit
    ORDER BY ALL
    """)
