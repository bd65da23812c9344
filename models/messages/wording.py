"""Messages and labels put into words."""

import io
import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cache
from gettext import GNUTranslations, NullTranslations
from importlib.resources import files
from string import Formatter
from typing import Any

from models.items import ITEMS
from models.messages.message import Message
from models.messages.notes import Note

_ABBREVIATIONS = ("eat", "ebit", "ebitda", "ebt", "roa", "roe")


def catalogue_text(language: str) -> bytes:
    """The language's .po files, one for each part of the product, as one."""
    parts = sorted(files("models.messages").joinpath(language).iterdir(), key=lambda part: part.name)
    return b"\n".join(part.read_bytes() for part in parts)


@cache
def translations(language: str) -> NullTranslations:
    """Compiled when first needed, so that no built copy can fall behind the .po files."""
    if language == "en":
        return NullTranslations()
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    compiled = io.BytesIO()
    write_mo(compiled, read_po(io.BytesIO(catalogue_text(language)), locale=language))
    compiled.seek(0)
    return GNUTranslations(compiled)


@dataclass(frozen=True)
class Wording(Formatter):
    language: str = "en"
    labels_items: bool = False  # a report's reader wants an item's label, and a query's author its name

    @property
    def is_czech(self) -> bool:
        return self.language == "cs"

    @property
    def decimal_mark(self) -> str:
        return "," if self.is_czech else "."

    @property
    def thousands_mark(self) -> str:
        return "\xa0" if self.is_czech else ","

    @property
    def percent_sign(self) -> str:
        return "\xa0%" if self.is_czech else "%"

    @property
    def points_sign(self) -> str:
        return "\xa0p.\xa0b." if self.is_czech else "\xa0p.p."

    def translate(self, english: str) -> str:
        return translations(self.language).gettext(english) if english else ""

    def __call__(self, english: str, *parts: object) -> str:
        return self.translate(english).format(*parts)

    def translate_counted(self, singular: str, plural: str, count: int) -> str:
        return translations(self.language).ngettext(singular, plural, count)

    def currency(self, code: str) -> str:
        return "Kč" if self.is_czech and code == "CZK" else code

    def day(self, day: date) -> str:
        return f"{day.day}.\xa0{day.month}.\xa0{day.year}" if self.is_czech else f"{day.day} {day:%B %Y}"

    def item(self, name: str) -> str:
        return ITEMS[name].czech if self.is_czech else ITEMS[name].english

    def message(self, message: Message | str) -> str:
        """Readings by an older reader hold their doubts as text."""
        if isinstance(message, str):
            return message
        return self.format(self.translate(Note[message.code.upper()].value), **message.values)

    def messages(self, messages: Iterable[Message | str]) -> str:
        return "; ".join(dict.fromkeys(map(self.message, messages)))

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Message):
            return self.message(value)
        if format_spec == "term":
            return self.translate(value)
        if format_spec == "items" and self.labels_items:
            return re.sub(r"\w+", lambda name: self._in_a_sentence(name[0]), value)
        return str(value)

    def _in_a_sentence(self, name: str) -> str:
        return self.item(name).lower() if name in ITEMS else name.upper() if name in _ABBREVIATIONS else name


IN_VIEWS = Wording()  # the English of the views' text columns
