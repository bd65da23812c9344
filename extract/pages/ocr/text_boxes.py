"""The detector's boxes made exact by the ink: one cell or phrase each, with its minus sign, and none left out.

The thresholds were tuned on scans.
"""

import cv2
import numpy as np

from extract.pages.ocr.image import Image, Rect, blobs, morph

# The size of a page's print, in points.
_LOWEST_LETTER, _TALLEST_LETTER = 3, 14
_WIDEST_LETTERS = 30  # that have run together
_USUAL_DIGIT_HEIGHT = 6  # for a page without letters
_DIGIT_PERCENTILE = 70  # of the letters' heights; digits are taller than most small letters

# Lines in a box.
_LEAST_INK_IN_A_ROW = 0.06  # of pixels, as a share of the fullest row's
_LOWEST_LINE_BESIDE_TALLEST = 0.6  # as a share of the tallest line's height
_LOWEST_LINE = 0.25  # in heights of a digit

# Cells in a line, in heights of a digit.
_CELL_GAP = 1.15  # a space is about half that
_SIDEWAYS_REACH = 1.6  # beyond the detector's box, for a sign or a digit that it cut off
_RULING_OVERHANG = 0.3  # above and below the line, where a letter's stroke does not reach
_NARROWEST_CELL = 0.12

_DIGIT_SHARE_OF_LINE = 0.75  # gives the height of a digit in larger print
_LEAST_RULING_COVER = 0.85  # the share of the line's height, with the overhang, that a ruling crosses
_LEAST_SHARED_HEIGHT = 0.6  # of the lower of two boxes on one line

# Text that the detector missed, in heights of a digit.
_FOUND_MARGIN_ACROSS, _FOUND_MARGIN_DOWN = 0.3, 0.4  # ink this near to a cell belongs to it
_WIDEST_SPACE = 0.7
_LOWEST_MISSED, _TALLEST_MISSED = 0.75, 1.5
_NARROWEST_MISSED, _WIDEST_MISSED = 0.15, 12


def digit_height(ink: Image, point: float) -> float:
    """In pixels."""
    heights = [
        box.height
        for box in blobs(ink)
        if _LOWEST_LETTER * point < box.height < _TALLEST_LETTER * point and box.width < _WIDEST_LETTERS * point
    ]
    return float(np.percentile(heights, _DIGIT_PERCENTILE)) if heights else _USUAL_DIGIT_HEIGHT * point


def _runs(filled: Image, gap: float = 0) -> list[tuple[int, int]]:
    """The starts and ends of stretches that have ink, joined over gaps up to this long."""
    positions = np.flatnonzero(filled)
    if not positions.size:
        return []
    breaks = np.flatnonzero(np.diff(positions) > gap + 1)
    firsts, lasts = [0, *(breaks + 1)], [*breaks, -1]
    return [(int(positions[first]), int(positions[last]) + 1) for first, last in zip(firsts, lasts, strict=True)]


def _lines_in(box: Rect, ink: Image, digit: float) -> list[Rect]:
    """Without slivers of the lines above and below."""
    ink_by_row = box.of(ink).sum(axis=1)
    if not ink_by_row.size:
        return []
    runs = _runs((ink_by_row > _LEAST_INK_IN_A_ROW * ink_by_row.max()).astype(np.uint8))
    lines = [Rect(box.left, box.top + top, box.right, box.top + bottom) for top, bottom in runs]
    tallest = max((line.height for line in lines), default=0)
    lowest = max(_LOWEST_LINE_BESIDE_TALLEST * tallest, _LOWEST_LINE * digit)
    return [line for line in lines if line.height >= lowest]


def _cells_in(line: Rect, ink: Image, rulings: Image, digit: float) -> list[Rect]:
    """Parted by rulings and by wide gaps."""
    size = max(digit, _DIGIT_SHARE_OF_LINE * line.height)
    reach = line.grown(_SIDEWAYS_REACH * size, 0).within(ink)
    has_ink = reach.of(ink).max(axis=0)
    is_ruling = reach.grown(0, _RULING_OVERHANG * size).of(rulings).mean(axis=0) > _LEAST_RULING_COVER
    cells = []
    for start, end in _runs((~is_ruling).astype(np.uint8)):
        for left, right in _runs(has_ink[start:end], _CELL_GAP * size):
            cell = Rect(reach.left + start + left, line.top, reach.left + start + right, line.bottom)
            if cell.left < line.right and line.left < cell.right:
                cells.append(cell)
    return cells


def _merged(cells: list[Rect]) -> list[Rect]:
    """Two boxes may have grown into the same text."""
    merged: list[Rect] = []
    for cell in sorted(cells):
        for at, other in enumerate(merged):
            shared_height = min(cell.bottom, other.bottom) - max(cell.top, other.top)
            if cell.left < other.right and shared_height > _LEAST_SHARED_HEIGHT * min(cell.height, other.height):
                merged[at] = Rect(
                    other.left, min(cell.top, other.top), max(cell.right, other.right), max(cell.bottom, other.bottom)
                )
                break
        else:
            merged.append(cell)
    return merged


def _missed(cells: list[Rect], ink: Image, digit: float) -> list[Rect]:
    """The detector misses lone digits."""
    rest = ink.copy()
    for cell in cells:
        cell.grown(_FOUND_MARGIN_ACROSS * digit, _FOUND_MARGIN_DOWN * digit).of(rest)[:] = 0
    return [
        box
        for box in blobs(morph(rest, cv2.MORPH_CLOSE, _WIDEST_SPACE * digit, 1))
        if _LOWEST_MISSED * digit < box.height < _TALLEST_MISSED * digit
        and _NARROWEST_MISSED * digit < box.width < _WIDEST_MISSED * digit
    ]


def text_boxes(detected: list[Rect], ink: Image, rulings: Image, digit: float) -> list[Rect]:
    """`digit` is the height of one, in pixels."""
    lines = [line for box in detected for line in _lines_in(box, ink, digit)]
    cells = _merged([cell for line in lines for cell in _cells_in(line, ink, rulings, digit)])
    return [cell for cell in cells if cell.width > _NARROWEST_CELL * digit] + _missed(cells, ink, digit)
