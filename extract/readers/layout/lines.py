"""One line of print, taken apart into marking, label and numbers."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from extract.pages.amounts import Number, group_digits, is_dash
from extract.pages.words import Page, Word, group_lines, is_monospaced, joined, phrases, text_of
from extract.readers.layout.hints import without_hints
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

# Tuned on real and generated filings.
_LABEL_SPACE, _TYPEWRITER_LABEL_SPACE = 0.5, 0.8  # the widest gap inside a label, in text heights
_FEWEST_LETTERS = 2  # of a piece of text
_LONGEST_MISREAD_MARKING = 4  # characters
_PLAINLY_A_LABEL = 0.9  # similarity, for text that stands among the numbers
_FEWEST_LABELS_BESIDE = 3  # that show a second table
_MARGIN_OF_SECOND_TABLE = 1  # points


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
        if all(map(str.isdecimal, texts)):
            steps = {int(following) - int(text) for text, following in pairwise(texts)}
            numbers_the_columns = steps == {1} and len(texts[-1]) == 1
            lists_years = steps in ({1}, {-1}) and re.fullmatch(r"20\d\d", texts[0])
            if (numbers_the_columns and not self.has_label) or (lists_years and not self.is_recognised):
                return True
        text = squeeze(self.whole.text)
        return bool(_COLUMN_HEADING.search(text)) and "celkem" not in text


def _is_text(run: list[Word]) -> bool:
    return sum(map(str.isalpha, text_of(run))) >= _FEWEST_LETTERS


def _starts_with_a_misread_marking(text: list[Word]) -> bool:
    """Such as `n.` for `III.`, which would pass for the second line of the label above."""
    return (
        len(text) > 1
        and len(text[0].text) <= _LONGEST_MISREAD_MARKING
        and len(phrases(text[:2])) == 2
        and text[1].text[0].isupper()
        and best_similarity(text_of(text[1:])) >= RECOGNISED
    )


def _label_start(runs: list[list[Word]]) -> int:
    """The first run that is text and no marking; -1 if there is none."""
    for at, run in enumerate(runs):
        if _is_text(run) and not split_marking(text_of(run))[0]:
            return at
    return -1


def _take_apart(words: list[Word], widest_space: float) -> TextLine:
    runs = group_digits(words, widest_space)
    label_start = _label_start(runs)
    has_label = label_start >= 0
    label_space = _TYPEWRITER_LABEL_SPACE if widest_space == _TYPEWRITER_SPACE else _LABEL_SPACE
    text: list[Word] = []
    numbers: list[Number] = []
    dashes: list[Word] = []
    stray: list[Word] = []
    for at, run in enumerate(runs):
        number = Number(run)
        in_cells = any(not earlier.glued for earlier in numbers)
        shares_its_cell = bool(text) and run[0].cell == text[-1].cell
        adjoins_text = shares_its_cell and run[0].left - text[-1].right < label_space * run[0].height
        if at <= label_start:
            text += run
        elif number.value is not None:
            number.glued = adjoins_text and not in_cells
            numbers.append(number)
            if number.glued:
                text += run
        elif is_dash(number.whole.text) and not adjoins_text:
            dashes += run
        elif in_cells and has_label:
            stray += run
        else:
            # What stood between two pieces of text is part of the label.
            numbers = [earlier for earlier in numbers if not earlier.glued]
            is_lone_sign_hint = has_label and not adjoins_text and _SIGN_HINT.fullmatch(number.whole.text)
            if not is_lone_sign_hint:
                text += run
    marking, label = split_marking(text_of(text))
    if not marking and widest_space == _SCANNED_SPACE and _starts_with_a_misread_marking(text):
        marking, label = text[0].text, text_of(text[1:])
    first_of_label = text[min(len(marking.split()), len(text) - 1)] if text else words[0]
    return TextLine(words, marking, label, first_of_label.left, numbers, dashes, stray)


def _second_table_left(lines: list[TextLine]) -> float | None:
    """Where a second table starts, if assets and liabilities stand next to each other."""
    starts = []
    for line in lines:
        if line.stray:
            _, label = split_marking(text_of(line.stray))
            if best_similarity(label) >= _PLAINLY_A_LABEL:
                starts.append(line.stray[0].left)
    return min(starts) - _MARGIN_OF_SECOND_TABLE if len(starts) >= _FEWEST_LABELS_BESIDE else None


def _widest_space(page: Page) -> float:
    if page.scanned:
        return _SCANNED_SPACE
    return _TYPEWRITER_SPACE if is_monospaced(page.words) else _SPACE


def read_lines(page: Page) -> list[TextLine]:
    widest_space = _widest_space(page)
    lines = [_take_apart(words, widest_space) for words in without_hints(group_lines(page.words))]
    if (divide := _second_table_left(lines)) is None:
        return lines
    left_half = [word for line in lines for word in line.words if word.right <= divide]
    right_half = [word for line in lines for word in line.words if word.right > divide]
    return [_take_apart(words, widest_space) for words in group_lines(left_half) + group_lines(right_half)]
