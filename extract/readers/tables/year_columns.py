"""A statement kept in a sheet, with a column for each year."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby, pairwise

from extract.files.limits import STATEMENT_ROWS
from extract.readers.ifrs.statements import balance_sheet, income_statement, shows_a_group
from extract.readers.ifrs.vocabulary import is_known
from extract.readers.layout.header import find_unit, read_header
from extract.readers.layout.markings import split_marking
from extract.readers.layout.part_years import speaks_of_a_part
from extract.readers.layout.sections import kinds_of, title_in
from extract.readers.statutory.matching import best_match
from extract.readers.tables.column_order import heads_markings_or_row_numbers, in_the_usual_order, is_label
from extract.readers.tables.currencies import DEFAULT_CURRENCY, currency_in_titles, one_currency, parse_currency
from extract.readers.tables.grid import Grid, GridRow
from extract.readers.tables.long_columns import field_named, item_named
from extract.readers.tables.periods import PERIOD_HEADINGS, describe, is_opening_day, parse_period
from extract.readers.tables.unused import column_name, on_sheet, unused_columns, unused_sheet
from extract.readers.tables.values import currency_beside, decimal_mark, parse_value
from extract.readers.tables.year_headings import (
    SIDE_COLUMN,
    YearColumn,
    columns_headed_by,
    is_number,
    with_their_starts,
)
from models.errors import InvalidValueError
from models.items import ITEMS, UNSCALED_ITEMS
from models.period import Period
from models.statement import Column, Header, Kind, Outcome, ReadOptions, RefusedError, Row, Statement
from models.text import fold

_KINDS = {kind.value: kind for kind in Kind if kind.value} | {"aktiva": Kind.ASSETS, "pasiva": Kind.LIABILITIES}

# What a sheet is taken for, by its rows with amounts. The values were tuned.
_MATCHED_SHARE = 0.7  # a statutory form: this many are its lines,
_MARKED_SHARE = 0.5  # and this many have their markings,
_FEWEST_UNMARKED_LINES = 12  # or else all are its lines, and there are this many
_STANDARD_ITEM_SHARE = 0.8  # a list of standard items
_FEWEST_IFRS_LABELS = 3


@dataclass
class _Line:
    source: GridRow
    marking: str
    label: str
    kind: Kind | None


def _refusal(row: GridRow, column: YearColumn, error: InvalidValueError) -> RefusedError:
    return RefusedError(Outcome.UNREADABLE, f"Line {row.number}, under {column.heading}: {error}.")


def _line(row: GridRow, first_year: int, kind_column: int | None, currency_column: int | None) -> _Line:
    texts = [
        cell for at, cell in enumerate(row.cells[:first_year]) if cell and at not in (kind_column, currency_column)
    ]
    kind = _KINDS.get(fold(row.at(kind_column)))
    worded = [text for text in texts if split_marking(text)[1] and any(map(str.isalpha, text))]
    known = list(filter(is_label, worded)) if len(worded) > 1 else []  # a remark beside a label may be longer
    label = max(known or worded, key=len, default="")
    marking_cells = texts[: texts.index(label)] if label else [text for text in texts if not text.isdecimal()]
    if marking_cells:
        return _Line(row, " ".join(marking_cells), label, kind)
    marking, label = split_marking(label)
    return _Line(row, marking, label, kind)


def _names_the_line(cell: str, line: _Line) -> bool:
    """Whether the cell holds its label or its marking."""
    holds_label = bool(line.label) and cell.endswith(line.label)
    if holds_label:
        return True
    _, after_marking = split_marking(cell)
    return cell in line.marking and not cell.isdecimal() and not after_marking


def _rows(lines: list[_Line], column: YearColumn, mark: str | None) -> list[Row]:
    rows = []
    for line in lines:
        try:
            amount = parse_value(line.source.at(column.position), mark)
        except InvalidValueError as error:
            raise _refusal(line.source, column, error) from error
        rows.append(Row(line.label, line.marking, amounts={} if amount is None else {Column.CURRENT: amount}))
    return rows


def _on_a_form(kind: Kind, rows: list[Row], header: Header) -> Statement | None:
    match = best_match(rows, kind, header.period.start.year if header.period else None)
    filled = match.keys_with_amounts(rows)
    matched = [key for key in filled if key]
    # Without markings a few of the form's labels make a selection of items, whose sums would fail for no fault.
    is_marked = match.marked >= _MARKED_SHARE * len(filled)
    is_whole = is_marked or (len(filled) >= _FEWEST_UNMARKED_LINES and all(filled))
    if len(matched) < _MATCHED_SHARE * len(filled) or not is_whole:
        return None
    match.apply(rows)
    return Statement(kind, match.form.name, header, [row for row in rows if row.key or row.amounts])


def _on_forms(kinds: list[Kind], rows: list[Row], header: Header) -> list[Statement]:
    """Each run of rows of one kind that is a statutory statement."""
    statements = []
    for kind, pairs in groupby(zip(kinds, rows, strict=True), key=lambda pair: pair[0]):
        run = [row for _, row in pairs]
        if any(row.amounts for row in run) and (statement := _on_a_form(kind, run, header)):
            statements.append(statement)
    return statements


def _looks_like_ifrs(rows: list[Row]) -> bool:
    filled = [row for row in rows if row.amounts]
    standard_items = [row for row in filled if item_named(row.label)]
    if len(standard_items) >= _STANDARD_ITEM_SHARE * len(filled):
        return False
    return sum(1 for row in rows if is_known(row.label)) >= _FEWEST_IFRS_LABELS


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
    headings: list[GridRow]  # the row of years, and any row of subheadings
    is_of_a_part: bool  # its titles speak of a part of a year
    period_rows: dict[str, GridRow] = field(default_factory=dict)  # such as the number of months under each year

    @cached_property
    def currency_column(self) -> int | None:
        return next((at for at, cell in enumerate(self.headings[0].cells) if field_named(cell) == "currency"), None)

    @cached_property
    def lines(self) -> list[_Line]:
        positions = [column.position for column in self.columns]
        lines = (_line(row, min(positions), self.kind_column, self.currency_column) for row in self.rows)
        return [line for line in lines if line.label or any(is_number(line.source.at(at)) for at in positions)]

    @cached_property
    def kinds(self) -> list[Kind]:
        if self.title is Kind.INCOME and not any(line.marking for line in self.lines):
            return [line.kind or Kind.INCOME for line in self.lines]
        guessed = kinds_of([line.label for line in self.lines], [False] * len(self.lines))
        return [line.kind or kind for line, kind in zip(self.lines, guessed, strict=True)]

    def _period(self, column: YearColumn, options: ReadOptions) -> Period | None:
        cells = {name: row.at(column.position) for name, row in self.period_rows.items() if row.at(column.position)}
        if not cells or not column.period:
            return column.period
        months, start, end = (cells.get(name, "") for name in ("months", "period_start", "period_end"))
        year = column.heading if column.heading.isdecimal() else str(column.period.end)
        try:
            return parse_period(year, months, start, end, options.year_end or column.period.end.month)
        except InvalidValueError as error:
            raise _refusal(self.period_rows[next(iter(cells))], column, error) from error

    def _has_its_length(self, column: YearColumn) -> bool:
        rows = (row for name, row in self.period_rows.items() if name != "period_end")
        return column.length_is_stated or any(row.at(column.position) for row in rows)

    def is_of_unknown_months(self, column: YearColumn) -> bool:
        """Under an interim title, "2020" may be that year or the same months of it. Only 31 December closes a year."""
        if not self.is_of_a_part or self._has_its_length(column):
            return False
        end = column.period.end if column.period and column.is_headed_by_a_day else None
        return not end or (end.month, end.day) != (12, 31)

    def _is_opening(self, column: YearColumn, period: Period | None) -> bool:
        if not period or self._has_its_length(column):
            return False
        filled = (kind for kind, line in zip(self.kinds, self.lines, strict=True) if line.source.at(column.position))
        return is_opening_day(period.end, has_flows=Kind.INCOME in filled)

    def _currency(self, column: YearColumn) -> str | None:
        """What the column's heading and its amounts say, which must agree."""
        currency = currency_in_titles([column.heading, column.heading.rpartition(" ")[2]])
        for row in (line.source for line in self.lines if line.source.at(column.position)):
            try:
                in_its_column = parse_currency(cell) if (cell := row.at(self.currency_column)) else None
                currency = one_currency([currency, in_its_column, currency_beside(row.at(column.position))])
            except InvalidValueError as error:
                raise _refusal(row, column, error) from error
        return currency

    @cached_property
    def _shared_currency(self) -> str | None:
        """For the columns that name none: that of the titles, or else the only one that the others name."""
        named = set(filter(None, map(self._currency, self.columns)))
        return self.header.currency or (named.pop() if len(named) == 1 else None)

    def header_for(self, column: YearColumn, options: ReadOptions) -> Header:
        period = self._period(column, options)
        is_opening = self._is_opening(column, period)
        return replace(
            self.header,
            opening=self.header.opening or is_opening,
            period_start=period.start if period and not is_opening else None,
            period_end=period.end if period else None,
            unit=find_unit([column.heading])[0] or self.header.unit or options.unit,
            currency=self._currency(column) or self._shared_currency or options.currency or DEFAULT_CURRENCY,
            heading=column.heading,
        )

    def unused(self, file_columns: list[int]) -> list[str]:
        """Markings and row numbers are no figures, so they are not missed."""
        used = {self.kind_column, self.currency_column, *(column.position for column in self.columns)}
        first_year, names = min(column.position for column in self.columns), []
        for at in sorted(set(range(len(file_columns))) - used, key=file_columns.__getitem__):
            heading = " ".join(filter(None, (row.at(at) for row in self.headings)))
            filled = [line for line in self.lines if line.source.at(at)]
            if not filled or heads_markings_or_row_numbers(self.headings[0].at(at)):
                continue
            if at > first_year or not any(_names_the_line(line.source.at(at), line) for line in filled):
                names.append(column_name(file_columns[at], heading))
        return names

    def statements(self, column: YearColumn, options: ReadOptions, mark: str | None) -> list[Statement]:
        rows, header = _rows(self.lines, column, mark), self.header_for(column, options)
        if on_forms := _on_forms(self.kinds, rows, header):
            return on_forms
        if _looks_like_ifrs(rows):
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


