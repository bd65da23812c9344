"""The figures that stand for a year, and those that it is compared with: each item from its first source."""

from duckdb import DuckDBPyConnection

from models.items import ITEMS, STATEMENTS
from models.messages.notes import Note
from models.tables.store import CORRECTIONS
from transform.figures.restatements import ROUNDING_UNITS
from transform.own_tables import WORK_CROSS_CHECKS, WORK_FIGURES, WORK_SOURCES, WORK_YEAR_FIGURES, WORK_YEARS
from transform.sql import message_sql, sql_beside
from transform.steps import step


def _basis_of(statement: str) -> str:
    is_filed = f"source.statement = '{statement}' AND source.basis <> 'table'"
    return f"arg_min(source.basis, precedence) FILTER ({is_filed}) AS {statement}_basis"


@step(reads=[WORK_SOURCES, WORK_FIGURES, WORK_YEARS, WORK_CROSS_CHECKS, CORRECTIONS], writes=[WORK_YEAR_FIGURES])
def choose_figures(db: DuckDBPyConnection) -> None:
    script = sql_beside(
        __file__,
        "year_figures.sql",
        # arg_min passes over a source that does not know the item.
        first_offered=", ".join(f"arg_min({item}, precedence) AS {item}" for item in ITEMS),
        bases=", ".join(map(_basis_of, STATEMENTS)),
        corrected_first=", ".join(f"coalesce(corrected['{item}'], {item}) AS {item}" for item in ITEMS),
        rounding_units=ROUNDING_UNITS,
        sides_differ=message_sql(Note.SIDES_DIFFER),
        results_differ=message_sql(Note.RESULTS_DIFFER),
        corrected=message_sql(Note.CORRECTED, item="name", reason="reason"),
    )
    db.execute(script)
