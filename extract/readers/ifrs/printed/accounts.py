"""A table to the rows and the header of one set of accounts: the group's, or the firm's own."""

import re
from dataclasses import dataclass, replace
from datetime import date, timedelta

from extract.readers.ifrs.printed.columns import AmountColumn, main_currency, one_of
from extract.readers.ifrs.printed.days import Day, days_in, on_day
from extract.readers.ifrs.printed.lines import amount_in
from extract.readers.ifrs.printed.money import money_in
from extract.readers.ifrs.printed.tables import Table
from extract.readers.ifrs.printed.titles import Scope, mentions_a_title
from extract.readers.ifrs.vocabulary import plain
from extract.readers.layout.header import read_header
from extract.readers.layout.markings import split_marking
from models.period import Period
from models.statement import Column, Header, Row

Roles = dict[Column, list[AmountColumn]]

_CURRENT = re.compile(r"bezn|sledovan|current|this year|netto|berichtsjahr")
_PRIOR = re.compile(r"minul|predch|prior|previous|last year|vorjahr")
_A_WHOLE_YEAR = re.compile(r"\byears? (?:end|to)|5[23][ -]weeks?|(?:12|twelve) months|\bza rok\b|geschaftsjahr")
_SECTION_NUMBER = re.compile(r"(?<![\d.])1?\d(?:\.\d\d?)+\.? (?=[A-ZÚ][^\W\d]{3})")  # "4.2.1 Income" is no day
_WEEKS_OFF_A_YEAR = timedelta(days=8)  # a year of 52 or 53 weeks counts as twelve months
_LONGEST_PHRASE = 130  # letters, of one that states the unit
_LONGEST_HEAD = 14  # lines
LAST_MONTH_OF_A_LATE_YEAR = 3  # a retailer's "2022" may end in early 2023


@dataclass
class Accounts:
    scope: Scope
    header: Header
    year: int | None
    roles: Roles


def _roles(columns: list[AmountColumn]) -> Roles:
    years = sorted({column.year for column in columns if column.year}, reverse=True)
    if years:
        by_year = [one_of([column for column in columns if column.year == year]) for year in years[:2]]
        if len(years) == 1 and len(columns) == 2 and len(days := {tuple(days_in(each.text)) for each in columns}) == 2:
            by_year = [[each] for each in sorted(columns, key=lambda each: days_in(each.text), reverse=True)]
            by_year = by_year if all(days) else []
        roles = dict(zip((Column.CURRENT, Column.PRIOR), by_year, strict=False))
        if len(years) > 1 and years[0] - years[1] > 2:
            del roles[Column.PRIOR]
    else:
        prior = [column for column in columns if _PRIOR.search(plain(column.text))]
        current = [each for each in columns if _CURRENT.search(plain(each.text)) and each not in prior]
        roles = {Column.CURRENT: columns if len(columns) == 1 else current[-1:], Column.PRIOR: prior[-1:]}
    return {role: its for role, its in roles.items() if its} if roles.get(Column.CURRENT) else {}


def _head(table: Table) -> list[str]:
    """From just above the title, as a running head or the table before may name other days and units."""
    texts = [_SECTION_NUMBER.sub("", line.whole.text) for line in table.head]
    titled = [at for at, text in enumerate(texts) if mentions_a_title(" ".join(texts[at : at + 2]))]
    return texts[max(0, titled[0] - 4) if titled else 0 :][-_LONGEST_HEAD * 2 :]


def _days_of(lines: list[str]) -> list[Day]:
    return [day for at in range(len(lines)) for day in days_in(" ".join(lines[at : at + 2]))]


def _last_day(columns: list[AmountColumn], head: list[str], is_current: bool) -> date | None:
    year = columns[0].year
    if not year:
        return None
    in_heading = [on_day(year, month, day) for column in columns for _, month, day in days_in(column.text)]
    if days := [day for day in in_heading if day and (day.day != 1 or len(in_heading) == 1)]:
        return max(days) if len(set(in_heading)) == 1 else days[-1]
    title = next((at for at, text in enumerate(head) if mentions_a_title(text)), 0)
    # A running head may have the day on which the report was published.
    above = _days_of(head[title:]) or [day for day in _days_of(head) if day[0] != year + 1]
    dated = [on_day(year, month, day) for its_year, month, day in above if its_year == year]
    late = [on_day(year + 1, *day[1:]) for day in above if day[0] == year + 1 and day[1] <= LAST_MONTH_OF_A_LATE_YEAR]
    undated = [on_day(year, month, day) for its_year, month, day in above if not its_year and day != 1]
    starts_it = len(set(dated)) == 1 and late and dated[0] and dated[0].day == 1
    return max(filter(None, (late if starts_it else dated) or (late if is_current else []) or undated), default=None)


