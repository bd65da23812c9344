"""The public SQL views. Their names and columns are a promise; the schemas behind them are not."""

from duckdb import DuckDBPyConnection

from models.sql import literal
from warehouse.views import analysis, statements

VIEWS = (*statements.VIEWS, *analysis.VIEWS)


def create_views(db: DuckDBPyConnection) -> None:
    for view in VIEWS:
        columns = ", ".join(f'"{name}"' for name in view.meanings)
        comments = (f'COMMENT ON COLUMN {view.name}."{n}" IS {literal(text)}' for n, text in view.meanings.items())
        db.execute(f"CREATE OR REPLACE VIEW {view.name} AS SELECT {columns} FROM {view.source}")
        db.execute("; ".join([f"COMMENT ON VIEW {view.name} IS {literal(view.about)}", *comments]))
