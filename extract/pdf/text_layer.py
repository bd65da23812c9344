"""Words from a page's text layer, turned upright whichever way the page or its text is rotated."""

import ctypes
import math
import re
from collections import Counter

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from extract.layout.words import Page, Word, group_lines, joined
from models.statement import Box, Frame

_RULING = re.compile(r"[|¦\u2500-\u259f]")
_LEADER = re.compile(r"[._…]{3,}|[+=-]*(?:-{4}|={3})[+=-]*")
_SOFT_HYPHENS = {"\x02": "-", "\ufffe": "-"}  # pdfium's marks for a hyphen at a line's end


def _quarter_turns(text: pdfium.PdfTextPage, index: int) -> int:
    return round(float(raw.FPDFText_GetCharAngle(text, index)) / (math.pi / 2)) % 4


def _upright(rect: raw.FS_RECTF, turns: int, page: Box) -> Box:
    x, y, width, height = page[0], page[3], page[2] - page[0], page[3] - page[1]
    left, top, right, bottom = rect.left - x, y - rect.top, rect.right - x, y - rect.bottom
    for _ in range(turns):
        left, top, right, bottom = top, width - right, bottom, width - left
        width, height = height, width
    return left, top, right, bottom


def _direction(text: pdfium.PdfTextPage) -> int:
    count = text.count_chars()
    directions = Counter(_quarter_turns(text, index) for index in range(0, count, max(1, count // 60)))
    return directions.most_common(1)[0][0] if count else 0


def _letters(page: pdfium.PdfPage, text: pdfium.PdfTextPage, turns: int) -> list[Word | None]:
    """Letters in the order they are drawn; None for a space."""
    count, visible = text.count_chars(), page.get_bbox()
    handle, rect = text.raw, raw.FS_RECTF()
    pointer = ctypes.byref(rect)
    letters: list[Word | None] = []
    for index in range(count):
        letter = chr(min(raw.FPDFText_GetUnicode(handle, index), 0x10FFFF))
        letter = _SOFT_HYPHENS.get(letter, letter)
        if letter.isspace() or _RULING.match(letter):
            # pdfium guesses spaces of its own, also between the digits of a widely set number.
            if not raw.FPDFText_IsGenerated(handle, index):
                letters.append(None)
        elif abs(math.remainder(raw.FPDFText_GetCharAngle(handle, index) - turns * math.pi / 2, math.tau)) < 0.4:
            raw.FPDFText_GetLooseCharBox(handle, index, pointer)
            box = _upright(rect, turns, visible)
            if box[3] > box[1]:
                letters.append(Word(letter if letter.isprintable() or letter == "\xad" else "?", *box))
    return letters


def _without_typed_rulings(letters: list[Word | None]) -> list[Word | None]:
    """Reports made for line printers rule their columns with a colon or an exclamation mark."""
    places = Counter((letter.text, round(letter.left)) for letter in letters if letter and letter.text in ":!")
    return [None if letter and places[letter.text, round(letter.left)] >= 6 else letter for letter in letters]


def _touches(before: Word, after: Word) -> bool:
    size = max(before.height, after.height)
    return abs(after.middle - before.middle) < 0.3 * size and -0.25 * size < after.left - before.right < 0.13 * size


def _without_leaders(letters: list[Word]) -> list[Word]:
    text = "".join(letter.text for letter in letters)
    edges = [0, *(edge for match in _LEADER.finditer(text) for edge in match.span()), len(text)]
    return [joined(letters[start:end], "") for start, end in zip(edges[::2], edges[1::2], strict=True) if end > start]


def _mended(line: list[Word]) -> list[Word]:
    """Drop the second print of text made bold by overprinting, and join a word that was drawn in pieces."""
    words: list[Word] = []
    for word in line:
        if words and word.text == words[-1].text and abs(word.left - words[-1].left) < 0.3 * word.letter_width:
            continue
        if words and _touches(words[-1], word) and word.left - words[-1].right < 0.04 * word.height:
            words[-1] = joined([words[-1], word], "")
        else:
            words.append(word)
    return words


def read_page(number: int, page: pdfium.PdfPage, text: pdfium.PdfTextPage) -> Page:
    turns = _direction(text)
    runs: list[list[Word]] = [[]]
    for letter in _without_typed_rulings(_letters(page, text, turns)):
        if runs[-1] and (letter is None or not _touches(runs[-1][-1], letter)):
            runs.append([])
        if letter:
            runs[-1].append(letter)
    words = [word for run in runs for word in _without_leaders(run)]
    frame = Frame((turns + page.get_rotation() // 90) % 4, 0, max(page.get_size()))
    return Page(number, [word for line in group_lines(words) for word in _mended(line)], frame=frame)
