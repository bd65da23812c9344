"""A minus that stands a space away from its number. The recogniser passes it over, or misreads it when it is alone.

The thresholds were tuned on scans.
"""

import numpy as np

from extract.pages.ocr.image import Image, Rect, blobs

# In heights of a digit.
_SEARCHED_WIDTH = 3.2  # to the left of the number
_CLEAR_SPACE = 0.5  # at the far end of that; a mark there may be the end of other text
_LARGEST_SPECK = 0.25
_SHORTEST_MINUS, _LONGEST_MINUS = 0.35, 1.1
_WIDEST_BOX_OF_A_MINUS = 1.5

_THICKEST_MINUS = 0.5  # as a share of its length
_HIGHEST_PLACE, _LOWEST_PLACE = 0.3, 0.7  # of its middle, as shares of the number's height from the top
_INK_PERCENTILE = 5  # of the number's pixels, from the darkest
_LEAST_DARKNESS = 0.35  # as a share of the way from the paper to that ink
_TOP_TOLERANCE = 2  # pixels by which a minus may stand above its own text box


def minus_before(number: Rect, page: Image, rulings: Image, digit: float) -> Rect | None:
    """`page` is without its rulings, and `digit` is the height of one in pixels."""
    strip = number._replace(left=number.left - round(_SEARCHED_WIDTH * digit), right=number.left - 1).within(page)
    if strip.is_empty:
        return None
    paper, ink = np.median(strip.of(page)), np.percentile(number.of(page), _INK_PERCENTILE)
    is_dark = strip.of(page) < paper - _LEAST_DARKNESS * (paper - ink)
    marks = [mark for mark in blobs(is_dark.astype(np.uint8)) if max(mark.width, mark.height) > _LARGEST_SPECK * digit]
    if len(marks) != 1:
        return None
    mark = marks[0]
    has_the_length = _SHORTEST_MINUS * digit <= mark.width <= _LONGEST_MINUS * digit
    is_flat = mark.height <= _THICKEST_MINUS * mark.width
    is_halfway_up = _HIGHEST_PLACE < (mark.top + mark.bottom) / 2 / strip.height < _LOWEST_PLACE
    stands_alone = mark.left > _CLEAR_SPACE * digit
    is_in_the_cell = not strip.of(rulings)[mark.top, mark.left :].any()
    if has_the_length and is_flat and is_halfway_up and stands_alone and is_in_the_cell:
        return mark.moved(strip.left, strip.top)
    return None


def holds_only_a_minus(box: Rect, minuses: list[Rect], digit: float) -> bool:
    if box.width >= _WIDEST_BOX_OF_A_MINUS * digit:
        return False
    return any(
        box.left < minus.right and minus.left < box.right and box.top - _TOP_TOLERANCE <= minus.top <= box.bottom
        for minus in minuses
    )
