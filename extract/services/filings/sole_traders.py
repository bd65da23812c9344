"""Telling a firm from a sole trader where ARES does not give the legal form."""

import re
from collections.abc import Iterable

from models.register import Filing
from models.text import fold

# The law has a firm's name say its form.
_LEGAL_FORM = re.compile(
    r"\b(?:s\W*r\W*o|a\W+s|v\W*o\W*s|k\W+s|[sn]\W+p|z\W+[su]|o\W+p\W+s|se|spol|gmbh|ltd)\b"
    r"|spolecnost|druzstv|(?:statni|narodni) podnik|spolek|nadac|organizace"
)
_SECTION_WITH_PERSONS = re.compile(r"A\s")  # of the business register; partnerships are there too


def names_a_legal_form(name: str) -> bool:
    return bool(_LEGAL_FORM.search(fold(name)))


def _is_a_name(word: str) -> bool:
    return word.isalpha() and word.istitle()


def looks_like_a_person(name: str) -> bool:
    """A first name and a surname, after any titles, and no legal form."""
    without_titles = [word.strip(",") for word in name.split() if not word.endswith(".")]
    match without_titles:
        case [first_name, surname, *_]:
            return _is_a_name(first_name) and _is_a_name(surname) and not names_a_legal_form(name)
    return False


def may_be_a_persons(filings: Iterable[Filing]) -> bool:
    """By the court's file that they are kept in."""
    return all(_SECTION_WITH_PERSONS.match(filing.number) for filing in filings)
