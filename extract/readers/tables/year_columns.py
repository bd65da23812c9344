"""A statement kept in a sheet, with a column for each year."""

from collections import Counter
from dataclasses import dataclass, field
from decimal import Decimal

from extract.files.limits import STATEMENT_ROWS
from extract.readers.remarks import Remarks
from extract.readers.statutory.other_forms import other_form
from extract.readers.tables.column_order import in_the_usual_order, is_label
from extract.readers.tables.grid import Grid
from extract.readers.tables.heading_rows import with_plain_headings
from extract.readers.tables.long_columns import item_named
from extract.readers.tables.marks import marks_by_column
from extract.readers.tables.periods import describe
from extract.readers.tables.unused import (
    Fault,
    by_cause,
    name_lines,
    nothing_taken,
    on_sheet,
    rows_left_out,
    unknown_values,
    unused_columns,
    unused_sheet,
)
from extract.readers.tables.values import is_unknown, parse_value
from extract.readers.tables.year_block import Block
from extract.readers.tables.year_blocks import find_blocks, holds_amounts
from extract.readers.tables.year_headings import (
    YearColumn,
    is_number,
)
from extract.readers.tables.year_lines import Line
from extract.readers.tables.year_statements import statements_of
from models.errors import InvalidValueError
from models.forms import FORMS, IFRS
from models.items import UNSCALED_ITEMS
from models.period import Period
from models.statement import Column, Kind, Outcome, ReadOptions, RefusedError, Row, Statement

Amounts = dict[int, Decimal]  # of one line, by the column's position


@dataclass
class _Sheet:
    """Reads a sheet's blocks, and keeps what has to be said of its lines."""

    options: ReadOptions
    marks: dict[int, str | None]
    faults: list[Fault] = field(default_factory=list)
    unknown: list[Fault] = field(default_factory=list)
    unplaced: set[int] = field(default_factory=set)  # lines with amounts that give no figure

    def _amounts(self, line: Line, columns: list[YearColumn]) -> Amounts:
        """None of a row with a fault, as its other cells may have slipped too."""
        row, amounts = line.source, {}
        for column in columns:
            for role, at in column.positions.items():
                try:
                    if (amount := parse_value(row.at(at), self.marks[at])) is not None:
                        amounts[at] = amount
                    elif role is Column.CURRENT and is_unknown(row.at(at)):
                        self.unknown.append((row.number, row.at(at)))
                except InvalidValueError as error:
                    if (
                        line.marking
                        or is_label(line.label)
                        or any(is_number(row.at(each.position)) for each in columns)
                    ):
                        self.faults.append((row.number, f"under {column.heading}, {error}"))
                    else:
                        self.unplaced.add(row.number)  # such as the day of signing under the table
                    return {}
        return amounts

    def _repeated(self, statements: list[Statement], numbers: dict[int, int]) -> set[int]:
        """The lines of a selection of items that name one item, with different amounts."""
        rows = [row for each in statements if not each.form for row in each.rows if row.item]
        values = Counter(item for item, _ in {(row.item, row.amounts[Column.CURRENT]) for row in rows})
        repeated = [(numbers[id(row)], row.label) for row in rows if values[row.item] > 1]
        self.faults += [(line, f"{label!r} stands twice: keep one, or add the markings") for line, label in repeated]
        return {line for line, _ in repeated}

    def _column(self, block: Block, column: YearColumn, amounts: list[Amounts]) -> list[Statement]:
        at, header = column.position, block.header_for(column, self.options)
        rows = [
            Row(line.label, line.marking, amounts={Column.CURRENT: own[at]} if at in own else {})
            for line, own in zip(block.lines, amounts, strict=True)
        ]
        numbers = {id(row): line.source.number for row, line in zip(rows, block.lines, strict=True)}
        statements = statements_of(block.kinds, rows, header)
        repeated = self._repeated(statements, numbers)
        for statement in (each for each in statements if not each.form):
            by_item = {row.item or id(row): row for row in statement.rows if numbers[id(row)] not in repeated}
            statement.rows = list(by_item.values())
        # IFRS prescribes no lines, so a row that it keeps has its place in the sums.
        placed = {id(row) for each in statements for row in each.rows if row.key or row.item or each.form == IFRS}
        self.unplaced |= {numbers[id(row)] for row in rows if any(row.amounts.values()) and id(row) not in placed}
        on_forms = {id(row) for each in statements if each.form in FORMS for row in each.rows}
        for row, own in zip(rows, amounts, strict=True):
            if id(row) in on_forms:
                row.amounts |= {role: own[side] for role, side in column.sides if side in own}
        return [statement for statement in statements if statement.rows]

    def statements(self, block: Block, columns: list[YearColumn]) -> list[Statement]:
        amounts = [self._amounts(line, columns) for line in block.lines]
        return [statement for column in columns for statement in self._column(block, column, amounts)]

    def tell(self, grid: Grid, remarks: Remarks) -> None:
        if self.faults:
            remarks.leave_out(rows_left_out(grid, self.faults))
        remarks.warnings += unknown_values(grid, self.unknown)
        if lines := self.unplaced - {line for line, _ in self.faults}:
            remarks.warnings.append(
                f"No statement's line or standard item was found for {name_lines(lines)}{on_sheet(grid)}, "
                "so the amounts there give no figures."
            )


