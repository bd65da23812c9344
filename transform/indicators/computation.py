"""Every indicator for every firm and year: computed as columns, then stored as a row each, with its note."""

from duckdb import DuckDBPyConnection

from models.messages.message import message_from_json, messages_to_json
from models.messages.wording import IN_VIEWS
from models.sql import literal
from models.tables.firms import CATALOGUE, COMPARATIVES, FINANCIALS, INDICATORS, MODEL_COMPONENTS, MODEL_WEIGHTS, ZONES
from transform.indicators.formulas.remarks import messages_for
from transform.indicators.parameters import load_parameters
from transform.indicators.queries import IndicatorQueries
from transform.own_tables import INDICATOR_NOTES, INDICATOR_ROWS
from transform.sql import create_view, sql_beside
from transform.steps import step

# DuckDB gives a table this short to one thread, however many rows each of its own turns into. Slices run side by side.
_FIRM_YEARS_A_SLICE = 6000

_MODEL_COMPONENTS = """
SELECT *, weight * value AS contribution
FROM analysis.indicators JOIN analysis.model_weights ON indicator = component
WHERE stands
"""


@step(
    reads=[CATALOGUE, ZONES, MODEL_WEIGHTS],
    writes=[INDICATOR_ROWS, INDICATOR_NOTES, INDICATORS, MODEL_COMPONENTS],
)
def create_indicator_views(db: DuckDBPyConnection) -> None:
    db.execute(sql_beside(__file__, "tables.sql"))
    create_view(db, INDICATORS, sql_beside(__file__, "indicators.sql"))
    create_view(db, MODEL_COMPONENTS, _MODEL_COMPONENTS)


def _store_notes(db: DuckDBPyConnection, queries: IndicatorQueries) -> None:
    patterns = db.execute(f"""
        SELECT DISTINCT note_key, position, has_value, item_messages, reasons
        FROM ({queries.rows_sql("scratch_columns")}) ANTI JOIN analysis.indicator_notes USING (note_key)
        WHERE note_key IS NOT NULL""").fetchall()
    rows = []
    for key, position, has_value, item_messages, reasons in patterns:
        own = messages_for(queries.values[position - 1], has_value, queries.flags.holding(reasons))
        messages = list(dict.fromkeys([*own, *map(message_from_json, item_messages or ())]))
        rows.append(f"({key}::UBIGINT, {literal(IN_VIEWS.messages(messages))}, {literal(messages_to_json(messages))})")
    if rows:
        db.execute(f"INSERT INTO analysis.indicator_notes VALUES {', '.join(rows)}")


def _store_rows(db: DuckDBPyConnection, queries: IndicatorQueries) -> None:
    first, count = db.execute("SELECT coalesce(min(rowid), 0), count(*) FROM scratch_columns").fetchall()[0]
    slices = [
        queries.stored_rows_sql(f"(FROM scratch_columns WHERE (rowid - {first}) // {_FIRM_YEARS_A_SLICE} = {number})")
        for number in range(count // _FIRM_YEARS_A_SLICE + 1)
    ]
    db.execute(f"""
        SET preserve_insertion_order = {len(slices) == 1};
        INSERT INTO analysis.indicator_rows {" UNION ALL ".join(slices)};
        RESET preserve_insertion_order""")


@step(reads=[FINANCIALS, COMPARATIVES], writes=[INDICATOR_ROWS, INDICATOR_NOTES])
def compute_indicators(db: DuckDBPyConnection, queries: IndicatorQueries, parts: str) -> None:
    """For the NACE groups in the SQL list `parts`, in place of their old rows."""
    load_parameters(db, queries.catalogue.assumptions)
    db.execute(f"""
        DELETE FROM analysis.indicator_rows WHERE part IN ({parts});
        CREATE OR REPLACE TEMP TABLE scratch_masks AS {queries.masks_sql()};
        CREATE OR REPLACE TEMP TABLE scratch_columns AS {queries.columns_sql(parts)}""")
    _store_notes(db, queries)
    _store_rows(db, queries)
