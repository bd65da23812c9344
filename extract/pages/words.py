"""Words with boxes, and the lines they stand on."""

from dataclasses import dataclass
from operator import attrgetter
from statistics import median
from typing import NamedTuple

import numpy as np

from models.statement import Box, Frame

# In heights of the text.
_SAME_LINE = 0.42  # between vertical centres
_WIDEST_SPACE = 0.7  # a wider gap parts two phrases

_MONOSPACED_SPREAD = 0.03  # the standard deviation of letter widths, as a share of their median
_TOO_FEW_WORDS = 5  # so few may have letters of one width by chance


class Word(NamedTuple):
    text: str
    left: float
    top: float
    right: float
    bottom: float
    confidence: float = 1.0
    cell: Box | None = None  # the ruled one it stands in, known only at the second look

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def letter_width(self) -> float:
        return (self.right - self.left) / len(self.text)

    @property
    def box(self) -> Box:
        return (self.left, self.top, self.right, self.bottom)


@dataclass
class Page:
    number: int
    words: list[Word]
    scanned: bool = False
    frame: Frame | None = None


def joined(words: list[Word], separator: str = " ") -> Word:
    if len(words) == 1:
        return words[0]
    texts, lefts, tops, rights, bottoms, confidences, cells = zip(*words, strict=True)
    return Word(separator.join(texts), min(lefts), min(tops), max(rights), max(bottoms), min(confidences), cells[0])


def text_of(words: list[Word]) -> str:
    return " ".join(word.text for word in words)


def group_lines(words: list[Word]) -> list[list[Word]]:
    """Lines from the top down, each from left to right."""
    lines: list[list[Word]] = []
    line_middle = line_height = 0.0
    for word in sorted(words, key=lambda word: word.top + word.bottom):
        middle, height = word.middle, word.height
        if lines and middle - line_middle <= _SAME_LINE * min(line_height, height):
            lines[-1].append(word)
            line_middle += (middle - line_middle) / len(lines[-1])
        else:
            lines.append([word])
            line_middle, line_height = middle, height
    return [sorted(line, key=attrgetter("left")) for line in lines]


def phrases(line: list[Word]) -> list[list[Word]]:
    """Runs of words with no more than a space between them."""
    runs: list[list[Word]] = []
    for word in line:
        if runs and word.cell == runs[-1][-1].cell and word.left - runs[-1][-1].right < _WIDEST_SPACE * word.height:
            runs[-1].append(word)
        else:
            runs.append([word])
    return runs


def is_monospaced(words: list[Word]) -> bool:
    widths = [word.letter_width / word.height for word in words if word.text.isalpha() and word.height]
    return len(widths) > _TOO_FEW_WORDS and float(np.std(widths)) < _MONOSPACED_SPREAD * median(widths)
