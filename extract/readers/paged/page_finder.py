"""Which pages of a long scan hold statements, judged from a thumbnail.

The shapes of the ink show whether a page has a table. Only then are a few of its labels read, and only if those are
a statement's, the top of the page for a title.
"""

import re
from dataclasses import dataclass
from itertools import pairwise

import cv2
import numpy as np

from extract.pages.ocr.engine import Care, Decoded, recognise
from extract.pages.ocr.image import (
    LEAST_SKEW,
    Image,
    Rect,
    blobs,
    flattened,
    ink_of,
    morph,
    point_size,
    rulings_of,
    skew_of,
    turned,
)
from extract.pages.words import Word, group_lines, joined
from extract.readers.equity_changes import BALANCE
from extract.readers.ifrs.vocabulary import is_known
from extract.readers.layout.labels import RECOGNISED, best_similarity
from extract.readers.layout.markings import atoms, split_marking
from extract.readers.layout.sections import title_in
from models.statement import Kind
from models.text import fold

THUMBNAIL = 1300  # pixels on the long side

_SAMPLES = (0.5, 0.9, 0.25, 0.7, 0.1, 0.4)  # how far down the table
_SAMPLE_LENGTH = 105  # points, some 25 letters
_TITLE_LINES = 8
_LEGIBLE = 0.92  # text that is upside down stays under 0.8


@dataclass(frozen=True)
class Glance:
    quarter_turns: int = 0
    skew: float = 0
    sampled: int = 0
    recognised: int = 0  # labels of a statement
    marked: int = 0  # of those, with a marking
    title: Kind | None = None
    legible: int = 0  # samples that read as clearly as only upright text does

    @property
    def is_statement(self) -> bool:
        return self.marked >= 2 or (self.title is not None and self.recognised >= 1)

    def may_continue(self, before: "Glance | None") -> bool:
        """A table with markings goes on with markings, which tells its next page from the notes."""
        return self.marked >= 1 or (self.recognised > self.sampled / 2 and not (before and before.marked >= 2))


def _letters(page: Image, ink: Image) -> Image:
    return ink & (1 - rulings_of(page))


def _lies_on_its_side(letters: Image, point: float) -> bool:
    """Letters run together into long words only along the line."""

    def words(mask: Image) -> int:
        smeared = morph(mask, cv2.MORPH_CLOSE, 2.5 * point, 1)
        return sum(box.width for box in blobs(smeared, wider_than=14 * point) if 3 * point < box.height < 14 * point)

    return words(np.asarray(cv2.transpose(letters), np.uint8)) > 1.3 * words(letters)


def _lines(letters: Image, point: float) -> list[list[Word]]:
    phrases = blobs(morph(letters, cv2.MORPH_CLOSE, 5 * point, 1))
    lines = group_lines(
        [Word(" ", *box) for box in phrases if 3 * point < box.height < 26 * point and box.width > point]
    )
    for above, line in pairwise(lines):
        # Amounts centred beside a label of two lines take its first line as their label.
        if len(above) == 1 and line[0].top < above[0].bottom + 2 * point and len(line) > 1:
            cells = [phrase for phrase in line if phrase.left > above[0].right]
            line[:] = [above[0], *cells] if cells and all(p.right - p.left < 75 * point for p in line) else line
    return lines


def _table_rows(lines: list[list[Word]], point: float) -> list[list[Word]]:
    """Lines with a label on the left and short cells, well apart, that line up with other lines' cells."""
    wide = [phrase for line in lines for phrase in line if phrase.right - phrase.left > 20 * point]
    if not wide:
        return []
    left, right = np.percentile([p.left for p in wide], 5), np.percentile([p.right for p in wide], 95)
    rows = []
    for line in lines:
        last = line[-1]
        if len(line) > 1 and last.right - last.left < 75 * point and last.right > (left + right) / 2:
            rows += [line] * (last.left - line[-2].right > 5 * point or len(line) > 3)
    return rows if len(rows) >= 2 else []


def _read(page: Image, phrases: list[Word], point: float) -> Decoded:
    """The phrases side by side, without the gaps between them, up to a sample's length."""
    whole = joined(phrases)
    top, bottom = int(whole.top - 1.5 * point), int(whole.bottom + 1.5 * point)
    crops = [Rect(int(p.left - 2 * point), top, int(p.right + 2 * point), bottom).of(page) for p in phrases]
    length = int(max(_SAMPLE_LENGTH * point, 12 * whole.height))
    return recognise(np.hstack(crops)[:, :length], Care.ROUGH, stretch=0.7).as_text


