"""Kinds of value and options that several commands share."""

import io
import re
import sys
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import TypeVar

import click

from models.backtest import ALL_SECTORS
from models.errors import InvalidValueError
from models.firm_filter import parse_legal_form, parse_region
from models.ico import parse_firm_id, parse_ico
from models.nace import parse_nace
from models.period import parse_years

F = TypeVar("F", bound=Callable[..., object])

_DECIMAL_MARKS = {"comma": ",", "point": "."}


class _Parsed(click.ParamType):  # type: ignore[type-arg]
    def __init__(self, name: str, parse: Callable[[str], object]) -> None:
        self.name = name
        self._parse = parse

    def convert(self, value: object, param: click.Parameter | None, ctx: click.Context | None) -> object:
        try:
            return self._parse(value) if isinstance(value, str) else value
        except InvalidValueError as error:
            self.fail(str(error), param, ctx)


def _parse_unit(typed: str) -> int:
    from extract.readers.tables.values import parse_unit

    return parse_unit(typed)


def _parse_amount(typed: str) -> Decimal:
    from extract.readers.tables.values import parse_value

    try:
        if (amount := parse_value(typed, None)) is not None:
            return amount
    except InvalidValueError:
        pass
    raise InvalidValueError(f"{typed!r} is not a plain number such as 1234 or -12.5.")


def _parse_day(typed: str) -> date:
    from extract.readers.tables.values import parse_year

    if not (period := parse_year(typed, None)):
        raise InvalidValueError(f"{typed!r} is not a day such as 2021-12-31.")
    return period.end


def _parse_currency(typed: str) -> str:
    if not re.fullmatch("[A-Za-z]{3}", typed):
        raise InvalidValueError(f"{typed!r} is not a currency code such as CZK or EUR.")
    return typed.upper()


ICO = _Parsed("ico", parse_ico)
FIRM = _Parsed("ico", parse_firm_id)
UNIT = _Parsed("unit", _parse_unit)
AMOUNT = _Parsed("amount", _parse_amount)
REGION = _Parsed("region", parse_region)
LEGAL_FORM = _Parsed("form", parse_legal_form)
NACE = _Parsed("sector", parse_nace)
NACE_OR_ALL = _Parsed("sector", lambda typed: ALL_SECTORS if typed.lower() == ALL_SECTORS else parse_nace(typed))
YEARS = _Parsed("years", parse_years)
EXISTING = click.Path(exists=True, readable=False, path_type=Path)


def _prepare_standard_output(_context: click.Context, _option: click.Parameter, chosen: str) -> str:
    """Windows would turn every line feed into two characters, also inside a quoted cell, and so change the cell."""
    if chosen != "table" and isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(newline="\n")
    return chosen


def _or_the_default_language(_context: click.Context, _option: click.Parameter, chosen: str | None) -> str:
    from pipelines.settings.environment import settings_from_environment
    from pipelines.settings.language import default_language

    return chosen or default_language(settings_from_environment().home)


language = click.option(
    "--lang",
    "language",
    type=click.Choice(["en", "cs"]),
    callback=_or_the_default_language,
    help="Default: ROZVAHA_LANG, else `language` in the settings, else en.",
)
output_format = click.option(
    "--format",
    "output_format",
    type=click.Choice(["table", "csv", "json"]),
    default="table",
    show_default=True,
    callback=_prepare_standard_output,
)


def reading_options(command: F) -> F:
    """The fields of ReadOptions."""
    options = (
        click.option("--unit", type=UNIT, help="1, 1000 or 1000000, if the file does not say."),
        click.option(
            "--currency",
            type=_Parsed("code", _parse_currency),
            help="If the file does not say. Czech forms and tables: CZK.",
        ),
        click.option(
            "--year-end", type=click.IntRange(1, 12), metavar="MONTH", help="When the firm's financial years end."
        ),
        click.option("--period-end", type=_Parsed("date", _parse_day), help="If the file does not say."),
        click.option(
            "--decimal",
            type=click.Choice(list(_DECIMAL_MARKS)),
            callback=lambda _context, _option, value: _DECIMAL_MARKS.get(value),
            help="A table's decimal mark, if its numbers do not show it.",
        ),
    )
    for option in reversed(options):
        command = option(command)
    return command
