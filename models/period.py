"""Accounting periods and the calendar year that each stands for."""

import calendar
import re
from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property, lru_cache

from models.errors import InvalidValueError

_MONTHS_IN_YEAR = 12
_DAYS_IN_MONTH = 365.25 / _MONTHS_IN_YEAR
_YEAR = r"(?:19|20)\d\d"
_YEAR_OR_RANGE = re.compile(rf"\s*(?P<first>{_YEAR})\s*(?:[-–]\s*(?P<last>{_YEAR}))?\s*")


def month_end(year: int, month: int) -> date:
    return date(year, month, calendar.monthrange(year, month)[1])


@dataclass(frozen=True)
class Period:
    start: date
    end: date

    @classmethod
    @lru_cache(maxsize=1024)
    def ending(cls, end: date, start: date | None = None) -> "Period":
        """The period with this end: twelve months, unless a start is known."""
        if start and start < end:
            return cls(start, end)
        last_end = month_end(end.year - 1, end.month)
        if end != month_end(end.year, end.month):
            last_end = last_end.replace(day=min(end.day, last_end.day))
        return cls(last_end + timedelta(days=1), end)

    @cached_property
    def months(self) -> int:
        days = (self.end - self.start).days + 1
        return max(1, round(days / _DAYS_IN_MONTH))

    @cached_property
    def year(self) -> int:
        """The calendar year that holds most of the months, the later one on a tie."""
        last_month = self.end.year * _MONTHS_IN_YEAR + self.end.month - 1  # counted from January of the year 0
        months_by_year = Counter((last_month - back) // _MONTHS_IN_YEAR for back in range(self.months))
        return max(months_by_year, key=lambda year: (months_by_year[year], year))

    @property
    def previous(self) -> "Period":
        """The period of the prior column. Statements do not print its length, so it is taken as a year."""
        return Period.ending(self.start - timedelta(days=1))


def _years_in(part: str) -> range:
    """Empty if it is no year, or a range that runs backwards."""
    match = _YEAR_OR_RANGE.fullmatch(part)
    if not match:
        return range(0)
    first, last = int(match["first"]), int(match["last"] or match["first"])
    return range(first, last + 1)


def parse_years(typed: str) -> frozenset[int]:
    """Years from `2021`, `2017-2021` or `2017,2019-2021`."""
    ranges = [_years_in(part) for part in typed.split(",")]
    if not all(ranges):
        raise InvalidValueError(f"{typed!r} is not a range of years: write 2021, 2017-2021 or 2017,2019.")
    return frozenset(year for years in ranges for year in years)
