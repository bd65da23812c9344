"""Reading the statement pages among a document's pictures."""

from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from decimal import Decimal

from extract.pages.ocr.image import Image
from extract.pages.ocr.scanned_page import FULL_SIZE, ScannedPage
from extract.readers.layout.sections import PageLayout, lay_out
from extract.readers.paged.page_finder import THUMBNAIL_SIZE, PagePreview, preview_of
from models.statement import Box

Render = Callable[[int, int], Image]  # a page, with this many pixels on its long side

# Pages whose preview showed no statement, but which are read in full when something is missing.
_MOST_EXTRA_PAGES = 8  # at a time; reading a page takes over ten times as long as its preview
_FEWEST_SAMPLES_TO_RULE_OUT = 3  # a micro firm's balance sheet is too short to give so many
_FEW_PAGES = 3  # if no statement was found and only so many are left, all are read


@dataclass
class Scans:
    render: Render
    previews: dict[int, PagePreview] = field(default_factory=dict)
    pages: dict[int, ScannedPage] = field(default_factory=dict)
    layouts: dict[int, PageLayout] = field(default_factory=dict)

    def read_statement_pages(self, numbers: Collection[int], known: Collection[int]) -> None:
        """`known` are statement pages that need no OCR; a picture beside one may go on with its table."""
        self.previews = {number: self._preview(number) for number in numbers}
        found = {number for number, preview in self.previews.items() if preview.is_statement}
        for number, preview in sorted(self.previews.items()):
            follows_a_statement = number - 1 in found or number - 1 in known
            if follows_a_statement and preview.may_continue(self.previews.get(number - 1)):
                found.add(number)
        self._read(found)

    def read_extra_pages(self, statement_pages: Collection[int]) -> bool:
        """The pages beside the statements, then those that looked most like one. Says whether there were any."""
        unread = {number: preview for number, preview in self.previews.items() if number not in self.pages}
        beside, likely = [], []
        for number, preview in unread.items():
            is_beside = number - 1 in statement_pages or number + 1 in statement_pages
            is_ruled_out = not preview.recognised and preview.sampled >= _FEWEST_SAMPLES_TO_RULE_OUT
            is_a_last_resort = not statement_pages and (preview.recognised > 0 or len(unread) <= _FEW_PAGES)
            if is_beside and not is_ruled_out:
                beside.append(number)
            elif preview.marked or is_a_last_resort:
                likely.append(number)
        likely.sort(key=lambda number: -unread[number].recognised)
        chosen = (beside + likely)[:_MOST_EXTRA_PAGES]
        self._read(chosen)
        return bool(chosen)

    def look_again(self, number: int, box: Box) -> Counter[Decimal | None]:
        return self.pages[number].look_again(box)

    def _preview(self, number: int) -> PagePreview:
        preview = preview_of(self.render(number, THUMBNAIL_SIZE))
        if not preview.may_be_small_print:
            return preview
        return max(preview, preview_of(self.render(number, FULL_SIZE)), key=lambda each: (each.marked, each.recognised))

    def _quarter_turns(self, number: int) -> int:
        """A page whose preview could not be read is the same way up as the nearest one that could."""
        turns = self.previews[number].quarter_turns
        # The shapes alone tell a page on its side from one that is not; only a half turn is in question.
        readable = [
            other
            for other, preview in self.previews.items()
            if preview.is_readable and preview.quarter_turns % 2 == turns % 2
        ]
        nearest = min(readable, key=lambda other: abs(other - number), default=number)
        return self.previews[nearest].quarter_turns

    def _read(self, numbers: Collection[int]) -> None:
        for number in sorted(numbers):
            image = self.render(number, FULL_SIZE)
            self.pages[number] = ScannedPage(number, image, self._quarter_turns(number), self.previews[number].skew)
            self.layouts[number] = lay_out(self.pages[number].page)
