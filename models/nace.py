"""CZ-NACE: sections are letters; divisions, groups and classes are two to four digits."""

import re
from functools import lru_cache

from models.errors import InvalidValueError

DIVISION_DIGITS, GROUP_DIGITS, CLASS_DIGITS = 2, 3, 4
# Each section's first and last division.
_SECTIONS_2008 = {
    "A": (1, 3), "B": (5, 9), "C": (10, 33), "D": (35, 35), "E": (36, 39), "F": (41, 43), "G": (45, 47),
    "H": (49, 53), "I": (55, 56), "J": (58, 63), "K": (64, 66), "L": (68, 68), "M": (69, 75), "N": (77, 82),
    "O": (84, 84), "P": (85, 85), "Q": (86, 88), "R": (90, 93), "S": (94, 96), "T": (97, 98), "U": (99, 99),
}  # fmt: skip

# In 2025 information and communication became two sections, which moved the later letters on by one.
_SECTIONS_2025 = {
    "A": (1, 3), "B": (5, 9), "C": (10, 33), "D": (35, 35), "E": (36, 39), "F": (41, 43), "G": (45, 47),
    "H": (49, 53), "I": (55, 56), "J": (58, 60), "K": (61, 63), "L": (64, 66), "M": (68, 68), "N": (69, 75),
    "O": (77, 82), "P": (84, 84), "Q": (85, 85), "R": (86, 88), "S": (90, 93), "T": (94, 96), "U": (97, 98),
    "V": (99, 99),
}  # fmt: skip

_SECTIONS = {2008: _SECTIONS_2008, 2025: _SECTIONS_2025}
_NUMBERED = re.compile(r"[A-V]?(?P<division>[0-9]{2})\.?(?P<group_and_class>[0-9]{0,2})\.?(?P<subclass>[0-9]?)")


def divisions_of(section: str, edition: int = 2008) -> list[str]:
    if section not in _SECTIONS[edition]:
        return []
    first, last = _SECTIONS[edition][section]
    return [f"{division:02}" for division in range(first, last + 1)]


def lies_in(nace: str | None, sector: str, edition: int) -> bool:
    """Whether it is that sector, or a part of it."""
    return nace is not None and nace.startswith((sector, *divisions_of(sector, edition)))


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
    match = _NUMBERED.fullmatch(compact)
    if not match or match["division"] not in DIVISIONS:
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
    division, group_and_class, subclass = nace[:2], nace[2:4], nace[4:]
    return ".".join(part for part in (division, group_and_class, subclass) if part)


def is_group_or_division(nace: str) -> bool:
    """The levels at which a firm is compared unless another is asked for."""
    return len(nace) in (2, 3)
