"""Reading the statement pages among a document's pictures."""

from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from decimal import Decimal

from extract.pages.ocr.image import Image
from extract.pages.ocr.scanned_page import FULL_SIZE, ScannedPage
from extract.readers.layout.sections import LaidOut, lay_out
from extract.readers.paged.page_finder import THUMBNAIL, Glance, glance_at
from models.statement import Box

Render = Callable[[int, int], Image]  # a page, with this many pixels on its long side

_MOST_LONG_SHOTS = 8


@dataclass
class Scans:
    render: Render
    glances: dict[int, Glance] = field(default_factory=dict)
    pages: dict[int, ScannedPage] = field(default_factory=dict)
    laid_out: dict[int, LaidOut] = field(default_factory=dict)

    def read_statement_pages(self, numbers: Collection[int], known: Collection[int]) -> None:
        """`known` are statement pages that need no OCR; a picture beside one may go on with its table."""
        self.glances = {number: glance_at(self.render(number, THUMBNAIL)) for number in numbers}
        found = {number for number, glance in self.glances.items() if glance.is_statement}
        for number, glance in sorted(self.glances.items()):
            if (number - 1 in found or number - 1 in known) and glance.may_continue(self.glances.get(number - 1)):
                found.add(number)
        self._read(found)

    def read_long_shots(self, near: Collection[int]) -> bool:
        """When something is missing: the pages beside the statements, or else those that came closest."""
        rest = {number: glance for number, glance in self.glances.items() if number not in self.pages}
        beside = [
            n for n, glance in rest.items() if {n - 1, n + 1} & set(near) and (glance.recognised or glance.sampled < 3)
        ]
        close = [
            n for n, glance in rest.items() if glance.marked or (not near and (glance.recognised or len(rest) <= 3))
        ]
        chosen = list(dict.fromkeys(beside + sorted(close, key=lambda n: -rest[n].recognised)))[:_MOST_LONG_SHOTS]
        self._read(chosen)
        return bool(chosen)

    def look_again(self, number: int, box: Box) -> Counter[Decimal | None]:
        return self.pages[number].look_again(box)

    def _quarter_turns(self, number: int) -> int:
        """A page of which nothing could be read at a glance is the same way up as the nearest one that could."""
        turns = self.glances[number].quarter_turns
        read = [n for n, g in self.glances.items() if (g.recognised or g.legible) and g.quarter_turns % 2 == turns % 2]
        return self.glances[min(read, key=lambda n: abs(n - number), default=number)].quarter_turns

    def _read(self, numbers: Collection[int]) -> None:
        for number in sorted(numbers):
            image = self.render(number, FULL_SIZE)
            self.pages[number] = ScannedPage(number, image, self._quarter_turns(number), self.glances[number].skew)
            self.laid_out[number] = lay_out(self.pages[number].page)
