"""Statements as word processors and spreadsheets print them: text wraps inside its cell, and may fill it."""

from dataclasses import dataclass
from random import Random

from reportlab.lib.utils import simpleSplit

from models.statement import Column
from pipelines.demo.layout import Layout
from pipelines.demo.printer import Printer
from tests.support.statements import random_statements

_LEFT, _MARKING_WIDTH, _BOTTOM = 36, 44, 50


@dataclass(frozen=True)
class Grid:
    label_width: float = 250
    amount_width: float | None = 70  # None: just that of the widest amount
    padding: float = 2
    amounts_at: float = 0.5  # 0 the top of the cell, 1 its bottom
    thousands: str = " "
    markings: bool = True
    rules: str = "all"  # or "inner" with open sides, "across" or "none"
    hint_size: float = 1  # as a share of the label's
    rotation: int = 0
    size: float = 8


RULED_KINDS = {
    "plain": Grid(),
    "amounts that fill their cells": Grid(amount_width=None, padding=0.3),
    "amounts that wrap": Grid(amount_width=27),
    "wide gaps between thousands": Grid(thousands="   "),
    "tall cells, centred": Grid(label_width=75, markings=False),
    "tall cells, amounts at the foot": Grid(label_width=75, amounts_at=1),
    "tall cells, ruled only across": Grid(label_width=75, markings=False, rules="across"),
}


class GridPrinter(Printer):
    """`hints` are by a line's key: the lines of its label, and those of the formula beside it."""

    def __init__(self, grid, hints=None):
        super().__init__(Layout(size=grid.size, rotation=grid.rotation, net_only=True, thousands=grid.thousands))
        self.grid, self.hints = grid, hints or {}

    def _edges(self, statement):
        amounts = [
            self.layout.amount(value, Column.CURRENT) for row in statement.rows for value in row.amounts.values()
        ]
        width = self.grid.amount_width or max(map(self.canvas.stringWidth, amounts)) + 2 * self.grid.padding
        label_end = _LEFT + _MARKING_WIDTH + self.grid.label_width
        return [_LEFT, _LEFT + _MARKING_WIDTH, label_end, label_end + width, label_end + 2 * width]

    def _wrapped(self, text, width):
        room = width - 2 * self.grid.padding + 0.01
        fits = self.canvas.stringWidth(text) <= room
        return [text] if fits else simpleSplit(text, self.layout.font, self.grid.size, room)

    def _block(self, x, lines, height, at, align, scale=1):
        size = scale * self.grid.size
        top = self.y - 1 - (height - 2 - 1.2 * size * len(lines)) * at
        self.canvas.setFontSize(size)
        for number, line in enumerate(lines):
            self.text(x, top - size * (0.9 + 1.2 * number), line, align)
        self.canvas.setFontSize(self.grid.size)

    def _band(self, edges, marking, label, amounts, hint=()):
        grid = self.grid
        height = 2 + 1.2 * grid.size * max(map(len, (label, hint, *amounts)))
        if self.y - height < _BOTTOM:
            self.new_page()
        self._block(edges[0] + 2, [marking] * grid.markings, height, grid.amounts_at, "left")
        self._block(edges[1] + 2, label, height, 0.5, "left")
        self._block(edges[2] - 4, hint, height, 0.5, "right", grid.hint_size)
        for right, lines in zip(edges[3:], amounts, strict=True):
            self._block(right - grid.padding, lines, height, grid.amounts_at, "right")
        top, self.y = self.y, self.y - height
        across = [(edges[0], y, edges[-1], y) for y in (top, self.y) if grid.rules != "none"]
        down = [(x, top, x, self.y) for x in {"all": edges, "inner": edges[1:-1]}.get(grid.rules, ())]
        self.canvas.lines(across + down)

    def _headings(self, _statement, edges):
        self._band(edges, "Označ.", ["TEXT"], [["Běžné", "období"], ["Minulé", "období"]])

    def _row(self, _number, row, _statement, edges):
        label, hint = self.hints.get(row.key) or (self._wrapped(row.label, self.grid.label_width), ())
        texts = [self.layout.amount(row.amounts.get(column), column) for column in (Column.CURRENT, Column.PRIOR)]
        self._band(edges, row.marking, label, [self._wrapped(text, edges[4] - edges[3]) for text in texts], hint)


def print_in_grid(statements, grid, hints=None):
    printer = GridPrinter(grid, hints)
    printer.statements(statements)
    return printer.finish()


def filing_in_grid(seed, grid):
    random = Random(seed)
    statements = random_statements(random, random.choice([2015, 2019, 2022]), random.choice("PPZ"))
    return statements, print_in_grid(statements, grid)
