"""A statement kept in a sheet, with a column for each year."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby, pairwise

from extract.free.ifrs import balance_sheet, income_statement, shows_a_group
from extract.free.vocabulary import is_known
from extract.layout.header import read_header
from extract.layout.markings import split_marking
from extract.layout.matching import best_match
from extract.layout.sections import kinds_of, title_in
from extract.limits import STATEMENT_ROWS
from extract.tables.column_order import in_the_usual_order
from extract.tables.grid import Grid, GridRow
from extract.tables.long_form import item_named
from extract.tables.values import decimal_mark, parse_value
from extract.tables.year_headings import SIDE_COLUMN, YearColumn, columns_headed_by, is_number
from models.errors import InvalidValueError
from models.items import ITEMS, UNSCALED_ITEMS
from models.statement import Column, Header, Kind, Outcome, ReadOptions, RefusedError, Row, Statement
from models.text import fold

_KINDS = {kind.value: kind for kind in Kind if kind.value} | {"aktiva": Kind.ASSETS, "pasiva": Kind.LIABILITIES}


@dataclass
class _Line:
    source: GridRow
    marking: str
    label: str
    kind: Kind | None


def _line(row: GridRow, first_year: int, kind_column: int | None) -> _Line:
    texts = [cell for at, cell in enumerate(row.cells[:first_year]) if cell and at != kind_column]
    kind = _KINDS.get(fold(row.at(kind_column)))
    label = max((text for text in texts if split_marking(text)[1] and any(map(str.isalpha, text))), key=len, default="")
    before = texts[: texts.index(label)] if label else [text for text in texts if not text.isdecimal()]
    marking, label = split_marking(label) if not before else (" ".join(before), label)
    return _Line(row, marking, label, kind)


def _rows(lines: list[_Line], column: YearColumn, mark: str | None) -> list[Row]:
    rows = []
    for line in lines:
        try:
            amount = parse_value(line.source.at(column.position), mark)
        except InvalidValueError as error:
            raise RefusedError(
                Outcome.UNREADABLE, f"Line {line.source.number}, under {column.heading}: {error}."
            ) from error
        rows.append(Row(line.label, line.marking, amounts={} if amount is None else {Column.CURRENT: amount}))
    return rows


def _on_a_form(kind: Kind, rows: list[Row], header: Header) -> Statement | None:
    match = best_match(rows, kind, header.period.start.year if header.period else None)
    filled = [key for row, key in zip(rows, match.keys, strict=True) if row.amounts]
    # Without markings a few of the form's labels make a selection of items, whose sums would fail for no fault.
    is_whole = match.marked >= 0.5 * len(filled) or (len(filled) >= 12 and all(filled))
    if sum(map(bool, filled)) < 0.7 * len(filled) or not is_whole:
        return None
    match.apply(rows)
    return Statement(kind, match.form.name, header, [row for row in rows if row.key or row.amounts])


def _under_ifrs(kinds: list[Kind], rows: list[Row], header: Header) -> list[Statement]:
    header = replace(header, consolidated=header.consolidated or shows_a_group(rows))
    by_kind = list(zip(kinds, rows, strict=True))
    balance = [row for kind, row in by_kind if kind in (Kind.ASSETS, Kind.LIABILITIES)]
    income = [row for kind, row in by_kind if kind is Kind.INCOME]
    return balance_sheet(balance, header) + income_statement(income, header)


@dataclass
class _Block:
    """The rows under one row of year headings."""

    header: Header
    columns: list[YearColumn]
    rows: list[GridRow]
    title: Kind | None
    kind_column: int | None  # where each row names its statement

    @cached_property
    def lines(self) -> list[_Line]:
        positions = [column.position for column in self.columns]
        lines = (_line(row, min(positions), self.kind_column) for row in self.rows)
        return [line for line in lines if line.label or any(is_number(line.source.at(at)) for at in positions)]

    @cached_property
    def kinds(self) -> list[Kind]:
        if self.title is Kind.INCOME and not any(line.marking for line in self.lines):
            return [line.kind or Kind.INCOME for line in self.lines]
        guessed = kinds_of([line.label for line in self.lines], [False] * len(self.lines))
        return [line.kind or kind for line, kind in zip(self.lines, guessed, strict=True)]

    def header_for(self, column: YearColumn, options: ReadOptions) -> Header:
        start, end = (column.period.start, column.period.end) if column.period else (None, None)
        unit, currency = self.header.unit or options.unit, self.header.currency or options.currency or "CZK"
        return replace(
            self.header, period_start=start, period_end=end, unit=unit, currency=currency, heading=column.heading
        )

    def statements(self, column: YearColumn, options: ReadOptions, mark: str | None) -> list[Statement]:
        header, rows = self.header_for(column, options), _rows(self.lines, column, mark)
        runs = [
            (kind, [row for _, row in run])
            for kind, run in groupby(zip(self.kinds, rows, strict=True), lambda pair: pair[0])
        ]
        on_forms = [_on_a_form(kind, run, header) for kind, run in runs if any(row.amounts for row in run)]
        if any(on_forms):
            return [statement for statement in on_forms if statement]
        items = [item_named(row.label) for row in rows if row.amounts]
        if sum(map(bool, items)) < 0.8 * len(items) and sum(is_known(row.label) for row in rows) >= 3:
            return _under_ifrs(self.kinds, rows, header)
        return _of_items(rows, header)


def _of_items(rows: list[Row], header: Header) -> list[Statement]:
    statements: dict[tuple[str, Header], Statement] = {}
    seen = set()
    for row in (row for row in rows if row.amounts):
        row.item = item_named(row.label) or ""
        if row.item and row.item in seen:
            raise RefusedError(
                Outcome.UNREADABLE, f"{row.label!r} stands twice in the table. Keep one, or add the markings."
            )
        seen.add(row.item)
        kind = ITEMS[row.item].statement if row.item else ""
        scaled = replace(header, unit=1) if row.item in UNSCALED_ITEMS else header
        statements.setdefault((kind, scaled), Statement(Kind(kind), "", scaled, [])).rows.append(row)
    return list(statements.values()) if any(seen) else []


def _blocks(grid: Grid, options: ReadOptions) -> list[_Block]:
    blocks: list[_Block] = []
    titles = [grid.name]
    for row, below in pairwise([*grid.rows, GridRow(0, ())]):
        text = " ".join(filter(None, row.cells))
        is_title = len(list(filter(None, row.cells))) == 1 and title_in(text)
        if not row.at(0).startswith("#") and columns_headed_by(row, below, Header(), options):
            # The titles are read only now: in a file with no heading they grow with every row.
            columns = columns_headed_by(row, below, read_header(titles), options)
            above = blocks[-1].header if blocks else Header()
            header = read_header([*titles, *filter(None, row.cells)]).filled_from(above)
            title = next((kind for each in (*row.cells, *reversed(titles)) if (kind := title_in(each))), None)
            kind_column = next((at for at, cell in enumerate(row.cells) if fold(cell) in ("statement", "vykaz")), None)
            blocks.append(_Block(header, columns, [], title, kind_column))
            titles = []
        elif not blocks or titles or is_title:
            titles.append(text)
        elif not any(SIDE_COLUMN.fullmatch(fold(cell)) for cell in row.cells):
            blocks[-1].rows.append(row)
    return blocks


def read_year_columns(grid: Grid, options: ReadOptions, warnings: list[str] | None = None) -> list[Statement]:
    STATEMENT_ROWS.check(len(grid.rows), f"Sheet {grid.name}" if grid.name else "The table")
    blocks = _blocks(in_the_usual_order(grid), options)
    cells = (row.at(column.position) for block in blocks for row in block.rows for column in block.columns)
    mark = options.decimal or decimal_mark(cells)
    statements = []
    for block in blocks:
        statements += [statement for column in block.columns for statement in block.statements(column, options, mark)]
    return statements
