"""The firms that meet a condition in one year."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from duckdb import DuckDBPyConnection

from models.errors import InvalidValueError
from models.indicator import PANEL_CURRENCY
from models.nace import parse_nace
from models.sql import literal
from pipelines.reports.screening.columns import Column, Order, Shown, columns_named_in, order_for, required_column
from pipelines.reports.screening.conditions import Conditions
from pipelines.reports.screening.figures import firms_sql
from pipelines.reports.screening.typed import EXAMPLE, parse_typed
from transform.indicators.catalogue import Catalogue
from warehouse.database import Record, records

__all__ = ["Screen", "Screened", "Shown", "screen"]

_MOST_ROWS = 10**12  # DuckDB refuses a much larger limit


@dataclass(frozen=True)
class Screen:
    where: str = ""  # empty keeps all
    nace: str | None = None
    year: int | None = None
    sort: str = ""  # a name; "-name" descends
    offset: int = 0
    limit: int | None = None
    also: tuple[str, ...] = ()  # further items or indicators to show


@dataclass(frozen=True)
class Screened:
    """A row has its columns' keys, ico, name, nace, year, verdict, size_class, months, `doubtful` (the keys whose
    values rest on a suspect amount), `currency` (of its amounts: crowns) and `filed_currency` (of the accounts)."""

    year: int | None
    years: list[int]  # in which any of the firms has figures, rising
    columns: list[Shown]
    rows: list[Record]
    matched: int
    unknown: int  # left out, as a value that would decide is unknown or in doubt
    total: int  # firms with figures for the year


@contextmanager
def _faults_of(part: str) -> Iterator[None]:
    try:
        yield
    except RecursionError as error:
        raise InvalidValueError(f"{part}: it is nested too deeply.") from error
    except InvalidValueError as error:
        raise InvalidValueError(f"{part}: {error}.") from error


def _compile(request: Screen, conditions: Conditions) -> tuple[str, Order, list[Column]]:
    where = "true"
    columns: list[Column] = []
    with _faults_of("The condition"):
        if request.where.strip():
            tree = parse_typed(request.where, EXAMPLE)
            where = conditions.condition(tree)
            columns += columns_named_in(tree, conditions)
    with _faults_of("The sort"):
        order = order_for(parse_typed(request.sort.strip() or "name", "roa, or -roa for the highest first"), conditions)
        columns += [order.column] if order.column else []
    with _faults_of("A column"):
        columns += [required_column(parse_typed(name, "roa"), conditions) for name in request.also]
    return where, order, list({column.shown.key: column for column in columns}.values())


def _require_built(db: DuckDBPyConnection, conditions: Conditions) -> None:
    if conditions.look_ups:
        built = {name for (name,) in db.execute("SELECT indicator FROM indicator_catalogue").fetchall()}
        if missing := {look_up.indicator for look_up in conditions.look_ups} - built:
            raise InvalidValueError(f"The sectors have not been compared by {min(missing)} yet. Run `rozvaha build`.")


def _usual_year(firms_by_year: dict[int, int]) -> int | None:
    """The latest with at least half the firms of the fullest, as the newest year has at first only a few filings."""
    return max(
        (year for year, firms in firms_by_year.items() if 2 * firms >= max(firms_by_year.values())), default=None
    )


def _page_sql(firms: str, where: str, order: Order, columns: list[Column], request: Screen) -> str:
    """The counts stand beside each row, and in a row of their own if the page is empty."""
    values = "".join(
        f", {column.value.sql} AS value{at}, {column.value.in_doubt} AS in_doubt{at}"
        for at, column in enumerate(columns)
    )
    keys = f"sort_key IS NULL, sorts_in_doubt, sort_key {'DESC' if order.descends else 'ASC'}, ico"
    limit = "" if request.limit is None else f"LIMIT {min(request.limit, _MOST_ROWS)}"
    return f"""
        WITH screened AS MATERIALIZED (
            SELECT ico, name, nace, verdict, size_class, months, currency AS filed_currency, {where} AS meets,
                {order.key.sql} AS sort_key, {order.key.in_doubt} AS sorts_in_doubt {values}
            FROM ({firms})
        )
        FROM (SELECT count(*) FILTER (meets) AS matched, count(*) - count(meets) AS unknown FROM screened)
        LEFT JOIN (FROM screened WHERE meets ORDER BY {keys} {limit} OFFSET {min(request.offset, _MOST_ROWS)}) ON true
        ORDER BY {keys}"""


def _row(found: Record, year: int, shown: list[Shown]) -> Record:
    row = {name: found[name] for name in ("ico", "name", "nace", "verdict", "size_class", "months", "filed_currency")}
    row |= {each.key: found[f"value{at}"] for at, each in enumerate(shown)}
    doubtful = [each.key for at, each in enumerate(shown) if found[f"in_doubt{at}"] and row[each.key] is not None]
    return row | {"year": year, "currency": PANEL_CURRENCY, "doubtful": doubtful}


def screen(db: DuckDBPyConnection, catalogue: Catalogue, request: Screen) -> Screened:
    if min(request.offset, request.limit or 0) < 0:
        raise InvalidValueError("The offset and the limit cannot be negative.")
    conditions = Conditions(catalogue)
    where, order, columns = _compile(request, conditions)
    _require_built(db, conditions)
    shown, in_sector = [column.shown for column in columns], "true"
    if request.nace:  # sectors go down to the class
        in_sector = f"ico IN (SELECT ico FROM sector_members WHERE nace = {literal(parse_nace(request.nace)[:4])})"
    counts = db.execute(f"SELECT year, count(*) FROM financials WHERE {in_sector} GROUP BY year ORDER BY year")
    firms_by_year: dict[int, int] = dict(counts.fetchall())
    year = _usual_year(firms_by_year) if request.year is None else request.year
    if year is None or year not in firms_by_year:
        return Screened(year, list(firms_by_year), shown, [], 0, 0, 0)
    found = records(db, _page_sql(firms_sql(conditions, year, in_sector), where, order, columns, request))
    rows = [_row(each, year, shown) for each in found if each["ico"] is not None]
    matched, unknown = found[0]["matched"], found[0]["unknown"]
    return Screened(year, list(firms_by_year), shown, rows, matched, unknown, firms_by_year[year])
