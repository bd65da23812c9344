"""Words from a page's text layer, turned upright whichever way the page or its text is rotated."""

import ctypes
import math
import re
import struct
import sys
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from extract.pages.cell_words import set_by_cells
from extract.pages.words import Page, Word, group_lines, joined
from models.statement import Box, Frame

_RULING = re.compile(r"[|¦\u2500-\u259f]")
_LEADER = re.compile(r"[._…]{3,}|[+=-]*(?:-{4}|={3})[+=-]*")
_I_AFTER_AN_AMOUNT = re.compile(r"\d ?I(?![.\w])")
_SOFT_HYPHENS = {"\x02": "-", "\ufffe": "-"}  # pdfium's marks for a hyphen at a line's end
_SIDES = struct.Struct("4f")

_DIRECTION_SAMPLES = 60  # letters that are asked which way the page's text runs
_MOST_TILT = 0.4  # radians; letters that lean more, such as a watermark's, are left out
_FEWEST_MARKS_IN_A_RULING = 6  # one above another; fewer may be punctuation that happens to line up

# Between letters of one word, in heights of the taller.
_WIDEST_LETTER_GAP = 0.13  # less than a space
_DEEPEST_LETTER_OVERLAP = 0.25
_MOST_VERTICAL_SHIFT = 0.6  # of the tops and of the bottoms, added up

_WIDEST_GAP_INSIDE_A_WORD = 0.04  # in heights of the text, between parts that were not drawn one after another
_MOST_OVERPRINT_SHIFT = 0.3  # in widths of a letter

Letter = tuple[str, float, float, float, float]  # and its box; a Word for each would double the time


