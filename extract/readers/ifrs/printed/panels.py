"""A page cut into panels: statements may stand side by side, or beside prose or a bar of navigation."""

from dataclasses import dataclass

from extract.pages.words import Page, Word
from extract.readers.ifrs.printed.lines import Line, lines_of

_FEWEST_ROWS = 4  # of a panel
_WIDEST_OUTDENT = 1.5  # of a heading from the labels under it, in text heights
_CROSSING_SHARE = 0.1  # of the rows; so many labels may run across the gap between two panels


@dataclass
class Panel:
    page: Page
    lines: list[Line]
    margin: list[Word]  # the text to the left of the labels


def _rows(lines: list[Line]) -> list[tuple[Word, Word]]:
    """Each label that amounts follow, with the last of them."""
    rows = []
    for line in lines:
        ends = [label.left for label in line.labels[1:]] + [line.whole.right]
        for label, end in zip(line.labels, ends, strict=False):
            if cells := [cell for cell in line.amounts if label.right <= cell.left < end]:
                rows.append((label, cells[-1]))
    return rows


def _divide(lines: list[Line]) -> float | None:
    """Where labels start again, to the right of a table's amounts."""
    rows = _rows(lines)
    for label in sorted((label for label, _ in rows), key=lambda label: label.left):
        on_the_left = [cell.right for _, cell in rows if cell.right <= label.left]
        on_the_right = [other for other, _ in rows if other.left >= label.left]
        crossing = len(rows) - len(on_the_left) - len(on_the_right)
        if min(len(on_the_left), len(on_the_right)) >= _FEWEST_ROWS and crossing <= _CROSSING_SHARE * len(rows):
            return max((max(on_the_left) + label.left) / 2, label.left - 2 * _WIDEST_OUTDENT * label.height)
    return None


def _panel(page: Page, lines: list[Line]) -> list[Panel]:
    rows = _rows(lines)
    if len(rows) < _FEWEST_ROWS - 1:
        return [Panel(page, lines, [])] if rows else []
    # A page's number and its running head look like a row too, so the outermost few do not count.
    stray = min(2, len(rows) // _FEWEST_ROWS)
    first = sorted((label for label, _ in rows), key=lambda label: label.left)[stray]
    last = sorted((cell for _, cell in rows), key=lambda cell: -cell.right)[stray]
    left, right = first.left - _WIDEST_OUTDENT * first.height / 2, last.right
    margin = [text for line in lines for text in line.texts if text.right <= left]
    kept = []
    for line in lines:
        texts = [text for text in line.texts if text.right > left and (text.left < right or not line.amounts)]
        cells = [cell for cell in line.cells if cell.right > left]
        if texts or cells:
            kept.append(Line(texts, cells))
    return [Panel(page, kept, margin)]


def _without_prose_beside(words: list[Word], lines: list[Line]) -> list[Word]:
    """Text that starts to the right of the last column would pull the table's lines out of true."""
    rows = _rows(lines)
    if len(rows) < _FEWEST_ROWS:
        return words
    right = sorted((cell.right for _, cell in rows), reverse=True)[1]
    beside = [text for line in lines for text in line.labels if text.left > right + text.height]
    if len(beside) < _FEWEST_ROWS:
        return words
    start = min(text.left for text in beside)
    return [word for word in words if word.left < start]


def _panels(page: Page, words: list[Word]) -> list[Panel]:
    lines = lines_of(words, page)
    if (divide := _divide(lines)) is not None:
        left, right = [word for word in words if word.left < divide], [word for word in words if word.left >= divide]
        if left and right:
            return _panels(page, left) + _panels(page, right)
    kept = _without_prose_beside(words, lines)
    return _panel(page, lines if kept is words else lines_of(kept, page))


def panels_of(page: Page) -> list[Panel]:
    return _panels(page, page.words)