def _label_part(row: list[Word], point: float) -> list[Word]:
    end = next((at for at, phrase in enumerate(row) if phrase.right - phrase.left > 42 * point), None)
    return row[max(0, end - 3) : end + 1] if end is not None else []


def _title(page: Image, lines: list[list[Word]], point: float) -> Kind | None:
    phrases = [
        phrase for line in lines[: 2 * _TITLE_LINES] for phrase in line if phrase.right - phrase.left > 25 * point
    ]
    # Titles are large or first; letter-spaced ones fall apart into a line of small pieces.
    likely = [[p] for p in sorted(phrases, key=lambda p: -p.height)[:3]] + lines[:3]
    texts = (_read(page, each, point).text for each in likely)
    return next((kind for text in texts if (kind := title_in(text))), None)


def _uprightness(lines: list[list[Word]], point: float) -> float:
    """From -1 to 1. A line's longest phrase is its label, which starts where others do and has its amounts after it."""
    longest = [(max(line, key=lambda p: p.right - p.left), joined(line)) for line in lines if len(line) > 1]
    labels = [(phrase, line) for phrase, line in longest if phrase.right - phrase.left > 42 * point]
    if len(labels) < 3:
        return 0
    lefts, rights = np.array([(phrase.left, phrase.right) for phrase, _ in labels]).T
    aligned = [(np.abs(edges[:, None] - edges) < 1.5 * point).sum(axis=1).mean() for edges in (lefts, rights)]
    leading = np.mean([np.sign(line.centre - phrase.centre) for phrase, line in labels])
    return float(leading + (aligned[0] - aligned[1]) / sum(aligned)) / 2


def _belongs_to_a_statement(label: str) -> bool:
    # The sample may end in half a letter.
    is_statutory = max(best_similarity(label), best_similarity(label[:-1])) >= RECOGNISED
    return is_statutory or is_known(label) or bool(BALANCE.search(fold(label)))


def _sample(page: Image, lines: list[list[Word]], quarter_turns: int, skew: float) -> Glance:
    point = point_size(page)
    labels = [part for row in _table_rows(lines, point) if (part := _label_part(row, point))]
    sampled = recognised = marked = legible = 0
    for at in dict.fromkeys(int(len(labels) * share) for share in _SAMPLES) if labels else ():
        read = _read(page, labels[at], point)
        legible += read.legibility > _LEGIBLE and sum(map(str.isalpha, read.text)) >= 8
        marking, label = split_marking(re.sub(r"^[^\w*]+", "", read.text))
        fits = _belongs_to_a_statement(label)
        sampled, recognised = sampled + 1, recognised + fits
        marked += fits and bool(atoms(marking))
        if marked >= 2 or (sampled >= 4 and not recognised):
            break
    title = _title(page, lines, point) if recognised and marked < 2 else None
    return Glance(quarter_turns, skew, sampled, recognised, marked, title, legible)


def glance_at(thumbnail: Image) -> Glance:
    page, point = flattened(thumbnail), point_size(thumbnail)
    ink = ink_of(page)
    letters = _letters(page, ink)
    quarter_turns = int(_lies_on_its_side(letters, point))
    skew = skew_of(turned(ink, quarter_turns))
    if quarter_turns or abs(skew) >= LEAST_SKEW:
        page = turned(page, quarter_turns, skew)
        letters = _letters(page, ink_of(page))
    lines = _lines(letters, point)
    uprightness = _uprightness(lines, point)

    def upright() -> Glance:
        return _sample(page, lines, quarter_turns, skew)

    def upside_down() -> Glance:
        return _sample(turned(page, 2), _lines(turned(letters, 2), point), quarter_turns + 2, skew)

    likelier, other = (upright, upside_down) if uprightness >= 0 else (upside_down, upright)
    glance = likelier()
    is_illegible = glance.sampled and not glance.legible and not glance.recognised
    if glance.recognised < 2 and glance.legible < 2 and (abs(uprightness) < 0.4 or is_illegible):
        return max(glance, other(), key=lambda each: (each.recognised, each.legible))
    return glance
