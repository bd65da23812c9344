"""Warnings that name what a table holds and its reading did not use."""

from collections.abc import Iterable, Sequence

from extract.readers.tables.grid import Grid
from models.statement import Outcome, RefusedError

Fault = tuple[int, str]  # a line's number, and what is wrong with it

# In one message.
_MOST_CAUSES = 10
_MOST_LINES = 30


def column_name(position: int, heading: str) -> str:
    """Its heading, or else its letter in a spreadsheet."""
    if heading:
        return repr(heading)
    letters, number = "", position + 1
    while number:
        number, letter = divmod(number - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters} (no heading)"


def on_sheet(grid: Grid) -> str:
    return f" on sheet {grid.name!r}" if grid.name else ""


def some(texts: Sequence[str]) -> str:
    more = [f"and {len(texts) - _MOST_CAUSES:,} more"] if len(texts) > _MOST_CAUSES else []
    return "; ".join([*texts[:_MOST_CAUSES], *more])


def name_lines(numbers: Iterable[int]) -> str:
    lines = sorted(set(numbers))
    more = f" and {len(lines) - _MOST_LINES:,} more" if len(lines) > _MOST_LINES else ""
    return f"line{'s' * (len(lines) > 1)} {', '.join(map(str, lines[:_MOST_LINES]))}{more}"


def by_cause(faults: Iterable[Fault]) -> str:
    """Each cause once, with its lines."""
    lines: dict[str, list[int]] = {}
    for line, cause in sorted(set(faults)):
        lines.setdefault(cause, []).append(line)
    causes = list(lines)
    told = [f"{name_lines(lines[cause])}: {cause}" for cause in causes[:_MOST_CAUSES]]
    if others := [line for cause in causes[_MOST_CAUSES:] for line in lines[cause]]:
        told.append(f"and {name_lines(others)}")
    return "; ".join(told)


def nothing_taken(grid: Grid, why: str) -> RefusedError:
    return RefusedError(Outcome.UNREADABLE, f"Nothing was taken from the table{on_sheet(grid)}: {why}.")


def rows_left_out(grid: Grid, faults: Iterable[Fault]) -> str:
    return f"Rows left out{on_sheet(grid)}, while the rest was read: {by_cause(faults)}."


def unknown_values(grid: Grid, cells: Sequence[Fault]) -> list[str]:
    """`cells` are lines, each with what stands there in place of an amount."""
    named = by_cause((line, repr(cell)) for line, cell in cells)
    return [f"Taken as unknown{on_sheet(grid)}: {named}."] if cells else []


def unused_columns(grid: Grid, names: Sequence[str]) -> list[str]:
    return [f"Columns not used{on_sheet(grid)}: {', '.join(dict.fromkeys(names))}."] if names else []


def unused_sheet(grid: Grid) -> list[str]:
    why = "it is hidden" if grid.is_hidden else "no table of figures was found on it"
    return [f"Sheet {grid.name!r} was not used: {why}."] if grid.name else []
