"""Each prior column against the year before's own filing: a restatement, a unit error or a misreading.

Sums cannot catch a wrong unit, or a digit misread alike in a row and its total. The other filing can.
"""

from duckdb import DuckDBPyConnection

from models.items import ITEMS, STATEMENTS
from models.messages.notes import Note
from models.sql import literals
from models.tables.firms import RESTATEMENTS
from models.tables.store import DOCUMENTS
from transform.own_tables import WORK_CROSS_CHECKS, WORK_FIGURES, WORK_FIRMS, WORK_LATEST_FILED
from transform.sql import message_sql, replace_firms_rows, sql_beside
from transform.steps import step

ROUNDING_UNITS = 2  # by which two printings of one amount may differ
_UNIT_ERROR_LEEWAY = 0.3  # in powers of ten: a wrong unit may come with a restatement of up to double or half


def _amounts_side_by_side(statement: str) -> str:
    """A row for each item of the pairs of sets in which anything differs."""
    names = [item.name for item in ITEMS.values() if item.statement == statement]
    filed, later = (f"[{', '.join(f'{side}.{name}' for name in names)}]" for side in ("filed", "later"))
    return f"""
        SELECT pair.*, unnest([{literals(names)}]) AS item, unnest({filed}) AS filed, unnest({later}) AS restated
        FROM scratch_pairs pair
        JOIN work_figures filed ON filed.set_id = pair.set_id
        JOIN work_figures later ON later.set_id = pair.later_set_id
        WHERE pair.statement = '{statement}' AND {filed} IS DISTINCT FROM {later}"""


@step(reads=[WORK_LATEST_FILED, WORK_FIGURES, WORK_FIRMS, DOCUMENTS], writes=[WORK_CROSS_CHECKS, RESTATEMENTS])
def find_restatements(db: DuckDBPyConnection, parts: str) -> None:
    script = sql_beside(
        __file__,
        "restatements.sql",
        amounts_side_by_side=" UNION ALL ".join(map(_amounts_side_by_side, STATEMENTS)),
        rounding_units=ROUNDING_UNITS,
        unit_error_leeway=_UNIT_ERROR_LEEWAY,
        other_unit=message_sql(Note.OTHER_UNIT),
        next_filing_differs=message_sql(Note.NEXT_FILING_DIFFERS),
        last_filing_differs=message_sql(Note.LAST_FILING_DIFFERS),
        restated=message_sql(Note.RESTATED),
    )
    db.execute(script)
    replace_firms_rows(db, RESTATEMENTS, "scratch_restatements", parts)
