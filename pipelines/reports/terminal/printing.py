"""Tables and numbers for people to read."""

import re
import sys
from collections.abc import Collection, Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from models.indicator import POINTS

UNKNOWN = "–"


def _safe(text: str) -> str:
    """Text from a filing must not reach the terminal as control codes."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text)


def console() -> Console:
    # A pipe has no width, and a table squeezed to 80 columns would lose digits.
    return Console(markup=False, highlight=False, emoji=False, width=None if sys.stdout.isatty() else 200)


def print_line(text: str = "", style: str = "") -> None:
    console().print(Text(_safe(text), style), soft_wrap=True)


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]], numeric: Collection[int] = ()) -> None:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    cells = [[_safe(cell) for cell in row] for row in rows]
    for at, heading in enumerate(headings):
        whole = max(len(text) for text in (heading, *(row[at] for row in cells))) if at in numeric else None
        table.add_column(Text(heading), justify="right" if at in numeric else "left", overflow="fold", width=whole)
    for row in cells:
        table.add_row(*map(Text, row))
    screen = console()
    # Rather run past the terminal's edge than cut a number.
    screen.width = max(screen.width, sum((column.width or 10) + 2 for column in table.columns))
    screen.print(table, crop=False)


def amount(value: float | None, decimals: int = 0) -> str:
    return UNKNOWN if value is None else f"{value:,.{decimals}f}".replace(",", " ")


def percent(value: float | None) -> str:
    return UNKNOWN if value is None else f"{amount(100 * value, 1)} %"


def indicator_value(value: float | None, unit: str, in_thousands: bool = True) -> str:
    if value is None:
        return UNKNOWN
    if unit == "percent":
        return percent(value)
    if unit == POINTS:
        return f"{amount(100 * value, 1)} p.p."
    if unit == "amount":
        return amount(value / 1000 if in_thousands else value)
    return amount(value, 0 if unit == "days" else 2)


def year_span(years: list[int]) -> str:
    """Such as `2017-2019, 2021`."""
    starts = [year for year in years if year - 1 not in years]
    ends = [year for year in years if year + 1 not in years]
    return ", ".join(str(a) if a == b else f"{a}-{b}" for a, b in zip(sorted(starts), sorted(ends), strict=True))
