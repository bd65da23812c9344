"""Which of the names printed on a firm's statements stands, for a firm that nothing else names."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

from models.statement import PrintedName, Statement
from models.text import fold

_MISREAD = 0.85  # the similarity from which OCR's reading is taken for the same name


def name_records(statements: Sequence[Statement]) -> Iterator[dict[str, object]]:
    """A subsidiary may file its parent's group accounts, so those name only a foreign peer."""
    for header in (statement.header for statement in statements):
        is_foreign = not (header.ico or "").isdecimal()
        if header.name and (is_foreign or not header.consolidated):
            name = header.name
            yield {"ico": header.ico, "period_end": header.period_end, "name": name.text, "scanned": name.scanned}


def _letters(name: PrintedName) -> str:
    return re.sub(r"\W", "", fold(name.text))


def _may_be_the_same(latest: PrintedName, other: PrintedName) -> bool:
    first, second = _letters(latest), _letters(other)
    if first == second or not latest.scanned:
        return first == second
    ends_alike = first[-2:] == second[-2:]  # a new legal form is no slip of OCR's
    return ends_alike and SequenceMatcher(None, first, second).ratio() >= _MISREAD


def standing_name(latest_first: Sequence[PrintedName]) -> str:
    """The latest name in its best reading: from a text layer, else the most frequent; and with its accents."""
    readings = [name for name in latest_first if _may_be_the_same(latest_first[0], name)]
    times_read = Counter(map(_letters, readings))

    def merit(name: PrintedName) -> tuple[bool, int, int]:
        return not name.scanned, times_read[_letters(name)], sum(not letter.isascii() for letter in name.text)

    return max(readings, key=merit).text
