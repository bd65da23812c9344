"""Firms by a part of the name, or by IČO."""

import re

from duckdb import DuckDBPyConnection

from models.errors import InvalidValueError
from models.ico import parse_firm_id
from models.sql import literal, literals
from warehouse.database import Record, records

_MOST_WORDS = 20
_LONGEST_TEXT = 300

# These could be nothing else, wherever they stand.
_FORMS = (
    "(spol |spolecnost )?s ?r ?o|spol sr o|spolecnost s rucenim omezenym|akciova spolecnost|akc spol|v o s|"
    "verejna obchodni spolecnost|komanditni spolecnost|v likvidaci"
)
# These could be a word of the name, except at its end.
_CLOSING_FORMS = "a ?s|k ?s|vos|s ?e|s p|z s|z u|o p s|druzstvo|statni podnik"


def _folded(text: str) -> str:
    return f"strip_accents(lower({text}))"


def _words(folded: str) -> str:
    """With a space before and after each."""
    return rf"regexp_replace(' ' || {folded} || ' ', '[^\pL\pN]+', ' ', 'g')"


def _without_legal_form(words: str) -> str:
    return f"regexp_replace({words}, ' (({_FORMS}) )+| ({_CLOSING_FORMS}) (v likvidaci )?$', ' ', 'g')"


def _asked_words(db: DuckDBPyConnection, text: str) -> list[str]:
    """By the SQL that the names go through, so that the two cannot differ over a rare letter."""
    words = _words(_folded(literal(text)))
    whole, bare = db.execute(f"SELECT {words}, {_without_legal_form(words)}").fetchall()[0]
    with_initials_joined = re.sub(r"(?<=\b\w) (?=\w\b)", "", bare.strip() or whole)
    return with_initials_joined.split()[:_MOST_WORDS]


def _has(text: str, word: str) -> str:
    """Within a word, or from a word's start across punctuation: `abc` finds A.B.C., and `agromont` Agro-Mont."""
    gap = r"[^\pL\pN]"
    return f"regexp_matches({text}, {literal(f'{word}|(^|{gap})' + f'{gap}*'.join(word))})"


def _may_have(word: str) -> str:
    """A quick test that spares most names the slow folding: any letter outside ASCII may be the one asked for."""
    letters = (f"[{letter}{letter.upper()}[:^ascii:]]" for letter in word)
    return f"regexp_matches(name, {literal('[^[:alnum:]]*'.join(letters))})"


def _named(db: DuckDBPyConnection, words: list[str], limit: int) -> list[Record]:
    joined = literal("".join(words))

    def count(pattern: str) -> str:
        return " + ".join(f"contains(bare, {literal(pattern.format(word))})::INTEGER" for word in words)

    return records(
        db,
        f"""WITH may_match AS MATERIALIZED (
            SELECT ico, name, nace, {_folded("name")} AS folded FROM companies
            WHERE {" AND ".join(map(_may_have, words))}
        )
        SELECT ico, name, nace FROM (
            SELECT *, {_without_legal_form(_words("folded"))} AS bare, replace(bare, ' ', '') AS letters
            FROM may_match
        ) WHERE {" AND ".join(_has("bare", word) for word in words)}
        ORDER BY letters = {joined} DESC, {count(" {} ")} DESC, {count(" {}")} DESC,
            starts_with(letters, {joined}) DESC, length(letters), folded, ico
        LIMIT {limit}""",
    )


def without_label(text: str) -> str:
    """`IČO: 514152` is the number alone."""
    return re.sub(r"^I[CČ]O?[:\s]*(?=[0-9 ]+$)", "", " ".join(text.split()), flags=re.IGNORECASE)


def _firms(db: DuckDBPyConnection, icos: list[str]) -> list[Record]:
    return records(db, f"SELECT ico, name, nace FROM companies WHERE ico IN ({literals(icos)})") if icos else []


def _numbered(db: DuckDBPyConnection, text: str) -> list[Record]:
    try:
        return _firms(db, [parse_firm_id(without_label(text))])
    except InvalidValueError:
        return []


def _with_latest_verdicts(db: DuckDBPyConnection, firms: list[Record]) -> list[Record]:
    """Each with its latest `year` of figures and that year's `verdict`, or None."""
    if not firms:
        return []
    latest = f"""SELECT ico, max(year) AS year, arg_max(verdict, year) AS verdict FROM verdicts
        WHERE ico IN ({literals(firm["ico"] for firm in firms)}) GROUP BY ico"""
    by_ico = {each["ico"]: each for each in records(db, latest)}
    return [firm | by_ico.get(firm["ico"], {"year": None, "verdict": None}) for firm in firms]


def known_firms(db: DuckDBPyConnection, icos: list[str]) -> list[Record]:
    """Those of them that are stored, as `find_firms` gives them."""
    return _with_latest_verdicts(db, _firms(db, icos))


def find_firms(db: DuckDBPyConnection, text: str, limit: int = 20) -> list[Record]:
    """Best first: the IČO, the whole name, whole words, their beginnings, any part; then the shorter name."""
    text = text[:_LONGEST_TEXT].encode(errors="replace").decode()
    words = _asked_words(db, text)
    found = [*_numbered(db, text), *(_named(db, words, limit) if words else [])]
    return _with_latest_verdicts(db, list({firm["ico"]: firm for firm in found}.values())[:limit])
