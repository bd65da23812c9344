"""Formulas that stand beside a label in a block of their own, such as `(ř. 52 + 58 - 59)`.

Where both run over two lines, reading line by line shuffles them, and the formula's numbers pass for amounts.
"""

import re

from extract.pages.amounts import parse_amount
from extract.pages.words import Word, group_lines, joined, phrases, text_of
from extract.readers.layout.labels import RECOGNISED, best_similarity, label_words
from extract.readers.layout.markings import split_marking

# A row's number, or a plus between two terms. A plus before an amount, and `(+/-)`, are neither.
_FORMULA = re.compile(r"[(/\[] ?[řr]\w{0,4}\.? ?\d|\b[řr]\. ?\d|[\w.)*]\+[\w(]|[\w.)*] ?\+(?: |$)|^\+ ?[^\W\d]")
_TAKES_A_TERM = re.compile(r"(?:[-+–(]|\ba[žz]|\b[řr]\.?)$")

# In heights of the text.
_LABEL_REACH = 1.2  # from a hint's middle to that of a line of its label
_WIDEST_GAP_BETWEEN_LINES = 0.6
_MOST_LINES = 3  # of one hint


def _without_cells(phrase: list[Word]) -> list[Word]:
    """The row's number and its amounts may follow only a space away."""
    end = len(phrase)
    while end > 1 and phrase[end - 1].text.isdecimal() and not _TAKES_A_TERM.search(phrase[end - 2].text):
        end -= 1
    return phrase[:end]


def _label_of(text: Word) -> str:
    return split_marking(text.text)[1]


def _labels_before(text: Word, texts: list[Word]) -> list[str]:
    beside = (other for other in texts if abs(other.middle - text.middle) < _LABEL_REACH * other.height)
    return [label for other in beside if other.right < text.left and label_words(label := _label_of(other))]


def _is_a_second_tables(text: Word, texts: list[Word]) -> bool:
    """Such as `B.+C.` of the liabilities, where they stand next to the assets."""
    from_here = (other for other in texts if other.left >= text.left and other.top < text.middle < other.bottom)
    return any(label[:1].isupper() and best_similarity(label) >= RECOGNISED for label in map(_label_of, from_here))


def _is_hint(text: Word, texts: list[Word]) -> bool:
    if not _FORMULA.search(text.text) or _is_a_second_tables(text, texts):
        return False
    labels = _labels_before(text, texts)
    return any(best_similarity(label) >= RECOGNISED for label in (*labels, " ".join(labels)))


def _goes_on(hint: Word, text: Word, texts: list[Word]) -> bool:
    gap = max(text.top - hint.bottom, hint.top - text.bottom)
    if gap > _WIDEST_GAP_BETWEEN_LINES * hint.height or text.right < hint.left or hint.right < text.left:
        return False
    if parse_amount(text.text) is not None:
        is_a_term = bool(_TAKES_A_TERM.search(hint.text)) or text.text.startswith(("+", "- "))
        return is_a_term and text.top > hint.top and text.right <= hint.right + hint.height
    return bool(_labels_before(text, texts)) and not _is_a_second_tables(text, texts)


def without_hints(lines: list[list[Word]]) -> list[list[Word]]:
    if not any(_FORMULA.search(text_of(line)) or any(word.text[0] == "+" for word in line) for line in lines):
        return lines
    words_of = {joined(part): part for line in lines for part in map(_without_cells, phrases(line))}
    texts = list(words_of)
    hints = {text for text in texts if _is_hint(text, texts)}
    for _ in range(_MOST_LINES - 1):
        hints |= {text for text in texts for hint in hints if text not in hints and _goes_on(hint, text, texts)}
    left_out = {word for hint in hints for word in words_of[hint]}
    return group_lines([word for line in lines for word in line if word not in left_out]) if hints else lines
