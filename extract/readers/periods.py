"""What a document's statements together show of their periods: which only open one, and when the others began."""

from dataclasses import replace
from datetime import date, timedelta

from models.period import Period
from models.statement import Column, Header, Kind, Statement


def _of_the_same_day(statement: Statement, statements: list[Statement]) -> list[Statement]:
    header = statement.header
    return [each for each in statements if (each.header.ico, each.header.period_end) == (header.ico, header.period_end)]


def _opens_a_period(statement: Statement, statements: list[Statement]) -> bool:
    """A period seldom ends on a month's first day: a year of 52 weeks may, or a firm's last. Those have their flows."""
    header = statement.header
    if not header.period_end or header.period_end.day != 1:
        return False
    flows = [each for each in _of_the_same_day(statement, statements) if each.kind is Kind.INCOME]
    has_flows = any(row.amounts.get(Column.CURRENT) for each in flows for row in each.rows)
    starts_earlier = header.period_start and header.period_start < header.period_end
    if header.period_end.month == 1 and not header.ifrs:
        return not (has_flows and starts_earlier)  # the usual day of an opening balance sheet, so it takes both
    return not has_flows and not starts_earlier


def with_openings_marked(statements: list[Statement]) -> list[Statement]:
    done = []
    for statement in statements:
        if statement.header.opening or _opens_a_period(statement, statements):
            statement = replace(statement, header=replace(statement.header, opening=True, period_start=None))
        done.append(statement)
    return done


def _start_by_heading(statement: Statement) -> date | None:
    """The day after the prior column's. The same day a year before tells nothing where it may head a part of a year."""
    header = statement.header
    if not (header.prior_end and header.period_end):
        return None
    period = Period.ending(header.period_end, header.prior_end + timedelta(days=1))
    if header.interim:
        return period.start if period.months < 12 else None
    return period.start if statement.is_balance or period.months != 12 else None


def with_starts(statements: list[Statement]) -> list[Statement]:
    """Where no start is printed, the prior column's heading may give it, unless the statements' headings differ."""
    done = []
    for statement in statements:
        header = statement.header
        starts = set(filter(None, map(_start_by_heading, _of_the_same_day(statement, statements))))
        if not header.period_start and not header.opening and len(starts) == 1:
            header = replace(header, period_start=starts.pop())
        if _is_interim(header):
            header = replace(header, interim=True)
        done.append(replace(statement, header=header))
    return done


def _is_interim(header: Header) -> bool:
    """Whatever its title, a part of a year that is compared with the same part of the year before."""
    if not (header.period and header.period_end and header.period_start):
        return False
    return header.period.months < 12 and header.prior_end == Period.ending(header.period_end).previous.end
