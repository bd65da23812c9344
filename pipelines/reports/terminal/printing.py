"""Lines and tables for people to read."""

import re
import sys
import textwrap
from collections.abc import Collection, Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

_BETWEEN_COLUMNS = 2
_KEPT_SPACE = "\0"  # within a command, which must stay in one line to be copied


def _safe(text: str) -> str:
    """Text from a filing must not reach the terminal as control codes."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text)


def console() -> Console:
    # A pipe has no width, and a table squeezed to 80 columns would lose digits.
    return Console(markup=False, highlight=False, emoji=False, width=None if sys.stdout.isatty() else 200)


def print_line(text: str = "", style: str = "") -> None:
    console().print(Text(_safe(text), style), soft_wrap=True)


def print_paragraph(text: str, style: str = "", lead: str = "") -> None:
    """Wrapped between words, under its own start. A pipe gets it in one line, to search in."""
    lines = [lead + text]
    if sys.stdout.isatty():
        # Rich would also break at the no-break spaces within Czech numbers.
        lines = textwrap.wrap(
            re.sub("`.*?`", lambda command: command[0].replace(" ", _KEPT_SPACE), _safe(text)),
            max(console().width, len(lead) + 1),
            initial_indent=lead,
            subsequent_indent=" " * len(lead),
            break_long_words=False,
            break_on_hyphens=False,
        )
    print_line("\n".join(lines).replace(_KEPT_SPACE, " "), style)


def print_remark(text: str, lead: str = "") -> None:
    """Under a table."""
    print_paragraph(text, "dim", f"  {lead}")


def fits(rows: Iterable[Sequence[str]]) -> bool:
    """Whether a table of these needs no cell folded."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return sum(widths) + _BETWEEN_COLUMNS * (len(widths) - 1) <= console().width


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
    screen.width = max(screen.width, sum((column.width or 10) + _BETWEEN_COLUMNS for column in table.columns))
    screen.print(table, crop=False)


def year_span(years: list[int]) -> str:
    """Such as `2017-2019, 2021`."""
    starts = [year for year in years if year - 1 not in years]
    ends = [year for year in years if year + 1 not in years]
    return ", ".join(str(a) if a == b else f"{a}-{b}" for a, b in zip(sorted(starts), sorted(ends), strict=True))
