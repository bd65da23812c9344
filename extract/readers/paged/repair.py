"""Use the redundancy: where a sum fails, look at its cells again.

A reading is changed only to what another look at the image gave, and only if the sums then hold. No amount is ever
computed. So an issuer's own error, which every look confirms, stays as printed.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import combinations, islice
from typing import NamedTuple

from extract.checks.sums import Cell, Sum, all_sums
from extract.readers.paged.scan_doubts import Readings, doubt_unproven_cells, repeats_of
from models.statement import Box, Column, Row, Statement

LookAgain = Callable[[int, Box], Readings]  # by page and cell
Change = tuple[Cell, Decimal | None]

# Bounds on the search for one sum, whose sets of changes multiply with its cells.
_MOST_CHANGES_AT_ONCE = 3
_MOST_SETS_TRIED = 3000  # against the sum itself
_MOST_SETS_COMPARED = 12  # of those that mend it, against all the sums

_CERTAIN = 0.995  # OCR's confidence above which a difference within rounding is no reason to look again
# In points.
_GAP_AFTER_NEIGHBOUR = 3  # a cell that is read again stays this far from the amount on its left
_ROOM_FOR_A_MINUS = 4  # to the left of the column's longest amount


def _printed(cell: Cell) -> Decimal | None:
    return cell.row.amounts.get(cell.column)


def _put(cell: Cell, amount: Decimal | None) -> None:
    if amount is None:
        cell.row.amounts.pop(cell.column, None)
    else:
        cell.row.amounts[cell.column] = amount


class _Misfit(NamedTuple):
    """How badly statements add up. The first field weighs more."""

    failing_sums: int
    rounding: Decimal  # the differences of the sums that hold


def _misfit(sums: list[Sum]) -> _Misfit:
    holding = [each for each in sums if each.holds]
    return _Misfit(len(sums) - len(holding), sum((abs(each.difference) for each in holding), Decimal(0)))


def _mends(changes: tuple[Change, ...], each: Sum) -> bool:
    """Whether the sum then holds, and more exactly than before."""
    changed_cells = {cell.identity for cell, _ in changes}
    if len(changed_cells) < len(changes):
        return False  # two readings of one cell
    difference = each.difference + sum(cell.sign * (amount or 0) - cell.amount for cell, amount in changes)
    return abs(difference) <= each.tolerance and abs(difference) < abs(each.difference)


@dataclass
class _Repair:
    statements: list[Statement]
    look_again: LookAgain
    looks: dict[tuple[int, Column], Readings] = field(default_factory=dict)

    def readings(self, cell: Cell) -> Readings:
        if cell.identity not in self.looks:
            row, readings = cell.row, Readings()
            if row.scanned and row.page and cell.column in row.boxes:
                readings = self.look_again(row.page, self._whole_cell(row, cell.column))
            self.looks[cell.identity] = readings
        return self.looks[cell.identity]

    def _whole_cell(self, row: Row, column: Column) -> Box:
        """As wide as its column, in case the first look lost a leading digit or a minus."""
        statement = next(each for each in self.statements if any(other is row for other in each.rows))
        in_column = [
            other.boxes[column] for other in statement.rows if other.page == row.page and column in other.boxes
        ]
        column_left = min(box_left for box_left, _, _, _ in in_column) - _ROOM_FOR_A_MINUS
        left, top, right, bottom = row.boxes[column]
        for _, _, neighbour_right, _ in row.boxes.values():
            if neighbour_right < left:
                column_left = max(column_left, neighbour_right + _GAP_AFTER_NEIGHBOUR)
        return min(left, column_left), top, right, bottom

    def _other_readings(self, cell: Cell, each: Sum) -> list[Decimal | None]:
        """What the cell may be changed to for the sake of this sum, the most often seen first."""
        if each.holds and cell.row.confidence.get(cell.column, 0) > _CERTAIN:
            return []
        readings, printed = self.readings(cell), _printed(cell) or 0
        # A difference of one is more often rounding than a misread digit, so there most looks must agree.
        needed = readings.total() / 2 if each.holds else 0
        others = [amount for amount, votes in readings.most_common() if votes > needed and (amount or 0) != printed]
        # A look easily misses a minus, so it is dropped only if none sees it.
        if printed < 0 and readings[_printed(cell)] > 0:
            return [amount for amount in others if amount != -printed]
        return others

    def changes_for(self, each: Sum) -> Iterator[tuple[Change, ...]]:
        """Sets of other readings with which the sum comes out, or a sum that only nearly does comes out exactly."""
        options = [(cell, amount) for cell in each.cells for amount in self._other_readings(cell, each)]
        sets = (some for size in range(1, _MOST_CHANGES_AT_ONCE + 1) for some in combinations(options, size))
        for changes in islice(sets, _MOST_SETS_TRIED):
            if _mends(changes, each):
                yield changes

    def with_repeats(self, changes: tuple[Change, ...], sums: list[Sum]) -> list[Change]:
        """An amount that is printed several times can be misread in the same way each time."""
        found = {cell.identity: (cell, amount) for cell, amount in changes}
        for cell, amount in changes:
            for repeat in repeats_of(cell, sums):
                if amount in self.readings(repeat):
                    found.setdefault(repeat.identity, (repeat, amount))
        return list(found.values())

    def misfit_after(self, changes: list[Change]) -> _Misfit:
        before = [(cell, _printed(cell)) for cell, _ in changes]
        for cell, amount in changes:
            _put(cell, amount)
        misfit = _misfit(all_sums(self.statements))
        for cell, amount in before:
            _put(cell, amount)
        return misfit

    def mend_one(self) -> bool:
        """Failing sums are tried before those within rounding, and short ones first. Says whether one was mended."""
        sums = all_sums(self.statements)
        inexact = [each for each in sums if each.difference]
        for each in sorted(inexact, key=lambda each: (each.holds, len(each.parts))):
            mending = islice(self.changes_for(each), _MOST_SETS_COMPARED)
            candidates = [self.with_repeats(changes, sums) for changes in mending]
            best = min(candidates, key=self.misfit_after, default=None)
            if best and self.misfit_after(best) < _misfit(sums):
                for cell, amount in best:
                    first = _printed(cell)
                    cell.row.first_reading.setdefault(cell.column, "empty" if first is None else str(first))
                    _put(cell, amount)
                return True
        return False


def repair(statements: list[Statement], look_again: LookAgain) -> None:
    mending = _Repair(statements, look_again)
    while mending.mend_one():
        pass
    doubt_unproven_cells(statements, mending.readings)
