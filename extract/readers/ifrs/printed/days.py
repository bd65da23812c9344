"""Days and years as the heads of IFRS statements print them."""

import re
from collections import Counter
from datetime import date

from extract.readers.ifrs.vocabulary import plain
from extract.readers.layout.part_years import month_named

_MONTH = (
    r"(?:jan(?:uary?)?|feb(?:ruary?)?|mar(?:ch|z)?|apr(?:il)?|ma[yi]|jun[ei]?|jul[yi]?|aug(?:ust)?|sep(?:t|tember)?"
    r"|o[ck]t(?:ober)?|nov(?:ember)?|de[cz](?:ember)?"
    r"|(?:ledn|unor|brezn|dubn|kvetn|cervn|cervenc|srpn|rijn|listopad|prosinc)[aeiu]|zari)\b"
)
_GERMAN_MONTHS = {"mai": 5, "okt": 10, "dez": 12}
_YEAR = rf"(?P<year>(?:19|20)\d\d|(?<=[-/.])\d\d(?![\d./]| ?{_MONTH}))"
_DAY = r"(?<!\d)(?<!\b[qh])(?P<day>\d\d?)(?!\d)(?: ?(?:st|nd|rd|th))?"
_FORMS = tuple(
    re.compile(form)
    for form in (
        rf"{_DAY}[ .-]*(?:of )?(?P<month>{_MONTH})(?:[ .,-]*{_YEAR})?",
        rf"\b(?P<month>{_MONTH})[ .]*{_DAY}(?:[ ,]*{_YEAR})?",
        rf"(?<![\d.]){_DAY}[./] ?(?P<month>\d\d?)[./](?: ?{_YEAR})?",
        r"(?P<year>20\d\d)[-/](?P<month>\d\d)[-/](?P<day>\d\d)",
    )
)
_YEAR_ENDS = re.compile(
    r"(?:years? end(?:ed|ing)|weeks end(?:ed|ing)|rok koncici|obdobi koncici|geschaftsjahr zum|bilanzstichtag)"
    r"(?: on| dne)? (.{8,22})"
)
_ANY_LEAP_YEAR = 2000

Day = tuple[int | None, int, int]  # the year if it is printed, the month and the day


def days_in(text: str) -> list[Day]:
    """In the order of the text."""
    text = plain(text)
    found: dict[int, Day] = {}
    for form in _FORMS:
        for match in form.finditer(text):
            month, day = _GERMAN_MONTHS.get(match["month"][:3]) or month_named(match["month"]), int(match["day"])
            if month > 12 >= day and "/" in match[0]:
                month, day = day, month  # the American order
            year = int(match["year"]) if match["year"] else None
            if on_day(_ANY_LEAP_YEAR, month, day):
                found[match.start()] = (year and (year if year > 100 else 2000 + year), month, day)
        text = form.sub(lambda match: "#" * len(match[0]), text)
    return [found[at] for at in sorted(found)]


def on_day(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day)
    except ValueError:
        return None


def year_end_in_prose(texts: list[str], year: int) -> date | None:
    """The day on which the report says, time and again, that this year ended."""
    said = (days_in(match[1]) for text in texts for match in _YEAR_ENDS.finditer(plain(text)))
    counts = Counter(days[0][1:] for days in said if days and days[0][0] == year).most_common(2)
    is_plain = counts and (len(counts) == 1 or counts[0][1] > 3 * counts[1][1])
    return on_day(year, *counts[0][0]) if is_plain else None
