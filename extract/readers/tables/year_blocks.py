"""A sheet cut into blocks: titles, then a row of year headings, then lines."""

from dataclasses import replace
from itertools import pairwise

from extract.readers.layout.header import find_unit, read_header
from extract.readers.layout.part_years import speaks_of_a_part
from extract.readers.layout.sections import title_in
from extract.readers.tables.column_order import is_label
from extract.readers.tables.currencies import currency_in_titles
from extract.readers.tables.grid import Grid, GridRow
from extract.readers.tables.long_columns import field_named
from extract.readers.tables.periods import PERIOD_HEADINGS
from extract.readers.tables.unused import on_sheet
from extract.readers.tables.values import is_other_measure, is_row_of_units
from extract.readers.tables.year_block import Block
from extract.readers.tables.year_headings import (
    SIDE_COLUMN,
    columns_headed_by,
    is_number,
    names_a_line,
    with_their_starts,
)
from models.statement import Header, ReadOptions
from models.text import fold


def _period_row(row: GridRow, block: Block) -> str | None:
    """What the row says of each column's period. After any amounts, a row of last days heads a new block instead."""
    name = field_named(next(filter(None, row.cells), ""))
    if name == "period_end" and block.rows:
        return None
    return name if name in PERIOD_HEADINGS else None


def _is_of_a_part(stated: Header, titles: list[str]) -> bool:
    """A short period that ends with the calendar year is a firm's first, or a change of its year."""
    period = stated.period
    is_cut_short = period is not None and period.months < 12 and period.end.month != 12
    return stated.interim or is_cut_short or any(map(speaks_of_a_part, titles))


def _block(
    grid: Grid, head: GridRow, below: GridRow, above: list[GridRow], blocks: list[Block], options: ReadOptions
) -> Block:
    """`above` are its titles. Those above the first block speak for the later ones too."""
    sheet_name = [] if blocks else [grid.name]
    titles = [*sheet_name, *(" ".join(filter(None, row.cells)) for row in above)]
    stated = read_header(titles)
    last = blocks[-1].header if blocks else Header()
    # "Běžné období" under a heading with no titles of its own is the period that the sheet last named.
    dated = stated if stated.period_end else replace(stated, period_start=last.period_start, period_end=last.period_end)
    columns = columns_headed_by(head, below, stated, options)
    if any(not column.period for column in columns):
        columns = columns_headed_by(head, below, dated, options)
    columns = with_their_starts(columns, [*titles, *(blocks[0].titles if blocks else [])], options)
    header = read_header([*titles, *filter(None, head.cells)]).filled_from(last)
    over_the_labels = head.cells[: min((column.position for column in columns), default=0)]
    title_cells = [*sheet_name, *(cell for row in above for cell in row.cells), *over_the_labels]
    header = replace(header, currency=currency_in_titles(title_cells) or last.currency)
    title = next((kind for each in (*head.cells, *reversed(titles)) if (kind := title_in(each))), None)
    kind_column = next((at for at, cell in enumerate(head.cells) if fold(cell) in ("statement", "vykaz")), None)
    is_of_a_part = _is_of_a_part(stated, titles) or bool(blocks and blocks[-1].is_of_a_part)
    return Block(on_sheet(grid), header, columns, [], title, kind_column, [head], is_of_a_part, titles=titles)


def holds_amounts(row: GridRow) -> bool:
    return any(map(is_label, row.cells)) and any(is_number(cell) and cell.strip("-. ") for cell in row.cells)


def _take_units(block: Block, row: GridRow) -> None:
    block.units = row
    block.columns = [
        column for column in block.columns if not is_other_measure(row.at(column.position))
    ] or block.columns


def find_blocks(grid: Grid, options: ReadOptions) -> list[Block]:
    blocks: list[Block] = []
    titles: list[GridRow] = []
    for row, below in pairwise([*grid.rows, GridRow(0, ())]):
        filled = [cell for cell in row.cells if cell]
        if blocks and not titles and (name := _period_row(row, blocks[-1])):
            blocks[-1].period_rows[name] = row
        elif not row.at(0).startswith("#") and columns_headed_by(row, below, Header(), options):
            # The titles are read only now: in a file with no heading they grow with every row.
            blocks.append(_block(grid, row, below, titles, blocks, options))
            titles = []
        elif blocks and titles and holds_amounts(row):
            # The next statement has a title, and goes on under the last one's headings.
            last = blocks[-1]
            block = _block(grid, last.headings[0], GridRow(0, ()), titles, blocks, options)
            if block.header.period_end == last.header.period_end:
                block = replace(block, columns=last.columns, period_rows=last.period_rows)
            blocks.append(replace(block, rows=[row], units=block.units if _states_a_unit(titles) else last.units))
            titles = []
        elif not blocks or titles or (len(filled) == 1 and title_in(filled[0])):
            titles.append(row)
        elif any(SIDE_COLUMN.fullmatch(fold(cell)) for cell in row.cells):
            blocks[-1].headings.append(row)
        elif not blocks[-1].rows and is_row_of_units(row.cells) and not any(map(names_a_line, row.cells)):
            _take_units(blocks[-1], row)
        else:
            blocks[-1].rows.append(row)
    return blocks


def _states_a_unit(titles: list[GridRow]) -> bool:
    return bool(find_unit([" ".join(row.cells) for row in titles])[0])
