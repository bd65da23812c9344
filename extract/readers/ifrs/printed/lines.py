"""A line of print as phrases of text, and cells with an amount or a dash."""

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal

from extract.pages.amounts import DASHES, Number, group_digits, is_dash, parse_amount, split_run_together
from extract.pages.words import Page, Word, group_lines, is_monospaced, joined

_CURRENCY_SIGN = r"(?:[A-Z]{0,2}[$€£¥₩₹₪])"
_SIGN_OF_AN_AMOUNT = re.compile(rf"^([(\-−]?){_CURRENCY_SIGN}(?=[(\-−]?[1-9]|0[.,]|[{DASHES}]$)")
_LONE_SIGN = re.compile(rf"{_CURRENCY_SIGN}|[*?]+")
_APOSTROPHE = re.compile(r"(?<=\d)['’‘`´](?=\d{3})")
_MARKS_AFTER = re.compile(rf"(?<=[\d){DASHES}])[?*¹²³⁴]+$")  # a footnote's mark, or an invisible letter
_INDIAN_GROUPS = re.compile(r"\(?-?\d\d?(?:,\d\d)+,\d{3}(?:\.\d+)?\)?")
_THREE_DECIMALS = re.compile(r"(?P<sign>[(-]?)(?P<whole>\d[\d ,.]*)(?P<mark>[.,])(?P<decimals>\d{3})\)?")
_YEAR = re.compile(r"(?:19|20)\d\d(?:\d\)?)?")  # perhaps with a footnote's number
_TO_HYPHEN = str.maketrans(dict.fromkeys(DASHES + "△▲", "-"))

# The widest gap inside an amount in digit widths, and inside a phrase in text heights.
_SPACES, _TYPEWRITER_SPACES, _SCANNED_SPACES = (0.9, 0.5), (1.3, 0.8), (1.7, 0.7)


@dataclass
class Line:
    texts: list[Word]  # phrases
    cells: list[Word]

    def __post_init__(self) -> None:
        self.whole = joined(sorted(self.texts + self.cells, key=lambda word: word.left))
        self.labels = [text for text in self.texts if is_wordy(text.text)]
        self.amounts = [cell for cell in self.cells if not is_year(cell.text) and not is_dash(cell.text)]


def is_wordy(text: str) -> bool:
    """Unlike a reference to a note, such as `15.F` or `B2(a)`."""
    return bool(re.search(r"[^\W\d_]{3}", re.sub(r"\(\w{1,4}\)", "", text)))


def is_year(text: str) -> bool:
    return bool(_YEAR.fullmatch(text))


def amount_in(text: str, decimal_mark: str = "") -> Decimal | None:
    """Three digits after a mark are thousands, unless it is the `decimal_mark` or can be nothing else."""
    text = text.translate(_TO_HYPHEN)
    if is_dash(text.strip("() ")) and text.strip("() "):
        return Decimal(0)
    if re.match(r"0\d", text):
        return None  # as in "£ 000"
    amount = parse_amount(text.replace(",", "") if _INDIAN_GROUPS.fullmatch(text) else text)
    match = _THREE_DECIMALS.fullmatch(text)
    if match and match["mark"] not in match["whole"] and (amount is None or match["mark"] == decimal_mark):
        amount = Decimal(f"{re.sub(r'[ ,.]', '', match['whole'])}.{match['decimals']}")
        return -amount if match["sign"] else amount
    return amount


def _cleaned(word: Word) -> Word:
    text = unicodedata.normalize("NFKC", _MARKS_AFTER.sub("", word.text))
    text = _APOSTROPHE.sub("", _SIGN_OF_AN_AMOUNT.sub(r"\1", text))
    return word._replace(text=re.sub("^[△▲]", "-", text) or word.text)


def _with_whole_ligatures(line: list[Word]) -> list[Word]:
    """The letters of a ligature share one box, and the text layer may end a word between them."""
    words: list[Word] = []
    for word in line:
        if words and words[-1].text.endswith("f") and word.text[0] in "fil" and word.left < words[-1].right:
            word = joined([words.pop(), word], "")
        words.append(word)
    return words


def _without_lone_signs(line: list[Word]) -> list[Word]:
    """A currency's sign in front of a cell says nothing that the heading does not."""
    if not any(amount_in(word.text) and not is_year(word.text) for word in line[1:]):
        return line
    return [word for word in line if not _LONE_SIGN.fullmatch(word.text)]


def _line(numbers: list[Number], widest_gap: float) -> Line:
    """A number that is only a space from a word is a part of the text, as in "31 December"."""
    phrases: list[list[Word]] = []
    for word in (number.whole for number in numbers):
        if phrases and word.left - phrases[-1][-1].right < widest_gap * word.height:
            phrases[-1].append(word)
        else:
            phrases.append([word])
    texts, cells = [], []
    for phrase in phrases:
        count = len(phrase)
        while count and amount_in(phrase[count - 1].text) is not None:
            count -= 1
        is_a_note = not any(is_wordy(word.text) for word in phrase[:count]) and len(phrase[-1].text) > 4
        if count and not is_a_note:
            count = len(phrase)
        texts += [joined(phrase[:count])] if count else []
        cells += phrase[count:]
    return Line(texts, cells)


def lines_of(words: list[Word], page: Page) -> list[Line]:
    in_amount, in_phrase = _SPACES
    if page.scanned:
        in_amount, in_phrase = _SCANNED_SPACES
    elif is_monospaced(page.words):
        in_amount, in_phrase = _TYPEWRITER_SPACES
    lines = [_without_lone_signs(_with_whole_ligatures(line)) for line in group_lines(list(map(_cleaned, words)))]
    runs = [[Number(run) for run in group_digits(line, in_amount)] for line in lines]
    amounts = split_run_together([[number for number in line if number.value is not None] for line in runs])
    rest = [[number for number in line if number.value is None] for line in runs]
    merged = (sorted(one + other, key=lambda each: each.whole.left) for one, other in zip(amounts, rest, strict=True))
    return [_line(numbers, in_phrase) for numbers in merged if numbers]
