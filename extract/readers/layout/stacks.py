"""Numbers that stand under one another."""

from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise

import numpy as np

from extract.pages.amounts import Number
from extract.readers.layout.headings import Slot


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


def stacks_of(rows: list[list[Number]]) -> list[Stack]:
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
