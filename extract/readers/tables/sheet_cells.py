"""A spreadsheet's cells as text, with what their formats add to a number: a currency or a per cent sign."""

import re
from collections.abc import Iterable, Sequence
from datetime import datetime
from decimal import Decimal
from functools import lru_cache

from extract.readers.tables.currencies import bare_currency
from extract.readers.tables.grid import Grid, GridRow, clean

_DIGITS_SHOWN = 15  # by Excel
_DIGITS_OF_A_GROUP = 3
_DOLLAR_OF_A_LOCALE = {"409": "USD", "EN-US": "USD", "1009": "CAD", "C09": "AUD", "1409": "NZD"}


class ShownAsPercent(float):
    """A fraction that its cell's format shows in per cents."""


def _text(value: object) -> str:
    if isinstance(value, datetime):
        return value.date().isoformat()
    if isinstance(value, float):
        shown = Decimal(f"{value:.{_DIGITS_SHOWN}g}")
        digits = f"{shown:f}"
        _, _, decimals = digits.partition(".")
        # A fourth decimal keeps 1.234 from being taken for a thousand.
        return f"{digits}0" if len(decimals) == _DIGITS_OF_A_GROUP else digits
    return "" if value is None else clean(str(value))


@lru_cache(maxsize=256)
def _currency_shown(number_format: str) -> str | None:
    """A format's plain $ is none: a spreadsheet shows the reader's own currency in its place."""
    if dollar := re.search(r"\[\$\$(?:-(\w+(?:-\w+)?))?\]", number_format):
        return _DOLLAR_OF_A_LOCALE.get((dollar[1] or "").upper().lstrip("0"), "$")
    found = re.findall(r'\[\$([^\]-]+)|"([^"]+)"|([€£])', number_format.partition(";")[0].replace("\\", ""))
    signs = (named or quoted.replace("$", "") or bare for named, quoted, bare in found)
    return next(filter(None, (bare_currency(sign.strip()) for sign in signs)), None)


@lru_cache(maxsize=256)
def _is_percent_format(number_format: str) -> bool:
    """A sign that is quoted or escaped is only printed, and does not multiply by a hundred."""
    return "%" in re.sub(r'"[^"]*"|\\.', "", number_format)


def with_currency(number: float, currency: str | None) -> object:
    return f"{_text(number)} {currency}" if currency else number


def shown_number(number: float, number_format: str) -> object:
    """An amount keeps the currency that its format prints beside it."""
    if _is_percent_format(number_format):
        return ShownAsPercent(number)
    return with_currency(number, _currency_shown(number_format))


def _grid_row(number: int, values: Sequence[object]) -> GridRow:
    percents = tuple(at for at, value in enumerate(values) if isinstance(value, ShownAsPercent))
    return GridRow(number, tuple(map(_text, values)), percents)


def grid_of(name: str, numbered: Iterable[tuple[int, Sequence[object]]]) -> Grid:
    rows = (_grid_row(number, values) for number, values in numbered if values)
    return Grid([row for row in rows if any(row.cells)], name)
