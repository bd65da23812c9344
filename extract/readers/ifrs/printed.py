"""IFRS statements on pages: a title, and under it a table whose totals hold."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest

from extract.checks.sums import all_sums
from extract.pages.words import Page
from extract.readers.ifrs.statements import balance_sheet, income_statement, shows_a_group
from extract.readers.ifrs.vocabulary import is_known
from extract.readers.layout.columns import read_cells
from extract.readers.layout.header import read_header
from extract.readers.layout.lines import TextLine
from extract.readers.layout.markings import atoms
from extract.readers.layout.rows import read_rows
from extract.readers.layout.sections import PageLayout, Section, title_of
from extract.readers.statutory.other_forms import other_form
from models.statement import Header, Kind, Row, Statement
from models.text import squeeze

_SIGNS_OF_IFRS = re.compile(
    r"ifrs|financnipozic|financnisituac|upln\w{1,3}vysledk|dlouhodobaaktiva|kratkodobaaktiva|financialposition"
    r"|comprehensiveincome|non-?current(assets|liab)"
)

# Tuned on real and generated filings.
_FEWEST_ROWS_OF_A_TABLE, _FEWEST_NUMBERS_IN_A_ROW = 2, 2
_STATUTORY_SHARE = 0.25  # of the rows; with more markings such as `B.II.` it is a Czech form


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


def _table(block: Block) -> Section | None:
    rows = [row for row in read_rows(block.lines, statutory=False) if not title_of(block.lines[row.first_line])]
    first = next((at for at, row in enumerate(rows) if is_known(row.label)), len(rows))
    filled = [at for at in range(first, len(rows)) if rows[at].has_amounts]
    if not filled:
        return None
    # Rows before the first known one count if they stand under the column headings.
    headings = [at for at, line in enumerate(block.lines[: rows[first].first_line]) if line.is_column_heading]
    while first and headings and rows[first - 1].first_line > headings[-1] and rows[first - 1].has_amounts:
        first -= 1
    rows = rows[first : filled[-1] + 1]
    return Section(Kind.INCOME, block.page, block.lines[: rows[0].first_line], rows)


def _is_unfinished(title: Kind | None, rows: list[Row], header: Header) -> bool:
    copies = [replace(row) for row in rows]
    statements = balance_sheet(copies, header) if title is Kind.ASSETS else income_statement(copies, header)
    items = {row.item for statement in statements for row in statement.rows}
    return not items & {"total_equity_and_liabilities", "net_income"}


def _statements(blocks: list[Block]) -> list[Statement]:
    title, first = blocks[0].title, _table(blocks[0])
    if not first:
        return []
    header = read_header([line.whole.text for line in first.head], first.page.scanned)
    rows, headings = read_cells(first, [])
    if blocks[1:] and _is_unfinished(title, rows, header) and (more := _table(blocks[1])):
        rows += read_cells(more, headings)[0]
    marked = [row for row in rows if len(atoms(row.marking)) > 1]
    if len(marked) > _STATUTORY_SHARE * len(rows):
        return []
    header = replace(header, consolidated=header.consolidated or shows_a_group(rows))
    return balance_sheet(rows, header) if title is Kind.ASSETS else income_statement(rows, header)


def _proves_itself(statement: Statement) -> bool:
    has_key_row = any(row.key in ("total", "net_result", "result_before_tax") for row in statement.rows)
    return has_key_row and any(each.holds and len(each.parts) > 1 for each in all_sums([statement]))


def says_ifrs(lines: list[TextLine]) -> bool:
    return any(_SIGNS_OF_IFRS.search(squeeze(line.whole.text)) for line in lines)


def _texts(blocks: list[Block]) -> list[str]:
    return [line.whole.text for block in blocks for line in block.lines]


def find_ifrs_statements(pages: list[PageLayout]) -> list[Statement]:
    found = []
    for blocks in blocks_of(pages):
        is_other_form = other_form(_texts(blocks[:1])) or other_form(_texts(blocks), beyond_doubt=True)
        if blocks[0].title in (Kind.ASSETS, Kind.INCOME) and not is_other_form:
            found += [statement for statement in _statements(blocks) if _proves_itself(statement)]
    return found
