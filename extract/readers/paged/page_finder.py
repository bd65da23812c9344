"""Which pages of a long scan hold statements, judged from a thumbnail.

The shapes of the ink show whether a page has a table. Only then are a few of its labels read, and only if those are
a statement's, the top of the page for a title. The thresholds were tuned on scans.
"""

import re
from dataclasses import dataclass

import numpy as np

from extract.pages.ocr.cleaning import black_on_white, ink_of
from extract.pages.ocr.engine import Decoded, Precision, recognise
from extract.pages.ocr.image import LEAST_SKEW, Image, Rect, point_size, turned
from extract.pages.ocr.skew import skew_of
from extract.pages.words import joined
from extract.readers.equity_changes import BALANCE
from extract.readers.ifrs.vocabulary import is_known
from extract.readers.layout.labels import RECOGNISED, best_similarity
from extract.readers.layout.markings import atoms, split_marking
from extract.readers.layout.sections import title_in
from extract.readers.paged.thumbnail_shapes import (
    Line,
    letters_of,
    lies_on_its_side,
    lines_of,
    table_labels,
    uprightness,
)
from models.statement import Kind
from models.text import fold

THUMBNAIL_SIZE = 1300  # pixels on the long side

# The labels that are read as samples.
_SAMPLE_PLACES = (0.5, 0.9, 0.25, 0.7, 0.1, 0.4)  # how far down the table
_SAMPLE_LENGTH = 105  # points, some 25 letters
_LARGE_SAMPLE_LENGTH = 12  # in heights of the text, where that is longer
_SAMPLE_MARGIN_ACROSS, _SAMPLE_MARGIN_DOWN = 2, 1.5  # points
_SAMPLE_STRETCH = 0.7  # squeezed to save time
_MARKED_FOR_A_STATEMENT = 2  # so many labels with markings settle it, even without a title
_SAMPLES_BEFORE_GIVING_UP = 4  # if none of them is recognised

# Where a title is looked for.
_TITLE_LINES = 16  # from the top
_SHORTEST_TITLE = 25  # points
_TALLEST_PHRASES_READ, _FIRST_LINES_READ = 3, 3

# Which way is up.
_LEGIBLE = 0.92  # text that is upside down stays under 0.8
_FEWEST_LEGIBLE_LETTERS = 8
_SAMPLES_THAT_SETTLE_IT = 2  # recognised, or legible
_CLEAR_UPRIGHTNESS = 0.4  # either way from zero


@dataclass(frozen=True)
class PagePreview:
    """What a thumbnail and a few samples of its labels tell about a page."""

    quarter_turns: int = 0
    skew: float = 0
    sampled: int = 0
    recognised: int = 0  # labels of a statement
    marked: int = 0  # of those, with a marking
    title: Kind | None = None
    legible: int = 0  # samples that read as clearly as only upright text does

    @property
    def has_markings(self) -> bool:
        return self.marked >= _MARKED_FOR_A_STATEMENT

    @property
    def is_statement(self) -> bool:
        return self.has_markings or (self.title is not None and self.recognised > 0)

    @property
    def is_readable(self) -> bool:
        return self.recognised > 0 or self.legible > 0

    @property
    def may_be_small_print(self) -> bool:
        """It has a table whose labels the thumbnail is too coarse for."""
        return self.sampled >= _SAMPLES_BEFORE_GIVING_UP and not self.legible and not self.has_markings

    def may_continue(self, before: "PagePreview | None") -> bool:
        """A table with markings goes on with markings, which tells its next page from the notes."""
        if self.marked:
            return True
        if before and before.has_markings:
            return False
        return self.recognised > self.sampled / 2


def _read(page: Image, phrases: Line, point: float) -> Decoded:
    """The phrases side by side, without the gaps between them, up to a sample's length."""
    whole = joined(phrases)
    across, down = _SAMPLE_MARGIN_ACROSS * point, _SAMPLE_MARGIN_DOWN * point
    top, bottom = int(whole.top - down), int(whole.bottom + down)
    crops = [Rect(int(phrase.left - across), top, int(phrase.right + across), bottom).of(page) for phrase in phrases]
    length = int(max(_SAMPLE_LENGTH * point, _LARGE_SAMPLE_LENGTH * whole.height))
    return recognise(np.hstack(crops)[:, :length], Precision.ROUGH, _SAMPLE_STRETCH).as_text