def _check_one_period_a_year(statements: list[Statement], grid: Grid) -> None:
    """Their figures would be merged into one year's. A balance sheet's period is only its last day."""
    seen: dict[tuple[str | None, int], tuple[Period, str | None]] = {}
    with_flows = (Kind.INCOME, Kind.CASH_FLOW)
    for statement in sorted(statements, key=lambda each: each.kind not in with_flows):
        header = statement.header
        if header.opening or not (period := header.period):
            continue
        other, heading = seen.setdefault((header.ico, period.year), (period, header.heading))
        if other.end != period.end or (other != period and statement.kind in with_flows):
            raise RefusedError(
                Outcome.UNREADABLE,
                f"The columns {heading} ({describe(other)}) and {header.heading} ({describe(period)})"
                f"{on_sheet(grid)} both count as {period.year}. Keep one.",
            )


def _unknown_months(grid: Grid, headings: list[str]) -> str:
    return (
        f"Not used{on_sheet(grid)}: {', '.join(dict.fromkeys(headings))}. The title speaks of a part of a year, and "
        "nothing says which months these columns cover. Add the rows period_start and period_end."
    )


def _marks(blocks: list[Block], options: ReadOptions) -> dict[int, str | None]:
    lines = [line for block in blocks for line in block.lines]
    positions = sorted({at for block in blocks for column in block.columns for at in column.positions.values()})
    counts = {line.source.number for line in lines if item_named(line.label) in UNSCALED_ITEMS}
    return marks_by_column([line.source for line in lines], positions, options.decimal, positions, counts)


def _check_it_is_a_business(grid: Grid, blocks: list[Block]) -> None:
    titles = [title for block in blocks for title in block.titles]
    lines = [f"{line.marking} {line.label}" for block in blocks for line in block.lines]
    if any(line.marking for block in blocks for line in block.lines) and (form := other_form([*titles, *lines], True)):
        raise RefusedError(
            Outcome.UNSUPPORTED, f"The statements{on_sheet(grid)} are on {form}; only businesses' forms are read."
        )


def read_year_columns(grid: Grid, options: ReadOptions, remarks: Remarks) -> list[Statement]:
    STATEMENT_ROWS.check(len(grid.rows), f"Sheet {grid.name!r}" if grid.name else "The table")
    ordered, file_columns = in_the_usual_order(with_plain_headings(grid))
    blocks = [block for block in find_blocks(ordered, options) if block.columns]
    _check_it_is_a_business(grid, blocks)
    sheet = _Sheet(options, _marks(blocks, options))
    statements: list[Statement] = []
    of_unknown_months = []
    for block in blocks:
        of_unknown_months += [column.heading for column in block.columns if block.is_of_unknown_months(column)]
        statements += sheet.statements(block, [each for each in block.columns if not block.is_of_unknown_months(each)])
    if of_unknown_months:
        remarks.warnings.append(_unknown_months(grid, of_unknown_months))
    if not statements:
        if sheet.faults:
            raise nothing_taken(grid, by_cause(sheet.faults))
        remarks.warnings += unknown_values(grid, sheet.unknown) + ([] if of_unknown_months else unused_sheet(grid))
        return []
    _check_one_period_a_year(statements, grid)
    above = (row for row in ordered.rows if row.number < blocks[0].headings[0].number)
    sheet.unplaced |= {row.number for row in above if holds_amounts(row)}
    sheet.tell(grid, remarks)
    remarks.warnings += unused_columns(grid, [name for block in blocks for name in block.unused(file_columns)])
    return statements
