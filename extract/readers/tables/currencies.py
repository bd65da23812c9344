"""The currency that a table names: in a title, in a column of its own, or beside an amount."""

import re
from collections.abc import Iterable
from functools import lru_cache

from extract.readers.layout.money import US_DOLLARS, with_plain_codes
from models.currency import find_currency
from models.errors import InvalidValueError
from models.text import fold

DEFAULT_CURRENCY = "CZK"

_OTHER_DOLLARS = {"AUD", "CAD", "HKD", "NZD", "SGD", "TWD"}
_SCALE = re.compile(r"[tkm](kc|eur|usd|czk|gbp|chf|pln)?|(tis|mil|thousand|billion).*|mld|mio|mn|bn?")
_MOST_WORDS = 2  # of a currency's name, as in "Swiss francs"
_LEADS_TO_A_CURRENCY = re.compile(
    r"(?i)\b(?:ve?|in|m[eě]n[aě]|currency|jednotka|unit|tis|mil|tis[ií]c\w*|mill?i[oó]n\w*|thousands?)\b|[(\[]"
)
_A_FEW_WORDS = re.compile(r"(?:\W*+\w++){0,5}\W*")
_WITH_A_SCALE = re.compile(r"\b[TKMtkm][A-Z]{3}\b|\b[A-Z]{3} ?(?:['’]?000|thousand|million|tis|mil)|[A-Z]{0,2}[€$£¥]")
_CODE_AT_THE_END = re.compile(r"\b([A-Z]{3}|Kč)[\d\W]{0,12}$")
_LEGAL_FORM = re.compile(r"\b(s\. ?r\. ?o|a\. ?s|k\. ?s|v\. ?o\. ?s|spol|ltd|inc|gmbh|plc)\b")


@lru_cache(maxsize=256)
def bare_currency(text: str) -> str | None:
    """Of a text that is a currency and no more: "tis. Kč" or "m€" would also change the amount's size."""
    words = re.findall(r"[a-z0-9]+", fold(text))
    if len(words) > _MOST_WORDS or any(word.isdecimal() or _SCALE.fullmatch(word) for word in words):
        return None
    currency = find_currency(text)
    is_scaled_code = currency and text.upper() != currency and text[1:].upper() == currency
    return None if is_scaled_code else currency


@lru_cache(maxsize=256)
def parse_currency(cell: str) -> str:
    """A cell of the column of currencies. Any code is taken, as the settings can give it a rate."""
    if currency := find_currency(cell):
        return currency
    if not re.fullmatch("[A-Za-z]{3}", cell):
        raise InvalidValueError(f"{cell!r} is not a currency: write a code such as CZK or EUR")
    return cell.upper()


def _phrases(title: str) -> list[str]:
    """The parts that may name a currency. The rest may be a firm's name, such as "Euro Palety"."""
    phrases = []
    for lead in _LEADS_TO_A_CURRENCY.finditer(title):
        if words := _A_FEW_WORDS.match(title, lead.start()):
            phrases.append(words[0])
    phrases += _WITH_A_SCALE.findall(title)
    if not _LEGAL_FORM.search(fold(title)):
        phrases += [part for part in re.split(r"[,;:]| [-–] ", title) if len(part.split()) == 1 and bare_currency(part)]
        phrases += _CODE_AT_THE_END.findall(title)
    return phrases


def currency_in_titles(titles: Iterable[str]) -> str | None:
    """The one named last, as that title stands nearest to the amounts."""
    currency = None
    for title in titles:
        for phrase in _phrases(with_plain_codes(title)):
            currency = find_currency(phrase) or currency
    return currency


def dollar_named(texts: Iterable[str]) -> str | None:
    """The one that a bare "$" among these texts stands for."""
    others = set()
    for text in (text for text in texts if re.search(r"[^\W\d]", text)):
        if US_DOLLARS.search(fold(text)):
            return "USD"
        others |= {find_currency(text)} & _OTHER_DOLLARS
    return others.pop() if len(others) == 1 else None


def one_currency(named: Iterable[str | None]) -> str | None:
    """What several places say of the same amounts."""
    currencies = list(dict.fromkeys(filter(None, named)))
    if len(currencies) > 1:
        raise InvalidValueError(f"both {currencies[0]} and {currencies[1]} are named: give one currency")
    return currencies[0] if currencies else None
