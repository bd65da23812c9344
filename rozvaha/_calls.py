"""What the child interpreter can be asked for. Each call imports what it needs, as every call pays for a start."""

from __future__ import annotations

import gc
import io
import json
import logging
from contextlib import redirect_stdout
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pipelines.progress import log
from pipelines.settings.environment import settings_from_environment
from rozvaha._error import Error

if TYPE_CHECKING:
    from pandas import DataFrame

    from pipelines.jobs.search import Listing

_WARNINGS_IN_A_MESSAGE = 20  # all of them have been shown already
_ALLOCATIONS_BETWEEN_COLLECTIONS = 200_000  # large tables make millions of objects and no cycles
_PANDAS_TYPES = {"INTEGER": "Int32", "DOUBLE": "float64", "DATE": "datetime64[us]"}  # text needs no conversion
_LISTED_TYPES = {int: _PANDAS_TYPES["INTEGER"], float: _PANDAS_TYPES["DOUBLE"], date: _PANDAS_TYPES["DATE"]}
_SORT_KEYS = ("ico", "nace", "year", "size_class", "indicator")


class _Warnings(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.messages.append(record.getMessage())

    def summary(self) -> str:
        left_out = len(self.messages) - _WARNINGS_IN_A_MESSAGE
        opening = [f"After {left_out:,} earlier warnings:"] if left_out > 0 else []
        return "\n".join(opening + self.messages[-_WARNINGS_IN_A_MESSAGE:])


def data_folder() -> Path:
    folder = settings_from_environment().home.folder
    if folder.is_file():
        raise Error(f"{folder} is a file. Open the data folder, which holds warehouse.duckdb and ledger.sqlite.")
    return folder


def run_command(words: list[str]) -> None:
    import click

    from pipelines.cli import rozvaha

    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    warnings = _Warnings()
    log.addHandler(warnings)
    try:
        rozvaha.main(words, prog_name="rozvaha", standalone_mode=False)
    except click.ClickException as error:
        raise Error(error.format_message()) from error
    except click.Abort as error:
        raise Error("The command was interrupted.") from error
    except SystemExit as ending:  # the command has told what failed in its warnings
        if ending.code:
            raise Error(warnings.summary() or f"`rozvaha {words[0]}` failed.") from ending


def _parsed_rows(printed_json: str) -> DataFrame:
    import pandas

    from models.tables.store import PRINTED_COLUMNS
    from models.tables.views import VIEWS

    (stored_rows,) = (view for view in VIEWS if view.name == "statement_rows")
    types = {
        column.name: _PANDAS_TYPES[column.type]
        for column in stored_rows.columns
        if column.name in PRINTED_COLUMNS and column.type in _PANDAS_TYPES
    }
    return pandas.DataFrame(json.loads(printed_json), columns=["file", *PRINTED_COLUMNS]).astype(types)


def run_parse(words: list[str]) -> DataFrame:
    printed = io.StringIO()
    try:
        with redirect_stdout(printed):
            run_command(words)
    except Error as error:
        error.rows = _parsed_rows(printed.getvalue() or "[]")
        raise
    return _parsed_rows(printed.getvalue())


def _options(words: list[str]) -> dict[str, Any]:
    """Checked as the command checks them."""
    import click

    from pipelines.cli import rozvaha

    try:
        options = rozvaha.commands[words[0]].make_context(words[0], words[1:]).params
    except click.ClickException as error:
        raise Error(error.format_message()) from error
    return {name: value for name, value in options.items() if name != "output_format"}


def _frame(listing: Listing) -> DataFrame:
    import pandas

    types = {name: _LISTED_TYPES[kind] for name, kind in listing.columns.items() if kind in _LISTED_TYPES}
    frame = pandas.DataFrame(listing.rows, columns=list(listing.columns)).astype(types)
    if listing.failure:
        error = Error(str(listing.failure))
        error.rows = frame
        raise error
    return frame


def run_find(words: list[str]) -> DataFrame:
    from pipelines.jobs.search import find

    options = _options(words)
    return _frame(find(settings_from_environment(), " ".join(options.pop("text")), **options))


def run_screen(words: list[str]) -> DataFrame:
    from pipelines.jobs.search import screened
    from pipelines.reports.screening import Screen

    return _frame(screened(settings_from_environment(), Screen(**_options(words))))


def run_news(words: list[str]) -> DataFrame:
    from pipelines.jobs.news import news

    return _frame(news(settings_from_environment(), **_options(words)))


def run_backtest(words: list[str]) -> DataFrame:
    from pipelines.jobs.backtest import as_listing, backtest

    return _frame(as_listing(backtest(settings_from_environment(), **_options(words))))


def _without_numpy(value: object) -> object:
    """A value out of a DataFrame is often one of NumPy's, which DuckDB does not bind."""
    if isinstance(value, dict):
        return {name: _without_numpy(each) for name, each in value.items()}
    if isinstance(value, list | tuple | set):
        return [_without_numpy(each) for each in value]
    return value.tolist() if hasattr(value, "tolist") else value


def run_query(query: str, parameters: object) -> DataFrame:
    from pipelines.jobs.user_query import user_query

    with user_query(settings_from_environment().home, query, _without_numpy(parameters)) as result:
        return result.df()


def read_view(view: str, icos: list[str] | None, nace: str | None, years: str | None) -> DataFrame:
    from models.ico import parse_firm_id
    from models.nace import parse_nace
    from models.period import parse_years
    from models.sql import literal, literals
    from pipelines.jobs.upgrade import with_todays_views
    from pipelines.reports.selection import Selection
    from warehouse.database import read_warehouse

    selection = Selection(
        nace=None if nace is None else parse_nace(nace), years=None if years is None else parse_years(years)
    )
    conditions = [selection.years_sql]
    if icos is not None:
        conditions.append(f"ico IN ({literals(map(parse_firm_id, icos))})" if icos else "false")
    with with_todays_views(settings_from_environment()) as home, read_warehouse(home) as db:
        columns = db.table(view).columns
        # A benchmark's `nace` is the level that stands for one value, which the caller cannot know beforehand.
        if selection.sector and "nace" in columns and view != "benchmarks":
            conditions.append(f"nace = {literal(selection.sector)}")
        elif selection.sector:
            conditions.append(f"ico IN (SELECT ico FROM ({selection.firms_sql}))")
        order = ", ".join(key for key in _SORT_KEYS if key in columns)
        return db.execute(f"FROM {view} WHERE {' AND '.join(conditions)} ORDER BY {order}").df()
