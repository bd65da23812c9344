"""Each year's figures as they are published: with exchange rates, the firm's size class, and notes in words."""

from collections.abc import Mapping

from duckdb import DuckDBPyConnection

from models.messages.message import message_from_json
from models.messages.wording import IN_VIEWS
from models.size import ASSET_LIMITS, SIZE_CLASSES, STAFF_CATEGORIES, STAFF_LIMITS, TURNOVER_LIMITS
from models.sql import literals
from models.tables.firms import COMPARATIVES, FIGURE_NOTES, FINANCIALS
from transform.own_tables import WORK_FIRMS, WORK_RATES, WORK_YEAR_FIGURES, WORK_YEARS
from transform.sql import replace_firms_rows, sql_beside
from transform.steps import step


def _class_by(amount: str, limits_since: Mapping[int, tuple[float, ...]]) -> str:
    """From 1 for micro to 4 for large; NULL if the amount is unknown."""
    cases = [
        f"WHEN year >= {since} AND {amount} > {limit} THEN {number}"
        for since in sorted(limits_since, reverse=True)
        for number, limit in reversed(list(enumerate(("'-infinity'::DOUBLE", *limits_since[since]), start=1)))
    ]
    return f"CASE {' '.join(cases)} END"


def _word_the_notes(db: DuckDBPyConnection) -> None:
    """Each message is put into words once, however many figures have it."""
    messages = [text for (text,) in db.execute("SELECT DISTINCT message FROM scratch_messages").fetchall()]
    english = [IN_VIEWS.message(message_from_json(message)) for message in messages]
    db.execute(f"""
        CREATE OR REPLACE TEMP TABLE scratch_figure_notes AS
        WITH worded AS (
            SELECT unnest([{literals(messages)}]::VARCHAR[]) AS message,
                unnest([{literals(english)}]::VARCHAR[]) AS note
        )
        SELECT *, '[' || message || ']' AS note_codes FROM scratch_messages JOIN worded USING (message)""")


@step(reads=[WORK_YEARS, WORK_YEAR_FIGURES, WORK_RATES, WORK_FIRMS], writes=[FINANCIALS, COMPARATIVES, FIGURE_NOTES])
def store_financials(db: DuckDBPyConnection, parts: str) -> None:
    middles = (f"WHEN '{code}' THEN {(fewest + most) / 2}" for code, (fewest, most) in STAFF_CATEGORIES.items())
    script = sql_beside(
        __file__,
        "financials.sql",
        middle_of_staff_category=f"CASE staff_category {' '.join(middles)} END",
        class_by_assets=_class_by("assets_in_crowns", ASSET_LIMITS),
        class_by_turnover=_class_by("yearly_turnover_in_crowns", TURNOVER_LIMITS),
        class_by_staff=_class_by("staff", STAFF_LIMITS),
        size_classes=literals(SIZE_CLASSES),
    )
    db.execute(script)
    _word_the_notes(db)
    replace_firms_rows(db, FINANCIALS, "scratch_financials", parts)
    replace_firms_rows(db, COMPARATIVES, "scratch_comparatives", parts)
    replace_firms_rows(db, FIGURE_NOTES, "scratch_figure_notes", parts)
