"""Which rows add up to which, where no form says so."""

import re
from dataclasses import dataclass

from extract.checks.sums import Cell, Sum
from extract.readers.ifrs.vocabulary import is_cost, is_total
from models.statement import Column, Row
from models.text import fold

_COLUMNS = (Column.CURRENT, Column.PRIOR)
_BREAKDOWN = re.compile(r"z toho|pripad|prirad|of which|thereof|attributable|na akcii|per share")
_NEVER_ABOVE_THEIR_PARTS = ("net_income", "ebt", "operating_result", "sales")
_FEWEST_PARTS = 2  # of a sum that only arithmetic shows; a row that is called a total may have one

# Tuned on real and generated filings.
_MOST_PARTS = 25
_LARGEST_SMALL_AMOUNT = 200  # printed units; among small amounts, anything is within rounding of anything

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
        holding = [each for each in sums if each.holds]
        if exactly:
            holding = [
                each for each in holding if not each.difference or abs(each.total.amount) > _LARGEST_SMALL_AMOUNT
            ]
        return len(holding), len(sums)

    def signings(self, positions: list[int]) -> list[Parts]:
        """As printed; or with costs, printed as positive amounts, taken away."""
        as_printed = [(at, 1) for at in positions]
        if not self.has_costs:
            return [as_printed]
        revenues_less_costs = [(at, -1 if is_cost(self.rows[at]) else 1) for at in positions]
        costs_less_revenues = [(at, -sign) for at, sign in revenues_less_costs]
        return [as_printed, revenues_less_costs, costs_less_revenues]

    def holding(self, total: int, runs: list[list[int]]) -> Parts | None:
        exactly = not is_total(self.rows[total])
        for run in runs:
            for parts in self.signings(run):
                holding, filled = self.columns_holding(total, parts, exactly)
                if filled and holding == filled:
                    return parts
        return None

    def nearest(self, total: int, runs: list[list[int]]) -> tuple[Parts, bool]:
        """For a total that fails: the parts that it was meant to have, and whether one column bears that out."""

        def fit(parts: Parts) -> tuple[int, float]:
            holding, _ = self.columns_holding(total, parts)
            gap = sum(abs(each.difference) for each in self.sums(total, parts))
            return holding, -float(gap)

        best = max((parts for run in runs for parts in self.signings(run)), key=fit)
        holding, _ = fit(best)
        return best, holding > 0


def _runs_ahead(rows: list[Row], at: int, ahead: list[int], is_first: bool) -> list[list[int]]:
    """The runs of rows right under this one that it may be the total of, the shortest first."""
    row = rows[at]
    if not row.label or not ahead:
        return []
    following = rows[ahead[0]]
    if _BREAKDOWN.search(fold(following.label)):
        return []  # the net result above its attribution is first of all the sum of what precedes it
    closes_a_group = not is_first and re.search(r"celkem|total|suma", fold(row.label))
    may_have_one_part = is_total(row) and not is_total(following) and not closes_a_group
    fewest = 1 if may_have_one_part else _FEWEST_PARTS
    return [ahead[:count] for count in range(fewest, min(len(ahead), _MOST_PARTS) + 1)]


def _sums_ahead(table: _Table, filled: list[int]) -> list[int]:
    """Totals printed above their parts, innermost first. Returns the rows that are no part of such a total."""
    ahead: list[int] = []
    for at in reversed(filled):
        parts = table.holding(at, _runs_ahead(table.rows, at, ahead, is_first=at == filled[0]))
        if parts and not _adds_up_behind(table, at, filled):
            table.rows[at].parts = parts
            ahead = ahead[len(parts) :]
        ahead.insert(0, at)
    return ahead


def _adds_up_behind(table: _Table, at: int, filled: list[int]) -> bool:
    """Total assets also equal the equity and liabilities after them, and a result the rows after it less the next."""
    if table.rows[at].item in _NEVER_ABOVE_THEIR_PARTS:
        return True
    before = [position for position in filled if position < at]
    runs = [before[-count:] for count in range(_FEWEST_PARTS, min(len(before), _MOST_PARTS) + 1)]
    return table.holding(at, runs) is not None


def find_sums(rows: list[Row], has_costs: bool, is_complete: bool = True) -> None:
    """Sets each total's `parts`. Where rows may be missing, a failing total accuses only if one column holds."""
    table = _Table(rows, has_costs)
    filled = [at for at, row in enumerate(rows) if row.amounts]
    open_rows: list[int] = []
    for at in _sums_ahead(table, filled):
        row = rows[at]
        if not row.parts and open_rows:
            fewest = 1 if is_total(row) else _FEWEST_PARTS
            runs = [open_rows[-count:] for count in range(fewest, len(open_rows) + 1)]
            # A row that is called a total takes the longest run that adds up, any other the shortest.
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
