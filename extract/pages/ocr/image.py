"""Grey images and masks of ink: rectangles in them, their shapes, and turning them."""

from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

Image = NDArray[np.uint8]  # grey, 255 for paper; or a mask, 1 for ink

LEAST_SKEW = 0.06  # degrees; less is not worth the blur of turning
_A4_LONG_SIDE = 842  # points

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

    @property
    def is_empty(self) -> bool:
        return self.width <= 0 or self.height <= 0

    def moved(self, across: int, down: int) -> "Rect":
        return Rect(self.left + across, self.top + down, self.right + across, self.bottom + down)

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
    """With a rectangle of this size, in pixels made odd so that it has a middle.

    In a mask, opening keeps only what the rectangle fits into, closing fills the gaps that it does not fit into,
    and dilating widens everything by it.
    """
    kernel = np.ones((int(height) | 1, int(width) | 1), np.uint8)
    return np.asarray(cv2.morphologyEx(image, operation, kernel), np.uint8)


def resized(image: Image, scale: float) -> Image:
    size = (max(1, round(image.shape[1] * scale)), max(1, round(image.shape[0] * scale)))
    return np.asarray(cv2.resize(image, size, interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC), np.uint8)


def point_size(image: Image) -> float:
    """Pixels in a typographic point, taking the page for A4."""
    return float(max(image.shape) / _A4_LONG_SIDE)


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
    """The boxes of connected ink. Tracing outlines is several times quicker than labelling every pixel."""
    outlines, nesting = cv2.findContours(np.ascontiguousarray(mask), cv2.RETR_CCOMP, cv2.CHAIN_APPROX_SIMPLE)
    if not outlines:
        return []
    parents = nesting[0, :, 3]  # only the outline of a hole has one
    boxes = (cv2.boundingRect(outlines[at]) for at in np.flatnonzero(parents < 0).tolist())
    found = (Rect(x, y, x + w, y + h) for x, y, w, h in boxes if w > wider_than)
    return sorted(found, key=lambda box: (box.top, box.left))
