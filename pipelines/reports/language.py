"""A report's words and numbers, in English or Czech."""

import re
from dataclasses import dataclass
from functools import lru_cache

from models.indicator import MONEY_UNITS, POINTS
from models.messages.message import messages_from_json
from models.messages.wording import Wording
from warehouse.database import Record

UNKNOWN = "–"

_IN_CZECH = {"days": "ve dnech", "years": "v letech"}  # the English names say it themselves
_DECIMALS = {"days": 0, "years": 1, "count": 0}  # by unit; two for the rest


@lru_cache(maxsize=4096)
def _note(language: "Language", note_codes: str | None) -> str:
    return language.messages(messages_from_json(note_codes))


@dataclass(frozen=True)
class Language(Wording):
    labels_items: bool = True

    def counted(self, singular: str, plural: str, count: int, *parts: object) -> str:
        """The count is the text's first part. Czech has three forms: for one, for two to four, and for the rest."""
        return self.translate_counted(singular, plural, count).format(self.number(count), *parts)

    def of(self, record: Record, prefix: str = "") -> str:
        """For what comes in both languages."""
        return str(record[prefix + ("czech" if self.is_czech else "english")])

    def item_name(self, item: str) -> str:
        """Without what its label adds after a comma in English, as in "Total assets, net"."""
        return re.sub(r", (with|net|of |on ).*", "", self.item(item))

    def term(self, term: str | None) -> str:
        """A value of a view's column: a zone, a status, a statement or a size class."""
        return self.translate(term or "") if self.is_czech else (term or "").replace("_", " ")

    def verdict(self, verdict: str) -> str:
        """Its headline, for a list of firms."""
        return {
            "sound": self("Financially sound"),
            "watch": self("One to watch"),
            "weak": self("Financially weak"),
            "critical": self("In a critical state"),
            "not_trading": self("Not trading"),
            "unknown": self("No verdict possible"),
        }[verdict]

    def note(self, note_codes: str | None) -> str:
        return _note(self, note_codes)

    def thousands_of(self, currency: str) -> str:
        return self("thousands of {}", self.currency(currency))

    def label(self, indicator: Record, currency: str | None = None) -> str:
        name = self.of(indicator)
        if self.is_czech and indicator["unit"] in _IN_CZECH:
            return f"{name} ({_IN_CZECH[indicator['unit']]})"
        if indicator["unit"] == "amount":
            thousands = self.thousands_of(currency) if currency else self("thousands")
            return f"{name} ({thousands})"
        return f"{name} ({self.currency(currency)})" if currency and indicator["unit"] in MONEY_UNITS else name

    def number(self, value: float | None, decimals: int = 0) -> str:
        if value is None:
            return UNKNOWN
        marks = {ord(","): self.thousands_mark, ord("."): self.decimal_mark, ord("-"): "−"}
        return f"{value:z,.{decimals}f}".translate(marks)

    def value(self, value: float | None, unit: str, currency: str | None = None) -> str:
        """Amounts are in thousands."""
        if value is None:
            return UNKNOWN
        if currency and unit in MONEY_UNITS:
            return f"{self.value(value, unit)} {self.currency(currency)}"
        if unit == POINTS:
            return self.number(100 * value, 1) + self.points_sign
        if unit == "percent":
            return self.number(100 * value, 1) + self.percent_sign
        if unit == "amount":
            return self.number(value / 1000)
        return self.number(value, _DECIMALS.get(unit, 2))

    def share(self, fraction: float) -> str:
        """In whole per cent, unless that would round it to all or nothing."""
        return self.number(100 * fraction, 0 if 0.01 <= fraction <= 0.99 else 1) + self.percent_sign

    def sum_of_money(self, amount: float, currency: str, decimals: int = 0) -> str:
        number, sign = self.number(amount, decimals), self.currency(currency)
        return f"{number}\xa0{sign}" if self.is_czech else f"{sign}\xa0{number}"

    def money(self, amount: float, currency: str) -> str:
        """In thousands, for a sentence."""
        number, sign = self.number(amount / 1000), self.currency(currency)
        return f"{number}\xa0tis.\xa0{sign}" if self.is_czech else f"{sign}\xa0{number} thousand"
