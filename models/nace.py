"""CZ-NACE: sections are letters; divisions, groups and classes are two to four digits."""

import re
from functools import lru_cache

from models.errors import InvalidValueError

_SECTION_DIVISIONS = {
    "A": (1, 3), "B": (5, 9), "C": (10, 33), "D": (35, 35), "E": (36, 39), "F": (41, 43), "G": (45, 47),
    "H": (49, 53), "I": (55, 56), "J": (58, 63), "K": (64, 66), "L": (68, 68), "M": (69, 75), "N": (77, 82),
    "O": (84, 84), "P": (85, 85), "Q": (86, 88), "R": (90, 93), "S": (94, 96), "T": (97, 98), "U": (99, 99),
}  # fmt: skip

# In 2025 information and communication became two sections, which moved the later letters on by one.
_SECTIONS = {
    2008: _SECTION_DIVISIONS,
    2025: {letter: span for letter, span in _SECTION_DIVISIONS.items() if letter < "J"}
    | {"J": (58, 60), "K": (61, 63)}
    | {chr(ord(letter) + 1): span for letter, span in _SECTION_DIVISIONS.items() if letter > "J"},
}


def divisions_of(section: str, edition: int = 2008) -> list[str]:
    first, last = _SECTIONS[edition].get(section, (1, 0))
    return [f"{division:02}" for division in range(first, last + 1)]


def sections_by_division(edition: int) -> dict[str, str]:
    return {division: section for section in _SECTIONS[edition] for division in divisions_of(section, edition)}


DIVISIONS = tuple(sections_by_division(2008))


def parse_nace(typed: str) -> str:
    """A section letter, or digits with no dot, from `16.2`, `162`, `C 16.24` or `C`."""
    compact = "".join(typed.split()).upper().replace(",", ".")
    if compact in _SECTIONS[2025]:
        return compact
    # A spreadsheet turns 01.1 into 1.1.
    compact = re.sub(r"^([0-9])(?=\.|$)", r"0\1", compact)
    match = re.fullmatch(r"[A-V]?([0-9]{2})\.?([0-9]{0,2})\.?([0-9]?)", compact)
    if not match or match[1] not in DIVISIONS:
        raise InvalidValueError(f"{typed!r} is not a CZ-NACE sector: write it as 16.2, 162, 16.24 or C.")
    return "".join(match.groups())


@lru_cache(maxsize=4096)
def registered_nace(code: str | None) -> str | None:
    """A register's code, or None for its placeholders (`00`, `04`)."""
    try:
        return parse_nace(code or "")
    except InvalidValueError:
        return None


def format_nace(nace: str) -> str:
    return ".".join(part for part in (nace[:2], nace[2:4], nace[4:]) if part)
