"""The IČO, a Czech organisation's eight-digit identifier."""

import re

from models.errors import InvalidValueError


def parse_ico(typed: str) -> str:
    """Eight digits from an IČO typed with spaces, without leading zeros or as a VAT number."""
    compact = "".join(typed.split()).lstrip("'")
    # A spreadsheet's 2.6859203E+07, but only with all eight digits, as it may have rounded some away.
    compact = re.sub(r"^([0-9])[.,]([0-9]{7})[Ee]\+?0?7$", r"\1\2", compact)
    match = re.fullmatch(r"(?:CZ)?([0-9]{1,8})(?:[.,]0+)?", compact, re.IGNORECASE)
    if not match or not int(match[1]):
        raise InvalidValueError(f"{typed!r} is not an IČO: give up to eight digits, such as 00514152.")
    return match[1].zfill(8)


def check_digit(first_seven: str) -> int:
    weighted = sum(int(digit) * weight for digit, weight in zip(first_seven, range(8, 1, -1), strict=True))
    return (11 - weighted % 11) % 10


def has_valid_check_digit(ico: str) -> bool:
    """A few real IČOs fail this, so it is a reason to warn and never to refuse."""
    return check_digit(ico[:7]) == int(ico[7])


def parse_firm_id(typed: str) -> str:
    """An IČO, or an id of the user's choice for a foreign peer: it starts with a letter, as no IČO does."""
    # What programs write for a missing value is nobody's id.
    if re.fullmatch(r"(?!CZ\s*\d|(?:NAN?|NULL|NONE|INF|INFINITY)$)[A-Z][A-Z0-9_.-]{1,19}", typed.strip().upper()):
        return typed.strip().upper()
    return parse_ico(typed)
