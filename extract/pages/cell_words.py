"""Words set anew by the ruled cells they stand in, so that each row of a table is one line however its cells wrap."""

import re
from collections import defaultdict

from extract.pages.words import Word, group_lines, joined, phrases, text_of

_GROUPED_AMOUNT = re.compile(r"(?:[-−–(] ?)?\d{1,3}(?: \d{3})*(?:,\d\d?)?[-)]?")
_WIDEST_GAP_IN_AN_AMOUNT = 2.5  # in widths of a digit; a wider one parts two columns with no ruling between them

Block = list[list[Word]]  # lines of text that stand under one another


def _is_one_amount(words: list[Word]) -> bool:
    return bool(_GROUPED_AMOUNT.fullmatch(text_of(words)))


def _blocks(cell: list[Word]) -> list[Block]:
    """A cell may hold several side by side: a label and its formula, or all of a row that is ruled only across."""
    lines = group_lines(cell)
    if len(lines) == 1 and _is_one_amount(line := lines[0]):
        gaps = joined(line).width - sum(word.width for word in line)
        if gaps <= _WIDEST_GAP_IN_AN_AMOUNT * line[-1].letter_width * (len(line) - 1):
            return [lines]
    groups: list[list[Word]] = []
    for phrase in sorted((phrase for line in lines for phrase in phrases(line)), key=lambda phrase: phrase[0].left):
        if groups and phrase[0].left < max(word.right for word in groups[-1]):
            groups[-1] += phrase
        else:
            groups.append(phrase)
    return [group_lines(group) for group in groups]


def _is_one_row(blocks: list[Block]) -> bool:
    """Not the headings of the columns, and not several rows with no ruling between them."""
    wordy = [block for block in blocks if any(re.search(r"[^\W\dIVX]{3}", text_of(line)) for line in block)]
    numeric = [block for block in blocks if all(map(_is_one_amount, block))]
    if not wordy or len([block for block in wordy if block[0][0].text[0].isupper()]) > 1:
        return False
    if all(len(block) == 1 for block in numeric):
        return bool(numeric) or _labels_in(wordy[0]) <= 1
    return _labels_in(wordy[0]) <= 1 and all(_is_one_amount(_in_order(block)) for block in numeric)


def _labels_in(block: Block) -> int:
    return sum(1 for line in block if line[0].text[0].isupper())


def _in_order(block: Block) -> list[Word]:
    return [word for line in block for word in line]


def _on_one_line(block: Block, middle: float) -> list[Word]:
    """Squeezed into the width that it had."""
    words = _in_order(block)
    whole = joined(words)
    if _is_one_amount(words):
        words = [whole._replace(top=words[0].top, bottom=words[0].bottom)]
    elif len(block) > 1:
        squeezed, left = [], whole.left
        for word in words:
            width = whole.letter_width * len(word.text)
            squeezed.append(word._replace(left=left, right=left + width))
            left += width + whole.letter_width
        words = squeezed
    return [word._replace(top=middle - word.height / 2, bottom=middle + word.height / 2) for word in words]


def set_by_cells(words: list[Word]) -> list[Word]:
    bands: dict[tuple[int, int], dict[object, list[Word]]] = defaultdict(lambda: defaultdict(list))
    done = [word for word in words if not word.cell]
    for word in words:
        if word.cell:
            _, top, _, bottom = word.cell
            bands[round(top), round(bottom)][word.cell].append(word)
    for cells in bands.values():
        blocks = [block for cell in cells.values() for block in _blocks(cell)]
        blocks.sort(key=lambda block: block[0][0].left)
        in_band = [word for cell in cells.values() for word in cell]
        if _is_one_row(blocks):
            done += [word for block in blocks for word in _on_one_line(block, joined(in_band).middle)]
        else:
            done += in_band
    return done
