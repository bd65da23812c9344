"""What a filing's type and note promise: statements for which years, and how surely."""

import re
from enum import IntEnum

from models.register import Filing
from models.text import fold

_YEAR = r"(?<![\d/])(?:19|20)\d\d(?!\d)"
NAMES_BALANCE = re.compile(r"rozvah|bilanc")
NAMES_INCOME = re.compile(r"vzz|vysledovk|zisk")
NAMES_SIDE_PAPER = re.compile(r"priloh|audit|vyrok|vztaz|vztah|schvalen|rozhodnut|zapis|navrh")
_NAMES_GROUP = re.compile(r"(?<!ne)konsolid")


class Promise(IntEnum):
    """How likely a filing is to hold the firm's own statements; the likeliest is tried first."""

    STATEMENTS = 0
    ANNUAL_REPORT = 1
    AUDITORS_REPORT = 2
    LAST_RESORT = 3  # by its note only the notes or group accounts, or of no stated year


def _promise(kind: str, note: str) -> Promise | None:
    names_statement = NAMES_BALANCE.search(note) or NAMES_INCOME.search(note) or "vykaz" in note
    if re.search(r"zaverka|rozvaha|vykaz", kind) or (kind.startswith("ostatni") and names_statement):
        comes_with_statements = names_statement or re.search(r"vc\.|vcetne|\+", note)
        is_side_paper = NAMES_SIDE_PAPER.search(note) and not comes_with_statements
        promise = Promise.LAST_RESORT if is_side_paper else Promise.STATEMENTS
    elif "vyrocni" in kind:
        promise = Promise.ANNUAL_REPORT
    elif "auditor" in kind:
        promise = Promise.AUDITORS_REPORT
    else:
        return None
    return Promise.LAST_RESORT if _NAMES_GROUP.search(f"{kind} {note}") else promise


def _years_in(text: str) -> set[int]:
    years = {int(year) for year in re.findall(_YEAR, text)}
    return years | {int(year) for year in re.findall(r"(?:(?:19|20)\d\d|\b\d\d?\b(?<!\d{3}))/((?:19|20)\d\d)", text)}


def promises(filing: Filing) -> dict[int, Promise]:
    """The years that the filing may hold statements for. The day of filing says little about the period."""
    note = fold(filing.note)
    found: dict[int, Promise] = {}
    for kind in map(fold, filing.types or ("ostatni",)):
        if (promise := _promise(kind, note)) is None:
            continue
        years = _years_in(kind) or _years_in(note)
        if not years and (day := filing.created or filing.arrived):
            years, promise = {day.year - (day.month < 12)}, max(promise, Promise.AUDITORS_REPORT)
        found |= {year: min(promise, found.get(year, promise)) for year in years}
    return found