def _title(page: Image, lines: list[Line], point: float) -> Kind | None:
    """Titles are large or first; letter-spaced ones fall apart into a line of short phrases."""
    phrases = [phrase for line in lines[:_TITLE_LINES] for phrase in line if phrase.width > _SHORTEST_TITLE * point]
    tallest = sorted(phrases, key=lambda phrase: -phrase.height)[:_TALLEST_PHRASES_READ]
    candidates = [[phrase] for phrase in tallest] + lines[:_FIRST_LINES_READ]
    for candidate in candidates:
        if kind := title_in(_read(page, candidate, point).text):
            return kind
    return None


def _belongs_to_a_statement(label: str) -> bool:
    # The sample may end in half a letter.
    is_statutory = max(best_similarity(label), best_similarity(label[:-1])) >= RECOGNISED
    return is_statutory or is_known(label) or bool(BALANCE.search(fold(label)))


def _is_legible(read: Decoded) -> bool:
    letters = [letter for letter in read.text if letter.isalpha()]
    return read.legibility > _LEGIBLE and len(letters) >= _FEWEST_LEGIBLE_LETTERS


def _samples_of(labels: list[Line]) -> list[Line]:
    if not labels:
        return []
    distinct_places = dict.fromkeys(int(len(labels) * share) for share in _SAMPLE_PLACES)
    return [labels[at] for at in distinct_places]


def _preview_as_turned(page: Image, lines: list[Line], quarter_turns: int, skew: float) -> PagePreview:
    point = point_size(page)
    sampled = recognised = marked = legible = 0
    for sample in _samples_of(table_labels(lines, point)):
        read = _read(page, sample, point)
        sampled += 1
        if _is_legible(read):
            legible += 1
        marking, label = split_marking(re.sub(r"^[^\w*]+", "", read.text))
        if _belongs_to_a_statement(label):
            recognised += 1
            if atoms(marking):
                marked += 1
        if marked >= _MARKED_FOR_A_STATEMENT or (sampled >= _SAMPLES_BEFORE_GIVING_UP and not recognised):
            break
    needs_a_title = recognised > 0 and marked < _MARKED_FOR_A_STATEMENT
    title = _title(page, lines, point) if needs_a_title else None
    return PagePreview(quarter_turns, skew, sampled, recognised, marked, title, legible)


def _may_be_the_wrong_way_up(preview: PagePreview, by_shapes: float) -> bool:
    if max(preview.recognised, preview.legible) >= _SAMPLES_THAT_SETTLE_IT:
        return False
    is_illegible = preview.sampled > 0 and not preview.is_readable
    return is_illegible or abs(by_shapes) < _CLEAR_UPRIGHTNESS


def preview_of(thumbnail: Image) -> PagePreview:
    page, point = black_on_white(thumbnail), point_size(thumbnail)
    ink = ink_of(page)
    letters = letters_of(page, ink)
    quarter_turns = 1 if lies_on_its_side(letters, point) else 0
    skew = skew_of(turned(ink, quarter_turns))
    if quarter_turns or abs(skew) >= LEAST_SKEW:
        page = turned(page, quarter_turns, skew)
        letters = letters_of(page, ink_of(page))
    lines = lines_of(letters, point)
    by_shapes = uprightness(lines, point)

    def upright() -> PagePreview:
        return _preview_as_turned(page, lines, quarter_turns, skew)

    def upside_down() -> PagePreview:
        return _preview_as_turned(turned(page, 2), lines_of(turned(letters, 2), point), quarter_turns + 2, skew)

    likelier, other = (upright, upside_down) if by_shapes >= 0 else (upside_down, upright)
    preview = likelier()
    if _may_be_the_wrong_way_up(preview, by_shapes):
        return max(preview, other(), key=lambda each: (each.recognised, each.legible))
    return preview
