"""Which statements and tables a year's figures come from, and in which order of precedence.

This is the only place that ranks them: the figures, `explain` and the reports all follow `analysis.sources`.
"""

from duckdb import DuckDBPyConnection

from models.tables.firms import SOURCES
from models.tables.store import DOCUMENTS
from transform.own_tables import WORK_FIGURES, WORK_FIRMS, WORK_LATEST_FILED, WORK_SOURCES, WORK_YEARS
from transform.sql import replace_firms_rows, sql_beside
from transform.steps import step


@step(reads=[WORK_FIGURES, WORK_FIRMS, DOCUMENTS], writes=[WORK_LATEST_FILED, WORK_YEARS, WORK_SOURCES, SOURCES])
def choose_sources(db: DuckDBPyConnection, parts: str) -> None:
    db.execute(sql_beside(__file__, "sources.sql"))
    with_keys = "(FROM work_sources JOIN (SELECT set_id, set_key FROM work_figures) USING (set_id))"
    replace_firms_rows(db, SOURCES, with_keys, parts)
