"""The IČO, a Czech organisation's eight-digit identifier."""

import re

from models.errors import InvalidValueError

_DIGITS = 8
_CHECK_WEIGHTS = (8, 7, 6, 5, 4, 3, 2)
_FOREIGN_ID = re.compile(r"[A-Z][A-Z0-9_.-]{1,19}")
_VAT_NUMBER = re.compile(r"CZ\s*\d")
_WORDS_FOR_NO_VALUE = {"NA", "NAN", "NULL", "NONE", "INF", "INFINITY"}  # as programs write them; they are nobody's id


def parse_ico(typed: str) -> str:
    """Eight digits from an IČO typed with spaces, without leading zeros or as a VAT number."""
    compact = "".join(typed.split()).lstrip("'")
    # A spreadsheet's 2.6859203E+07, but only with all eight digits, as it may have rounded some away.
    compact = re.sub(r"^([0-9])[.,]([0-9]{7})[Ee]\+?0?7$", r"\1\2", compact)
    match = re.fullmatch(r"(?:CZ)?([0-9]{1,8})(?:[.,]0+)?", compact, re.IGNORECASE)
    if not match or int(match[1]) == 0:
        raise InvalidValueError(f"{typed!r} is not an IČO: give up to eight digits, such as 00514152.")
    return match[1].zfill(_DIGITS)


def check_digit(first_seven: str) -> int:
    weighted = sum(int(digit) * weight for digit, weight in zip(first_seven, _CHECK_WEIGHTS, strict=True))
    return (11 - weighted % 11) % 10


def has_valid_check_digit(ico: str) -> bool:
    """A few real IČOs fail this, so it is a reason to warn and never to refuse."""
    return check_digit(ico[:7]) == int(ico[7])


def parse_firm_id(typed: str) -> str:
    """An IČO, or an id of the user's choice for a foreign peer: it starts with a letter, as no IČO does."""
    capitals = typed.strip().upper()
    if _FOREIGN_ID.fullmatch(capitals) and not _VAT_NUMBER.match(capitals) and capitals not in _WORDS_FOR_NO_VALUE:
        return capitals
    return parse_ico(typed)
