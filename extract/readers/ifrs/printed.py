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
from extract.readers.layout.sections import LaidOut, Section, title_of
from extract.readers.statutory.other_forms import other_form
from models.statement import Header, Kind, Row, Statement
from models.text import squeeze

_SIGNS_OF_IFRS = re.compile(
    r"ifrs|financnipozic|financnisituac|upln\w{1,3}vysledk|dlouhodobaaktiva|kratkodobaaktiva|financialposition"
    r"|comprehensiveincome|non-?current(assets|liab)"
)


@dataclass
class Block:
    """The lines from a title to the next title or the page's end; with no title at the top of a page."""

    page: Page
    title: Kind | None
    lines: list[TextLine]


def blocks_of(pages: list[LaidOut]) -> Iterator[list[Block]]:
    """Each titled block, with the untitled top of the next page if there is one."""
    blocks: list[Block] = []
    for laid_out in pages:
        lines = laid_out.lines
        starts = [
            at for at, line in enumerate(lines) if title_of(line) and not any(not n.glued for n in line.numbers[1:])
        ]
        # What stands above the first title, such as the firm's name, is part of its heading.
        has_table_above = starts and sum(len(line.numbers) >= 2 for line in lines[: starts[0]]) >= 2
        titles = [None] * (not starts or bool(has_table_above)) + [title_of(lines[at]) for at in starts]
        edges = [0, *starts[0 if has_table_above else 1 :], len(lines)]
        blocks += [
            Block(laid_out.page, title, lines[a:b]) for title, (a, b) in zip(titles, pairwise(edges), strict=True)
        ]
    for block, following in zip_longest(blocks, blocks[1:]):
        if block.title:
            goes_on = following and not following.title and following.page.number == block.page.number + 1
            yield [block, following] if following and goes_on else [block]


def _table(block: Block) -> Section | None:
    rows = [row for row in read_rows(block.lines, statutory=False) if not title_of(block.lines[row.first_line])]
    known = [at for at, row in enumerate(rows) if is_known(row.label)]
    filled = [at for at, row in enumerate(rows) if row.has_amounts and known and at >= known[0]]
    if not filled:
        return None
    first = known[0]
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
    rows, slots = read_cells(first, [])
    if blocks[1:] and _is_unfinished(title, rows, header) and (more := _table(blocks[1])):
        rows += read_cells(more, slots)[0]
    if sum(len(atoms(row.marking)) > 1 for row in rows) > len(rows) / 4:
        return []
    header = replace(header, consolidated=header.consolidated or shows_a_group(rows))
    return balance_sheet(rows, header) if title is Kind.ASSETS else income_statement(rows, header)


def _proves_itself(statement: Statement) -> bool:
    has_key_row = any(row.key in ("total", "net_result", "result_before_tax") for row in statement.rows)
    return has_key_row and any(each.holds and len(each.parts) > 1 for each in all_sums([statement]))


def says_ifrs(lines: list[TextLine]) -> bool:
    return any(_SIGNS_OF_IFRS.search(squeeze(line.whole.text)) for line in lines)


def find_ifrs_statements(pages: list[LaidOut]) -> list[Statement]:
    found = []
    for blocks in blocks_of(pages):
        first, both = ([line.whole.text for block in some for line in block.lines] for some in (blocks[:1], blocks))
        is_other_form = other_form(first) or other_form(both, beyond_doubt=True)
        if blocks[0].title in (Kind.ASSETS, Kind.INCOME) and not is_other_form:
            found += [statement for statement in _statements(blocks) if _proves_itself(statement)]
    return found
