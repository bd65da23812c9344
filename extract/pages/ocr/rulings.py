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


def rulings_and_typed_bars(image: Image, point: float) -> Image:
    rulings, ink = rulings_of(image), ink_of(image)
    for bar in _typed_bars(ink, digit_height(ink, point)):
        bar.grown(1, point).of(rulings)[:] = 1
    return rulings
