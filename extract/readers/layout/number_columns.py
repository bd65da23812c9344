"""Numbers that stand under one another."""

from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise

import numpy as np

from extract.pages.amounts import Number
from extract.readers.layout.headings import ColumnHeading

_ROW_NUMBERS_BELOW = 200  # the longest form, numbered through both sides, stays under this

# Tuned on real and generated filings.
_ROW_NUMBER_SHARE = 0.8  # of the column's cells
_NUMBERED_SHARE = 0.5  # of the table's rows
_RISING_SHARE = 0.75  # of the steps from one number to the next
_FEWEST_RISING_NUMBERS = 3
_WRONG_SIDE_WEIGHT = 2.5  # of the distance to a heading


@dataclass(eq=False)
class NumberColumn:
    """Numbers that stand under one another, by row."""

    left: float
    right: float
    cells: dict[int, Number] = field(default_factory=dict)

    def amount(self, row: int) -> Decimal:
        return (self.cells[row].value if row in self.cells else None) or Decimal(0)

    def widen_to(self, left: float, right: float) -> None:
        self.left, self.right = min(self.left, left), max(self.right, right)

    def holds_row_numbers(self, rows: int) -> bool:
        """Small whole numbers in most rows, which have leading zeros or mostly rise."""
        texts = [self.cells[row].whole.text for row in sorted(self.cells)]
        numbers = [int(text) for text in texts if text.isdecimal() and 0 < int(text) < _ROW_NUMBERS_BELOW]
        if len(numbers) < _ROW_NUMBER_SHARE * len(texts) or len(texts) < _NUMBERED_SHARE * rows:
            return False
        with_leading_zero = [text for text in texts if text.startswith("0") and len(text) > 1]
        if len(with_leading_zero) > len(texts) / 2:
            return True
        rises = sum(1 for number, following in pairwise(numbers) if number < following)
        return len(numbers) >= _FEWEST_RISING_NUMBERS and rises >= _RISING_SHARE * (len(numbers) - 1)

    @property
    def raggedness(self) -> float:
        """Above zero where the numbers line up on the left, below where on the right."""
        boxes = [number.whole for number in self.cells.values()]
        return float(np.std([box.right for box in boxes]) - np.std([box.left for box in boxes]))

    def distance(self, heading: ColumnHeading, left_aligned: bool) -> float:
        """A heading stands over its cell, so it may miss short amounts only on the side away from their alignment."""
        before, after = max(0.0, self.left - heading.centre), max(0.0, heading.centre - self.right)
        if left_aligned:
            return _WRONG_SIDE_WEIGHT * before + after
        return before + _WRONG_SIDE_WEIGHT * after


def _width(number: Number) -> float:
    return number.whole.right - number.whole.left


def number_columns(rows: list[list[Number]]) -> list[NumberColumn]:
    columns: list[NumberColumn] = []
    cells = [(at, number) for at, numbers in enumerate(rows) for number in numbers]
    # Narrow numbers first, so that one wide stray cannot bridge two columns. Those that touch a label come last.
    for at, number in sorted(cells, key=lambda cell: (cell[1].glued, _width(cell[1]))):
        box = number.whole
        touched = [column for column in columns if box.left < column.right and column.left < box.right]
        if not touched:
            if not number.glued:
                columns.append(NumberColumn(box.left, box.right, {at: number}))
            continue
        column = max(touched, key=lambda column: (len(column.cells) > 1, column.right))
        if number.glued and abs(box.right - column.right) >= box.letter_width:
            continue  # it does not line up, so it is a part of the label
        column.cells.setdefault(at, number)
        others = [other for other in touched if other is not column]
        if not any(other.cells.keys() & column.cells.keys() for other in others):
            # Columns that never share a row and meet under a wide number are one, unevenly aligned.
            for other in others:
                column.cells |= other.cells
                column.widen_to(other.left, other.right)
                columns.remove(other)
            column.widen_to(box.left, box.right)
    return sorted(columns, key=lambda column: column.right)
