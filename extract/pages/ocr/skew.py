"""How far from straight a page lay on the scanner."""

import math

import numpy as np

from extract.pages.ocr.image import Image

_SAMPLED_PIXELS = 20_000  # of ink, for speed
# Degrees. Of two equally good angles the first wins, so the smaller come first.
_COARSE_ANGLES = sorted(np.arange(-6, 6.01, 0.25), key=abs)
_FINE_CORRECTIONS = np.array(sorted(np.arange(-0.2, 0.21, 0.04), key=abs))


def skew_of(ink: Image) -> float:
    """The angle, in degrees, at which the lines of text stand out most sharply."""
    pixels = np.flatnonzero(ink.view(bool))
    sample = pixels[:: max(1, len(pixels) // _SAMPLED_PIXELS)]
    ys, xs = np.array(np.divmod(sample, ink.shape[1]), np.float32)

    def sharpness(angle: float) -> float:
        rows = ys - xs * math.tan(math.radians(angle))
        ink_by_row = np.bincount((rows - rows.min() + 0.5).astype(np.intp))  # rounded to the nearest row
        return float((np.diff(ink_by_row) ** 2).sum())

    if not len(xs):
        return 0.0
    coarse = max(_COARSE_ANGLES, key=sharpness)
    return float(max(coarse + _FINE_CORRECTIONS, key=sharpness))
