"""A statement kept in a sheet, with a column for each year."""

import re
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise

from extract.free.ifrs import balance_sheet, income_statement, shows_a_group
from extract.free.vocabulary import is_known
from extract.layout.header import read_header
from extract.layout.labels import best_similarity
from extract.layout.markings import split_marking
from extract.layout.matching import best_match
from extract.layout.sections import kinds_of, title_in
from extract.limits import STATEMENT_ROWS
from extract.tables.grid import Grid, GridRow
from extract.tables.long_form import item_named
from extract.tables.values import decimal_mark, parse_value, parse_year
from models.errors import InvalidValueError
from models.items import ITEMS, UNSCALED_ITEMS
from models.period import Period
from models.statement import Column, Header, Kind, Outcome, ReadOptions, RefusedError, Row, Statement
from models.text import fold, squeeze

_RELATIVE = {"current": r"current|bezn|sledovan", "prior": r"prior|previous|minul|predch"}
_SIDE_COLUMN = re.compile(r"brutto|korekce|gross|correction")
_KINDS = {kind.value: kind for kind in Kind if kind.value} | {"aktiva": Kind.ASSETS, "pasiva": Kind.LIABILITIES}


@dataclass(frozen=True)
class YearColumn:
    position: int
    heading: str
    period: Period | None  # None where the sheet does not say in which month its years end


@dataclass
class _Line:
    source: GridRow
    marking: str
    label: str
    kind: Kind | None


def _year_column(position: int, cell: str, stated: Header, options: ReadOptions) -> YearColumn | None:
    heading = re.sub(r"(?i)\(.*\)|\*|netto|stav|\brok\b|\bv? ?(tis|mil)\..*", "", cell).strip()
    period = Period.ending(end) if (end := stated.period_end or options.period_end) else None
    if which := next((name for name, word in _RELATIVE.items() if re.match(word, squeeze(heading))), None):
        return YearColumn(position, cell, period and (period if which == "current" else period.previous))
    try:
        year_end = options.year_end or (stated.period_end.month if stated.period_end else None)
        return YearColumn(position, cell, parse_year(heading, year_end))
    except InvalidValueError:
        return None


def _year_columns(row: GridRow, below: GridRow, stated: Header, options: ReadOptions) -> list[YearColumn]:
    """Empty unless the row is a heading: amounts such as 2015 and 2016 stand beside a line's label."""
    if any(
        cell and (best_similarity(cell) > 0.96 or cell in ITEMS) and squeeze(cell) not in ("aktiva", "pasiva")
        for cell in row.cells
    ):
        return []
    found = [_year_column(at, cell, stated, options) for at, cell in enumerate(row.cells) if at and cell]
    columns = [column for column in found if column]
    if any(not column and _is_number(cell) for column, cell in zip(found, filter(None, row.cells[1:]), strict=True)):
        return []

    def net_of(column: YearColumn) -> YearColumn:
        at = column.position
        while _SIDE_COLUMN.search(fold(below.at(at))):
            at += 1
        return replace(column, position=at)

    return [net_of(column) for column in columns]


def _is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"[-−(]?[\d .,]+\)?", cell))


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
    return balance_sheet(balance, header) + income_statement(
        [row for kind, row in by_kind if kind is Kind.INCOME], header
    )


@dataclass
class Block:
    """The rows under one row of year headings."""

    header: Header
    columns: list[YearColumn]
    rows: list[GridRow]
    title: Kind | None
    kind_column: int | None  # where each row names its statement
    lines: list[_Line] = field(default_factory=list)
    kinds: list[Kind] = field(default_factory=list)

    def prepare(self) -> None:
        first = min(column.position for column in self.columns)
        lines = [_line(row, first, self.kind_column) for row in self.rows]
        self.lines = [x for x in lines if x.label or any(_is_number(x.source.at(c.position)) for c in self.columns)]
        guessed = kinds_of([line.label for line in self.lines], [False] * len(self.lines))
        is_income = self.title is Kind.INCOME and not any(line.marking for line in self.lines)
        self.kinds = [
            x.kind or (Kind.INCOME if is_income else kind) for x, kind in zip(self.lines, guessed, strict=True)
        ]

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
        rows = _rows(self.lines, column, mark)
        items = [item_named(row.label) for row in rows if row.amounts]
        if sum(map(bool, items)) >= 0.8 * len(items):
            return _of_items(rows, header)
        return (
            _under_ifrs(self.kinds, rows, header)
            if sum(is_known(row.label) for row in rows) >= 3
            else _of_items(rows, header)
        )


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


def _blocks(grid: Grid, options: ReadOptions) -> list[Block]:
    blocks: list[Block] = []
    titles = [grid.name]
    for row, below in pairwise([*grid.rows, GridRow(0, ())]):
        text = " ".join(filter(None, row.cells))
        is_title = len(list(filter(None, row.cells))) == 1 and title_in(text)
        if not row.at(0).startswith("#") and _year_columns(row, below, Header(), options):
            # The titles are read only now: in a file with no heading they grow with every row.
            columns = _year_columns(row, below, read_header(titles), options)
            header = read_header([*titles, *filter(None, row.cells)]).filled_from(
                blocks[-1].header if blocks else Header()
            )
            title = next((kind for each in (*row.cells, *reversed(titles)) if (kind := title_in(each))), None)
            kind_column = next((at for at, cell in enumerate(row.cells) if fold(cell) in ("statement", "vykaz")), None)
            blocks.append(Block(header, columns, [], title, kind_column))
            titles = []
        elif not blocks or titles or is_title:
            titles.append(text)
        elif not any(_SIDE_COLUMN.fullmatch(fold(cell)) for cell in row.cells):
            blocks[-1].rows.append(row)
    return blocks


def read_year_columns(grid: Grid, options: ReadOptions) -> list[Statement]:
    STATEMENT_ROWS.check(len(grid.rows), f"Sheet {grid.name}" if grid.name else "The table")
    blocks = _blocks(grid, options)
    cells = (row.at(column.position) for block in blocks for row in block.rows for column in block.columns)
    mark = options.decimal or decimal_mark(cells)
    statements = []
    for block in blocks:
        block.prepare()
        statements += [statement for column in block.columns for statement in block.statements(column, options, mark)]
    return statements
