"""How an indicator is declared. The SQL, the docs and the reports all come from this."""

import ast
import re
from dataclasses import dataclass
from typing import Literal

from models.errors import InvalidValueError

Unit = Literal["percent", "times", "days", "years", "amount", "score", "per share"]
Direction = Literal["higher", "lower", "neither"]

MONEY_UNITS = ("amount", "per share")  # in the firm's own currency
PANEL_CURRENCY = "CZK"
POINTS = "percentage points"

_REFERENCES = ("prior", "earliest", "mean", "sector")  # functions that give what a ratio is measured against


def _is_a_difference(formula: str) -> bool:
    match ast.parse(" ".join(formula.split()), mode="eval").body:
        case ast.Call(func=ast.Name(id="change")):
            return True
        case ast.BinOp(op=ast.Sub(), right=ast.Call(func=ast.Name(id=function))):
            return function in _REFERENCES
    return False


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
    headline: bool = False  # shown first

    @property
    def is_model(self) -> bool:
        return self.group.endswith("models")

    @property
    def shown_unit(self) -> str:
        """A change in a ratio is declared as a percent, and shown in percentage points."""
        is_a_change = self.unit == "percent" and (self.group == "Du Pont" or _is_a_difference(self.formula))
        return POINTS if is_a_change else self.unit

    @property
    def bands(self) -> list[Band]:
        if not self.zones:
            return []
        *lower, last = re.split(r"(?<=\d) <=? (?=\D)", self.zones)
        matches = [re.fullmatch(r"([^<]+) (<=?) (-?\d+(?:\.\d+)?)", band) for band in lower]
        bands = [Band(match[1], float(match[3]), match[2] == "<=") for match in matches if match]
        limits = [band.limit or 0 for band in bands]
        if not lower or len(bands) < len(lower) or "<" in last or limits != sorted(limits):
            raise InvalidValueError(f"{self.zones!r} are not zones such as 'low < 1 <= fine <= 2 < high'")
        return [*bands, Band(last)]
