"""Words and numbers in English or Czech. The warehouse's notes are in English, and are translated phrase by phrase."""

import csv
import re
from dataclasses import dataclass
from datetime import date
from functools import cache, lru_cache
from importlib.resources import files

from models.indicator import MONEY_UNITS, POINTS
from models.items import ITEMS
from warehouse.database import Record

UNKNOWN = "–"


@cache
def czech_words() -> dict[str, str]:
    """`{}` stands for a part that varies."""
    lines = files("pipelines.reports").joinpath("czech.tsv").read_text(encoding="utf-8").splitlines()
    return dict(csv.reader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))


@lru_cache(maxsize=4096)
def _czech_phrase(phrase: str) -> str:
    words = czech_words()
    if phrase in words:
        return words[phrase]
    for english in (english for english in words if "{}" in english):
        if match := re.fullmatch(re.escape(english).replace(r"\{\}", "(.+?)"), phrase):
            return words[english].format(*map(_czech_phrase, match.groups()))
    return phrase


def _with_item_labels(note: str, language: "Language") -> str:
    """Where a note names items, a client should read their labels."""

    def labels(names: re.Match[str]) -> str:
        return re.sub(r"\w+", lambda name: language.item(name[0]).lower() if name[0] in ITEMS else name[0], names[0])

    return re.sub(
        r"(?<=unknown: )\w+(, \w+)*|(?<=denominator \()[^)]+|^[\w +]+(?= is not positive| was corrected)", labels, note
    )


@dataclass(frozen=True)
class Language:
    code: str

    @property
    def is_czech(self) -> bool:
        return self.code == "cs"

    def __call__(self, english: str, *parts: object) -> str:
        return (czech_words()[english] if self.is_czech else english).format(*parts)

    def of(self, record: Record) -> str:
        """For what comes in both languages."""
        return str(record["czech" if self.is_czech else "english"])

    def label(self, indicator: Record, currency: str | None = None) -> str:
        name = self.of(indicator)
        if indicator["unit"] == "amount":
            return f"{name} ({self('thousands of {}', currency) if currency else self('thousands')})"
        return f"{name} ({currency})" if currency and indicator["unit"] in MONEY_UNITS else name

    @property
    def points_sign(self) -> str:
        return " p. b." if self.is_czech else " p.p."

    @property
    def percent_sign(self) -> str:
        return "\xa0%" if self.is_czech else "%"

    def item(self, name: str) -> str:
        return ITEMS[name].czech if self.is_czech else ITEMS[name].english

    def note(self, note: str | None) -> str:
        """Also for a zone, a status or a size class. What the user wrote stays as it is."""
        phrases = (_with_item_labels(phrase, self) for phrase in (note or "").split("; "))
        return "; ".join(map(_czech_phrase, phrases) if self.is_czech else (p.replace("_", " ") for p in phrases))

    def number(self, value: float | None, decimals: int = 0) -> str:
        if value is None:
            return UNKNOWN
        text = f"{value:z,.{decimals}f}".replace("-", "−")
        return text.replace(",", "\xa0").replace(".", ",") if self.is_czech else text

    def value(self, value: float | None, unit: str, currency: str | None = None) -> str:
        """Amounts are in thousands."""
        if value is None:
            return UNKNOWN
        if currency and unit in MONEY_UNITS:
            return f"{self.value(value, unit)} {currency}"
        if unit == POINTS:
            return self.number(100 * value, 1) + self.points_sign
        if unit == "percent":
            return self.number(100 * value, 1) + self.percent_sign
        if unit == "amount":
            return self.number(value / 1000)
        return self.number(value, {"days": 0, "years": 1}.get(unit, 2))

    def day(self, day: date) -> str:
        return f"{day.day}.\xa0{day.month}.\xa0{day.year}" if self.is_czech else f"{day.day} {day:%B %Y}"
