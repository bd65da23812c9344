"""Use the redundancy: where a sum fails, look at its cells again.

A reading is changed only to what another look at the image gave, and only if the sums then hold. No amount is ever
computed. So an issuer's own error, which every look confirms, stays as printed.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import combinations, islice

from extract.checks.sums import Cell, Sum, all_sums
from models.messages.notes import Note
from models.statement import Box, Column, Row, Statement

Readings = Counter[Decimal | None]
LookAgain = Callable[[int, Box], Readings]  # by page and cell
Change = tuple[Cell, Decimal | None]

_MOST_CHANGES_AT_ONCE = 3
_MOST_TRIES = 3000
_SURE = 0.9


def _printed(cell: Cell) -> Decimal | None:
    return cell.row.amounts.get(cell.column)


def _put(cell: Cell, amount: Decimal | None) -> None:
    if amount is None:
        cell.row.amounts.pop(cell.column, None)
    else:
        cell.row.amounts[cell.column] = amount


def _disorder(sums: list[Sum]) -> tuple[int, Decimal]:
    """Failing sums, then what is left within the tolerance."""
    return sum(not each.holds for each in sums), sum((abs(each.difference) for each in sums if each.holds), Decimal(0))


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
        rows = next(s.rows for s in self.statements if any(other is row for other in s.rows))
        boxes = [other.boxes[column] for other in rows if other.page == row.page and column in other.boxes]
        left, top, right, bottom = row.boxes[column]
        beside = [box[2] + 3 for box in row.boxes.values() if box[2] < left]
        return min(left, max([min(box[0] for box in boxes) - 4, *beside])), top, right, bottom

    def changes_for(self, each: Sum) -> Iterator[tuple[Change, ...]]:
        """Sets of other readings with which the sum comes out, or a sum that only nearly does comes out exactly."""
        options = []
        for cell in each.cells:
            if each.holds and cell.row.confidence.get(cell.column, 0) > 0.995:
                continue
            readings = self.readings(cell)
            # A difference of one is more often rounding than a misread digit, so there most looks must agree.
            needed = readings.total() / 2 if each.holds else 0
            others = (a for a, votes in readings.most_common() if votes > needed and (a or 0) != (_printed(cell) or 0))
            # A look easily misses a minus, so it is dropped only if none sees it.
            keeps_minus = cell.row.amounts.get(cell.column, 0) < 0 < readings[_printed(cell)]
            options += [(cell, a) for a in others if not (keeps_minus and -(a or 0) == _printed(cell))]
        sets = (some for size in range(1, _MOST_CHANGES_AT_ONCE + 1) for some in combinations(options, size))
        for changes in islice(sets, _MOST_TRIES):
            left = each.difference + sum(cell.sign * (amount or 0) - cell.amount for cell, amount in changes)
            is_distinct = len({cell.identity for cell, _ in changes}) == len(changes)
            if is_distinct and abs(left) <= each.tolerance and abs(left) < abs(each.difference):
                yield changes

    def with_twins(self, changes: tuple[Change, ...], sums: list[Sum]) -> list[Change]:
        """An amount that is printed several times can be misread in the same way each time."""
        found = {cell.identity: (cell, amount) for cell, amount in changes}
        for cell, amount in changes:
            for twin in _twins(cell, sums):
                if amount in self.readings(twin):
                    found.setdefault(twin.identity, (twin, amount))
        return list(found.values())

    def disorder_after(self, changes: list[Change]) -> tuple[int, Decimal]:
        before = [(cell, _printed(cell)) for cell, _ in changes]
        for cell, amount in changes:
            _put(cell, amount)
        disorder = _disorder(all_sums(self.statements))
        for cell, amount in before:
            _put(cell, amount)
        return disorder

    def mend_one(self) -> bool:
        sums = all_sums(self.statements)
        for each in sorted((each for each in sums if each.difference), key=lambda each: (each.holds, len(each.parts))):
            tries = [self.with_twins(changes, sums) for changes in islice(self.changes_for(each), 12)]
            best = min(tries, key=self.disorder_after, default=None)
            if best and self.disorder_after(best) < _disorder(sums):
                for cell, amount in best:
                    first = _printed(cell)
                    cell.row.first_reading.setdefault(cell.column, "empty" if first is None else str(first))
                    _put(cell, amount)
                return True
        return False

    def doubt_the_unproven(self) -> None:
        sums = all_sums(self.statements)
        exact = {
            cell.identity for each in sums if not each.difference and not _only_repeats(each) for cell in each.cells
        }
        covered = {cell.identity for each in sums if each.holds for cell in each.cells}
        for row in (row for statement in self.statements for row in statement.rows if row.scanned):
            for cell in (Cell(row, column) for column in (Column.CURRENT, Column.PRIOR) if row.amounts.get(column)):
                is_sure = row.confidence.get(cell.column, 0) >= _SURE and cell.identity in covered
                is_a_stroke = abs(cell.amount) == 1  # as a speck or the stub of a ruling also reads
                if cell.identity not in exact and (is_a_stroke or not is_sure):
                    readings = self.readings(cell)
                    if readings[_printed(cell)] < (1 if is_a_stroke else 0.6) * max(1, readings.total()):
                        row.misread[cell.column] = Note.SCAN_UNCLEAR.of(column=cell.column)


def _only_repeats(each: Sum) -> bool:
    return sum(bool(cell.amount) for cell in each.cells) == 2 and not each.difference


def _twins(cell: Cell, sums: list[Sum]) -> list[Cell]:
    """Cells whose only proof of each other is that they are equal: an only child, a net amount with no correction."""
    found = {cell.identity: cell}
    pairs = [[each_cell for each_cell in each.cells if each_cell.amount] for each in sums if _only_repeats(each)]
    while more := [
        b for pair in pairs for a, b in (pair, pair[::-1]) if a.identity in found and b.identity not in found
    ]:
        found |= {twin.identity: twin for twin in more}
    return [twin for twin in found.values() if twin is not cell]


def repair(statements: list[Statement], look_again: LookAgain) -> None:
    mending = _Repair(statements, look_again)
    while mending.mend_one():
        pass
    mending.doubt_the_unproven()


def doubt_twins(sums: list[Sum]) -> None:
    """After the checks: in a scan, a cell that merely equals a suspect one is no better than it."""
    accused = {c.identity: c for each in sums if not each.holds for c in each.cells if c.column in c.row.failing}
    for cell in accused.values():
        for twin in _twins(cell, sums) if cell.row.scanned and cell.amount else ():
            twin.row.failing.setdefault(twin.column, cell.row.failing[cell.column])
    _doubt_lost_signs(sums)


def _doubt_lost_signs(sums: list[Sum]) -> None:
    """A scan that loses one minus loses others, and a chain of totals that all lost theirs still adds up."""
    flipped = (each for each in sums if abs(2 * each.total.amount - each.difference) <= each.tolerance)
    pending = [each.total for each in flipped if each.total.row.scanned and each.binding and not each.holds]
    while pending:
        cell = pending.pop()
        for each in sums:
            total = each.total
            if total.column not in total.row.misread and any(part.identity == cell.identity for part in each.parts):
                total.row.misread[total.column] = Note.SIGN_IN_DOUBT.of(column=total.column)
                pending.append(total)
