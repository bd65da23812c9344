"""When a firm's periods began. Most statements print only their last day, so the firm's other filings must tell."""

from collections.abc import Mapping
from datetime import date, timedelta

from models.period import Period

Starts = Mapping[date, date | None]  # by a period's last day

_A_DAY = timedelta(days=1)
_DAYS_A_YEAR = 365.25
_DAYS_A_YEAR_END_MAY_MOVE = 7  # years of 52 weeks end on a weekday, not on a date


def _is_calendar_year_end(day: date) -> bool:
    return (day.month, day.day) == (12, 31)


def _years_between(earlier: date, later: date) -> float:
    """A whole number if they are the same day of the year, or nearly."""
    days = (later - earlier).days
    whole = round(days / _DAYS_A_YEAR)
    is_whole = whole and abs(days - whole * _DAYS_A_YEAR) <= _DAYS_A_YEAR_END_MAY_MOVE
    return whole if is_whole else days / _DAYS_A_YEAR


def _anniversaries(end: date, printed: Starts) -> list[date]:
    """The other periods that end on the same day of the year."""
    return [other for other in printed if other != end and _years_between(other, end) % 1 == 0]


def _day_after_the_year_before(end: date, printed: Starts) -> date | None:
    return next((other + _A_DAY for other in printed if _years_between(other, end) == 1), None)


def _weight(end: date, printed: Starts) -> tuple[int, bool]:
    """How much speaks for this being the day on which the firm's years end."""
    return len(_anniversaries(end, printed)), _is_calendar_year_end(end)


def _start_of_the_year_around(end: date, printed: Starts) -> date | None:
    """For an interim statement, which ends inside a year whose two ends are known and likelier ones."""
    for later in sorted(other for other in printed if other > end):
        start = printed[later] or _day_after_the_year_before(later, printed)
        if not start or start >= end or Period(start, later).months < 12:
            continue
        is_a_lone_end = not _anniversaries(end, printed)
        if _weight(later, printed) > _weight(end, printed) or (printed[later] and is_a_lone_end):
            return start
    return None


def _is_a_year_end(end: date, printed: Starts) -> bool:
    if start := printed[end]:
        return Period.ending(end, start).months >= 12
    return _is_calendar_year_end(end) or bool(_anniversaries(end, printed))


def _start_of(end: date, printed: Starts) -> date | None:
    if start := _day_after_the_year_before(end, printed):
        return start
    year_ends = sorted(other for other in printed if _is_a_year_end(other, printed))
    if within_the_year := [other for other in year_ends if 0 < _years_between(other, end) < 1]:
        return within_the_year[-1] + _A_DAY
    if end not in year_ends:
        covering = (Period.ending(later, printed[later]).start for later in year_ends if later > end)
        return next((start for start in covering if start < end), None)
    # Another day ended a year more than a year before, so the year has changed, by a long period or by a short one.
    has_changed_its_year = any(1 < _years_between(other, end) < 2 for other in year_ends)
    return None if has_changed_its_year else Period.ending(end).start


def settle_starts(printed: Starts) -> dict[date, date | None]:
    """Each of one firm's periods with its start: as printed, as the others imply, or None where nothing tells."""
    interim = {end: start for end in printed if not printed[end] and (start := _start_of_the_year_around(end, printed))}
    closing = {end: start for end, start in printed.items() if end not in interim}
    return {end: start or interim.get(end) or _start_of(end, closing) for end, start in printed.items()}
