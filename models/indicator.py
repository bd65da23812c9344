"""How an indicator is declared. The SQL, the docs and the reports all come from this."""

import re
from dataclasses import dataclass
from typing import Literal

Unit = Literal["percent", "times", "days", "years", "amount", "score", "per share"]
Direction = Literal["higher", "lower", "neither"]


@dataclass(frozen=True)
class Band:
    """A zone, up to its limit."""

    name: str
    limit: float | None = None
    includes_limit: bool = False


@dataclass(frozen=True)
class Term:
    """A named part of formulas that is not published itself."""

    name: str
    formula: str
    english: str


@dataclass(frozen=True)
class Indicator:
    name: str
    formula: str  # arithmetic over standard items, terms and other indicators
    english: str
    czech: str
    unit: Unit = "times"
    better: Direction = "higher"
    zones: str = ""  # from low to high, such as "distress <= 0.9 < grey <= 1.6 < safe"
    group: str = ""

    @property
    def bands(self) -> list[Band]:
        *lower, last = re.split(r"(?<=\d) <=? ", self.zones)
        parts = (re.split(r" (<=?) ", band) for band in lower)
        bands = [Band(name, float(limit), sign == "<=") for name, sign, limit in parts]
        return [*bands, Band(last)] if self.zones else []
