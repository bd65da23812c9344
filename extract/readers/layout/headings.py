"""What the headings above a table say about its columns, and where they say it."""

import re
from dataclasses import dataclass
from functools import lru_cache

from extract.pages.words import joined, phrases
from extract.readers.layout.lines import TextLine
from models.statement import Column
from models.text import squeeze

# Tuned on real and generated filings.
_HEADING_DEPTH = 9  # text heights above the table
_NARROWEST_LABELS = 70  # points
_LONGEST_HEADING = 4  # words; a longer phrase is several headings that have run together

_KEYWORDS = {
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
class ColumnHeading:
    """What heads a column that the table should have. No role: row numbers, note references, a third year."""

    role: Column | None
    centre: float


@lru_cache(maxsize=4096)
def _keywords_in(word: str) -> tuple[str, ...]:
    return tuple(name for name, pattern in _KEYWORDS.items() if re.match(pattern, squeeze(word)))


def _keyword_centres(lines: list[TextLine]) -> dict[str, list[float]]:
    """For each kind of heading, the centres of those that are printed, from the left."""
    found: dict[str, list[float]] = {name: [] for name in _KEYWORDS}
    for line in lines:
        for phrase in phrases(line.words):
            hits = [(name, word) for word in phrase for name in _keywords_in(word.text)]
            is_one_heading = len(hits) == 1 and len(phrase) <= _LONGEST_HEADING
            for name, word in hits:
                found[name].append(joined(phrase).centre if is_one_heading else word.centre)
    return {name: sorted(centres) for name, centres in found.items()}


def _years(lines: list[TextLine]) -> tuple[list[float], list[float]]:
    """Centres of the latest year's headings and of the earlier ones', where dates serve as headings."""
    for line in reversed(lines):
        dated = [(int(match[1]), word.centre) for word in line.words if (match := _YEAR.fullmatch(word.text))]
        years = {year for year, _ in dated}
        if len(years) <= 1:
            continue
        latest = max(years)
        skips_a_year_at_most = latest - min(years) <= len(years)
        # A heading that wraps can leave one column's year beside the other's.
        has_no_other_years = len(dated) == len(re.findall(r"20\d\d", line.whole.text))
        is_a_range = re.search(r"\d(do|az|-)\d", squeeze(line.whole.text))
        if skips_a_year_at_most and has_no_other_years and not is_a_range:
            dated.sort(key=lambda entry: -entry[0])
            current = [centre for year, centre in dated if year == latest]
            earlier = [centre for year, centre in dated if year != latest]
            return current, earlier
    return [], []


def _asset_headings(printed: dict[str, list[float]], current: list[float], prior: list[float]) -> list[ColumnHeading]:
    """Gross, correction and net stand together; the prior year is another net, or else stands outside the three."""
    prior_comes_first = bool(current and prior and prior[0] < current[0])
    of_this_year = -1 if prior_comes_first else 0
    gross, correction = printed["gross"][of_this_year], printed["correction"][of_this_year]
    column_width = abs(correction - gross)
    net = next((centre for centre in printed["net"] if centre > correction), correction + column_width)
    others = [centre for centre in printed["net"] if centre != net]
    if not others:
        left, right = gross - column_width / 2, net + column_width / 2
        others = [centre for centre in prior if not left < centre < right]
    prior_net = others[0] if others else net + column_width
    roles = {gross: Column.GROSS, correction: Column.CORRECTION, net: Column.CURRENT, prior_net: Column.PRIOR}
    centres = {*roles, *printed["gross"], *printed["correction"], *others}
    return [ColumnHeading(roles.get(centre), centre) for centre in centres]


def read_headings(head: list[TextLine], table_top: float, label_left: float) -> list[ColumnHeading]:
    """The columns that the headings announce, from the left; empty if they do not settle it."""
    lines = [line for line in head if table_top - line.whole.bottom < _HEADING_DEPTH * line.whole.height]
    printed = _keyword_centres(lines)
    current, prior = printed["current"], printed["prior"]
    if not (current and prior):
        current, prior = _years(lines)
    if printed["gross"] and printed["correction"]:
        headings = _asset_headings(printed, current, prior or printed["prior"])
    elif current and prior and not printed["gross"] and not printed["correction"]:
        headings = [ColumnHeading(Column.CURRENT, current[-1]), ColumnHeading(Column.PRIOR, prior[0])]
        headings += [ColumnHeading(None, centre) for centre in prior[1:]]
    else:
        return []
    first = min(heading.centre for heading in headings)
    if first < label_left + _NARROWEST_LABELS:
        return []  # words of the page's heading, not of the columns'
    headings += [ColumnHeading(None, centre) for centre in printed["other"] if centre < first][-1:]
    headings += [ColumnHeading(None, centre) for centre in printed["derived"] if centre > first]
    return sorted(headings, key=lambda heading: heading.centre)
