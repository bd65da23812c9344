"""Which rows add up to which, where no form says so."""

import re
from dataclasses import dataclass

from extract.checks.sums import Cell, Sum
from extract.readers.ifrs.vocabulary import is_cost, is_total
from models.statement import Column, Row
from models.text import fold

_COLUMNS = (Column.CURRENT, Column.PRIOR)
_BREAKDOWN = re.compile(r"z toho|pripad|prirad|of which|thereof|attributable|na akcii|per share")

Parts = list[tuple[int, int]]  # a row's position, and its sign


@dataclass
class _Table:
    rows: list[Row]
    has_costs: bool

    def sums(self, total: int, parts: Parts) -> list[Sum]:
        return [
            Sum("", Cell(self.rows[total], column), tuple(Cell(self.rows[at], column, sign) for at, sign in parts))
            for column in _COLUMNS
        ]

    def columns_holding(self, total: int, parts: Parts, exactly: bool = False) -> tuple[int, int]:
        """In how many columns the parts make the total, and in how many there is anything to add."""
        sums = [each for each in self.sums(total, parts) if any(cell.amount for cell in each.cells)]
        # Among small amounts, anything is within rounding of anything.
        holding = (each.holds and (not each.difference or not exactly or abs(each.total.amount) > 200) for each in sums)
        return sum(holding), len(sums)

    def signings(self, positions: list[int]) -> list[Parts]:
        """As printed; or with costs, printed as positive amounts, taken away."""
        as_printed = [(at, 1) for at in positions]
        by_label = [(at, -1 if is_cost(self.rows[at]) else 1) for at in positions]
        return [as_printed, by_label, [(at, -sign) for at, sign in by_label]] if self.has_costs else [as_printed]

    def holding(self, total: int, runs: list[list[int]]) -> Parts | None:
        exactly = not is_total(self.rows[total])
        for parts in (parts for run in runs for parts in self.signings(run)):
            holding, filled = self.columns_holding(total, parts, exactly)
            if holding == filled > 0:
                return parts
        return None

    def nearest(self, total: int, runs: list[list[int]]) -> tuple[Parts, bool]:
        """For a total that fails: the parts that it was meant to have, and whether one column bears that out."""

        def fit(parts: Parts) -> tuple[int, float]:
            gaps = [abs(each.difference) for each in self.sums(total, parts)]
            return -self.columns_holding(total, parts)[0], float(sum(gaps))

        best = min((parts for run in runs for parts in self.signings(run)), key=fit)
        return best, fit(best)[0] < 0


def _sums_ahead(table: _Table, filled: list[int]) -> list[int]:
    """Totals printed above their parts, innermost first. Returns the rows that are no part of such a total."""
    ahead: list[int] = []
    for at in reversed(filled):
        shortest = (
            1
            if is_total(table.rows[at]) and table.rows[at].label and ahead and not is_total(table.rows[ahead[0]])
            else 2
        )
        is_closing = bool(re.search(r"celkem|total|suma", fold(table.rows[at].label))) and at != filled[0]
        runs = [ahead[:count] for count in range(2 if is_closing else shortest, min(len(ahead), 25) + 1)]
        # The net result above its attribution is first of all the sum of what precedes it.
        runs = [run for run in runs if not any(_BREAKDOWN.search(fold(table.rows[n].label)) for n in run[:1])]
        if table.rows[at].label and (parts := table.holding(at, runs)) and not _adds_up_behind(table, at, filled):
            table.rows[at].parts = parts
            ahead = ahead[len(parts) :]
        ahead.insert(0, at)
    return ahead


def _adds_up_behind(table: _Table, at: int, filled: list[int]) -> bool:
    """Total assets also equal the equity and liabilities after them, and a result the rows after it less the next."""
    before = [position for position in filled if position < at]
    runs = [before[-count:] for count in range(2, min(len(before), 25) + 1)]
    return table.holding(at, runs) is not None or table.rows[at].item in (
        "net_income",
        "ebt",
        "operating_result",
        "sales",
    )


def find_sums(rows: list[Row], has_costs: bool, is_complete: bool = True) -> None:
    """Sets each total's `parts`. Where rows may be missing, a failing total accuses only if one column holds."""
    table = _Table(rows, has_costs)
    filled = [at for at, row in enumerate(rows) if row.amounts]
    open_rows: list[int] = []
    for at in _sums_ahead(table, filled):
        row = rows[at]
        if not row.parts and open_rows:
            runs = [open_rows[-count:] for count in range(1 if is_total(row) else 2, len(open_rows) + 1)]
            if parts := table.holding(at, runs[::-1] if is_total(row) else runs):
                row.parts = parts
            elif is_total(row):
                row.parts, is_borne_out = table.nearest(at, runs)
                row.parts_bind = is_complete or is_borne_out
            del open_rows[len(open_rows) - len(row.parts) :]
        open_rows.append(at)


def with_its_parts(rows: list[Row], at: int) -> list[int]:
    """The row itself and everything that goes into it."""
    return [at, *(inner for part, _ in rows[at].parts for inner in with_its_parts(rows, part))]
