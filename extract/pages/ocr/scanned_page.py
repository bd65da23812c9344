"""A scanned page read in full, and kept for a second look at single cells. The thresholds were tuned on scans."""

import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

import cv2
import numpy as np

from extract.pages.amounts import parse_amount
from extract.pages.ocr.cleaning import black_on_white, ink_of, without_specks
from extract.pages.ocr.engine import Decoded, Precision, Recognition, detect, recognise
from extract.pages.ocr.image import Image, Rect, blobs, morph, point_size, turned
from extract.pages.ocr.minus_signs import holds_only_a_minus, minus_before
from extract.pages.ocr.rulings import rulings_and_typed_bars
from extract.pages.ocr.text_boxes import digit_height, text_boxes
from extract.pages.words import Page, Word
from models.statement import Box, Frame

FULL_SIZE = 2600  # pixels on the long side

_DIGIT_FOR_DETECTOR = 8  # pixels; smaller loses amounts, larger only costs time
_LARGEST_DETECTOR_SCALE = 0.7  # bounds the time for small print
_MANY_COLONS = 20  # with a colon in more text boxes than this, and in most of them, colons are rulings
_AMOUNTS_START = 0.3  # as a share of the page's width; digits further left are markings or parts of labels

# The crop that the recogniser gets, in heights of a digit.
_CROP_HEIGHT = 1.55
_CROP_MARGIN_ACROSS, _LEAST_CROP_MARGIN_DOWN = 0.3, 0.12
_DIGIT_SHARE_OF_BOX = 0.8  # gives the height of a digit in larger print

# A word's box reaches this far above and below its middle, whichever is more.
_HALF_LINE_IN_DIGITS, _HALF_LINE_IN_BOXES = 0.8, 0.55

# Long text is squeezed to save time. Lengths are in heights of a digit.
_LONGEST_AMOUNT, _LABEL_STRETCH = 16, 0.68
_LONGEST_SHORT_AMOUNT, _LONG_AMOUNT_STRETCH = 9, 0.8


class _Look(NamedTuple):
    margin: float  # times the usual one
    stretch: float


# The second looks at a cell differ, so that they do not all make the same mistake.
_CLEAN_LOOK, _RULED_LOOK, _ORIGINAL_LOOK = _Look(1.5, 1.3), _Look(0.6, 1.15), _Look(1, 1.5)
_BLURRED_STRETCH, _TWO_TONE_STRETCH = 1.2, 1.4
_SECOND_LOOKS = 5  # the three and the two above
_LEAST_CONFIDENCE_TO_VOTE = 0.3

# A cell's ink at a second look, in heights of a digit.
_CELL_MARGIN = 0.4
_WIDEST_GAP_IN_AMOUNT, _TALLEST_GAP_IN_DIGIT = 1.2, 0.15
_LOWEST_AMOUNT = 0.55
_BLUR = 0.05

_MALFORMED = re.compile(r"^-?0\d|\d[.,]\d{4}\b")  # a digit was lost before it, or a ruling read after it
_LOOKS_LIKE_DIGITS = re.compile(r"[\dOoDQUCcIl|!i\]\[SB().,:;'\- –]+")
_ONE_AMOUNT = re.compile(r"\(?-? ?(\d+|\d{1,3}([ .,]{1,2}\d{3})+)(,\d\d)?[-)]?")
_SEPARATORS = re.compile(r"[ .,]+(?=\d{3})|(?<=-) ")  # of thousands, and after a minus
_TYPED_RULE = re.compile(r"={3}|-{4}")
_WORD, _WORD_BETWEEN_COLONS = re.compile(r"[^\s|]+"), re.compile(r"[^\s|:]+")


def _amount_text(digits: Decoded) -> str:
    """Without the specks at either end."""
    text = digits.text.replace(":", ".").strip(" .,")
    if not (text.startswith("(") and text.endswith(")")):
        text = text.strip("() .,")
    return re.sub(r"^-[-. ,]+", "-", text)


