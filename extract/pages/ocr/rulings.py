"""A table's lines on a scanned page, drawn or typed. The thresholds were tuned on scans."""

import cv2
import numpy as np

from extract.pages.ocr.cleaning import ink_of
from extract.pages.ocr.image import Image, Rect, blobs, morph, point_size
from extract.pages.ocr.text_boxes import digit_height

_LIGHTEST_RULING = 205  # a grey level, from 0 for black to 255

# In points.
_SHORTEST_HORIZONTAL, _SHORTEST_VERTICAL = 28, 15  # longer than any letter's stroke
_THICKEST_RULING = 3  # blurred small print and large titles also have long strokes, but thick ones
_SHORTEST_DASH = 5
_WIDEST_GAP_BETWEEN_DASHES = 2.6  # shorter than that between two lines' letters
_SHORTEST_DASHED_RULING = 60
_SOLID_RULING_REACH = 8  # dashes within this of a solid ruling belong to it

_FINE_SCAN = 2  # pixels to a point; above it, rulings are widened to take in their soft edges
_WIDENING = 3  # pixels, which adds one on each side

# A line printer's `|`. Lengths are in heights of a digit.
_SHORTEST_BAR, _TALLEST_BAR = 1.2, 2
_BAR_ALIGNMENT = 0.2  # between the middles of bars in one column
_WIDEST_BAR = 0.25  # as a share of its own height
_LEAST_BAR_FILL = 0.65  # the share of its box that is ink
_FEWEST_BARS_IN_A_COLUMN = 6

# A line printer's `!` or `I`, which is no taller than a digit. Lengths are in heights of a digit.
_SHORTEST_STEM, _TALLEST_STEM = 0.5, 1.4
_WIDEST_STEM = 0.9  # as a share of its own height
_LEAST_STEM_FILL = 0.8  # the share of its middle line that is ink
_SAME_ROW = 0.4
_SHARED_ROWS = 0.8  # of the fullest column's
_FEWEST_TYPED_COLUMNS = 3
_CLEAR_ON_THE_LEFT = 4


def _dashed_rulings(marks: Image, solid: Image, point: float) -> Image:
    """Line printers rule with a bar on every line."""
    dashes = morph(marks, cv2.MORPH_OPEN, 1, _SHORTEST_DASH * point)
    chains = morph(dashes, cv2.MORPH_CLOSE, 1, _WIDEST_GAP_BETWEEN_DASHES * point)
    rulings = morph(chains, cv2.MORPH_OPEN, 1, _SHORTEST_DASHED_RULING * point)
    near_solid = morph(solid, cv2.MORPH_DILATE, point, _SOLID_RULING_REACH * point)
    only_dashed = rulings & (1 - near_solid)
    if only_dashed.any():
        # A faint bar breaks the chain, and would be read as a 1.
        rulings |= dashes & morph(only_dashed, cv2.MORPH_DILATE, point, _SHORTEST_DASHED_RULING * point)
    return rulings


def rulings_of(image: Image) -> Image:
    """Long, thin strokes."""
    point, marks = point_size(image), (image < _LIGHTEST_RULING).astype(np.uint8)
    horizontal = morph(marks, cv2.MORPH_OPEN, _SHORTEST_HORIZONTAL * point, 1)
    too_thick = morph(horizontal, cv2.MORPH_OPEN, 1, _THICKEST_RULING * point)
    horizontal &= 1 - morph(too_thick, cv2.MORPH_DILATE, 1, point)

    vertical = morph(marks, cv2.MORPH_OPEN, 1, _SHORTEST_VERTICAL * point)
    vertical |= _dashed_rulings(marks, vertical, point)
    too_thick = morph(vertical, cv2.MORPH_OPEN, _THICKEST_RULING * point, 1)
    vertical &= 1 - morph(too_thick, cv2.MORPH_DILATE, point, 1)

    rulings = horizontal | vertical
    return morph(rulings, cv2.MORPH_DILATE, _WIDENING, _WIDENING) if point > _FINE_SCAN else rulings


def _is_bar(box: Rect, ink: Image, digit: float) -> bool:
    is_tall = _SHORTEST_BAR * digit <= box.height < _TALLEST_BAR * digit
    return is_tall and box.width <= _WIDEST_BAR * box.height and bool(box.of(ink).mean() > _LEAST_BAR_FILL)


def _typed_bars(ink: Image, digit: float) -> list[Rect]:
    """A line printer's `|`, which would be read as a 1: solid, thin, taller than a digit and one above another."""
    bars = [box for box in blobs(ink) if _is_bar(box, ink, digit)]
    middles = np.array([(bar.left + bar.right) / 2 for bar in bars])
    in_columns = []
    for bar, middle in zip(bars, middles, strict=True):
        is_in_line = np.abs(middles - middle) < _BAR_ALIGNMENT * digit
        if np.count_nonzero(is_in_line) >= _FEWEST_BARS_IN_A_COLUMN:
            in_columns.append(bar)
    return in_columns


def _is_stem(box: Rect, ink: Image, digit: float) -> bool:
    if not (_SHORTEST_STEM * digit <= box.height <= _TALLEST_STEM * digit and box.width <= _WIDEST_STEM * box.height):
        return False
    return bool(box.of(ink)[:, box.width // 2].mean() > _LEAST_STEM_FILL)


def _in_columns(boxes: list[Rect], digit: float) -> list[list[Rect]]:
    """From the left. Each is centred where most of the remaining boxes line up."""
    middles = np.array([(box.left + box.right) / 2 for box in boxes])
    in_line = np.abs(np.subtract.outer(middles, middles)) < _BAR_ALIGNMENT * digit
    columns = []
    while boxes and (counts := in_line.sum(axis=1)).max() >= _FEWEST_BARS_IN_A_COLUMN:
        members = np.flatnonzero(in_line[counts.argmax()])
        columns.append([boxes[at] for at in members])
        in_line[:, members] = False
    return sorted(columns, key=lambda column: column[0].left)


def _typed_stems(ink: Image, digit: float) -> list[Rect]:
    """Ones and Roman numerals line up too, but not in the same rows from the table's left edge on."""
    columns = _in_columns([box for box in blobs(ink) if _is_stem(box, ink, digit)], digit)
    rows = np.array([box.top for box in max(columns, key=len, default=[])])

    def rules_the_rows(column: list[Rect]) -> bool:
        shared = sum(1 for box in column if np.abs(rows - box.top).min() < _SAME_ROW * digit)
        return shared >= _SHARED_ROWS * len(rows)

    ruling = list(filter(rules_the_rows, columns))
    if len(ruling) < _FEWEST_TYPED_COLUMNS or ruling[0][0].left > ink.shape[1] / _FEWEST_TYPED_COLUMNS:
        return []
    before = [box._replace(left=box.left - round(_CLEAR_ON_THE_LEFT * digit), right=box.left) for box in ruling[0]]
    if sum(1 for box in before if not box.of(ink).any()) < _SHARED_ROWS * len(before):
        return []
    # Down to the foot of the line, for the dot of an exclamation mark.
    return [box._replace(bottom=max(box.bottom, box.top + round(digit))) for column in ruling for box in column]


def rulings_and_typed_bars(image: Image, point: float) -> Image:
    rulings, ink = rulings_of(image), ink_of(image)
    digit = digit_height(ink, point)
    for bar in _typed_bars(ink, digit) or _typed_stems(ink & (1 - rulings), digit):
        bar.grown(1, point).of(rulings)[:] = 1
    return rulings
