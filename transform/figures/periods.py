"""Each filed statement's true period, as the firm's filings together show it.

A reading assumes twelve months where no start is printed. That is right for a firm that only ever closes on
31 December, so only the others are looked at.
"""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

import msgspec
from duckdb import DuckDBPyConnection

from models.financial_year import Starts, settle_starts
from models.period import Period
from models.statement import Kind
from models.tables.store import FIGURES
from transform.own_tables import WORK_FIGURES, WORK_FIRMS
from transform.sql import sql_beside
from transform.steps import step

_MOST_MONTHS = 23  # of a period in which the financial year changes

_FILED_BY_IRREGULAR_FIRMS = """
SELECT ico, framework LIKE 'group%' AS is_group,
    set_id, document_id, framework, statement, basis, period_start, period_end, start_is_printed, is_interim,
    total_assets
FROM work_figures
WHERE basis <> 'table' AND ico IN (
    SELECT ico FROM work_figures
    WHERE basis = 'current' AND (months <> 12 OR (month(period_end), day(period_end)) <> (12, 31))
)
"""

_APPLY = """
MERGE INTO work_figures
USING (
    SELECT unnest(from_json(?, '[{"set_id": "BIGINT", "start": "DATE", "end": "DATE", "year": "INTEGER",
        "months": "INTEGER"}]'), recursive := true)
) settled USING (set_id)
WHEN MATCHED AND settled.year IS NULL THEN DELETE
WHEN MATCHED THEN UPDATE
    SET period_start = settled.start, period_end = settled.end, year = settled.year, months = settled.months
"""


@dataclass(frozen=True)
class _FiledColumn:
    set_id: int
    document_id: int
    framework: str
    statement: str
    basis: str
    start: date
    end: date
    start_is_printed: bool
    calls_itself_interim: bool
    total_assets: float | None


@dataclass(frozen=True)
class _Settled:
    """With no year, the column is left out."""

    set_id: int
    start: date | None = None
    end: date | None = None
    year: int | None = None
    months: int | None = None


def _settled(column: _FiledColumn, start: date | None, end: date) -> _Settled:
    period = Period.ending(end, start)
    return _Settled(column.set_id, period.start, end, period.year, period.months if start else None)


def _printed_starts(current: list[_FiledColumn]) -> Starts:
    starts: dict[date, date | None] = {column.end: None for column in current}
    for column in current:
        if column.start_is_printed:
            starts[column.end] = min(column.start, starts[column.end] or column.start)
    return starts


def _starts_of_long_periods(columns: list[_FiledColumn]) -> Starts:
    """A prior column that repeats a balance of more than a year before shows that the period began then."""
    balances = [column for column in columns if column.statement == Kind.ASSETS and column.total_assets]
    current = [column for column in balances if column.basis == "current"]
    prior_totals = {column.document_id: column.total_assets for column in balances if column.basis == "prior"}
    starts = {}
    for before, column in pairwise(sorted(current, key=lambda column: column.end)):
        period = Period(before.end + timedelta(days=1), column.end)
        if prior_totals.get(column.document_id) == before.total_assets and 12 < period.months <= _MOST_MONTHS:
            starts[column.end] = period.start
    return starts


def _is_interim(period: Period, starts: Starts) -> bool:
    """Whether it is a part of a longer period, whose accounts are there too."""
    others = (Period(start, end) for end, start in starts.items() if start)
    return any(o.start <= period.start and period.end <= o.end and o.months > period.months for o in others)


def _may_be_interim(period: Period, starts: Starts) -> bool:
    """A part of a year that no later period is known to follow."""
    is_followed = period.end + timedelta(days=1) in starts.values()
    return period.months < 12 and period.end.month != 12 and not is_followed


def _prior_column(prior: _FiledColumn, own_start: date | None, own_end: date, starts: Starts) -> _Settled:
    if not own_start:
        return _settled(prior, None, prior.end)
    own = Period(own_start, own_end)
    is_balance = prior.statement in (Kind.ASSETS, Kind.LIABILITIES)
    # An interim statement may compare its flows with the same months of the year before.
    if _is_interim(own, starts) or (_may_be_interim(own, starts) and not is_balance):
        return _Settled(prior.set_id)
    before = own.previous
    # Before a short or a long period there may have been a year, a part of one, or only the firm's founding.
    is_a_year = own.months == 12 or (before.end.month, before.end.day) == (12, 31)
    return _settled(prior, starts.get(before.end, before.start if is_a_year else None), before.end)


def _start(column: _FiledColumn, starts: Starts) -> date | None:
    if column.start_is_printed:
        return column.start
    implied = starts[column.end]
    if implied and column.calls_itself_interim and Period(implied, column.end).months >= 12:
        return None  # two interim statements a year apart make no financial year
    return implied


def _settle_firm(columns: list[_FiledColumn]) -> list[_Settled]:
    current = [column for column in columns if column.basis == "current"]
    priors = {(c.document_id, c.framework, c.statement, c.end): c for c in columns if c.basis == "prior"}
    long = _starts_of_long_periods(columns)
    starts = settle_starts({end: start or long.get(end) for end, start in _printed_starts(current).items()})
    settled = []
    for column in current:
        start = _start(column, starts)
        if start and _is_interim(Period(start, column.end), starts):
            settled.append(_Settled(column.set_id))
        else:
            settled.append(_settled(column, start, column.end))
        day_before = column.start - timedelta(days=1)
        if prior := priors.get((column.document_id, column.framework, column.statement, day_before)):
            settled.append(_prior_column(prior, start, column.end, starts))
    return settled


@step(reads=[FIGURES, WORK_FIRMS], writes=[WORK_FIGURES])
def settle_periods(db: DuckDBPyConnection, parts: str) -> None:
    """For the NACE groups in the SQL list `parts`. `months` becomes NULL where nothing tells the period's length."""
    db.execute(f"""CREATE OR REPLACE TEMP TABLE work_figures AS
        FROM store.figures WHERE ico IN (SELECT ico FROM work_firms WHERE part IN ({parts}))""")
    by_firm: dict[tuple[str, bool], list[_FiledColumn]] = defaultdict(list)
    for ico, is_group, *column in db.execute(_FILED_BY_IRREGULAR_FIRMS).fetchall():
        by_firm[ico, is_group].append(_FiledColumn(*column))
    if settled := [each for columns in by_firm.values() for each in _settle_firm(columns)]:
        db.execute(_APPLY, [msgspec.json.encode(settled).decode()])
    db.execute(sql_beside(__file__, "founding.sql"))
