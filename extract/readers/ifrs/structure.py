"""Which rows add up to which, where no form says so."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations, islice, product

from extract.checks.sums import ROUNDING, Cell, Sum
from extract.readers.ifrs.vocabulary import RESULTS, is_cost, is_total, says_total, wording
from models.statement import Column, Row
from models.text import fold

_COLUMNS = (Column.CURRENT, Column.PRIOR)
_OF_WHICH = re.compile(r"\W*(?:z toho|v tom|of which|thereof|davon|darunter)\b")
_BREAKDOWN = re.compile(r"pripad|prirad|attributable|na akcii|per share")
_FEWEST_PARTS = 2  # of a sum that only arithmetic shows; a row that is called a total may have one

# Tuned on real and generated filings.
_MOST_PARTS = 25
_MOST_PARTS_OF_ANY_SIGN = 8  # every way of signing them is tried
_LARGEST_SMALL_AMOUNT = 200  # in last printed places; among small amounts, anything is within rounding of anything

Parts = list[tuple[int, int]]  # a row's position, and its sign


@dataclass
class _Table:
    rows: list[Row]
    has_costs: bool

    def __post_init__(self) -> None:
        self.costs = {at for at, row in enumerate(self.rows) if self.has_costs and is_cost(row)}
        self.amounts = [[row.amounts.get(column, Decimal(0)) for row in self.rows] for column in _COLUMNS]

    def sums(self, total: int, parts: Parts) -> list[Sum]:
        return [
            Sum("", Cell(self.rows[total], column), tuple(Cell(self.rows[at], column, sign) for at, sign in parts))
            for column in _COLUMNS
        ]

    def is_far_off(self, total: int, parts: Parts) -> bool:
        """A quick test, as most of the sums that are tried are."""
        return any(
            abs(amounts[total] - sum(sign * amounts[at] for at, sign in parts)) > ROUNDING + len(parts)
            for amounts in self.amounts
        )

    def columns_holding(self, total: int, parts: Parts, exactly: bool = False) -> tuple[int, int]:
        """In how many columns the parts make the total, and in how many there is anything to add."""
        sums = [each for each in self.sums(total, parts) if any(cell.amount for cell in each.cells)]
        holding = [each for each in sums if each.holds]
        if exactly:
            holding = [each for each in holding if not each.difference or _is_large(each.total)]
        return len(holding), len(sums)

    def signings(self, run: list[int]) -> Iterator[Parts]:
        """As printed; or with costs, printed as positive amounts, taken away."""
        yield [(at, 1) for at in run]
        if self.has_costs:
            yield [(at, -1 if at in self.costs else 1) for at in run]
            yield [(at, 1 if at in self.costs else -1) for at in run]
            yield [(at, 1 if at == run[0] else -1) for at in run]

    def first_holding(self, total: int, candidates: Iterable[Parts], exactly: bool) -> Parts | None:
        for parts in candidates:
            if not self.is_far_off(total, parts):
                holding, filled = self.columns_holding(total, parts, exactly)
                if filled and holding == filled:
                    return parts
        return None

    def holding(self, total: int, runs: list[list[int]]) -> Parts | None:
        is_named = is_total(self.rows[total])
        # With enough ways to sign them, the rows of any sum would make each of its parts.
        candidates = (parts for run in runs for parts in islice(self.signings(run), None if is_named else 2))
        return self.first_holding(total, candidates, exactly=not is_named)

    def holding_loosely(self, total: int, runs: list[list[int]]) -> Parts | None:
        """Past rows that only inform, or with signs that no label tells. It takes both years to rule out chance."""
        if not all(amounts[total] for amounts in self.amounts):
            return None
        runs = [run for run in runs if len(run) <= _MOST_PARTS]
        with_a_gap = (run[:start] + run[end:] for run in runs for start, end in combinations(range(1, len(run) + 1), 2))
        candidates = (parts for run in with_a_gap for parts in self.signings(run))
        short = [run for run in runs if self.has_costs and len(run) <= _MOST_PARTS_OF_ANY_SIGN]
        of_any_sign = (
            list(zip(run, (1, *signs), strict=True)) for run in short for signs in product((1, -1), repeat=len(run) - 1)
        )
        return self.first_holding(total, candidates, True) or self.first_holding(total, of_any_sign, True)

    def nearest(self, total: int, runs: list[list[int]]) -> tuple[Parts, bool]:
        """For a total that fails: the parts that it was meant to have, and whether one column bears that out."""

        def fit(parts: Parts) -> tuple[int, float]:
            holding, _ = self.columns_holding(total, parts)
            gap = sum(abs(each.difference) for each in self.sums(total, parts))
            return holding, -float(gap)

        best = max((parts for run in runs for parts in self.signings(run)), key=fit)
        holding, _ = fit(best)
        return best, holding > 0


def _is_large(cell: Cell) -> bool:
    return abs(cell.amount.scaleb(-min(0, int(cell.amount.as_tuple().exponent)))) > _LARGEST_SMALL_AMOUNT


def _runs_ahead(rows: list[Row], at: int, ahead: list[int], is_first: bool) -> list[list[int]]:
    """The runs of rows right under this one that it may be the total of, the shortest first."""
    row = rows[at]
    if not row.label or not ahead or row.item in RESULTS:
        return []
    following = rows[ahead[0]]
    if _BREAKDOWN.search(fold(following.label)) and row.item:
        return []  # a result above its attribution is first of all the sum of what precedes it
    closes_a_group = not is_first and (says_total(row.label) or "suma" in row.label)
    may_have_one_part = is_total(row) and not is_total(following) and not closes_a_group
    fewest = 1 if may_have_one_part else _FEWEST_PARTS
    # Sales also equal the costs and the result under them.
    ends = (*RESULTS, "cost_of_sales") if row.item == "sales" else RESULTS
    most = next((count for count, below in enumerate(ahead) if rows[below].item in ends), len(ahead))
    return [ahead[:count] for count in range(fewest, min(most, _MOST_PARTS) + 1) if rows[ahead[count - 1]].label]


def _sums_ahead(table: _Table, filled: list[int]) -> list[int]:
    """Totals printed above their parts, innermost first. Returns the rows that are no part of such a total."""
    ahead: list[int] = []
    for at in reversed(filled):
        parts = table.holding(at, _runs_ahead(table.rows, at, ahead, is_first=at == filled[0]))
        if parts and not _ends_in_a_result(table, at, parts) and not _adds_up_behind(table, at, filled):
            table.rows[at].parts = parts
            ahead = ahead[len(parts) :]
        ahead.insert(0, at)
    return ahead


def _ends_in_a_result(table: _Table, at: int, parts: Parts) -> bool:
    """An income also equals the costs under it and what is left of it."""
    (first, sign), (last, _) = parts[0], parts[-1]
    if at in table.costs or table.rows[at].item == "financial_result":
        return False
    is_a_result = last not in table.costs or table.rows[last].item == "financial_result"
    return is_a_result and (first in table.costs or sign < 0)


def _adds_up_behind(table: _Table, at: int, filled: list[int]) -> bool:
    """A total may by chance, or as a copy, also equal the rows after it."""
    before = [position for position in filled if position < at]
    runs = [before[-count:] for count in range(_FEWEST_PARTS, min(len(before), _MOST_PARTS) + 1)]
    return table.holding(at, runs) is not None


def _add_up(table: _Table, at: int, open_rows: list[int], is_complete: bool) -> None:
    row = table.rows[at]
    fewest = 1 if is_total(row) else _FEWEST_PARTS
    runs = [open_rows[-count:] for count in range(fewest, len(open_rows) + 1)]
    if not is_total(row):
        row.parts = table.holding(at, runs) or []  # the shortest run that adds up; a total takes the longest
    elif parts := table.holding(at, runs[::-1]) or table.holding_loosely(at, runs):
        row.parts = parts
    else:
        parts, is_borne_out = table.nearest(at, runs)
        if is_borne_out or wording(row.label):
            row.parts, row.parts_bind = parts, is_complete or is_borne_out


def find_sums(rows: list[Row], has_costs: bool, is_complete: bool = True) -> None:
    """Sets each total's `parts`. Where rows may be missing, a failing total accuses only if one column holds."""
    table = _Table(rows, has_costs)
    filled = [
        at
        for at, row in enumerate(rows)
        if row.amounts and row.item != "_memo" and not _OF_WHICH.match(fold(row.label))
    ]
    open_rows: list[int] = []
    for at in _sums_ahead(table, filled):
        row = rows[at]
        if not row.parts and open_rows:
            _add_up(table, at, open_rows, is_complete)
            if len(row.parts) == 1:
                open_rows.remove(row.parts[0][0])  # a copy of an earlier row closes none of those between
            elif row.parts:
                del open_rows[open_rows.index(row.parts[0][0]) :]
        if row.parts or row.label or not open_rows:
            open_rows.append(at)


def with_its_parts(rows: list[Row], at: int) -> list[int]:
    """The row itself and everything that goes into it."""
    return [at, *(inner for part, _ in rows[at].parts for inner in with_its_parts(rows, part))]


def outermost(rows: list[Row], positions: list[int]) -> list[int]:
    """Without those that go into another of them."""
    inner = {each for at in positions for each in with_its_parts(rows, at)[1:]}
    return [at for at in positions if at not in inner]


def headings_over(rows: list[Row], at: int) -> list[str]:
    """The headings right above a total's first part, the nearest first."""
    first = min(with_its_parts(rows, at))
    headings = []
    while rows[at].parts and first and not rows[first - 1].amounts:
        first -= 1
        headings.append(rows[first].label)
    return headings
