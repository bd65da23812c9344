"""What the shapes of the ink tell about a page before any of it is read: its lines, its table, and which way is up.

A phrase here is a `Word` with a box in pixels and no text. The thresholds were tuned on scans.
"""

from itertools import pairwise

import cv2
import numpy as np

from extract.pages.ocr.image import Image, blobs, morph
from extract.pages.ocr.rulings import rulings_of
from extract.pages.words import Word, group_lines, joined

Line = list[Word]

# In points.
_LOWEST_TEXT, _TALLEST_BODY_TEXT, _TALLEST_TITLE = 3, 14, 26
_WIDEST_GAP_IN_A_WORD = 2.5
_WIDEST_GAP_IN_A_PHRASE = 5
_SHORTEST_LONG_WORD = 14
_SHORTEST_TEXT = 20  # shorter phrases may be specks, and do not show where the margins are
_SHORTEST_LABEL = 42  # a marking or a row's number is shorter
_LONGEST_AMOUNT = 75
_WIDEST_GAP_BETWEEN_LABEL_LINES = 2
_EDGE_TOLERANCE = 1.5  # between labels that start or end in line

_SIDEWAYS_RATIO = 1.3  # of long words down the page to those across it; in doubt, a page is not turned
_LEFT_MARGIN_PERCENTILE, _RIGHT_MARGIN_PERCENTILE = 5, 95  # of the phrases' edges, which leaves out stray ones
_MOST_PHRASES_IN_PROSE = 3  # on one line
_MOST_PHRASES_BEFORE_A_LABEL = 3  # the parts of its marking
_FEWEST_TABLE_ROWS = 2
_FEWEST_LABELS_TO_JUDGE = 3  # which way is up


def letters_of(page: Image, ink: Image) -> Image:
    return ink & (1 - rulings_of(page))


def _length_of_long_words(letters: Image, point: float) -> int:
    words = morph(letters, cv2.MORPH_CLOSE, _WIDEST_GAP_IN_A_WORD * point, 1)
    long_words = blobs(words, wider_than=_SHORTEST_LONG_WORD * point)
    return sum(box.width for box in long_words if _LOWEST_TEXT * point < box.height < _TALLEST_BODY_TEXT * point)


def lies_on_its_side(letters: Image, point: float) -> bool:
    """Letters run together into long words only along the line."""
    sideways = np.asarray(cv2.transpose(letters), np.uint8)
    return _length_of_long_words(sideways, point) > _SIDEWAYS_RATIO * _length_of_long_words(letters, point)


def _may_be_an_amount(phrase: Word, point: float) -> bool:
    return phrase.width < _LONGEST_AMOUNT * point


def _may_be_a_label(phrase: Word, point: float) -> bool:
    return phrase.width > _SHORTEST_LABEL * point


def lines_of(letters: Image, point: float) -> list[Line]:
    boxes = blobs(morph(letters, cv2.MORPH_CLOSE, _WIDEST_GAP_IN_A_PHRASE * point, 1), wider_than=point)
    phrases = [Word(" ", *box) for box in boxes if _LOWEST_TEXT * point < box.height < _TALLEST_TITLE * point]
    lines = group_lines(phrases)
    for above, line in pairwise(lines):
        # Amounts centred beside a label of two lines take its first line as their label.
        label = above[0]
        is_close_below = line[0].top < label.bottom + _WIDEST_GAP_BETWEEN_LABEL_LINES * point
        if len(above) == 1 and len(line) > 1 and is_close_below:
            cells = [phrase for phrase in line if phrase.left > label.right]
            if cells and all(_may_be_an_amount(phrase, point) for phrase in line):
                line[:] = [label, *cells]
    return lines


def _is_table_row(line: Line, page_centre: float, point: float) -> bool:
    """It ends in a short cell, on the right half of the page."""
    last = line[-1]
    if not (len(line) > 1 and _may_be_an_amount(last, point) and last.right > page_centre):
        return False
    stands_apart = last.left - line[-2].right > _WIDEST_GAP_IN_A_PHRASE * point
    return stands_apart or len(line) > _MOST_PHRASES_IN_PROSE


def _table_rows(lines: list[Line], point: float) -> list[Line]:
    text = [phrase for line in lines for phrase in line if phrase.width > _SHORTEST_TEXT * point]
    if not text:
        return []
    left = np.percentile([phrase.left for phrase in text], _LEFT_MARGIN_PERCENTILE)
    right = np.percentile([phrase.right for phrase in text], _RIGHT_MARGIN_PERCENTILE)
    rows = [line for line in lines if _is_table_row(line, float(left + right) / 2, point)]
    return rows if len(rows) >= _FEWEST_TABLE_ROWS else []


def table_labels(lines: list[Line], point: float) -> list[Line]:
    """Of each row of the page's table, the first long phrase with the marking before it."""
    labels = []
    for row in _table_rows(lines, point):
        for at, phrase in enumerate(row):
            if _may_be_a_label(phrase, point):
                labels.append(row[max(0, at - _MOST_PHRASES_BEFORE_A_LABEL) : at + 1])
                break
    return labels


def _alignment(edges: list[float], point: float) -> float:
    """With how many of the edges one of them is in line, on average."""
    distances = np.abs(np.subtract.outer(edges, edges))
    return float(np.count_nonzero(distances < _EDGE_TOLERANCE * point, axis=1).mean())


def uprightness(lines: list[Line], point: float) -> float:
    """From -1 to 1. A line's longest phrase is its label, which starts where others do and has its amounts after it."""
    labels, sides = [], []
    for line in lines:
        longest = max(line, key=lambda phrase: phrase.width)
        if len(line) > 1 and _may_be_a_label(longest, point):
            labels.append(longest)
            sides.append(np.sign(joined(line).centre - longest.centre))  # 1 if the label is on the left
    if len(labels) < _FEWEST_LABELS_TO_JUDGE:
        return 0
    on_the_left = _alignment([label.left for label in labels], point)
    on_the_right = _alignment([label.right for label in labels], point)
    by_alignment = (on_the_left - on_the_right) / (on_the_left + on_the_right)
    return float(np.mean(sides) + by_alignment) / 2
