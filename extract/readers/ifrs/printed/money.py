"""The unit and the currency of an IFRS statement, in the many ways that its head prints them."""

import re

from extract.readers.ifrs.vocabulary import plain
from extract.readers.layout.money import find_unit
from models.currency import CODES, find_currency

Money = tuple[int | None, str | None]

_SIGN = r"[$€£¥₩₹₪]"
_ALIASES = {"RMB": "CNY", "RM": "MYR", "R": "ZAR", "NT$": "TWD", "NIS": "ILS", "Rp": "IDR", "Kč": "CZK", "Ft": "HUF"}
_MARK = rf"(?:[A-Z]{{0,3}}{_SIGN}|{'|'.join(map(re.escape, sorted({*CODES, *_ALIASES}, key=len, reverse=True)))})"
# A currency's mark with its scale attached, as in "£’000", "CHF000", "$m", "TEUR" or "CZK m".
_SHORT = re.compile(
    rf"(?<![^\W\d])(?:(?P<before>[TtkKmM])(?P<marked>[A-Z]{{3}}|Kč|€|Euro)|(?P<mark>{_MARK}) ?['’‘`´]? ?"
    r"(?P<after>000[,.'’ ]?000|000|1[,. ]?000|[mM](?:n|io|ill?|ln)?|MM|[kK]|[bB]n?)?(?:['’]?s)?)(?![^\W_])"
)
_SHORT_SCALES = {"t": 1000, "k": 1000, "m": 10**6, "b": 10**9}
_SCALES = {
    1000: r"^k$|\b1[,. ]?000\b(?![,. ]\d)|thousand|tisic|\bt[iy]s\b|tausend|\btsd\b|\bths\b"
    r"|(?<![\d,.])(?<!\d )['’‘]?000(?:['’]?s)?\b(?![,.]\d)",
    10**5: r"\blakhs?\b|\blacs\b",
    10**6: r"^m$|\b1[,. ]?000[,. ]?000\b|mill?ion|\bmil\b|\bmio\b|\bmn\b|\bmln\b",
    10**7: r"\bcrores?\b",
    10**9: r"billion|mill?iard|\bmld\b|\bmrd\b|\bbn\b",
}
_SCALE = re.compile("|".join(f"(?P<of_{unit}>{pattern})" for unit, pattern in _SCALES.items()))
_EXCEPTIONS = re.compile(r"(?i)\b(?:except|unless|other than|krome|s výjimkou|pokud|není-li|sofern|außer)\b.*")
_AN_AMOUNT_IN_PROSE = re.compile(
    rf"(?:{_SIGN} ?|\b)(?!20\d\d\b)[1-9][\d.,]* ?(?:m|bn|mil\w*|bil\w*|mld|tis\w*|thousand|Mio|Mrd)\b"
)
_AROUND_A_CURRENCY = re.compile(
    r"\b(?:all|amounts?|figures|are|expressed|stated|presented|in|of|whole|ve?|celych|notes?|u|s|us|united|states|new"
    r"|zealand|hong|kong|singapore|swiss|czech|sterling|\w+(?:ian|ean|ish|ese|ych)|restated|\d\d?|20\d\d)\b|\W"
)
_NAMES = {"franken": "CHF", "ringgit": "MYR", "baht": "THB", "won": "KRW", "rand": "ZAR", "rupiah": "IDR"}


def currency_in(text: str) -> str | None:
    marks = (match["marked"] or match["mark"] for match in _SHORT.finditer(text) if _is_money(match, text))
    marked = next((_ALIASES.get(mark) or find_currency(mark) for mark in marks), None)
    names = (_NAMES.get(word) for word in re.findall(r"[a-z]+", plain(text)))
    named = next(filter(None, names), None) or find_currency(re.sub(rf"[A-Z]*{_SIGN}", "", text))
    return named if named and marked in (None, "USD", "JPY") else marked


def _is_money(match: re.Match[str], text: str) -> bool:
    """Codes such as "ALL" and "TOP" are words too, so they count with a scale, after "in", or alone."""
    mark = match["marked"] or match["mark"]
    if match["marked"]:
        return bool(find_currency(mark)) and (
            mark in ("Kč", "€") or bool(find_currency(mark.lower())) or mark[-1] == "K"
        )
    if match["after"] or re.search(_SIGN, mark) or find_currency(mark.lower()):
        return True
    return match[0].strip() == text.strip("() ") or (
        len(mark) > 1 and bool(_SCALE.search(plain(text))) and mark != "ALL"
    )


def _scale_in(text: str) -> int | None:
    for match in _SHORT.finditer(text):
        if (short := match["before"] or match["after"]) and _is_money(match, text):
            return _SHORT_SCALES.get(short[0].lower()) or 1000 ** (short.count("0") // 3)
    spelled = _SCALE.search(plain(text))
    return int(str(spelled.lastgroup).removeprefix("of_")) if spelled else None


def _is_only_a_currency(text: str) -> bool:
    rest = _AROUND_A_CURRENCY.sub(" ", plain(_SHORT.sub(lambda mark: mark[0] * bool(mark["after"]), text))).split()
    return bool(currency_in(text)) and all(currency_in(word) for word in rest)


def money_in(phrases: list[str]) -> Money:
    """The nearest to the amounts first. A currency by itself means whole units, unless a scale stands elsewhere."""
    phrases = [_EXCEPTIONS.sub("", phrase) for phrase in phrases if not _AN_AMOUNT_IN_PROSE.search(phrase)]
    scaled = [(unit, currency_in(phrase)) for phrase in phrases if (unit := _scale_in(phrase))]
    alone = [currency_in(phrase) for phrase in phrases if _is_only_a_currency(phrase)]
    currencies = [currency for currency in (*(currency for _, currency in scaled), *alone) if currency]
    named = [currency for currency in currencies if currency != "USD"]  # which a bare dollar sign gives too
    if len({unit for unit, _ in scaled}) > 1 or len(set(named)) > 1:
        return None, None
    unit, currency = (scaled[0][0] if scaled else 1 if alone else None), next(iter(named + currencies), None)
    if unit and currency:
        return unit, currency
    other_unit, other_currency = find_unit(phrases)
    return unit or other_unit, currency or other_currency
