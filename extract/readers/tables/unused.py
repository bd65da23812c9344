"""Warnings that name what a table holds and its reading did not use."""

from collections.abc import Sequence

from extract.readers.tables.grid import Grid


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


def unused_columns(grid: Grid, names: Sequence[str]) -> list[str]:
    return [f"Columns not used{on_sheet(grid)}: {', '.join(dict.fromkeys(names))}."] if names else []


def unused_sheet(grid: Grid) -> list[str]:
    why = "it is hidden" if grid.is_hidden else "no table of figures was found on it"
    return [f"Sheet {grid.name!r} was not used: {why}."] if grid.name else []
