"""A section's numbers into columns, and each column into its role: gross, correction, current or prior."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import combinations, pairwise
from math import inf
from statistics import median

import numpy as np

from extract.layout.headings import Slot, read_slots
from extract.layout.numbers import Number, split_run_together
from extract.layout.rows import PrintedRow
from extract.layout.sections import Section
from extract.layout.words import Word
from models.statement import Column, Kind, Row

_LEGAL_ORDER = (Column.GROSS, Column.CORRECTION, Column.CURRENT, Column.PRIOR)


@dataclass(eq=False)
class Stack:
    """Numbers that stand under one another, by row."""

    left: float
    right: float
    cells: dict[int, Number] = field(default_factory=dict)

    def amount(self, row: int) -> Decimal:
        return (self.cells[row].value if row in self.cells else None) or Decimal(0)

    def holds_row_numbers(self, rows: int) -> bool:
        texts = [self.cells[row].whole.text for row in sorted(self.cells)]
        numbers = [int(text) for text in texts if text.isdecimal() and 0 < int(text) < 200]
        if len(numbers) < 0.8 * len(texts) or len(texts) < 0.5 * rows:
            return False
        if sum(text.startswith("0") and len(text) > 1 for text in texts) > len(texts) / 2:
            return True
        return len(numbers) >= 3 and sum(a < b for a, b in pairwise(numbers)) >= 0.75 * (len(numbers) - 1)

    @property
    def raggedness(self) -> float:
        """Above zero where the numbers line up on the left, below where on the right."""
        boxes = [number.whole for number in self.cells.values()]
        return float(np.std([box.right for box in boxes]) - np.std([box.left for box in boxes]))

    def distance(self, slot: Slot, left_aligned: bool) -> float:
        """A heading stands over its cell, so it may miss short amounts only on the side away from their alignment."""
        before, after = max(0.0, self.left - slot.centre), max(0.0, slot.centre - self.right)
        return 2.5 * before + after if left_aligned else before + 2.5 * after


Roles = dict[Column, Stack]


def _stacks(rows: list[list[Number]]) -> list[Stack]:
    stacks: list[Stack] = []
    cells = [(at, number) for at, numbers in enumerate(rows) for number in numbers]
    # Narrow numbers first, so that one wide stray cannot bridge two columns.
    for at, number in sorted(cells, key=lambda cell: (cell[1].glued, cell[1].whole.right - cell[1].whole.left)):
        box = number.whole
        touched = [stack for stack in stacks if box.left < stack.right and stack.left < box.right]
        if not touched and not number.glued:
            stacks.append(Stack(box.left, box.right, {at: number}))
        elif touched:
            stack = max(touched, key=lambda stack: (len(stack.cells) > 1, stack.right))
            if not number.glued or abs(box.right - stack.right) < box.letter_width:
                stack.cells.setdefault(at, number)
                if not any(other.cells.keys() & stack.cells.keys() for other in touched if other is not stack):
                    _absorb(stack, touched, stacks)
                    stack.left, stack.right = min(stack.left, box.left), max(stack.right, box.right)
    return sorted(stacks, key=lambda stack: stack.right)


def _absorb(stack: Stack, touched: list[Stack], stacks: list[Stack]) -> None:
    """Stacks that never share a row and meet under a wide number are one unevenly aligned column."""
    for other in touched:
        if other is not stack:
            stack.cells |= other.cells
            stack.left, stack.right = min(stack.left, other.left), max(stack.right, other.right)
            stacks.remove(other)


def _netting(roles: Roles) -> float:
    """The share of rows in which gross less correction is net."""
    gross, correction, net = (roles.get(role, Stack(0, 0)) for role in _LEGAL_ORDER[:3])
    rows = [at for at in gross.cells.keys() | net.cells.keys() if gross.amount(at) or net.amount(at)]
    holding = sum(abs(gross.amount(at) - abs(correction.amount(at)) - net.amount(at)) <= 2 for at in rows)
    return holding / len(rows) if rows else 0


def _placements(stacks: list[Stack], slots: list[Slot]) -> Iterator[list[tuple[Stack, Slot]]]:
    for count in range(1, min(len(stacks), len(slots)) + 1):
        for some_stacks in combinations(stacks, count):
            for some_slots in combinations(slots, count):
                yield list(zip(some_stacks, some_slots, strict=True))


def _roles_by_slots(stacks: list[Stack], slots: list[Slot]) -> Roles:
    pitch = median(b.centre - a.centre for a, b in pairwise(slot for slot in slots if slot.role)) or 1
    most = max(len(stack.cells) for stack in stacks)
    left_aligned = sum(stack.raggedness for stack in stacks) > 1
    fit = {
        (stack, slot): (1.2 - stack.distance(slot, left_aligned) / pitch) * (0.5 + 0.5 * len(stack.cells) / most)
        for stack in stacks
        for slot in slots
    }

    def roles(placement: list[tuple[Stack, Slot]]) -> Roles:
        return {slot.role: stack for stack, slot in placement if slot.role}

    def score(placement: list[tuple[Stack, Slot]]) -> float:
        found = roles(placement)
        netting = _netting(found) if Column.GROSS in found else 0
        return sum(fit[pair] for pair in placement) + 0.3 * (Column.CURRENT in found) + netting

    return roles(max(_placements(stacks, slots), key=score))


def _roles_by_order(stacks: list[Stack], kind: Kind) -> Roles:
    """With no headings to go by: the order that the decree prescribes, as far as the arithmetic agrees."""
    gross, correction, current, prior = _LEGAL_ORDER
    if kind is Kind.ASSETS:
        for order in (_LEGAL_ORDER, (gross, current, prior), (gross, correction, current), (gross, current)):
            roles = dict(zip(order, stacks[-len(order) :], strict=False))
            if len(roles) == len(order) and _netting(roles) > (0.6 if len(order) > 2 else 0.99):
                return roles
    most = max(len(stack.cells) for stack in stacks)
    full = [stack for stack in stacks if len(stack.cells) >= 0.3 * most]
    return dict(zip((current, prior), full[-2:], strict=False))


def _amount_stacks(section: Section) -> tuple[list[Stack], float]:
    """The stacks apart from the row numbers, and where those end."""
    stacks = _stacks(split_run_together([row.numbers for row in section.rows]))
    at = next((at for at, stack in enumerate(stacks[:3]) if stack.holds_row_numbers(len(section.rows))), None)
    if at is None:
        return stacks[-8:], -inf
    if at == len(stacks) - 1 and any(len(stack.cells) > 1 for stack in stacks[:at]):
        return stacks[:at], -inf
    return stacks[at + 1 :][-8:], stacks[at].right


def _has_detached_minus(row: PrintedRow, stack: Stack, number: Number, section: Section, cell_left: float) -> bool:
    """Spreadsheets' accounting format sets the minus at the cell's left edge; a column of dashes is not that."""
    for dash in row.dashes:
        if cell_left < dash.left and dash.right <= number.whole.left:
            alike = sum(any(abs(d.left - dash.left) < 2 for d in other.dashes) for other in section.rows)
            return dash.right > stack.left or alike <= len(stack.cells) / 2
    return False


def _runs_on(number: Number, word: Word) -> bool:
    """Digits a space away that did not read as part of it: sums would not notice if every row lost them."""
    return bool(re.match(r"\d{3}", word.text)) and 0 <= word.left - number.whole.right < 1.3 * word.letter_width


def read_cells(section: Section, inherited: list[Slot]) -> tuple[list[Row], list[Slot]]:
    """The section's rows with their amounts, and its columns for a following page that repeats no headings."""
    stacks, row_numbers_end = _amount_stacks(section)
    slots = read_slots(section.head, section.rows[0].top, min(row.label_left for row in section.rows)) or inherited
    slots = [slot for slot in slots if slot.role or slot.centre > row_numbers_end + 5]
    roles: Roles = {}
    if stacks:
        roles = _roles_by_slots(stacks, slots) if slots else _roles_by_order(stacks, section.kind)
    if not slots and len(roles) > 1:
        slots = [Slot(role, stack.right - 1) for role, stack in roles.items()]

    page = section.page
    rows = [
        Row(printed.label, printed.marking, page=page.number, scanned=page.scanned, frame=page.frame)
        for printed in section.rows
    ]
    for role, stack in roles.items():
        cell_left = max(
            (other.right for other in stacks if other.right < stack.left), default=2 * stack.left - stack.right
        )
        for at, (row, printed) in enumerate(zip(rows, section.rows, strict=True)):
            number = stack.cells.get(at)
            if number is None or number.value is None:
                row.boxes[role] = (stack.left, printed.top, stack.right, printed.bottom)
                continue
            negative = _has_detached_minus(printed, stack, number, section, cell_left)
            row.amounts[role] = -abs(number.value) if negative else number.value
            row.boxes[role] = number.whole.box
            if page.scanned:
                row.confidence[role] = number.whole.confidence
            if any(_runs_on(number, word) for word in printed.stray):
                row.misread[role] = f"{role}: more digits stand beside the amount"
            if number.glued:
                row.label = row.label.removesuffix(number.whole.text).rstrip()
    return rows, slots
