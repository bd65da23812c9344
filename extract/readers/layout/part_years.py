"""A part of a year that is named without its days: "1. pololetí", "leden až září", "7-12/2021"."""

import re
from datetime import date

from models.period import Period, month_end
from models.text import fold

_MONTHS = (
    "led|jan", "unor|feb", "brez|mar", "dub|apr", "kvet|may", "cerv(?:en|n[aue])(?![ce])|jun", "cervenc|cervenec|jul",
    "srp|aug", "zari|sep", "rij|oct", "listop|nov", "prosin|dec",
)  # fmt: skip
_YEAR = r"(?:19|20)\d\d"
_MONTH = rf"0?[1-9]|1[0-2]|(?:{'|'.join(_MONTHS)})[a-z]*"
_RANGE = re.compile(
    rf"(?<![\w./-])(?P<first>{_MONTH})(?: ?[/ ] ?(?P<first_year>{_YEAR}))? ?(?:-|az|do|to) ?(?P<last>{_MONTH})"
    rf"(?: ?[/ ] ?(?P<year>{_YEAR})|$)"
)
# A later quarter is not here: "za 3. čtvrtletí" may mean its three months, or all nine.
_FIRST_AND_LAST_MONTH = {
    r"(?:1\.|i\.|prvni) ?pololeti|first half|h1|1h": (1, 6),
    r"(?:2\.|ii\.|druhe) ?pololeti|second half|h2|2h": (7, 12),
    r"(?:1|i)\.? ?(?:-|az) ?(?:3|iii)\. ?ctvrtleti|q1 ?- ?q3": (1, 9),
    r"(?:1\.|i\.|prvni) ?ctvrtleti|first quarter|q1|1q": (1, 3),
}
_LENGTH = re.compile(r"\b(\d\d?) ?(?:mesic\w*|mes\b|months?\b|m\b)")
_A_PART = re.compile(
    r"pololet|ctvrtlet|kvartal|mezitimni (?:ucetni|vykaz|zaverk|rozvah)|half[- ]year|(?:first|second) half|quarter\b"
    rf"|\bytd\b|(?<!\w)(?:[hq][1-4]|[1-4][hq])(?:\W*{_YEAR}|\W*$)|\b(?:za|for) (?:[1-9]|1[01]) (?:mesic|month)"
)


def month_named(name: str) -> int:
    """Zero, which makes no date, if it is no month."""
    if name.isdecimal():
        return int(name)
    return next((month for month, stem in enumerate(_MONTHS, start=1) if re.match(stem, name)), 0)


def _range_of_months(text: str, year: int | None) -> Period | None:
    match = _RANGE.search(text)
    last_year = int(match["year"]) if match and match["year"] else year
    if not match or not last_year:
        return None
    first, last = month_named(match["first"]), month_named(match["last"])
    first_year = int(match["first_year"] or (last_year if first <= last else last_year - 1))
    # Accounting programs print "12/2021 - 12/2021" over the totals up to that month.
    if not (first and last) or (first_year, first) >= (last_year, last):
        return None
    return Period(date(first_year, first, 1), month_end(last_year, last))


def find_months(text: str, year: int | None = None) -> Period | None:
    """`year` is for a text that names none."""
    text = fold(text)
    for words, (first, last) in _FIRST_AND_LAST_MONTH.items():
        if match := re.search(rf"(?<![\w-])(?:{words})\b(?:(?: roku| of)?[ /]({_YEAR})(?![/-]\d))?", text):
            its_year = int(match[1]) if match[1] else year
            return Period(date(its_year, first, 1), month_end(its_year, last)) if its_year else None
    return _range_of_months(text, year)


def find_length(text: str) -> str:
    """The number in "9 měsíců" or "9M"; empty if there is none."""
    match = _LENGTH.search(fold(text))
    return match[1] if match else ""


def speaks_of_a_part(text: str) -> bool:
    months = _range_of_months(fold(text), year=None)
    return bool(_A_PART.search(fold(text)) or (months and months.months < 12))
