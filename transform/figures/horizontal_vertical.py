"""Horizontal and vertical analysis of every standard item. Views, as they are cheap for the firms that one looks at."""

from duckdb import DuckDBPyConnection

from models.items import ITEMS
from models.messages.notes import Note
from models.sql import literals
from models.tables.firms import COMPARATIVES, FINANCIALS, HORIZONTAL, VERTICAL
from models.tables.table import Table
from transform.sql import create_view, note_columns_sql, sql_beside
from transform.steps import step

_ITEMS = [item for item in ITEMS.values() if item.statement]
_IS_FLOW = f"item IN ({literals(item.name for item in _ITEMS if item.is_flow)})"

_HORIZONTAL_NOTES = {
    "is_suspect": Note.SUSPECT_INPUT.of(),
    "prior_is_suspect": Note.YEAR_BEFORE_IN_DOUBT.of(),
    "prior IS NULL": Note.YEAR_BEFORE_UNKNOWN.of(),
    "prior = 0": Note.YEAR_BEFORE_ZERO.of(),
    f"prior IS NOT NULL AND {_IS_FLOW} AND (months, prior_months) IS DISTINCT FROM (12, 12)": Note.UNLIKE_LENGTHS.of(),
    "prior <> first_filed": Note.RESTATED.of(),
    "base IS NULL": Note.BASE_YEAR_UNKNOWN.of(),
    "base = 0": Note.BASE_YEAR_ZERO.of(),
}
_VERTICAL_NOTES = {
    "is_suspect": Note.SUSPECT_INPUT.of(),
    "total IS NULL": Note.TOTAL_UNKNOWN.of(),
    "total = 0": Note.TOTAL_ZERO.of(),
    "total <> 0 AND statement = 'income' AND total_revenues IS NULL": Note.SALES_FOR_REVENUES.of(),
}


def _row_per_item(figures: Table) -> str:
    return f"""
        SELECT *, contains(' ' || suspect_items || ' ', ' ' || item || ' ') AS is_suspect
        FROM (
            SELECT ico, year, currency, months, total_assets, total_revenues, sales, suspect_items,
                unnest([{literals(item.name for item in _ITEMS)}]) AS item,
                unnest([{literals(item.statement for item in _ITEMS)}]) AS statement,
                unnest([{", ".join(item.name for item in _ITEMS)}]) AS value
            FROM {figures} WHERE stands
        ) WHERE value IS NOT NULL"""


@step(reads=[FINANCIALS, COMPARATIVES], writes=[HORIZONTAL, VERTICAL])
def create_horizontal_and_vertical(db: DuckDBPyConnection, base_year: int | None) -> None:
    horizontal = sql_beside(
        __file__,
        "horizontal.sql",
        items=_row_per_item(FINANCIALS),
        items_before=_row_per_item(COMPARATIVES),
        may_be_base=f"year = {base_year}" if base_year else "true",
        notes=note_columns_sql(_HORIZONTAL_NOTES),
    )
    create_view(db, HORIZONTAL, horizontal)
    notes = note_columns_sql(_VERTICAL_NOTES)
    create_view(db, VERTICAL, sql_beside(__file__, "vertical.sql", items=_row_per_item(FINANCIALS), notes=notes))
