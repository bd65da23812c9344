"""The currency that a heading names: by its code, its symbol, or its name in Czech or English."""

import re

from models.text import fold

# ISO 4217, with the withdrawn codes that filings since 2004 may be in.
_CODES = """
    AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD BTN BWP BYN BYR BZD CAD CDF CHF
    CLP CNY COP CRC CUP CVE CYP CZK DJF DKK DOP DZD EEK EGP ERN ETB EUR FJD FKP GBP GEL GHS GIP GMD GNF GTQ GYD HKD HNL
    HRK HTG HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LTL LVL LYD
    MAD MDL MGA MKD MMK MNT MOP MRU MTL MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG
    QAR RON RSD RUB RWF SAR SBD SCR SDG SEK SGD SHP SIT SKK SLE SOS SRD SSP STN SYP SZL THB TJS TMT TND TOP TRY TTD TWD
    TZS UAH UGX USD UYU UZS VES VND VUV WST XAF XCD XOF XPF YER ZAR ZMW ZWG
"""
CODES = frozenset(_CODES.split())
# These are no words, so they count in any case and anywhere. The rest count in capitals, where a currency is due.
_UNMISTAKABLE_CODES = "czk|eur|usd|gbp|chf|pln|huf|jpy|cny|dkk|bgn|hrk|skk|uah|nzd|hkd|sgd|krw|inr|brl|mxn|rsd"
# A word may have run into the code, as in "TCZK", "vEUR" or "v tisícíchEUR".
_START_OF_A_CODE = r"(?<![a-z])(?:[tkm]|tis|mil|v|in|mena)?|(?<=tisicich)"
_CODE = re.compile(rf"(?:{_START_OF_A_CODE})({_UNMISTAKABLE_CODES})(?![a-z])")
# Three capitals with no letter beside them, but for a unit's: "SEK", "TSEK", "SEKm".
_CAPITALS = re.compile(r"(?<![^\W\d])[TkKmM]?([A-Z]{3})[km]?(?![^\W\d])")
_BEFORE_A_CODE = re.compile(
    r"(?:\b(?:v|ve|in|of|tis\w*|mil\w*|thousands?|celych|men[ae]|currency|jednotk\w+|units?)|000)[\s.:=(]*$"
)
_AFTER_A_CODE = re.compile(r"\s*(?:['’]?000|thousand|million|mil\b|tis\b|m\b|k\b)")

_CROWN = r"(?:korun(?:a|y|ach)?|crowns?|kron(?:a|e|er|or)|korunas)"
_DOLLAR = r"(?:dolar(?:u|y|ech)?|dollars?)"
_POUND = r"(?:libr(?:a|y|ach)|liber|pounds?)"


def _of(country: str, money: str) -> str:
    """In either order: "švédská koruna" and "koruna švédská"."""
    return rf"(?:{country})\w* ?{money}|{money} (?:{country})\w*"


