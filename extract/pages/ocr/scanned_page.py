"""A scanned page read in full, and kept for a second look at single cells."""

import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

import cv2
import numpy as np

from extract.pages.amounts import parse_amount
from extract.pages.ocr.engine import Care, Decoded, Recognition, detect, recognise
from extract.pages.ocr.image import Image, Rect, blobs, flattened, ink_of, morph, point_size, rulings_of, turned
from extract.pages.ocr.pieces import digit_height, pieces_of, typed_bars
from extract.pages.words import Page, Word
from models.statement import Box, Frame

FULL_SIZE = 2600  # pixels on the long side

_DIGIT_FOR_DETECTOR = 8  # pixels; smaller loses amounts, larger only costs time
_LONGEST_AMOUNT = 16  # in heights of a digit
_MALFORMED = re.compile(r"^-?0\d|\d[.,]\d{4}\b")  # a digit was lost before it, or a ruling read after it
_LOOKS_LIKE_DIGITS = re.compile(r"[\dOoDQUCcIl|!i\]\[SB().,:;'\- –]+")


def _amount_text(digits: Decoded) -> str:
    """Without the specks at either end."""
    text = digits.text.replace(":", ".").strip(" .,")
    text = text if text.startswith("(") and text.endswith(")") else text.strip("() .,")
    return re.sub(r"^-[-. ,]+", "-", text)


def _is_one_amount(text: str) -> bool:
    return bool(re.fullmatch(r"\(?-? ?(\d+|\d{1,3}([ .,]{1,2}\d{3})+)(,\d\d)?[-)]?", text))


def _without_specks(ink: Image, point: float) -> Image:
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink, connectivity=8)
    # A minus sign can be as small as a speck, but it is flat.
    is_flat = stats[:, cv2.CC_STAT_WIDTH] >= np.maximum(1.2 * point, 2 * stats[:, cv2.CC_STAT_HEIGHT])
    kept = (stats[:, cv2.CC_STAT_AREA] >= 0.8 * point**2) | is_flat
    clean, is_ink = np.zeros_like(ink), ink.view(bool)
    clean[is_ink] = np.take(kept, labels[is_ink].astype(np.intp))
    return clean


def _all_rulings(image: Image, point: float) -> Image:
    rulings, ink = rulings_of(image), ink_of(image)
    for bar in typed_bars(ink, digit_height(ink, point)):
        bar.grown(1, point).of(rulings)[:] = 1
    return rulings


