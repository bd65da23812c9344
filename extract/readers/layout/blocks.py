"""A page's lines, cut at the statements' titles."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise, zip_longest

from extract.pages.words import Page
from extract.readers.layout.lines import TextLine
from extract.readers.layout.sections import PageLayout, title_of
from models.statement import Kind

_FEWEST_ROWS_OF_A_TABLE, _FEWEST_NUMBERS_IN_A_ROW = 2, 2  # tuned on real and generated filings


@dataclass
class Block:
    """The lines from a title to the next title or the page's end; with no title at the top of a page."""

    page: Page
    title: Kind | None
    lines: list[TextLine]


def _is_title(line: TextLine) -> bool:
    """A title may hold a number, such as its year; with more that stand apart from it, it is a row."""
    return bool(title_of(line)) and all(number.glued for number in line.numbers[1:])


def _hold_a_table(lines: list[TextLine]) -> bool:
    rows = [line for line in lines if len(line.numbers) >= _FEWEST_NUMBERS_IN_A_ROW]
    return len(rows) >= _FEWEST_ROWS_OF_A_TABLE


def _blocks_on(layout: PageLayout) -> list[Block]:
    lines = layout.lines
    starts = [at for at, line in enumerate(lines) if _is_title(line)]
    titles = [title_of(lines[at]) for at in starts]
    if not starts or _hold_a_table(lines[: starts[0]]):
        starts.insert(0, 0)
        titles.insert(0, None)
    else:
        starts[0] = 0  # what stands above the first title, such as the firm's name, is part of its heading
    spans = pairwise([*starts, len(lines)])
    return [Block(layout.page, title, lines[start:end]) for title, (start, end) in zip(titles, spans, strict=True)]


def blocks_of(pages: list[PageLayout]) -> Iterator[list[Block]]:
    """Each titled block, with the untitled top of the next page if there is one."""
    blocks = [block for layout in pages for block in _blocks_on(layout)]
    for block, following in zip_longest(blocks, blocks[1:]):
        if not block.title:
            continue
        if following and not following.title and following.page.number == block.page.number + 1:
            yield [block, following]
        else:
            yield [block]
