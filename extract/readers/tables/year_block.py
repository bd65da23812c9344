"""The rows under one row of year headings, and what is said of each column's period and money."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from extract.readers.layout.header import find_unit
from extract.readers.layout.sections import kinds_of
from extract.readers.tables.column_order import heads_markings_or_row_numbers
from extract.readers.tables.currencies import DEFAULT_CURRENCY, currency_in_titles, one_currency, parse_currency
from extract.readers.tables.grid import GridRow
from extract.readers.tables.long_columns import field_named
from extract.readers.tables.periods import is_opening_day, parse_period
from extract.readers.tables.unused import (
    column_name,
)
from extract.readers.tables.values import (
    Money,
    currency_beside,
    money_named,
)
from extract.readers.tables.year_headings import (
    YearColumn,
    is_number,
)
from extract.readers.tables.year_lines import Line, line_of, names_the_line
from models.errors import InvalidValueError
from models.period import Period
from models.statement import Header, Kind, Outcome, ReadOptions, RefusedError


@dataclass
class Block:
    """The rows under one row of year headings."""

    sheet: str  # as a message names it
    header: Header
    columns: list[YearColumn]
    rows: list[GridRow]
    title: Kind | None
    kind_column: int | None  # where each row names its statement
    headings: list[GridRow]  # the row of years, and any row of subheadings
    is_of_a_part: bool  # its titles speak of a part of a year
    period_rows: dict[str, GridRow] = field(default_factory=dict)  # such as the number of months under each year
    units: GridRow = field(default_factory=lambda: GridRow(0, ()))
    titles: list[str] = field(default_factory=list)

    def _refusal(self, row: GridRow, column: YearColumn, error: InvalidValueError) -> RefusedError:
        return RefusedError(Outcome.UNREADABLE, f"Line {row.number}{self.sheet}, under {column.heading}: {error}.")

    @cached_property
    def currency_column(self) -> int | None:
        return next((at for at, cell in enumerate(self.headings[0].cells) if field_named(cell) == "currency"), None)

    @cached_property
    def lines(self) -> list[Line]:
        positions = [at for column in self.columns for at in column.positions.values()]
        lines = (line_of(row, min(positions), self.kind_column, self.currency_column) for row in self.rows)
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
            raise self._refusal(self.period_rows[next(iter(cells))], column, error) from error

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

    def _money_under(self, column: YearColumn) -> Money:
        """A unit that stands alone in its row is every column's."""
        named = [money for cell in self.units.cells if (money := money_named(cell))]
        return money_named(self.units.at(column.position)) or (named[0] if len(named) == 1 else (None, None))

    def _unit(self, column: YearColumn) -> int | None:
        """Under "v tisících", a row that says only "Kč" for every column names the currency."""
        under = [self._money_under(each)[0] for each in self.columns]
        is_only_a_currency = self.header.unit and set(under) == {1}
        own = None if is_only_a_currency else self._money_under(column)[0]
        return find_unit([column.heading])[0] or own or self.header.unit

    def _currency(self, column: YearColumn) -> str | None:
        """What the column's heading and its amounts say, which must agree."""
        currency = currency_in_titles([column.heading, column.heading.rpartition(" ")[2]])
        currency = currency or self._money_under(column)[1]
        for row in (line.source for line in self.lines if line.source.at(column.position)):
            try:
                in_its_column = parse_currency(cell) if (cell := row.at(self.currency_column)) else None
                currency = one_currency([currency, in_its_column, currency_beside(row.at(column.position))])
            except InvalidValueError as error:
                raise self._refusal(row, column, error) from error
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
            unit=self._unit(column) or options.unit,
            currency=self._currency(column) or self._shared_currency or options.currency or DEFAULT_CURRENCY,
            heading=column.heading,
        )

    def unused(self, file_columns: list[int]) -> list[str]:
        """Markings and row numbers are no figures, so they are not missed."""
        used = {
            self.kind_column,
            self.currency_column,
            *(at for each in self.columns for at in each.positions.values()),
        }
        first_year, names = min(column.position for column in self.columns), []
        for at in sorted(set(range(len(file_columns))) - used, key=file_columns.__getitem__):
            heading = " ".join(filter(None, (row.at(at) for row in self.headings)))
            filled = [line for line in self.lines if line.source.at(at)]
            if not filled or heads_markings_or_row_numbers(self.headings[0].at(at)):
                continue
            if at > first_year or not any(names_the_line(line.source.at(at), line) for line in filled):
                names.append(column_name(file_columns[at], heading))
        return names
