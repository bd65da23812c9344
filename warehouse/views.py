"""Creating the public SQL views, as `models.tables.views` declares them."""

import hashlib
from collections.abc import Iterator

from duckdb import DuckDBPyConnection

from models.sql import literal, literals
from models.tables.news import NEWS
from models.tables.store import FIGURE_SETS, STATEMENT_ROWS, UNMATCHED_LABELS
from models.tables.table import column_list
from models.tables.views import VIEWS

_QUERIES_OVER_THE_STORE = {
    STATEMENT_ROWS: """
        SELECT rows.*, sha256, file_name AS file, document_key
        FROM store.rows JOIN store.documents USING (document_id)""",
    FIGURE_SETS: """
        SELECT figures.*, document_key, array_to_string(given, ' ') AS items
        FROM store.figures JOIN store.documents USING (document_id)""",
    UNMATCHED_LABELS: """
        SELECT statement, label, count(DISTINCT document_id) AS documents FROM store.rows
        WHERE NOT is_known AND label <> '' GROUP BY ALL ORDER BY documents DESC, label""",
    NEWS: """
        SELECT news_log.*, name FROM store.news_log LEFT JOIN store.companies USING (ico)
        WHERE english IS NOT NULL
            AND (kind <> 'overdue' OR (dissolved IS NULL AND ico IN (SELECT ico FROM store.listings)))""",
}


def _statements() -> Iterator[str]:
    for table, query in _QUERIES_OVER_THE_STORE.items():
        yield f"CREATE OR REPLACE VIEW {table} AS SELECT {column_list(table.columns)} FROM ({query})"
    for view in VIEWS:
        query = f"SELECT {column_list(view.columns)} FROM {view.table} WHERE {view.where}"
        yield f"CREATE OR REPLACE VIEW {view.name} AS {query}"
        yield f"COMMENT ON VIEW {view.name} IS {literal(view.about)}"
        for each in view.columns:
            yield f'COMMENT ON COLUMN {view.name}."{each.name}" IS {literal(each.meaning)}'


def create_views(db: DuckDBPyConnection) -> None:
    """Unless these very ones are there, as making them is slow. The mark goes when an analysis is started over."""
    script = "; ".join(_statements())
    mark = literal(hashlib.sha256(script.encode()).hexdigest())
    db.execute("CREATE TABLE IF NOT EXISTS analysis.public_views (mark VARCHAR)")
    present = f"""SELECT count(*) FROM duckdb_views()
        WHERE schema_name = 'main' AND view_name IN ({literals(view.name for view in VIEWS)})
            AND {mark} IN (FROM analysis.public_views)"""
    if db.execute(present).fetchall() != [(len(VIEWS),)]:
        db.execute(f"{script}; DELETE FROM analysis.public_views; INSERT INTO analysis.public_views VALUES ({mark})")
