"""A table of failures: each firm's IČO, with the day on which it failed or nothing if it has survived."""

import re
from collections.abc import Iterator
from datetime import date

from extract.readers.tables.grid import Grid, GridRow
from extract.readers.tables.long_columns import bare, columns_of
from extract.readers.tables.unused import Fault, by_cause, column_name, on_sheet, unused_columns, unused_sheet
from extract.readers.tables.values import as_digits, has_its_month_first, parse_day
from models.backtest import FailureLine
from models.errors import InvalidValueError
from models.ico import parse_firm_id
from models.statement import Outcome, Reading, RefusedError
from models.text import fold

_ROWS_OF_TITLES = 30  # the heading is looked for among this many
_HEADINGS = ("failed", "failedon", "failuredate", "dateoffailure", "upadek", "datumupadku", "denupadku")
_SAVED_FOR_EMPTY = ("na", "nat", "nan", "null", "none", "-")  # by R, pandas, databases and people
_TIME_OF_DAY = re.compile(r"[ T]\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[AP]M)?$")
_EITHER_ORDER = re.compile(r"0?([1-9]|1[0-2])/(?!0?\1/)0?([1-9]|1[0-2])/\d{4}")
_DAY_FIRST = re.compile(r"(1[3-9]|[23]\d)/\d\d?/\d{4}")


def _failed_columns(row: GridRow) -> list[int]:
    return [at for at, cell in enumerate(row.cells) if bare(cell.partition("(")[0]) in _HEADINGS]


def _find_heading(grid: Grid) -> int | None:
    rows = enumerate(grid.rows[:_ROWS_OF_TITLES])
    return next((at for at, row in rows if _failed_columns(row) and "ico" in columns_of(row)), None)


def is_failure_table(grid: Grid) -> bool:
    return _find_heading(grid) is not None


def _day(cell: str, month_first: bool) -> date | None:
    if not cell or fold(cell) in _SAVED_FOR_EMPTY:
        return None
    if not (day := parse_day(cell, month_first)):
        raise InvalidValueError(f"{cell!r} is not a day: write one such as 2023-04-30, or nothing for a survivor")
    if day > date.today():
        raise InvalidValueError(f"{cell!r} is in the future")
    return day


class _Table:
    def __init__(self, grid: Grid) -> None:
        at = _find_heading(grid) or 0
        self._grid, self._head = grid, grid.rows[at]
        self._ico, self._failed = columns_of(self._head)["ico"], _failed_columns(self._head)[0]
        self._rows = [row for row in grid.rows[at + 1 :] if self._is_a_line(row)]
        self._days = [_TIME_OF_DAY.sub("", row.at(self._failed)) for row in self._rows]
        self._month_first = any(map(has_its_month_first, self._days))
        self.faults: list[Fault] = []

    def _is_a_line(self, row: GridRow) -> bool:
        """Not the heading again, nor a remark in words that stands alone in the first column."""
        is_a_remark = not any(row.cells[1:]) and bool(re.match(r"#|\D+ ", row.at(0))) and not row.at(0).startswith("CZ")
        return not is_a_remark and row.cells != self._head.cells

    def _line(self, row: GridRow, day: str) -> FailureLine:
        if any(row.cells[len(self._head.cells) :]):
            raise InvalidValueError("more cells than the heading has: put text that holds the separator in quotes")
        if not row.at(self._ico):
            raise InvalidValueError("no IČO")
        if self._month_first and _DAY_FIRST.fullmatch(day):
            raise InvalidValueError("the day stands first, but in other lines the month: write days as 2023-04-30")
        return FailureLine(parse_firm_id(as_digits(row.at(self._ico))), _day(day, self._month_first))

    def lines(self) -> Iterator[tuple[int, FailureLine]]:
        """Each with its number. What is wrong goes to `faults`."""
        if len(_failed_columns(self._head)) > 1:
            self.faults.append((self._head.number, "the heading has two columns for the day of failure: keep one"))
        if not self._rows:
            self.faults.append((self._head.number, "there are no lines under the heading"))
        for row, day in zip(self._rows, self._days, strict=True):
            try:
                yield row.number, self._line(row, day)
            except InvalidValueError as error:
                self.faults.append((row.number, str(error).removesuffix(".")))

    def warnings(self) -> Iterator[str]:
        others = ((at, cell) for at, cell in enumerate(self._head.cells) if at not in (self._ico, self._failed))
        yield from unused_columns(self._grid, [column_name(at, cell) for at, cell in others if cell])
        if as_empty := sorted({day for day in self._days if fold(day) in _SAVED_FOR_EMPTY}):
            yield f"Taken as empty, which says that the firm has survived: {', '.join(map(repr, as_empty))}."
        is_order_shown = self._month_first or any(map(_DAY_FIRST.fullmatch, self._days))
        if not is_order_shown and (unclear := next(filter(_EITHER_ORDER.fullmatch, self._days), None)):
            yield f"In {unclear!r} and the like, the day was taken to stand first. If not, write days as 2023-04-30."


def read_failure_file(grids: list[Grid]) -> Reading:
    """All of it or nothing: a line left out could be the failure that matters."""
    days: dict[str, date | None] = {}
    warnings, faults = [], []
    for grid in grids:
        if not is_failure_table(grid):
            warnings += unused_sheet(grid)
            continue
        table = _Table(grid)
        for number, line in table.lines():
            earlier = days.setdefault(line.ico, line.failed)
            if earlier and line.failed and earlier != line.failed:
                days[line.ico] = min(earlier, line.failed)
                warnings.append("Where a firm has failed more than once, the first day counts.")
            elif earlier != line.failed:
                table.faults.append((number, f"{line.ico} is given both as failed and as surviving: keep one"))
        warnings += table.warnings()
        if table.faults:
            faults.append(f"{on_sheet(grid)}: {by_cause(table.faults)}")
    if faults:
        reason = f"Nothing of this table of failures is taken. Correct it and ingest it again{';'.join(faults)}."
        raise RefusedError(Outcome.UNREADABLE, reason)
    lines = [FailureLine(ico, day) for ico, day in days.items()]
    return Reading(Outcome.READ, warnings=list(dict.fromkeys(warnings)), failure_lines=lines)
