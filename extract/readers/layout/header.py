"""What is printed above a statement: IČO, period, unit, currency, own or group."""

import re
from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

from extract.readers.layout.money import find_unit as find_unit
from extract.readers.layout.part_years import find_months, month_named
from extract.readers.layout.titles import says_group, says_interim, says_opening, says_separate
from models.ico import has_valid_check_digit
from models.period import Period, month_end
from models.statement import Header
from models.text import fold, squeeze

_ENGLISH_MONTHS = "january|february|march|april|may|june|july|august|september|october|november|december"
_DATE = re.compile(
    r"(\d\d?)(?:[./-](\d\d?)[./-]|\.?([a-z]{3,10}))((?:19|20)\d\d|(?<=\d[./])\d\d(?!\d|[.,/]\d))|(20\d\d)-(\d\d)-(\d\d)"
)
_RANGE_OF_MONTHS = re.compile(r"\d\d?-\d\d?/")  # "7-12/2021" is not 7 December
_BEFORE_END = re.compile(r"(kedni|dni|k|do|az|koncici\w{0,4}|den|asat|asof|ended|end|datu|\d-|\d\.\.)[:.]*$")
_BEFORE_START = re.compile(r"(od|from|obdobi)[:.]*$")
_UNTIL = r"(?:-|do|az|to)[:.]?(?:dne)?"
# "1.7. -", "1. července do" or "1. -", before a day that gives the year for both
_START_WITH_NO_YEAR = re.compile(rf"(?<![\d./-])(\d\d?)(?:\.(\d\d?)\.?|\.?([a-z]{{3,10}}?)|\.){_UNTIL}$")
_NAMES_THE_PERIOD = re.compile(
    r"\b(?:obdobi|period)\b|\b(?:za|for)\b.*(?:pololeti|ctvrtleti|20\d\d)"
)  # not "Za Humny 3-12"
_BEFORE_OTHER = re.compile(
    r"(sestaveni|sestaveno|tisk|vytvoren|zpracovan|vyhotoven|schvalen|zapis|vznik|zneni|platn)[a-z:]{0,16}$"
    r"|(sidlo|adresa|nazev|jednatel|dph):?od[:.]*$"
)
_ICO_CAPTION = re.compile(r"\b(?:i ?[cč]o?|i ?/ ?di|identifikacni cislo|identification n\w+|reg\w* n\w+)\b")
_AUDITOR = re.compile(r"audit(?!orem)|opravneni|kacr")
_BEFORE_A_BALANCE_DAY = re.compile(r"(kedni|dni|^k|rozvaha.*k|asat|asof)[:.]*$")
_BALANCE_SHEET = re.compile(r"rozvaha|balancesheet")
_PRIOR_HEADING = re.compile(r"minul|predch|srovn|prior|previous")
_COLUMN_HEADING = re.compile(r"bezne|minule|netto|current|prior")
_COUNTS = {
    "three": 3, "tri": 3, "six": 6, "sest": 6, "nine": 9, "devet": 9, "twelve": 12, "dvanact": 12,
}  # fmt: skip
_MONTHS_ENDED = re.compile(rf"\b(\d\d?|{'|'.join(_COUNTS)})i?[ -](?:months?(?: period)? end|mesic\w* konc)")
_LONGEST_PERIOD = 730  # days; a change of the financial year may stretch one period to under two years
_A_DAY = timedelta(days=1)
_CENTURY = 2000  # of a year printed in two digits
_ICO_DIGITS = 8
_ICO_BESIDE = re.compile(r"[^\d]{0,14}(\d{3} \d\d \d{3}|\d\d \d{3} \d{3}|(?:\d ){7}\d|\d{5,8})(?!\d)")
_ICO_ANYWHERE = re.compile(r"(?<!\d)(?:\d{3} \d\d \d{3}|\d(?: ?\d){7}|\d{6,7})(?!\d)")

# How many lines away things are looked for; tuned on real and generated filings.
_TITLE_BELOW_DAY = 1
_AUDITOR_ABOVE_CAPTION, _AUDITOR_BELOW_CAPTION = 2, 1
_ICO_ABOVE_CAPTION, _ICO_BELOW_CAPTION = 1, 3


def _to_date(match: re.Match[str]) -> date | None:
    if _RANGE_OF_MONTHS.match(match[0]):
        return None
    day, month, month_name, year, *iso = match.groups()
    if iso[0]:
        year, month, day = iso
    elif month_name:
        month = month_named(month_name)
    full_year = _CENTURY + int(year) if len(year) == 2 else int(year)
    try:
        return date(full_year, int(month), int(day))
    except ValueError:
        return None


def find_dates(text: str) -> list[date]:
    return [found for match in _DATE.finditer(squeeze(text)) if (found := _to_date(match))]


