"""When a firm's periods began. Most statements print only their last day, so the firm's other filings must tell."""

from collections.abc import Mapping
from datetime import date, timedelta

from models.period import Period

Starts = Mapping[date, date | None]  # by a period's last day

_A_DAY = timedelta(days=1)
_LONGEST_PERIOD = timedelta(days=730)  # a change of the financial year may stretch one period to under two years


def _is_calendar_year_end(day: date) -> bool:
    return (day.month, day.day) == (12, 31)


def _year_before(end: date) -> date:
    return Period.ending(end).previous.end


def _ends_within_a_year_before(end: date, printed: Starts) -> list[date]:
    return [other for other in printed if _year_before(end) < other < end]


def _follows_a_year_later(end: date, printed: Starts) -> bool:
    """Half-yearly statements also follow each other by a year, but have a calendar year's end between them."""
    between = _ends_within_a_year_before(end, printed)
    return _year_before(end) in printed and not any(map(_is_calendar_year_end, between))


def _closes_a_full_year(end: date, printed: Starts) -> bool:
    if start := printed[end]:
        return Period.ending(end, start).months >= 12
    return _is_calendar_year_end(end) or _follows_a_year_later(end, printed)


def _start_of(end: date, printed: Starts) -> date | None:
    twelve_months = Period.ending(end).start
    if _follows_a_year_later(end, printed):
        return twelve_months
    year_ends = [other for other in _ends_within_a_year_before(end, printed) if _closes_a_full_year(other, printed)]
    if year_ends:
        return max(year_ends) + _A_DAY
    if _is_calendar_year_end(end):
        return twelve_months
    next_year = [other for other in printed if _year_before(other) == end and _follows_a_year_later(other, printed)]
    has_changed_its_year = any(end - _LONGEST_PERIOD < other < end for other in printed)
    if next_year and not has_changed_its_year:
        return twelve_months
    for later in sorted(other for other in printed if other > end and _closes_a_full_year(other, printed)):
        if (start := Period.ending(later, printed[later]).start) < end:
            return start  # an interim statement inside that year
    return None


def settle_starts(printed: Starts) -> dict[date, date | None]:
    """Each of one firm's periods with its start: as printed, as the others imply, or None where nothing tells."""
    return {end: start or _start_of(end, printed) for end, start in printed.items()}