def _period_row(row: GridRow, block: _Block) -> str | None:
    """What the row says of each column's period. After any amounts, a row of last days heads a new block instead."""
    name = field_named(next(filter(None, row.cells), ""))
    if name == "period_end" and block.rows:
        return None
    return name if name in PERIOD_HEADINGS else None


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


def _is_of_a_part(stated: Header, titles: list[str]) -> bool:
    """A short period that ends with the calendar year is a firm's first, or a change of its year."""
    period = stated.period
    is_cut_short = period is not None and period.months < 12 and period.end.month != 12
    return stated.interim or is_cut_short or any(map(speaks_of_a_part, titles))


def _unknown_months(grid: Grid, headings: list[str]) -> str:
    return (
        f"Not used{on_sheet(grid)}: {', '.join(dict.fromkeys(headings))}. The title speaks of a part of a year, and "
        "nothing says which months these columns cover. Add the rows period_start and period_end."
    )


def _blocks(grid: Grid, options: ReadOptions) -> list[_Block]:
    blocks: list[_Block] = []
    titles = [grid.name]
    title_cells = [grid.name]
    sheet_titles: list[str] = []  # those above the first block, which speak for the later ones too
    for row, below in pairwise([*grid.rows, GridRow(0, ())]):
        filled = [cell for cell in row.cells if cell]
        text = " ".join(filled)
        is_title = len(filled) == 1 and title_in(text)
        if blocks and not titles and (name := _period_row(row, blocks[-1])):
            blocks[-1].period_rows[name] = row
        elif not row.at(0).startswith("#") and columns_headed_by(row, below, Header(), options):
            # The titles are read only now: in a file with no heading they grow with every row.
            stated = read_header(titles)
            columns = with_their_starts(
                columns_headed_by(row, below, stated, options), [*titles, *sheet_titles], options
            )
            sheet_titles = sheet_titles or titles
            above = blocks[-1].header if blocks else Header()
            header = read_header([*titles, *filled]).filled_from(above)
            over_the_labels = row.cells[: min((column.position for column in columns), default=0)]
            currency = currency_in_titles([*title_cells, *over_the_labels]) or above.currency
            header = replace(header, currency=currency)
            title = next((kind for each in (*row.cells, *reversed(titles)) if (kind := title_in(each))), None)
            kind_column = next((at for at, cell in enumerate(row.cells) if fold(cell) in ("statement", "vykaz")), None)
            is_of_a_part = _is_of_a_part(stated, titles) or bool(blocks and blocks[-1].is_of_a_part)
            blocks.append(_Block(header, columns, [], title, kind_column, [row], is_of_a_part))
            titles, title_cells = [], []
        elif not blocks or titles or is_title:
            titles.append(text)
            title_cells += row.cells
        elif any(SIDE_COLUMN.fullmatch(fold(cell)) for cell in row.cells):
            blocks[-1].headings.append(row)
        else:
            blocks[-1].rows.append(row)
    return blocks


def read_year_columns(grid: Grid, options: ReadOptions, warnings: list[str]) -> list[Statement]:
    STATEMENT_ROWS.check(len(grid.rows), f"Sheet {grid.name}" if grid.name else "The table")
    ordered, file_columns = in_the_usual_order(grid)
    blocks = _blocks(ordered, options)
    cells = (row.at(column.position) for block in blocks for row in block.rows for column in block.columns)
    mark = options.decimal or decimal_mark(cells)
    statements: list[Statement] = []
    of_unknown_months = []
    for block in blocks:
        for column in block.columns:
            if block.is_of_unknown_months(column):
                of_unknown_months.append(column.heading)
            else:
                statements += block.statements(column, options, mark)
    if of_unknown_months:
        warnings.append(_unknown_months(grid, of_unknown_months))
        if not statements:
            return []
    _check_one_period_a_year(statements, grid)
    unused = [name for block in blocks for name in block.unused(file_columns)]
    warnings += unused_columns(grid, unused) if statements else unused_sheet(grid)
    return statements
