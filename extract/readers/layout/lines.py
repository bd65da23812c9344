"""One line of print, taken apart into marking, label and numbers."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from extract.pages.amounts import Number, group_digits, is_dash
from extract.pages.words import Page, Word, group_lines, is_monospaced, joined, phrases, text_of
from extract.readers.layout.labels import RECOGNISED, best_similarity, label_words
from extract.readers.layout.markings import split_marking
from models.text import squeeze

_COLUMN_HEADING = re.compile(
    r"brutto|korekce|^oznac|^ozn\.|cisloradku|^(netto)+$|^(aktiva|pasiva|text|nazevpolozky)($|bezn|minul|stav|netto|[\d(k])"
    r"|(bezne|beznem|sledovane|sledovanem)(uc|obdobi|minul).*minul"
)
# The widest gap inside an amount, in digit widths. In a scan it runs from ink to ink, and the font is unknown.
_SPACE, _TYPEWRITER_SPACE, _SCANNED_SPACE = 0.9, 1.3, 1.7
_SIGN_HINT = re.compile(r"[-+]/[-+]|\+")


@dataclass
class TextLine:
    words: list[Word]
    marking: str
    label: str
    label_left: float
    numbers: list[Number]
    dashes: list[Word]
    stray: list[Word]  # text among the numbers, such as a stamp or a misread amount

    def __post_init__(self) -> None:
        self.whole = joined(self.words)
        self.has_label = bool(label_words(self.label))

    @property
    def is_recognised(self) -> bool:
        return self.has_label and best_similarity(self.label) >= RECOGNISED

    @cached_property
    def is_column_heading(self) -> bool:
        """Also the line that numbers the columns (`a b c 1 2 3 4`), and years in place of headings."""
        texts = [number.whole.text for number in self.numbers if not number.glued]
        steps = {int(b) - int(a) for a, b in pairwise(texts)} if all(map(str.isdecimal, texts)) else set()
        if steps == {1} and not self.has_label and len(texts[-1]) == 1:
            return True
        if steps in ({1}, {-1}) and re.fullmatch(r"20\d\d", texts[0]) and not self.is_recognised:
            return True
        text = squeeze(self.whole.text)
        return bool(_COLUMN_HEADING.search(text)) and "celkem" not in text


def _is_text(run: list[Word]) -> bool:
    return sum(map(str.isalpha, text_of(run))) >= 2


def _starts_with_a_misread_marking(text: list[Word]) -> bool:
    """Such as `n.` for `III.`, which would pass for the second line of the label above."""
    return (
        len(text) > 1
        and len(text[0].text) <= 4
        and len(phrases(text[:2])) == 2
        and text[1].text[0].isupper()
        and best_similarity(text_of(text[1:])) >= RECOGNISED
    )


def _take_apart(words: list[Word], widest_space: float) -> TextLine:
    runs = group_digits(words, widest_space)
    first_text = next((at for at, run in enumerate(runs) if _is_text(run) and not split_marking(text_of(run))[0]), -1)
    text: list[Word] = []
    numbers: list[Number] = []
    dashes: list[Word] = []
    stray: list[Word] = []
    for at, run in enumerate(runs):
        number = Number(run)
        in_cells = any(not earlier.glued for earlier in numbers)
        close = (
            bool(text)
            and run[0].left - text[-1].right < (0.8 if widest_space == _TYPEWRITER_SPACE else 0.5) * run[0].height
        )
        if at <= first_text:
            text += run
        elif number.value is not None:
            number.glued = close and not in_cells
            numbers.append(number)
            text += run if number.glued else []
        elif is_dash(number.whole.text) and not close:
            dashes += run
        elif in_cells and first_text >= 0:
            stray += run
        else:
            # What stood between two pieces of text is part of the label.
            numbers = [earlier for earlier in numbers if not earlier.glued]
            text += run if close or not _SIGN_HINT.fullmatch(number.whole.text) or first_text < 0 else []
    marking, label = split_marking(text_of(text))
    if not marking and widest_space == _SCANNED_SPACE and _starts_with_a_misread_marking(text):
        marking, label = text[0].text, text_of(text[1:])
    label_start = text[min(len(marking.split()), len(text) - 1)] if text else words[0]
    return TextLine(words, marking, label, label_start.left, numbers, dashes, stray)


def _side_by_side(lines: list[TextLine]) -> float | None:
    """Where a second table starts, if assets and liabilities stand next to each other."""
    starts = []
    for stray in (line.stray for line in lines):
        if stray and best_similarity(split_marking(text_of(stray))[1]) >= 0.9:
            starts.append(stray[0].left)
    return min(starts) - 1 if len(starts) >= 3 else None


def read_lines(page: Page) -> list[TextLine]:
    widest_space = _SCANNED_SPACE if page.scanned else _TYPEWRITER_SPACE if is_monospaced(page.words) else _SPACE
    lines = [_take_apart(words, widest_space) for words in group_lines(page.words)]
    if (fold_at := _side_by_side(lines)) is None:
        return lines
    halves = ([w for w in page.words if w.right <= fold_at], [w for w in page.words if w.right > fold_at])
    return [_take_apart(words, widest_space) for half in halves for words in group_lines(half)]