class _Layer:
    """A page's letters, with boxes as they are when most of the text is upright."""

    def __init__(self, page: pdfium.PdfPage, text: pdfium.PdfTextPage) -> None:
        self._handle, self._count = text.raw, text.count_chars()
        self._visible: Box = page.get_bbox()
        self._rect = raw.FS_RECTF()
        self._pointer = ctypes.byref(self._rect)
        sample = range(0, self._count, max(1, self._count // _DIRECTION_SAMPLES))
        directions = Counter(round(self._angle(index) / (math.pi / 2)) % 4 for index in sample)
        self.turns = directions.most_common(1)[0][0] if directions else 0

    def _angle(self, index: int) -> float:
        return float(raw.FPDFText_GetCharAngle(self._handle, index))

    def _is_upright(self, index: int) -> bool:
        return abs(math.remainder(self._angle(index) - self.turns * math.pi / 2, math.tau)) < _MOST_TILT

    def _box(self, index: int) -> Box:
        raw.FPDFText_GetLooseCharBox(self._handle, index, self._pointer)
        left, top, right, bottom = _SIDES.unpack(self._rect)
        west, south, east, north = self._visible
        if self.turns == 0:
            return left - west, north - top, right - west, north - bottom
        if self.turns == 1:
            return north - top, east - right, north - bottom, east - left
        if self.turns == 2:
            return east - right, bottom - south, east - left, top - south
        return bottom - south, left - west, top - south, right - west

    def _typed_rulings(self, letters: list[str]) -> set[int]:
        """Reports made for line printers rule their columns with a colon, an exclamation mark or a capital I."""
        after_amounts = [match.end() - 1 for match in _I_AFTER_AN_AMOUNT.finditer("".join(c or " " for c in letters))]
        rows = max(Counter(round(self._box(index)[0]) for index in after_amounts).values(), default=0)
        fewest = dict.fromkeys(":!", _FEWEST_MARKS_IN_A_RULING)
        if rows >= _FEWEST_MARKS_IN_A_RULING:
            fewest["I"] = rows  # Roman numerals line up too, but not in every row
        marks = (index for index, letter in enumerate(letters) if letter in fewest and self._is_upright(index))
        marks_at = {index: (letters[index], round(self._box(index)[0])) for index in marks}
        counts = Counter(marks_at.values())
        return {index for index, place in marks_at.items() if counts[place] >= fewest[letters[index]]}

    def runs(self) -> list[list[Letter]]:
        """Letters that are drawn one after another and touch."""
        letters = [_printed(raw.FPDFText_GetUnicode(self._handle, index)) for index in range(self._count)]
        rulings = self._typed_rulings(letters)
        runs: list[list[Letter]] = []
        before: Box | None = None
        for index, letter in enumerate(letters):
            if not letter:
                # pdfium guesses spaces of its own, also between the digits of a widely set number.
                if before and not raw.FPDFText_IsGenerated(self._handle, index):
                    before = None
            elif index in rulings:
                before = None
            else:
                box = self._box(index)
                _, top, _, bottom = box
                if not bottom > top:
                    continue
                if before and _touches(before, box):
                    runs[-1].append((letter, *box))
                    before = box
                elif self._is_upright(index):
                    runs.append([(letter, *box)])
                    before = box
        return runs


@lru_cache(maxsize=4096)
def _printed(code: int) -> str:
    """Empty for a space or a ruling."""
    letter = chr(min(code, sys.maxunicode))
    letter = _SOFT_HYPHENS.get(letter, letter)
    if letter.isspace() or _RULING.match(letter):
        return ""
    return letter if letter.isprintable() or letter == "\xad" else "?"


def _touches(before: Box, after: Box) -> bool:
    _, top, right, bottom = before
    next_left, next_top, _, next_bottom = after
    size = max(bottom - top, next_bottom - next_top)
    gap, shift = next_left - right, abs(next_top + next_bottom - top - bottom)
    return -_DEEPEST_LETTER_OVERLAP * size < gap < _WIDEST_LETTER_GAP * size and shift < _MOST_VERTICAL_SHIFT * size


def _word(letters: list[Letter]) -> Word:
    texts, lefts, tops, rights, bottoms = zip(*letters, strict=True)
    return Word("".join(texts), min(lefts), min(tops), max(rights), max(bottoms))


def _without_leaders(letters: list[Letter]) -> list[Word]:
    whole = _word(letters)
    if not _LEADER.search(whole.text):
        return [whole]
    parts, start = [], 0
    for leader in _LEADER.finditer(whole.text):
        parts.append(letters[start : leader.start()])
        start = leader.end()
    parts.append(letters[start:])
    return [_word(part) for part in parts if part]


def _is_overprint(before: Word, word: Word) -> bool:
    return word.text == before.text and abs(word.left - before.left) < _MOST_OVERPRINT_SHIFT * word.letter_width


def _is_rest_of_word(before: Word, word: Word) -> bool:
    is_close = word.left - before.right < _WIDEST_GAP_INSIDE_A_WORD * word.height
    return is_close and word.cell == before.cell and _touches(before.box, word.box)


def _whole_words(line: list[Word]) -> list[Word]:
    """Drop the second print of text made bold by overprinting, and join a word that was drawn in parts."""
    words: list[Word] = []
    for word in line:
        if words and _is_overprint(words[-1], word):
            continue
        if words and _is_rest_of_word(words[-1], word):
            words[-1] = joined([words[-1], word], "")
        else:
            words.append(word)
    return words


def _cell_of(letter: Letter, cells: Sequence[Box]) -> Box | None:
    _, left, top, right, bottom = letter
    across, down = (left + right) / 2, (top + bottom) / 2
    return next((cell for cell in cells if cell[1] <= down < cell[3] and cell[0] <= across < cell[2]), None)


def _words_of(run: list[Letter], cells: Sequence[Box]) -> list[Word]:
    """A ruling parts even letters that touch."""
    if not cells:
        return _without_leaders(run)
    parts = groupby(run, key=lambda letter: _cell_of(letter, cells))
    return [word._replace(cell=cell) for cell, letters in parts for word in _without_leaders(list(letters))]


def upright_rotation(page: pdfium.PdfPage, text: pdfium.PdfTextPage) -> int:
    """The page's rotation, in degrees, at which most of its text would be upright."""
    return -90 * _Layer(page, text).turns % 360


def read_page(number: int, page: pdfium.PdfPage, text: pdfium.PdfTextPage, cells: Sequence[Box] = ()) -> Page:
    layer = _Layer(page, text)
    parts = [word for run in layer.runs() for word in _words_of(run, cells)]
    words = [word for line in group_lines(parts) for word in _whole_words(line)]
    frame = Frame((layer.turns + page.get_rotation() // 90) % 4, 0, max(page.get_size()))
    return Page(number, set_by_cells(words) if cells else words, frame=frame)