def _dates_in(lines: list[str]) -> Iterator[tuple[date, str, str]]:
    """Each with the squeezed text before and after it. The day of drawing up or printing is left out."""
    for text in map(squeeze, lines):
        text = re.sub(rf"({_ENGLISH_MONTHS})(\d\d?),?(?=20\d\d)", _day_first, text)
        for match in _DATE.finditer(text):
            found, before = _to_date(match), text[: match.start()]
            is_another_day = _BEFORE_OTHER.search(before) and not re.search(r"(kedni|dni|k):?$", before)
            if found and not is_another_day:
                yield found, before, text[match.end() :]


def _day_first(match: re.Match[str]) -> str:
    """Turns "June 30, 2021" round; in "30 June 2021 2020" the digits after the month are no day."""
    has_its_day = match.string[: match.start()][-1:].isdigit() and "," not in match[0]
    return match[0] if has_its_day else match[2] + match[1]


def _is_month_end(day: date) -> bool:
    return day == month_end(day.year, day.month)


def _starts_a_range(before: str, after: str) -> bool:
    return bool(_BEFORE_START.search(before) or re.match(rf"{_UNTIL}(?:\d|$)", after))


def _starts_at_a_month_end(day: date, before: str, after: str) -> bool:
    """Such a day is usually an end, also after "období" or beside another, so it takes plainer words."""
    if re.fullmatch(r"(?:.*(?:obdobi|rozvaha|ztraty|zaverka):?)?(?:od|from)(?:dne)?[:.]*", before):
        return True
    following = find_dates(after) if re.match(rf"{_UNTIL}\d", after) else []
    return bool(following) and following[0] > day


def _start_with_no_year(before: str, end: date) -> date | None:
    if not (match := _START_WITH_NO_YEAR.search(before)):
        return None
    day, month_text = int(match[1]), match[2] or match[3]
    month = month_named(month_text) if month_text else end.month
    year = end.year if (month, day) < (end.month, end.day) else end.year - 1
    try:
        return date(year, month, day)
    except ValueError:
        return None


def _first_day(start: date, end: date) -> date:
    """In "od 31.12.2020 do 31.12.2021" the first day is that of the last balance, and not of the period."""
    closes_a_year = (start.month, start.day) == (12, 31) or start == Period.ending(end).previous.end
    return start + _A_DAY if closes_a_year and _is_month_end(start) else start


def _closes_a_range(day: date, lines: list[str]) -> bool:
    """As the last day of "od 3.1.2021 do 1.1.2022", a year of 52 weeks."""
    return any(
        other == day and re.search(r"(?:\d\.?-|do|az|\dto)[:.]?(?:dne)?$", before)
        for other, before, _ in _dates_in(lines)
    )


def _named_months(lines: list[str], end: date | None) -> Period | None:
    """From "za 1. pololetí 2021" or "období 7-12/2021", if that agrees with the last day."""
    for line in lines:
        period = find_months(line, end.year if end else None) if _NAMES_THE_PERIOD.search(fold(line)) else None
        if period and end in (None, period.end):
            return period
    return None


def _names_a_month_end(line: str) -> bool:
    return any(_is_month_end(day) for day, _, _ in _dates_in([line]))


def _is_titled_opening(lines: list[str]) -> bool:
    """Further down than the statement's own day, the words head the prior column of a firm's first year."""
    day_line = next((at for at, line in enumerate(lines) if _names_a_month_end(line)), len(lines))
    top = lines[: day_line + _TITLE_BELOW_DAY + 1]
    return says_opening([line for line in top if not _COLUMN_HEADING.search(squeeze(line))])


def _opening_day(lines: list[str]) -> date | None:
    """The day of an opening balance sheet. The year's end in a column's heading must not take its place."""
    dates = list(_dates_in(lines))
    if _is_titled_opening(lines):
        marked = [day for day, before, _ in dates if _BEFORE_A_BALANCE_DAY.search(before)]
        return next(iter(marked or [day for day, _, _ in dates]), None)
    if not dates:
        return None
    day, before, after = dates[0]
    is_marked = bool(_BEFORE_A_BALANCE_DAY.search(before))
    stands_apart = (is_marked or not before) and not after[:1].isalpha()
    is_placed_as_the_day = stands_apart or bool(_BALANCE_SHEET.search(before))
    is_latest = not any(other > day and _is_month_end(other) for other, _, _ in dates)
    if day.day != 1 or not is_latest or _starts_a_range(before, after) or _BEFORE_OTHER.search(before):
        return None
    if _closes_a_range(day, lines):
        return None
    # With no "k" before it, the first of another month may be the day of printing.
    return day if is_placed_as_the_day and (is_marked or day.month == 1) else None


def _start_by_length(lines: list[str], end: date) -> date | None:
    """From "the six months ended"."""
    match = _MONTHS_ENDED.search(fold(" ".join(lines)))
    if not match:
        return None
    months = _COUNTS.get(match[1]) or int(match[1])
    if not months or not _is_month_end(end):
        return None
    year, month = divmod(12 * end.year + end.month - months, 12)
    return date(year, month + 1, 1)


