"""CZ-NACE (2008 edition): sections are letters; divisions, groups and classes are two to four digits."""

import re

from models.errors import InvalidValueError

_SECTION_DIVISIONS = {
    "A": (1, 3), "B": (5, 9), "C": (10, 33), "D": (35, 35), "E": (36, 39), "F": (41, 43), "G": (45, 47),
    "H": (49, 53), "I": (55, 56), "J": (58, 63), "K": (64, 66), "L": (68, 68), "M": (69, 75), "N": (77, 82),
    "O": (84, 84), "P": (85, 85), "Q": (86, 88), "R": (90, 93), "S": (94, 96), "T": (97, 98), "U": (99, 99),
}  # fmt: skip

SECTION_OF_DIVISION = {
    f"{division:02}": section
    for section, (first, last) in _SECTION_DIVISIONS.items()
    for division in range(first, last + 1)
}


def parse_nace(typed: str) -> str:
    """A section letter, or digits with no dot, from `16.2`, `162`, `C 16.24` or `C`."""
    compact = "".join(typed.split()).upper().replace(",", ".")
    if compact in _SECTION_DIVISIONS:
        return compact
    # A spreadsheet turns 01.1 into 1.1.
    compact = re.sub(r"^([0-9])(?=\.|$)", r"0\1", compact)
    match = re.fullmatch(r"[A-U]?([0-9]{2})\.?([0-9]{0,2})\.?([0-9]?)", compact)
    if not match or match[1] not in SECTION_OF_DIVISION:
        raise InvalidValueError(f"{typed!r} is not a CZ-NACE sector: write it as 16.2, 162, 16.24 or C.")
    return "".join(match.groups())


def registered_nace(code: str | None) -> str | None:
    """A register's code, or None for its placeholders (`00`, `04`)."""
    try:
        return parse_nace(code or "")
    except InvalidValueError:
        return None


def sectors_of(nace: str) -> list[str]:
    """The sectors that a firm with this main activity is ranked in, from section down to class."""
    if nace.isalpha():
        return [nace]
    return [SECTION_OF_DIVISION[nace[:2]], *(nace[:depth] for depth in range(2, min(len(nace), 4) + 1))]


def format_nace(nace: str) -> str:
    return ".".join(part for part in (nace[:2], nace[2:4], nace[4:]) if part)
