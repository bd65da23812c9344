"""The period that a table gives by its year, its first and last day, and its length. What is said must agree."""

import re
from datetime import date, timedelta
from functools import lru_cache

from extract.readers.tables.values import has_its_month_first, parse_day, parse_year
from models.errors import InvalidValueError
from models.period import Period, month_end

# Without accents, spaces and signs.
PERIOD_HEADINGS = {
    "months": (
        "months", "periodmonths", "numberofmonths", "periodlength", "mesice", "mesicu", "pocetmesicu", "delkaobdobi",
    ),
    "period_start": (
        "periodstart", "startdate", "start", "datefrom", "periodfrom", "from", "zacatekobdobi", "pocatekobdobi",
        "obdobiod", "datumod", "zacatek", "pocatek", "od",
    ),
    "period_end": (
        "periodend", "enddate", "end", "dateto", "periodto", "to", "konecobdobi", "obdobido", "datumdo", "rozvahovyden",
        "kedni", "konec", "do",
    ),
}  # fmt: skip
_MOST_MONTHS = 24  # a change of the financial year may stretch a period, but not past two years


def describe(period: Period) -> str:
    return f"{period.start} to {period.end}"


def is_opening_day(day: date, has_flows: bool) -> bool:
    """For a day with no start beside it. A firm's last period may end on a month's first day, but has its flows."""
    return day.day == 1 and (day.month == 1 or not has_flows)


def _months(cell: str) -> int:
    match = re.fullmatch(r"([0-9]{1,2})(?:[.,]0+)?(?: ?(?:m|months?|měs\w*\.?))?", cell)
    if not match or not 1 <= int(match[1]) <= _MOST_MONTHS:
        raise InvalidValueError(f"{cell!r} is not a number of months from 1 to {_MOST_MONTHS}")
    return int(match[1])


def _day(cell: str, which: str, month_first: bool = False) -> date:
    if not (day := parse_day(cell, month_first)):
        raise InvalidValueError(f"{cell!r} is not the period's {which} day: write it as 31.12.2020 or 2020-12-31")
    return day


def _shifted(day: date, months: int) -> date:
    year, month = divmod(12 * day.year + day.month - 1 + months, 12)
    last = month_end(year, month + 1)
    return last.replace(day=min(day.day, last.day))


def _end(year: str, months: int | None, start: date | None, end: str, year_end: int | None) -> date:
    if end and (year or parse_day(end)):
        return _day(end, "last")
    if start and months and not end:
        return _shifted(start, months) - timedelta(days=1)
    if not (period := parse_year(year or end, year_end)):
        raise InvalidValueError(f"{year or end!r} does not say in which month the year ends: give --year-end")
    return period.end


def _check_year(year: str, period: Period) -> None:
    """A financial year may go by the calendar year in which it starts, or by that in which it ends."""
    if day := parse_day(year):
        agrees = day == period.end
    elif calendar_year := parse_year(year, None):
        agrees = period.start.year <= calendar_year.year <= period.end.year
    else:
        split_year = parse_year(year, period.end.month)
        agrees = split_year is not None and period.year in (split_year.end.year - 1, split_year.end.year)
    if not agrees:
        raise InvalidValueError(f"the year {year} does not agree with the period {describe(period)}")


@lru_cache(maxsize=1024)
def parse_period(year: str, months: str, start: str, end: str, year_end: int | None) -> Period:
    """From cells, of which any may be empty. What is left open makes it twelve months, ending with the year."""
    length = _months(months) if months else None
    first = _day(start, "first", has_its_month_first(end or year)) if start else None
    last = _end(year, length, first, end, year_end)
    if first and first >= last:
        raise InvalidValueError(f"the period starts on {first}, which is not before its end on {last}")
    if length and not first:
        first = _shifted(last + timedelta(days=1), -length)
    period = Period.ending(last, first)
    if length and length != period.months:
        raise InvalidValueError(f"the period {describe(period)} has {period.months} months, not {length}")
    if period.months > _MOST_MONTHS:
        raise InvalidValueError(f"the period {describe(period)} is longer than {_MOST_MONTHS} months")
    if year:
        _check_year(year, period)
    return period
