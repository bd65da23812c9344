"""The detector's boxes made exact by the ink: one cell or phrase each, with its minus sign, and none left out."""

import cv2
import numpy as np

from extract.pages.ocr.image import Image, Rect, blobs, morph

_CELL_GAP = 1.15  # in heights of a digit; a space is about half that


def _runs(filled: Image, gap: float = 0) -> list[tuple[int, int]]:
    """Stretches that have ink, joined over gaps up to this long."""
    at = np.flatnonzero(filled)
    breaks = np.flatnonzero(np.diff(at) > gap + 1)
    return (
        [(int(at[a]), int(at[b]) + 1) for a, b in zip([0, *(breaks + 1)], [*breaks, -1], strict=True)]
        if at.size
        else []
    )


def _bands(box: Rect, ink: Image, digit: float) -> list[Rect]:
    """The lines of text in a box, without slivers of the lines above and below."""
    profile = box.of(ink).sum(axis=1)
    runs = _runs((profile > 0.06 * profile.max()).astype(np.uint8)) if profile.size else []
    tallest = max((bottom - top for top, bottom in runs), default=0)
    kept = [(top, bottom) for top, bottom in runs if bottom - top >= max(0.6 * tallest, 0.25 * digit)]
    return [Rect(box.left, box.top + top, box.right, box.top + bottom) for top, bottom in kept]


def _cells(band: Rect, ink: Image, walls: Image, digit: float) -> list[Rect]:
    size = max(digit, 0.75 * band.height)
    reach = band.grown(1.6 * size, 0).within(ink)
    filled = reach.of(ink).max(axis=0)
    wall = reach.grown(0, 0.3 * size).of(walls).mean(axis=0) > 0.85
    cells = []
    for start, end in _runs((~wall).astype(np.uint8)):
        for left, right in _runs(filled[start:end], _CELL_GAP * size):
            cell = Rect(reach.left + start + left, band.top, reach.left + start + right, band.bottom)
            if cell.left < band.right and band.left < cell.right:
                cells.append(cell)
    return cells


def _merged(cells: list[Rect]) -> list[Rect]:
    """Two boxes may have grown into the same text."""
    merged: list[Rect] = []
    for cell in sorted(cells):
        for at, other in enumerate(merged):
            shared = min(cell.bottom, other.bottom) - max(cell.top, other.top)
            if cell.left < other.right and shared > 0.6 * min(cell.height, other.height):
                merged[at] = Rect(
                    other.left, min(cell.top, other.top), max(cell.right, other.right), max(cell.bottom, other.bottom)
                )
                break
        else:
            merged.append(cell)
    return merged


def _overlooked(cells: list[Rect], ink: Image, digit: float) -> list[Rect]:
    """The detector misses lone digits."""
    rest = ink.copy()
    for cell in cells:
        cell.grown(0.3 * digit, 0.4 * digit).of(rest)[:] = 0
    left = blobs(morph(rest, cv2.MORPH_CLOSE, 0.7 * digit, 1))
    return [box for box in left if 0.75 * digit < box.height < 1.5 * digit and 0.15 * digit < box.width < 12 * digit]


def digit_height(ink: Image, point: float) -> float:
    heights = [box.height for box in blobs(ink) if 3 * point < box.height < 14 * point and box.width < 30 * point]
    return float(np.percentile(heights, 70)) if heights else 6 * point


def typed_bars(ink: Image, digit: float) -> list[Rect]:
    """A line printer's `|`, which would be read as a 1: solid, thin, taller than a digit and one above another."""
    tall = (box for box in blobs(ink) if 1.2 * digit <= box.height < 2 * digit and box.width <= 0.25 * box.height)
    bars = [box for box in tall if box.of(ink).mean() > 0.65]
    middles = np.array([(box.left + box.right) / 2 for box in bars])
    return [box for box, at in zip(bars, middles, strict=True) if (np.abs(middles - at) < 0.2 * digit).sum() >= 6]


def pieces_of(boxes: list[Rect], ink: Image, walls: Image, digit: float) -> list[Rect]:
    cells = _merged(
        [cell for box in boxes for band in _bands(box, ink, digit) for cell in _cells(band, ink, walls, digit)]
    )
    return [cell for cell in cells if cell.width > 0.12 * digit] + _overlooked(cells, ink, digit)