def _with_period(header: Header, roles: Roles, head: list[str]) -> Header:
    current = roles[Column.CURRENT]
    end = _last_day(current, head, is_current=True)
    if not end:
        # "Za rok 2021" names no day, and the balance sheet's may be in another month.
        is_said = header.period_end and any(map(days_in, head)) and current[0].year in (None, header.period_end.year)
        return header if is_said or not current[0].year else replace(header, period_start=None, period_end=None)
    prior = _last_day(roles[Column.PRIOR], head, is_current=False) if Column.PRIOR in roles else None
    year = Period.ending(end)
    if prior and abs(prior - year.previous.end) <= _WEEKS_OFF_A_YEAR:
        prior = year.previous.end
    start = header.period_start if header.period_end == end else None
    is_a_year = (
        _A_WHOLE_YEAR.search(plain(" ".join(head))) and not header.interim and prior in (None, year.previous.end)
    )
    if (start and abs(start - year.start) <= _WEEKS_OFF_A_YEAR) or (is_a_year and not start):
        start = year.start
    opening = header.opening and header.period_end == end and not prior
    return replace(
        header, period_start=start, period_end=end, prior_end=prior if prior and prior < end else None, opening=opening
    )


def _with_money(header: Header, table: Table, columns: list[AmountColumn]) -> Header:
    headings = [text for column in columns for text in (word.text for word in column.heading)]
    if currency := columns[0].currency:
        return replace(header, unit=money_in([columns[0].text, *headings])[0], currency=currency)
    phrases = [text.text for line in reversed(table.head[-_LONGEST_HEAD:]) for text in line.texts]
    unit, currency = money_in([phrase for phrase in phrases if len(phrase) < _LONGEST_PHRASE])
    # What stands right over the amounts goes before a sentence, though that may tell whose dollars they are.
    own_unit, own_currency = money_in(headings)
    if own_unit and own_unit > 1:
        unit, currency = own_unit, (currency or own_currency) if own_currency in (None, "USD") else own_currency
    return replace(header, unit=unit, currency=currency)


def accounts_in(table: Table, columns: list[AmountColumn]) -> list[Accounts]:
    """Two, where the group's columns stand beside the firm's own."""
    head = _head(table)
    said = read_header(head, table.page.scanned)
    found = []
    scopes = {column.scope for column in columns}
    for scope in sorted(scopes - {Scope.UNSAID} or scopes, reverse=True):
        its_columns = main_currency([column for column in columns if column.scope is scope])
        if roles := _roles(its_columns):
            header = _with_money(_with_period(said, roles, head), table, its_columns)
            found.append(Accounts(scope, header, roles[Column.CURRENT][0].year, roles))
    return found


def _decimal_mark(table: Table, unit: int | None) -> str:
    """The mark after which even three digits are decimals."""
    texts = " | ".join(cell.text for row in table.rows for cell in row.cells)
    if plain_case := re.search(r"(?:(?<![\d.,])0|\d \d{3})([.,])\d{3}\b", texts):
        is_also_thousands = re.search(rf"\d[{plain_case[1]}]\d{{3}}[.,]\d", texts)
        return "" if is_also_thousands or (unit or 1) < 10**6 else plain_case[1]
    is_english = any(re.search(r"(?i)\b(?:total|and|of)\b", row.label) for row in table.rows)
    return ("." if is_english else ",") if unit == 10**9 else ""


def rows_of(table: Table, roles: Roles, unit: int | None) -> list[Row]:
    """A subtotal in the outer column, on the line of its last part, is a row of its own."""
    page, mark = table.page, _decimal_mark(table, unit)
    rows = []
    for at, printed in enumerate(table.rows):
        cells = {role: [each.cells[at] for each in columns if at in each.cells] for role, columns in roles.items()}
        for place in range(max(1, *map(len, cells.values()))):
            marking, label = split_marking(printed.label) if not place else ("", "")
            row = Row(label, marking, page=page.number, scanned=page.scanned, frame=page.frame)
            for role, its_cells in cells.items():
                if its_cells[place:] and (amount := amount_in(its_cells[place].text, mark)) is not None:
                    row.amounts[role], row.boxes[role] = amount, its_cells[place].box
                    row.confidence |= {role: its_cells[place].confidence} if page.scanned else {}
            for role in roles.keys() - row.boxes.keys():
                row.boxes[role] = (roles[role][0].left, printed.line.top, roles[role][0].right, printed.line.bottom)
            if row.label or row.amounts:
                rows.append(row)
    return rows