def _amount_in(text: str) -> Decimal | None:
    has_decimals = _ONE_AMOUNT.fullmatch(text) and "," in text[-3:]
    return parse_amount(text if has_decimals else re.sub("[.,]", "", text))


def _is_ruled_with_colons(recognitions: list[Recognition]) -> bool:
    with_colon = [each for each in recognitions if ":" in each.as_text.text]
    return len(with_colon) > max(_MANY_COLONS, len(recognitions) / 2)


def _is_a_typed_rule(text: str) -> bool:
    """A line of dashes or equals signs, some of which are read as letters and digits."""
    return bool(_TYPED_RULE.search(text)) and text.count("=") + text.count("-") > len(text) / 2


class ScannedPage:
    def __init__(self, number: int, image: Image, quarter_turns: int, skew: float) -> None:
        self.number = number
        self._point = point_size(image)
        # The page upright: as it was scanned, black on white, and that without its rulings.
        self._original = turned(image, quarter_turns, skew)
        self._ruled = turned(black_on_white(image), quarter_turns, skew)
        self._rulings = rulings_and_typed_bars(self._ruled, self._point)
        self._clean: Image = np.where(self._rulings, 255, self._ruled).astype(np.uint8)
        self._ink = without_specks(ink_of(self._clean), self._point)
        self._digit = digit_height(self._ink, self._point)
        self._joined_minuses: list[Rect] = []
        frame = Frame(quarter_turns, skew, max(image.shape) / self._point)
        self.page = Page(number, self._read_words(), scanned=True, frame=frame)

    def _read_words(self) -> list[Word]:
        detected = detect(self._clean, min(_LARGEST_DETECTOR_SCALE, _DIGIT_FOR_DETECTOR / self._digit))
        boxes = text_boxes(detected, self._ink, self._rulings, self._digit)
        recognitions = [self._first_look(box) for box in boxes]
        pattern = _WORD_BETWEEN_COLONS if _is_ruled_with_colons(recognitions) else _WORD
        words_by_box = []
        for box, recognition in zip(boxes, recognitions, strict=True):
            amount = self._as_amount(box, recognition)
            words_by_box.append([amount] if amount else self._as_words(box, recognition.as_text, pattern))
        # Only now are all the minuses known that have become a part of their number's word.
        words = []
        for box, its_words in zip(boxes, words_by_box, strict=True):
            if not holds_only_a_minus(box, self._joined_minuses, self._digit):
                words += its_words
        return words

    def _with_margin(self, box: Rect, margin: float = 1) -> Rect:
        size = max(self._digit, _DIGIT_SHARE_OF_BOX * box.height)
        down = max(_LEAST_CROP_MARGIN_DOWN * size, (_CROP_HEIGHT * size - box.height) / 2)
        return box.grown(_CROP_MARGIN_ACROSS * size * margin, down * margin).within(self._clean)

    def _word(self, text: str, left: float, right: float, box: Rect, confidence: float) -> Word:
        # Ink with no tall or hanging letters is lower than its line, so a line's height is the page's usual one.
        middle = (box.top + box.bottom) / 2
        half = max(_HALF_LINE_IN_DIGITS * self._digit, _HALF_LINE_IN_BOXES * box.height)
        left, top, right, bottom = (side / self._point for side in (left, middle - half, right, middle + half))
        return Word(text, left, top, right, bottom, confidence)

    def _first_look(self, box: Rect) -> Recognition:
        crop, length = self._with_margin(box).of(self._clean), box.width / self._digit
        if length > _LONGEST_AMOUNT:
            return recognise(crop, Precision.ROUGH, _LABEL_STRETCH)
        if length > _LONGEST_SHORT_AMOUNT:
            return recognise(crop, Precision.USUAL, _LONG_AMOUNT_STRETCH)
        return recognise(crop, Precision.USUAL)

    def _minus_before(self, box: Rect) -> Rect | None:
        return minus_before(box, self._clean, self._rulings, self._digit)

    def _as_amount(self, box: Rect, recognition: Recognition) -> Word | None:
        is_among_amounts = box.left > _AMOUNTS_START * self._clean.shape[1]
        if not (is_among_amounts and _LOOKS_LIKE_DIGITS.fullmatch(recognition.as_text.text or " ")):
            return None
        text = _amount_text(recognition.as_digits)
        if not _ONE_AMOUNT.fullmatch(text):
            return None
        text, left = _SEPARATORS.sub("", text), box.left
        may_lack_a_minus = text[0] in "123456789" and text[-1].isdigit()
        if may_lack_a_minus and (minus := self._minus_before(box)):
            self._joined_minuses.append(minus)
            text, left = f"-{text}", minus.left
        return self._word(text, left, box.right, box, recognition.as_digits.confidence)

    def _as_words(self, box: Rect, read: Decoded, pattern: re.Pattern[str]) -> list[Word]:
        if _is_a_typed_rule(read.text):
            return []
        crop = self._with_margin(box)
        centres = [crop.left + crop.width * share for share in read.centres]
        half_letter = box.width / max(1, len(read.text)) / 2
        words = []
        for match in pattern.finditer(read.text):
            left = box.left if match.start() == 0 else centres[match.start()] - half_letter
            right = box.right if match.end() == len(read.text) else centres[match.end() - 1] + half_letter
            words.append(self._word(match[0], left, max(right, left + 1), box, read.confidence))
        return words

    def _ink_in(self, cell: Box) -> Rect | None:
        """The widest stretch that is tall enough for an amount."""
        area = Rect(*(round(side * self._point) for side in cell))
        area = area.grown(_CELL_MARGIN * self._digit, 0).within(self._ink)
        if area.is_empty:
            return None
        across, down = _WIDEST_GAP_IN_AMOUNT * self._digit, _TALLEST_GAP_IN_DIGIT * self._digit
        marks = blobs(morph(area.of(self._ink), cv2.MORPH_CLOSE, across, down))
        tall = [mark for mark in marks if mark.height > _LOWEST_AMOUNT * self._digit]
        if not tall:
            return None
        return max(tall, key=lambda mark: mark.width).moved(area.left, area.top)

    def _second_looks(self, box: Rect) -> Iterator[Recognition]:
        for image, look in ((self._clean, _CLEAN_LOOK), (self._ruled, _RULED_LOOK), (self._original, _ORIGINAL_LOOK)):
            crop = self._with_margin(box, look.margin).of(image)
            full_contrast = np.asarray(cv2.normalize(crop, crop.copy(), 0, 255, cv2.NORM_MINMAX), np.uint8)
            yield recognise(full_contrast, Precision.FULL, look.stretch)
        # Wider on the left, for a minus sign too faint to count as ink.
        crop = self._with_margin(box._replace(left=box.left - round(self._digit))).of(self._clean)
        blurred = np.asarray(cv2.GaussianBlur(crop, (0, 0), _BLUR * self._digit), np.uint8)
        yield recognise(blurred, Precision.FULL, _BLURRED_STRETCH)
        two_tone = np.asarray(cv2.threshold(blurred, 0, 255, cv2.THRESH_OTSU)[1], np.uint8)
        yield recognise(two_tone, Precision.FULL, _TWO_TONE_STRETCH)

    def look_again(self, cell: Box) -> Counter[Decimal | None]:
        """What other crops, scales and contrasts read in this cell, with how many of them. None is an empty cell."""
        box = self._ink_in(cell)
        if not box:
            return Counter({None: _SECOND_LOOKS})
        readings: Counter[Decimal | None] = Counter()
        for recognition in self._second_looks(box):
            text = _amount_text(recognition.as_digits)
            if not any(map(str.isdigit, text)):
                readings[None] += 1
            elif recognition.as_digits.confidence >= _LEAST_CONFIDENCE_TO_VOTE and not _MALFORMED.search(text):
                readings[_amount_in(text)] += 1
        if self._minus_before(box):
            readings.update({-amount: votes for amount, votes in readings.items() if amount and amount > 0})
        return readings
