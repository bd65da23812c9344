"""A sector's stratified sample: the order in which its firms take their turns, and which visits count."""

import hashlib
import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import Literal

from models.size import STAFF_CATEGORIES

CrawlOrder = Literal["sample", "largest"]

USUAL_FILING_SHARE = 0.46  # of a sector's listed firms, for saying what margin to expect

_NOT_REPORTED = 0
_LEAST_STAFF_OF_STRATA = (0, 1, 10, 20, 50, 250)  # strata 1 to 6
_FIRST_OF_EACH_STRATUM = 2  # the fewest that show its variance
# A newer list puts firms among those that were visited. A few do no more harm than failed visits, and are tried next.
_MOST_UNTRIED_SHARE = 0.1
_POINTS_FOR_ONE_FIRM = 1.96 * 50  # half a 95 % interval of the median's percentile, before dividing by √n


@dataclass
class ListedFirm:
    """A firm of a sample's list. Only a visit in its own turn is noted here."""

    ico: str
    stratum: int
    visited: dict[int, float] = field(default_factory=dict)  # by year, when its filings were listed
    failed: set[int] = field(default_factory=set)  # years for which it was tried, and never visited


def stratum_of(staff_category: str | None) -> int:
    if staff_category not in STAFF_CATEGORIES:
        return _NOT_REPORTED
    least, _most = STAFF_CATEGORIES[staff_category]
    return bisect_right(_LEAST_STAFF_OF_STRATA, least)


def _strata(firms: Iterable[ListedFirm]) -> list[list[ListedFirm]]:
    """Each in the order of a fixed hash, which is the same on every machine and says nothing about a firm."""
    strata = defaultdict(list)
    for firm in sorted(firms, key=lambda firm: hashlib.sha256(firm.ico.encode()).digest()):
        strata[firm.stratum].append(firm)
    return list(strata.values())


def in_sample_order(firms: Iterable[ListedFirm]) -> list[str]:
    """Two of each stratum, then turns in proportion to the square roots of the strata's sizes."""
    first: list[tuple[float, int, str]] = []
    later: list[tuple[float, int, str]] = []
    for stratum in _strata(firms):
        for place, firm in enumerate(stratum):
            if place < _FIRST_OF_EACH_STRATUM:
                first.append((place, firm.stratum, firm.ico))
            else:
                later.append(((place + 0.5) / math.sqrt(len(stratum)), firm.stratum, firm.ico))
    return [ico for _, _, ico in sorted(first) + sorted(later)]


def passed_over(firms: Iterable[ListedFirm], visited: Collection[str]) -> set[str]:
    """Those that stand before a visited firm of their stratum and are not visited: they failed, or are newly listed."""
    found: set[str] = set()
    for stratum in _strata(firms):
        last = max((place for place, firm in enumerate(stratum) if firm.ico in visited), default=0)
        found.update(firm.ico for firm in stratum[:last] if firm.ico not in visited)
    return found


def _sampled_part(stratum: list[ListedFirm], year: int) -> list[ListedFirm]:
    """The longest start of the stratum that is still a random sample of today's list."""
    untried = end = 0
    for count, firm in enumerate(stratum, start=1):
        if year not in firm.visited and year not in firm.failed:
            untried += 1
        elif untried <= count * _MOST_UNTRIED_SHARE:
            end = count
    return stratum[:end]


def counted_years(firms: Collection[ListedFirm]) -> dict[str, list[int]]:
    """By firm, the years in whose estimate its visit counts."""
    years: dict[str, list[int]] = {firm.ico: [] for firm in firms}
    for stratum in _strata(firms):
        for year in sorted({year for firm in stratum for year in firm.visited}):
            for firm in _sampled_part(stratum, year):
                if year in firm.visited:
                    years[firm.ico].append(year)
    return years


def expected_margin(visited: int, listed: int) -> float:
    """Percentile points within which 95 % of such samples fix the median, if the usual share of firms file."""
    unvisited_share = 1 - visited / listed
    return min(50, _POINTS_FOR_ONE_FIRM * math.sqrt(unvisited_share / (visited * USUAL_FILING_SHARE)))
