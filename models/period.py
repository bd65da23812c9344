"""Accounting periods and the calendar year that each stands for."""

import calendar
import re
from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property, lru_cache

from models.errors import InvalidValueError

_DAYS_IN_MONTH = 365.25 / 12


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
        return max(1, round(((self.end - self.start).days + 1) / _DAYS_IN_MONTH))

    @cached_property
    def year(self) -> int:
        """The calendar year that holds most of the months, the later one on a tie."""
        last = self.end.year * 12 + self.end.month - 1
        months = Counter((last - back) // 12 for back in range(self.months))
        return max(months, key=lambda year: (months[year], year))

    @property
    def previous(self) -> "Period":
        """The period of the prior column. Statements do not print its length, so it is taken as a year."""
        return Period.ending(self.start - timedelta(days=1))


def parse_years(typed: str) -> frozenset[int]:
    """Years from `2021`, `2017-2021` or `2017,2019-2021`."""
    years: set[int] = set()
    for part in typed.split(","):
        match = re.fullmatch(r"\s*((?:19|20)\d\d)\s*(?:[-–]\s*((?:19|20)\d\d))?\s*", part)
        if not match or int(match[2] or match[1]) < int(match[1]):
            raise InvalidValueError(f"{typed!r} is not a range of years: write 2021, 2017-2021 or 2017,2019.")
        years.update(range(int(match[1]), int(match[2] or match[1]) + 1))
    return frozenset(years)