class ScannedPage:
    def __init__(self, number: int, image: Image, quarter_turns: int, skew: float) -> None:
        self.number = number
        self._point = point_size(image)
        self._ruled = turned(flattened(image), quarter_turns, skew)
        self._plain = turned(image, quarter_turns, skew)
        self._rulings = rulings = _all_rulings(self._ruled, self._point)
        self._clean: Image = np.where(rulings, 255, self._ruled).astype(np.uint8)
        self._ink = _without_specks(ink_of(self._clean), self._point)
        self._digit = digit_height(self._ink, self._point)
        boxes = detect(self._clean, min(0.7, _DIGIT_FOR_DETECTOR / self._digit))
        pieces = pieces_of(boxes, self._ink, rulings, self._digit)
        self._signs: list[Rect] = []
        seen = [(piece, self._first_look(piece)) for piece in pieces]
        is_ruled_with_colons = sum(":" in each.as_text.text for _, each in seen) > max(20, len(seen) / 2)
        self._word_pattern = r"[^\s|:]+" if is_ruled_with_colons else r"[^\s|]+"
        read = [(piece, list(self._words(piece, recognition))) for piece, recognition in seen]
        words = [word for piece, its in read if not self._is_a_sign(piece) for word in its]
        self.page = Page(number, words, scanned=True, frame=Frame(quarter_turns, skew, max(image.shape) / self._point))

    def _crop(self, piece: Rect, image: Image, margin: float = 1) -> tuple[Rect, Image]:
        size = max(self._digit, 0.8 * piece.height)
        down = max(0.12 * size, (1.55 * size - piece.height) / 2)
        frame = piece.grown(0.3 * size * margin, down * margin).within(image)
        return frame, frame.of(image)

    def _word(self, text: str, left: float, right: float, piece: Rect, confidence: float) -> Word:
        # Ink with no tall or hanging letters is lower than its line, so a line's height is the page's usual one.
        middle, half = (piece.top + piece.bottom) / 2, max(0.8 * self._digit, 0.55 * piece.height)
        left, top, right, bottom = (side / self._point for side in (left, middle - half, right, middle + half))
        return Word(text, left, top, right, bottom, confidence)

    def _first_look(self, piece: Rect) -> Recognition:
        crop, length = self._crop(piece, self._clean)[1], piece.width / self._digit
        if length > _LONGEST_AMOUNT:
            return recognise(crop, Care.ROUGH, stretch=0.68)
        return recognise(crop, Care.USUAL, stretch=0.8 if length > 9 else 1)

    def _words(self, piece: Rect, recognition: Recognition) -> Iterator[Word]:
        frame = self._crop(piece, self._clean)[0]
        read = recognition.as_text
        if piece.left > 0.3 * self._clean.shape[1] and _LOOKS_LIKE_DIGITS.fullmatch(read.text or " "):
            digits = recognition.as_digits
            if _is_one_amount(text := _amount_text(digits)):
                text, start = re.sub(r"[ .,]+(?=\d{3})|(?<=-) ", "", text), piece.left
                minus = self._minus_before(piece) if text[0] in "123456789" and text[-1].isdigit() else None
                if minus:
                    self._signs.append(minus)
                    text, start = f"-{text}", minus.left
                yield self._word(text, start, piece.right, piece, digits.confidence)
                return
        half_letter = piece.width / max(1, len(read.text)) / 2
        for match in re.finditer(self._word_pattern, read.text):
            left, right = (frame.left + frame.width * read.centres[at] for at in (match.start(), match.end() - 1))
            left = piece.left if match.start() == 0 else left - half_letter
            right = piece.right if match.end() == len(read.text) else right + half_letter
            yield self._word(match[0], left, max(right, left + 1), piece, read.confidence)

    def _is_a_sign(self, piece: Rect) -> bool:
        """Then it is part of its number's word already."""
        return piece.width < 1.5 * self._digit and any(
            piece.left < sign.right and sign.left < piece.right and piece.top - 2 <= sign.top <= piece.bottom
            for sign in self._signs
        )

    def _minus_before(self, piece: Rect) -> Rect | None:
        """A lone dash a space away from its number, which is passed over or misread when it is read alone."""
        strip = piece._replace(left=piece.left - round(3.2 * self._digit), right=piece.left - 1).within(self._clean)
        if not strip.width > 0 < strip.height:
            return None
        paper, darkest = np.median(strip.of(self._clean)), np.percentile(piece.of(self._clean), 5)
        marks = blobs((strip.of(self._clean) < paper - 0.35 * (paper - darkest)).astype(np.uint8))
        marks = [mark for mark in marks if max(mark.width, mark.height) > 0.25 * self._digit]
        if len(marks) != 1:
            return None
        mark = marks[0]
        is_dash = 0.35 * self._digit <= mark.width <= 1.1 * self._digit and mark.height <= 0.5 * mark.width
        is_in_place = 0.3 < (mark.top + mark.bottom) / 2 / strip.height < 0.7 and mark.left > 0.5 * self._digit
        is_in_the_cell = not strip.of(self._rulings)[mark.top, mark.left :].any()
        found = Rect(strip.left + mark.left, strip.top + mark.top, strip.left + mark.right, strip.top + mark.bottom)
        return found if is_dash and is_in_place and is_in_the_cell else None

    def _ink_in(self, box: Box) -> Rect | None:
        area = Rect(*(round(side * self._point) for side in box)).grown(0.4 * self._digit, 0).within(self._ink)
        if not area.width > 0 < area.height:
            return None
        marks = blobs(morph(area.of(self._ink), cv2.MORPH_CLOSE, 1.2 * self._digit, 0.15 * self._digit))
        mark = max((m for m in marks if m.height > 0.55 * self._digit), key=lambda m: m.width, default=None)
        return mark and Rect(area.left + mark.left, area.top + mark.top, area.left + mark.right, area.top + mark.bottom)

    def _looks(self, piece: Rect) -> Iterator[Recognition]:
        for image, margin, stretch in ((self._clean, 1.5, 1.3), (self._ruled, 0.6, 1.15), (self._plain, 1, 1.5)):
            crop = self._crop(piece, image, margin)[1]
            yield recognise(
                np.asarray(cv2.normalize(crop, crop.copy(), 0, 255, cv2.NORM_MINMAX), np.uint8), Care.FULL, stretch
            )
        # Wider on the left, for a minus sign too faint to count as ink.
        crop = self._crop(piece._replace(left=piece.left - round(self._digit)), self._clean)[1]
        blurred = np.asarray(cv2.GaussianBlur(crop, (0, 0), 0.05 * self._digit), np.uint8)
        yield recognise(blurred, Care.FULL, 1.2)
        yield recognise(np.asarray(cv2.threshold(blurred, 0, 255, cv2.THRESH_OTSU)[1], np.uint8), Care.FULL, 1.4)

    def look_again(self, box: Box) -> Counter[Decimal | None]:
        """What other crops, scales and contrasts read in this cell, with how many of them. None is an empty cell."""
        piece = self._ink_in(box)
        if not piece:
            return Counter([None] * 5)
        readings: Counter[Decimal | None] = Counter()
        for digits in (recognition.as_digits for recognition in self._looks(piece)):
            text = _amount_text(digits)
            if not any(map(str.isdigit, text)):
                readings[None] += 1
            elif digits.confidence >= 0.3 and not _MALFORMED.search(text):
                has_decimals = _is_one_amount(text) and "," in text[-3:]
                readings[parse_amount(text if has_decimals else re.sub("[.,]", "", text))] += 1
        if self._minus_before(piece):
            readings.update({-amount: votes for amount, votes in readings.items() if amount and amount > 0})
        return readings
