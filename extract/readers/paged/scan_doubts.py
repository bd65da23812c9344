"""Doubts that only scanned amounts deserve, beyond those that a failing sum raises."""

from collections import Counter
from collections.abc import Callable
from decimal import Decimal

from extract.checks.sums import Cell, Sum, all_sums
from models.messages.notes import Note
from models.statement import Column, Statement

Readings = Counter[Decimal | None]  # of one cell, with how many second looks gave each; None is an empty cell

_SURE_CONFIDENCE = 0.9  # of OCR; with a sum that holds within rounding, it spares a cell the second looks
_LEAST_AGREEMENT = 0.6  # the share of second looks that must confirm an unproven amount: three of five


def _filled_cells(each: Sum) -> list[Cell]:
    return [cell for cell in each.cells if cell.amount]


def _only_repeats(each: Sum) -> bool:
    """It says no more than that two cells are equal."""
    return len(_filled_cells(each)) == 2 and not each.difference


def repeats_of(cell: Cell, sums: list[Sum]) -> list[Cell]:
    """Cells whose only proof of each other is that they are equal: an only child, a net amount with no correction."""
    links = []
    for each in sums:
        if _only_repeats(each):
            first, second = _filled_cells(each)
            links += [(first, second), (second, first)]
    found = {cell.identity: cell}
    while True:
        reached = [end for start, end in links if start.identity in found and end.identity not in found]
        if not reached:
            return [repeat for repeat in found.values() if repeat is not cell]
        found |= {repeat.identity: repeat for repeat in reached}


def _scanned_cells(statements: list[Statement]) -> list[Cell]:
    rows = [row for statement in statements for row in statement.rows if row.scanned]
    return [Cell(row, column) for row in rows for column in (Column.CURRENT, Column.PRIOR) if row.amounts.get(column)]


def doubt_unproven_cells(statements: list[Statement], readings_of: Callable[[Cell], Readings]) -> None:
    """An amount that no exact sum proves must be confirmed by the second looks."""
    sums = all_sums(statements)
    exact_sums = [each for each in sums if not each.difference and not _only_repeats(each)]
    proven = {cell.identity for each in exact_sums for cell in each.cells}
    in_holding_sum = {cell.identity for each in sums if each.holds for cell in each.cells}
    for cell in _scanned_cells(statements):
        is_sure = cell.row.confidence.get(cell.column, 0) >= _SURE_CONFIDENCE and cell.identity in in_holding_sum
        may_be_a_speck = abs(cell.amount) == 1  # or the stub of a ruling
        if cell.identity in proven or (is_sure and not may_be_a_speck):
            continue
        readings = readings_of(cell)
        looks = max(1, readings.total())
        needed = looks if may_be_a_speck else _LEAST_AGREEMENT * looks
        if readings[cell.row.amounts[cell.column]] < needed:
            cell.row.misread[cell.column] = Note.SCAN_UNCLEAR.of(column=cell.column)


def doubt_repeats_of_suspects(sums: list[Sum]) -> None:
    """A cell that merely equals a suspect one is no better than it."""
    in_failing_sums = [cell for each in sums if not each.holds for cell in each.cells]
    suspects = {cell.identity: cell for cell in in_failing_sums if cell.column in cell.row.failing}
    for cell in suspects.values():
        if cell.row.scanned and cell.amount:
            for repeat in repeats_of(cell, sums):
                repeat.row.failing.setdefault(repeat.column, cell.row.failing[cell.column])


def _fails_only_by_its_sign(each: Sum) -> bool:
    difference_if_negated = each.difference - 2 * each.total.amount
    return each.binding and not each.holds and abs(difference_if_negated) <= each.tolerance


def doubt_lost_signs(sums: list[Sum]) -> None:
    """A scan that loses one minus loses others, and a chain of totals that all lost theirs still adds up."""
    pending = [each.total for each in sums if each.total.row.scanned and _fails_only_by_its_sign(each)]
    while pending:
        cell = pending.pop()
        for each in sums:
            total = each.total
            if total.column not in total.row.misread and any(part.identity == cell.identity for part in each.parts):
                total.row.misread[total.column] = Note.SIGN_IN_DOUBT.of(column=total.column)
                pending.append(total)


def spread_scan_doubts(sums: list[Sum]) -> None:
    """After the checks: spread the doubt from sums that no repair could mend."""
    doubt_repeats_of_suspects(sums)
    doubt_lost_signs(sums)
