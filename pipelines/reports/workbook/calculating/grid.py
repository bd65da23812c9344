"""What a calculating sheet holds, apart from its look."""

import ast
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from models.indicator import POINTS
from pipelines.reports.outline import Place
from transform.indicators.formulas.expression import Lag

HEADING_ROW = 3  # under the title and two lines of explanation
FIRST_YEAR_COLUMN = 2  # after the marking and the label

SCALES = {"amount": 3, POINTS: -2}  # by unit; a cell holds the value divided by 10 ** scale


class Year(NamedTuple):
    number: int
    is_comparative: bool = False  # as the next year's filing prints it

    def at(self, lag: Lag) -> "Year":
        return Year(self.number - lag.years, lag.is_comparative) if lag.years else self

    @property
    def standing(self) -> "Year":
        return Year(self.number)


@dataclass(frozen=True)
class Cell:
    value: float | str | None
    formula: str | None = None
    is_doubtful: bool = False
    is_fixed: bool = False  # a result that does not follow the inputs


@dataclass(eq=False)
class Row:
    """A `setting` has one value for all years; a `link` repeats a row that stands elsewhere."""

    kind: Literal["input", "setting", "declared", "link", "fixed", "zone", "of item"]
    name: str
    label: str
    unit: str
    place: Place = field(default_factory=Place)
    formula: ast.expr | None = None
    words: str = ""  # the formula, to be read
    stored: dict[int, Cell] = field(default_factory=dict)  # by year, from the warehouse
    cells: dict[Year, Cell] = field(default_factory=dict)


@dataclass(eq=False)
class Block:
    title: str
    rows: list[Row]


@dataclass(eq=False)
class Sheet:
    name: str
    about: str
    blocks: list[Block]
    years: list[Year]  # its columns: the years asked for, then those that a formula has needed

    @cached_property
    def row_numbers(self) -> dict[Block | Row, int]:
        lines: list[Block | Row] = []
        for block in self.blocks:
            lines += [block, *block.rows]
        return {line: number for number, line in enumerate(lines, start=HEADING_ROW + 1)}

    def column(self, year: Year) -> int:
        if year not in self.years:
            self.years.append(year)
        return FIRST_YEAR_COLUMN + self.years.index(year)
