"""A scanned page made black on white, and the ink on it. The thresholds were tuned on scans."""

import cv2
import numpy as np

from extract.pages.ocr.image import Image, morph, point_size, resized

_PAPER_PERCENTILE = 90  # of a page's pixels, from the darkest
_DARK = 0.45  # as a share of the paper's brightness
_BLACK_PERCENTILE = 8  # of the pixels of print, from the darkest

# Grey levels, from 0 for black to 255, once shading is gone.
_LIGHTEST_PRINT = 215
_LIGHTEST_BLACK = 170.0  # bounds how far the contrast of a faint page is raised
_DARKEST_WHITE = 240
_LIGHTEST_INK = 185  # after the contrast is raised

# In points.
_BAND_SMOOTHING = 9
_SHORTEST_PART_OF_A_BAND = 45  # white letters break a band into parts
_SHORTEST_BAND = 151  # gaps up to this long are bridged, too
_THINNEST_BAND = 7
_PAPER_BLUR = 0.3
_THICKEST_STROKE = 7  # of a letter; what is darker over a wider area is shading
_HALFTONE_BLUR = 0.25
_SHORTEST_MINUS = 1.2

_LARGEST_SPECK = 0.8  # square points
_MINUS_FLATNESS = 2  # its width over its height, at least

# For speed, percentiles are taken of every so many pixels each way.
_BAND_STRIDE, _PAPER_STRIDE, _PRINT_STRIDE = 4, 8, 2


def _with_dark_bands_inverted(image: Image) -> Image:
    """Designed reports print totals in white on a dark band."""
    small = resized(image, min(1.0, 1 / point_size(image)))  # a pixel to a point
    white = np.percentile(small[::_BAND_STRIDE, ::_BAND_STRIDE], _PAPER_PERCENTILE)
    dark = (small < _DARK * white).astype(np.uint8)
    dark = np.asarray(cv2.blur(dark, (_BAND_SMOOTHING, _BAND_SMOOTHING)), np.uint8)  # rounds to what most around are
    parts = morph(dark, cv2.MORPH_OPEN, _SHORTEST_PART_OF_A_BAND, 1)
    bridged = morph(parts, cv2.MORPH_CLOSE, _SHORTEST_BAND, 1)
    bands = morph(bridged, cv2.MORPH_OPEN, _SHORTEST_BAND, _THINNEST_BAND)
    if not bands.any():
        return image
    return np.where(cv2.resize(bands, image.shape[::-1], interpolation=cv2.INTER_NEAREST), 255 - image, image)


def _without_shading(image: Image) -> Image:
    point = point_size(image)
    smooth = np.asarray(cv2.GaussianBlur(image, (0, 0), _PAPER_BLUR * point), np.uint8)
    paper = morph(smooth, cv2.MORPH_CLOSE, _THICKEST_STROKE * point, _THICKEST_STROKE * point)
    white = np.uint8(np.percentile(paper[::_PAPER_STRIDE, ::_PAPER_STRIDE], _PAPER_PERCENTILE))
    paper[paper < _DARK * white] = white  # the strokes of a large title are no shade
    return np.asarray(cv2.divide(image, np.maximum(paper, 1), scale=255), np.uint8)


def _with_full_contrast(image: Image) -> Image:
    sample = image[::_PRINT_STRIDE, ::_PRINT_STRIDE]
    printed = sample[sample < _LIGHTEST_PRINT]
    black = min(_LIGHTEST_BLACK, float(np.percentile(printed, _BLACK_PERCENTILE))) if printed.size else 0
    new_levels = np.clip((np.arange(256) - black) * 255 / (_DARKEST_WHITE - black), 0, 255).astype(np.uint8)
    return np.asarray(cv2.LUT(image, new_levels), np.uint8)


def black_on_white(image: Image) -> Image:
    """Whatever the shading behind the text, and however faint the print."""
    return _with_full_contrast(_without_shading(_with_dark_bands_inverted(image)))


def ink_of(image: Image) -> Image:
    """Blurred first, so that the dots of a halftone shade do not count."""
    return (cv2.GaussianBlur(image, (0, 0), _HALFTONE_BLUR * point_size(image)) < _LIGHTEST_INK).astype(np.uint8)


def without_specks(ink: Image, point: float) -> Image:
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink, connectivity=8)
    widths, heights, areas = (stats[:, each] for each in (cv2.CC_STAT_WIDTH, cv2.CC_STAT_HEIGHT, cv2.CC_STAT_AREA))
    # A minus sign can be as small as a speck, but it is flat.
    is_flat = widths >= np.maximum(_SHORTEST_MINUS * point, _MINUS_FLATNESS * heights)
    kept = (areas >= _LARGEST_SPECK * point**2) | is_flat
    clean, is_ink = np.zeros_like(ink), ink.view(bool)
    clean[is_ink] = np.take(kept, labels[is_ink].astype(np.intp))
    return clean
