"""Amounts as statements print them. Thousands are split by spaces, so only geometry tells where a cell ends."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise

from extract.pages.words import Word, joined

DASHES = "-−–—‐‑\xad"
_TO_HYPHEN = str.maketrans(dict.fromkeys(DASHES, "-"))
_AMOUNT = re.compile(
    r"(?P<before>\(-?|[-+]?)"
    r"(?:(?P<dotted>[1-9]\d{0,2}(?:\.\d{3}){1,5})(?:,(?P<dotted_decimals>\d\d?))?"
    r"|(?P<commas>[1-9]\d{0,2}(?:,\d{3}){1,5})(?:\.(?P<commas_decimals>\d\d?))?"
    r"|(?P<plain>\d{1,15})(?:[.,](?P<plain_decimals>\d\d?))?)"
    r"(?:,-+)?(?P<after>[-)]?)",
    re.ASCII,
)
_OPEN_GROUPS = re.compile(r"[-+(]* ?\d{1,3}( \d{3})*")
_NEXT_GROUP = re.compile(r"\d{3}([.,]\d\d?|,-+)?[-)]?")

# In widths of a digit.
_WIDEST_GAP_AFTER_SIGN = 1.3  # a typewriter's space is one digit wide
_WIDEST_GAP_BEFORE_BRACKET = 2
_COLUMN_TOLERANCE = 0.4  # under half a digit, so that an edge is not taken for that of the next digit


@lru_cache(maxsize=8192)
def parse_amount(text: str) -> Decimal | None:
    """`12 345`, `- 22 437`, `(1.234)`, `5 678,90` or `123-`; None for anything else."""
    match = _AMOUNT.fullmatch("".join(text.translate(_TO_HYPHEN).split()))
    if not match:
        return None
    opens_bracket, closes_bracket = match["before"].startswith("("), match["after"] == ")"
    if opens_bracket != closes_bracket:
        return None
    digits = re.sub(r"\D", "", match["dotted"] or match["commas"] or match["plain"])
    decimals = match["dotted_decimals"] or match["commas_decimals"] or match["plain_decimals"]
    amount = Decimal(f"{digits}.{decimals}" if decimals else digits)
    is_negative = match["before"] not in ("", "+") or match["after"] != ""
    return -amount if amount and is_negative else amount


def is_dash(text: str) -> bool:
    return not text.strip(DASHES)


@dataclass
class Number:
    """Words that together read as one amount."""

    words: list[Word]
    glued: bool = False  # follows text after one space, so it may belong to the label

    def __post_init__(self) -> None:
        self.whole = joined(self.words)
        self.value = parse_amount(self.whole.text)

    def overlaps(self, other: "Number") -> bool:
        return self.whole.left < other.whole.right and other.whole.left < self.whole.right


def _continues(run: list[Word], word: Word, widest_space: float) -> bool:
    if word.text[0].isalpha() or word.cell != run[-1].cell:
        return False
    so_far = " ".join(part.text for part in run).translate(_TO_HYPHEN)
    text = word.text.translate(_TO_HYPHEN)
    gap = (word.left - run[-1].right) / word.letter_width
    if so_far in ("-", "+", "("):
        return gap < _WIDEST_GAP_AFTER_SIGN and text[0].isdigit()
    if text == ")":
        return gap < _WIDEST_GAP_BEFORE_BRACKET and so_far.startswith("(")
    return gap < widest_space and bool(_OPEN_GROUPS.fullmatch(so_far) and _NEXT_GROUP.fullmatch(text))


def group_digits(line: list[Word], widest_space: float) -> list[list[Word]]:
    """The line's words, with a sign and the digit groups of one amount kept together. Spaces are in digit widths."""
    runs: list[list[Word]] = []
    for word in line:
        if runs and _continues(runs[-1], word, widest_space):
            runs[-1].append(word)
        else:
            runs.append([word])
    return runs


def _ends_a_cell(word: Word, rest: list[Word], adjacent_cells: list[tuple[Word, Word]]) -> bool:
    """Whether some row has one amount in line with `word`, and its next amount in line with a word of the `rest`."""
    tolerance = _COLUMN_TOLERANCE * word.letter_width
    for first, second in adjacent_cells:
        overlap = min(first.right, word.right) - max(first.left, word.left)
        is_in_line = overlap > tolerance and first.right < rest[0].left
        if is_in_line and any(abs(second.right - later.right) < tolerance for later in rest):
            return True
    return False


def _split(number: Number, adjacent_cells: list[tuple[Word, Word]]) -> list[Number]:
    for at, word in enumerate(number.words[:-1], start=1):
        rest = number.words[at:]
        if word.text[-1].isdigit() and _ends_a_cell(word, rest, adjacent_cells):
            return [Number(number.words[:at], number.glued), *_split(Number(rest), adjacent_cells)]
    return [number]


def split_run_together(rows: list[list[Number]]) -> list[list[Number]]:
    """Part amounts of neighbouring cells that stand only a space apart, where other rows show the boundary."""
    adjacent_cells = [(first.whole, second.whole) for row in rows for first, second in pairwise(row) if not first.glued]
    return [[part for number in row for part in _split(number, adjacent_cells)] for row in rows]
