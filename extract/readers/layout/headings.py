"""What the headings above a table say about its columns, and where they say it."""

import re
from dataclasses import dataclass
from functools import lru_cache

from extract.pages.words import Word, joined, phrases
from extract.readers.layout.lines import TextLine
from models.statement import Column
from models.text import squeeze

_HEADING_DEPTH = 9  # text heights above the table
_NARROWEST_LABELS = 70  # points
_MARKS = {
    "gross": r"brutto|gross",
    "correction": r"korekce|opravky|adjust|allowance",
    "net": r"nett?o$|net$",
    "current": r"b.?.?n(?:e|em|y)(?:$|uc|ob)|sledovan|aktualni|vykazovan|vykaz\.ob|current",
    "prior": r"minul|min\.|predch|srovn|prior|previous",
    "other": r"r?ad(?:ek|ku)?\.?$|c\.?r\.?$|bod$|pozn|odkaz|priloh|note|row$|line$",
    "derived": r"rozdil|odchylk|index|zmena$|%|difference|change$",
}
_YEAR = re.compile(r"(?:k?\d\d?[./]\d\d?[./])?(20\d\d)(?:/\d+)?\*?")


@dataclass(frozen=True)
class Slot:
    """A column that the table should have. No role: row numbers, note references, a third year."""

    role: Column | None
    centre: float


@lru_cache(maxsize=4096)
def _marks_in(word: str) -> tuple[str, ...]:
    return tuple(name for name, mark in _MARKS.items() if re.match(mark, squeeze(word)))


def _marks(lines: list[TextLine]) -> dict[str, list[float]]:
    found: dict[str, list[float]] = {name: [] for name in _MARKS}
    for phrase in (phrase for line in lines for phrase in phrases(line.words)):
        hits = [(name, word) for word in phrase for name in _marks_in(word.text)]
        for name, word in hits:
            found[name].append((joined(phrase) if len(hits) == 1 and len(phrase) <= 4 else word).centre)
    return {name: sorted(centres) for name, centres in found.items()}


def _years(lines: list[TextLine]) -> tuple[list[float], list[float]]:
    """Centres of the latest year's headings and of the earlier ones', where dates serve as headings."""
    for line in reversed(lines):
        dated: list[tuple[int, Word]] = [(int(m[1]), w) for w in line.words if (m := _YEAR.fullmatch(w.text))]
        years = {year for year, _ in dated}
        # A heading that wraps can leave one column's year beside the other's.
        is_plain = len(dated) == len(re.findall(r"20\d\d", line.whole.text))
        if (
            len(years) > 1
            and max(years) - min(years) < len(years) + 1
            and is_plain
            and not re.search(r"\d(do|az|-)\d", squeeze(line.whole.text))
        ):
            dated.sort(key=lambda entry: -entry[0])
            return [w.centre for y, w in dated if y == max(years)], [w.centre for y, w in dated if y != max(years)]
    return [], []


def _asset_slots(marks: dict[str, list[float]], current: list[float], prior: list[float]) -> list[Slot]:
    prior_first = bool(current and prior and prior[0] < current[0])
    pick = -1 if prior_first else 0
    gross, correction = marks["gross"][pick], marks["correction"][pick]
    pitch = abs(correction - gross)
    net = next((x for x in marks["net"] if x > correction), correction + pitch)
    others = [x for x in marks["net"] if x != net] or [x for x in prior if not gross - pitch / 2 < x < net + pitch / 2]
    roles = {gross: Column.GROSS, correction: Column.CORRECTION, net: Column.CURRENT}
    roles[others[0] if others else net + pitch] = Column.PRIOR
    return [Slot(roles.get(x), x) for x in {*roles, *marks["gross"], *marks["correction"], *others}]


def read_slots(head: list[TextLine], table_top: float, label_left: float) -> list[Slot]:
    """The columns that the headings announce, from the left; empty if they do not settle it."""
    lines = [line for line in head if table_top - line.whole.bottom < _HEADING_DEPTH * line.whole.height]
    marks = _marks(lines)
    current, prior = (marks["current"], marks["prior"]) if marks["current"] and marks["prior"] else _years(lines)
    if marks["gross"] and marks["correction"]:
        slots = _asset_slots(marks, current, prior or marks["prior"])
    elif current and prior and not marks["gross"] + marks["correction"]:
        slots = [Slot(Column.CURRENT, current[-1]), Slot(Column.PRIOR, prior[0]), *(Slot(None, x) for x in prior[1:])]
    else:
        return []
    first = min(slot.centre for slot in slots)
    if first < label_left + _NARROWEST_LABELS:
        return []  # words of the page's heading, not of the columns'
    slots += [Slot(None, x) for x in marks["other"] if x < first][-1:]
    slots += [Slot(None, x) for x in marks["derived"] if x > first]
    return sorted(slots, key=lambda slot: slot.centre)