class _PossibleEnd(NamedTuple):
    """The greatest is the likeliest."""

    is_announced: bool  # by words such as "ke dni"
    is_month_end: bool
    day: date


def find_period(lines: list[str]) -> tuple[date | None, date | None]:
    """The period's start, where one is printed, and its end. The day of drawing up or printing is neither."""
    if (opening_day := _opening_day(lines)) or _is_titled_opening(lines):
        return None, opening_day
    ends: list[_PossibleEnd] = []
    starts: list[date] = []
    starts_by_end: dict[date, date] = {}
    for day, before, after in _dates_in(lines):
        if start := _start_with_no_year(before, day):
            # Of a quarter's column and the year's beside it, the year's is the statement's.
            starts_by_end[day] = min(start, starts_by_end.get(day, start))
        is_announced, is_month_end = bool(start or _BEFORE_END.search(before)), _is_month_end(day)
        is_start = _starts_at_a_month_end(day, before, after) if is_month_end else _starts_a_range(before, after)
        if is_start:
            starts.append(day)
        elif is_announced or is_month_end:
            ends.append(_PossibleEnd(is_announced, is_month_end, day))
    end = max(ends).day if ends else None
    if months := _named_months(lines, end):
        end = months.end
        starts_by_end.setdefault(end, months.start)
    if not (end := end or _end_without_a_day(lines)):
        return None, None
    if end in starts_by_end:
        starts.append(starts_by_end[end])
    start = max((start for start in starts if 0 < (end - start).days < _LONGEST_PERIOD), default=None)
    return _first_day(start, end) if start else _start_by_length(lines, end), end


def find_prior_end(lines: list[str], end: date | None) -> date | None:
    """The day that heads the prior column. A balance at a month's first day is that of the day before."""
    if not end:
        return None
    days = []
    for line in lines:
        dates = [day for day, _, _ in _dates_in([line])]
        is_only_dates = not _DATE.sub("", squeeze(line)).strip("k")
        if end in dates or is_only_dates or _PRIOR_HEADING.search(squeeze(line)):
            days += [day - _A_DAY if day.day == 1 else day for day in dates]
    earlier = (day for day in days if _is_month_end(day) and 1 < (end - day).days < _LONGEST_PERIOD)
    return max(earlier, default=None)


def _end_without_a_day(lines: list[str]) -> date | None:
    text = "\n".join(map(squeeze, lines))
    if match := re.search(r"obdobi:?(?:\d\d?(?:/20\d\d)?-)?(0?[1-9]|1[0-2])/(20\d\d)", text):
        return month_end(int(match[2]), int(match[1]))
    if match := re.search(r"rok mesic.*\n(?:.*\n)?(?:.* )?(20\d\d) (0?[1-9]|1[0-2])\b", "\n".join(map(fold, lines))):
        return month_end(int(match[1]), int(match[2]))
    match = re.search(r"(?:zarok|rok:|obdobi:?)(20\d\d)(?![/-]\d)", text)
    return date(int(match[1]), 12, 31) if match else None


def _around(lines: list[str], at: int, above: int, below: int) -> list[str]:
    """The line itself and those below it, then those above."""
    return [*lines[at : at + below + 1], *lines[max(0, at - above) : at]]


def _as_ico(printed: str) -> str:
    return printed.replace(" ", "").zfill(_ICO_DIGITS)


def find_ico(lines: list[str], scanned: bool = False) -> str | None:
    """The number beside or under an IČO caption. An auditor's stamp carries one too, and is passed over."""
    folded = [fold(line) for line in lines]
    for at, text in enumerate(folded):
        caption = _ICO_CAPTION.search(text)
        if not caption:
            continue
        if any(map(_AUDITOR.search, _around(folded, at, _AUDITOR_ABOVE_CAPTION, _AUDITOR_BELOW_CAPTION))):
            continue
        if beside := _ICO_BESIDE.match(text[caption.end() :]):
            ico = _as_ico(beside[1])
            is_exact_and_whole = not scanned and len(beside[1]) >= _ICO_DIGITS
            if is_exact_and_whole or has_valid_check_digit(ico):
                return ico
        for near in _around(folded, at, _ICO_ABOVE_CAPTION, _ICO_BELOW_CAPTION):
            for ico in map(_as_ico, _ICO_ANYWHERE.findall(near)):
                if has_valid_check_digit(ico):
                    return ico
    return None


def read_header(lines: list[str], scanned: bool = False) -> Header:
    start, end = find_period(lines)
    unit, currency = find_unit(lines)
    is_group = says_group(lines)
    return Header(
        find_ico(lines, scanned),
        start,
        end,
        unit,
        currency,
        consolidated=is_group,
        separate=not is_group and says_separate(lines),
        opening=_is_titled_opening(lines),
        interim=says_interim(lines),
        prior_end=find_prior_end(lines, end),
    )