# The first that fits at a place wins, so a country's crown or dollar stands before the plain one.
_NAMES = {
    "SEK": _of("svedsk|swedish", _CROWN) + "|kronor",
    "NOK": _of("norsk|norwegian", _CROWN),
    "DKK": _of("dansk|danish", _CROWN),
    "ISK": _of("islandsk|icelandic", _CROWN),
    "SKK": _of("slovensk|slovak", _CROWN) + r"|(?<=tis\. )sk|(?<=tisicich )sk",
    "CZK": _of("cesk|czech", _CROWN) + r"|korun(?:a|y|ach|as)?|crowns|(?:t|tis|mil|v)?kc",
    "CAD": _of("kanadsk|canadian", _DOLLAR),
    "AUD": _of("australsk|australian", _DOLLAR),
    "NZD": _of("novozelandsk|new zealand", _DOLLAR),
    "HKD": _of("hongkongsk|hong kong", _DOLLAR),
    "SGD": _of("singapursk|singapore", _DOLLAR),
    "TWD": _of("tchajwansk|taiwan", _DOLLAR),
    "USD": rf"{_DOLLAR}|us{_DOLLAR}",
    "EUR": r"eur(?:o|a|os|ech)",
    "EGP": _of("egyptsk|egyptian", _POUND),
    "GBP": rf"{_POUND}|sterling\w*",
    "CHF": r"frank(?:u|y|ach)|francich|francs?|(?:svycarsk\w+) frank",
    "PLN": r"zlot(?:y|ych|ys|e|ech)|(?:polsk\w+) zlat\w+|zl",
    "HUF": r"forint(?:u|y|ech|s)?",
    "JPY": r"jenu|jenech|yens?|(?:japonsk\w+) jeny?",
    "CNY": r"juan(?:u|y|ech)|yuans?|renminbi|rmb",
    "RON": _of("rumunsk|romanian", r"le[iu]\w*") + "|lei",
    "BGN": _of("bulharsk|bulgarian", r"lev\w*"),
    "HRK": _of("chorvatsk|croatian", r"kun\w*"),
    "RSD": _of("srbsk|serbian", r"dinar\w*"),
    "RUB": r"rubl(?:u|y|ech|ich|es?)?|roubles?",
    "UAH": r"hrivn(?:a|y|ach)|hriven|hryvni\w+",
    "TRY": _of("tureck|turkish", r"lir\w*"),
    "PKR": _of("pak", "rupees?"),
    "LKR": _of("sri lank", "rupees?"),
    "INR": _of("indian", "rupees?") + r"|rupi(?:e|i|ich)",
    "KRW": _of("(?:jiho)?korejsk|korean", r"won\w*"),
    "BRL": _of("brazilsk|brazilian", r"rea[li]\w*"),
    "MXN": _of("mexick|mexican", r"pes\w*"),
    "ZAR": _of("jihoafrick|south african", r"rand\w*"),
    "ILS": r"sekel(?:u|y|ech)?|shekels?",
}
_NAME = re.compile("|".join(rf"(?<![a-z])(?P<{code}>{names})(?![a-z])" for code, names in _NAMES.items()))
_SYMBOLS = {
    "us$": "USD", "ca$": "CAD", "c$": "CAD", "au$": "AUD", "a$": "AUD", "nz$": "NZD", "hk$": "HKD", "s$": "SGD",
    "r$": "BRL", "$": "USD", "€": "EUR", "e£": "EGP", "£": "GBP", "cn¥": "CNY", "¥": "JPY", "₽": "RUB", "₴": "UAH",
    "₺": "TRY", "₹": "INR", "₩": "KRW", "₪": "ILS",
}  # fmt: skip


def _symbol_pattern(symbol: str) -> str:
    """One that starts with a letter must start a word: "thousands$" holds no Singapore dollar."""
    return f"(?<![a-z]){re.escape(symbol)}" if symbol[0].isalpha() else re.escape(symbol)


_SYMBOL = re.compile("|".join(map(_symbol_pattern, _SYMBOLS)))


def _code_in_capitals(text: str) -> str | None:
    for match in _CAPITALS.finditer(text):
        before, after = fold(text[: match.start()]), fold(text[match.end() :])
        stands_alone = not re.search(r"\w", before + after)
        is_bracketed = before.endswith(("(", "[")) and after.startswith((")", "]"))
        is_due = stands_alone or is_bracketed or _BEFORE_A_CODE.search(before) or _AFTER_A_CODE.match(after)
        if match[1] in CODES and is_due:
            return match[1]
    return None


def find_currency(text: str) -> str | None:
    """The ISO code of the currency named in a short text. A code goes before a name, and a name before a symbol.

    Give it a cell or a phrase about amounts: in a firm's name or a street's, "Euro" and "Koruna" are found too.
    """
    folded = fold(text.replace("ł", "l").replace("Ł", "L"))
    if code := _CODE.search(folded):
        return code[1].upper()
    if in_capitals := _code_in_capitals(text):
        return in_capitals
    if name := _NAME.search(folded):
        return name.lastgroup
    symbol = _SYMBOL.search(folded)
    return _SYMBOLS[symbol[0]] if symbol else None
