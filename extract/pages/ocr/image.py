"""Cleaning and straightening a scanned page."""

import math
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

Image = NDArray[np.uint8]  # grey, 255 for paper; or a mask, 1 for ink

LEAST_SKEW = 0.06  # degrees; less is not worth the blur of turning

cv2.setNumThreads(1)


class Rect(NamedTuple):
    left: int
    top: int
    right: int
    bottom: int

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    def grown(self, across: float, down: float) -> "Rect":
        x, y = round(across), round(down)
        return Rect(self.left - x, self.top - y, self.right + x, self.bottom + y)

    def within(self, image: Image) -> "Rect":
        return Rect(
            max(0, self.left), max(0, self.top), min(image.shape[1], self.right), min(image.shape[0], self.bottom)
        )

    def of(self, image: Image) -> Image:
        left, top, right, bottom = self.within(image)
        return image[top:bottom, left:right]


def morph(image: Image, operation: int, width: float, height: float) -> Image:
    kernel = np.ones((int(height) | 1, int(width) | 1), np.uint8)
    return np.asarray(cv2.morphologyEx(image, operation, kernel), np.uint8)


def resized(image: Image, scale: float) -> Image:
    size = (max(1, round(image.shape[1] * scale)), max(1, round(image.shape[0] * scale)))
    return np.asarray(cv2.resize(image, size, interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC), np.uint8)


def point_size(image: Image) -> float:
    """Pixels in a typographic point, taking the page for A4."""
    return float(max(image.shape) / 842)


def _with_dark_bands_inverted(image: Image) -> Image:
    """Designed reports print totals in white on a dark band."""
    small = resized(image, min(1.0, 1 / point_size(image)))
    dark = (small < 0.45 * np.percentile(small[::4, ::4], 90)).astype(np.uint8)
    dark = np.asarray(cv2.blur(dark, (9, 9)), np.uint8)  # rounds to what most pixels around are
    bands = morph(morph(morph(dark, cv2.MORPH_OPEN, 45, 1), cv2.MORPH_CLOSE, 151, 1), cv2.MORPH_OPEN, 151, 7)
    if not bands.any():
        return image
    return np.where(cv2.resize(bands, image.shape[::-1], interpolation=cv2.INTER_NEAREST), 255 - image, image)


def flattened(image: Image) -> Image:
    """Black on white, whatever the shading behind the text and however faint the print."""
    image, point = _with_dark_bands_inverted(image), point_size(image)
    smooth = np.asarray(cv2.GaussianBlur(image, (0, 0), 0.3 * point), np.uint8)
    paper = morph(smooth, cv2.MORPH_CLOSE, 7 * point, 7 * point)
    white = np.uint8(np.percentile(paper[::8, ::8], 90))
    paper[paper < 0.45 * white] = white  # the strokes of a large title are no shade
    even = np.asarray(cv2.divide(image, np.maximum(paper, 1), scale=255), np.uint8)
    marks = even[::2, ::2][even[::2, ::2] < 215]
    black = min(170.0, float(np.percentile(marks, 8))) if marks.size else 0
    table = np.clip((np.arange(256) - black) * 255 / (240 - black), 0, 255).astype(np.uint8)
    return np.asarray(cv2.LUT(even, table), np.uint8)


def ink_of(image: Image) -> Image:
    """Blurred first, so that the dots of a halftone shade do not count."""
    return (cv2.GaussianBlur(image, (0, 0), 0.25 * point_size(image)) < 185).astype(np.uint8)


def rulings_of(image: Image) -> Image:
    """A table's lines: strokes longer than any letter's."""
    point, marks = point_size(image), (image < 205).astype(np.uint8)
    level = morph(marks, cv2.MORPH_OPEN, 28 * point, 1)
    upright = morph(marks, cv2.MORPH_OPEN, 1, 15 * point)
    # Line printers rule with a bar on every line. Its gaps are shorter than those between two lines' letters.
    strokes = morph(marks, cv2.MORPH_OPEN, 1, 5 * point)
    bars = morph(morph(strokes, cv2.MORPH_CLOSE, 1, 2.6 * point), cv2.MORPH_OPEN, 1, 60 * point)
    if (dashed := bars & (1 - morph(upright, cv2.MORPH_DILATE, point, 8 * point))).any():
        # A faint bar breaks the chain, and would be read as a 1.
        bars |= strokes & morph(dashed, cv2.MORPH_DILATE, point, 60 * point)
    upright |= bars
    # Blurred small print and large titles also have long strokes, but thick ones.
    level &= 1 - morph(morph(level, cv2.MORPH_OPEN, 1, 3 * point), cv2.MORPH_DILATE, 1, point)
    upright &= 1 - morph(morph(upright, cv2.MORPH_OPEN, 3 * point, 1), cv2.MORPH_DILATE, point, 1)
    return morph(level | upright, cv2.MORPH_DILATE, 3, 3) if point > 2 else level | upright


def skew_of(ink: Image) -> float:
    """The angle, in degrees, at which the lines of text stand out most sharply."""
    places = np.flatnonzero(ink.view(bool))
    ys, xs = np.array(np.divmod(places[:: max(1, len(places) // 20_000)], ink.shape[1]), np.float32)

    def sharpness(angle: float) -> float:
        rows = ys - xs * math.tan(math.radians(angle))
        return float((np.diff(np.bincount((rows - rows.min() + 0.5).astype(np.intp))) ** 2).sum())

    if not len(xs):
        return 0.0
    coarse = max(sorted(np.arange(-6, 6.01, 0.25), key=abs), key=sharpness)
    return float(max(coarse + np.array(sorted(np.arange(-0.2, 0.21, 0.04), key=abs)), key=sharpness))


def turned(image: Image, quarter_turns: int, skew: float = 0, fill: int = 255) -> Image:
    image = np.ascontiguousarray(np.rot90(image, quarter_turns))
    if abs(skew) < LEAST_SKEW:
        return image
    height, width = image.shape
    # With room for the corners, where a page scanned to its edge has its markings and amounts.
    across, down = (round(side * abs(np.sin(np.radians(skew))) / 2) for side in (height, width))
    matrix = cv2.getRotationMatrix2D((width / 2, height / 2), skew, 1) + np.array([[0, 0, across], [0, 0, down]])
    size = (width + 2 * across, height + 2 * down)
    return np.asarray(cv2.warpAffine(image, matrix, size, flags=cv2.INTER_LINEAR, borderValue=(fill,)), np.uint8)


def blobs(mask: Image, wider_than: float = 0) -> list[Rect]:
    """Tracing outlines is several times quicker than labelling every pixel."""
    outlines, nesting = cv2.findContours(np.ascontiguousarray(mask), cv2.RETR_CCOMP, cv2.CHAIN_APPROX_SIMPLE)
    boxes = (cv2.boundingRect(outlines[at]) for at in np.flatnonzero(nesting[0, :, 3] < 0).tolist()) if outlines else ()
    found = (Rect(x, y, x + w, y + h) for x, y, w, h in boxes if w > wider_than)
    return sorted(found, key=lambda box: (box.top, box.left))
