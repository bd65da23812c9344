"""What a filing's type and note announce: statements for which years, and how surely."""

import re
from datetime import date
from enum import IntEnum

from models.register import Filing
from models.scope import Scope, scope_of_label
from models.text import fold

_YEAR = r"(?<![\d/])(?:19|20)\d\d(?!\d)"
_RANGE = re.compile(rf"({_YEAR}) ?(?:-|az|do) ?(?:r\.|roku?)? ?(?:\d\d?\. ?\d\d?\. ?)?({_YEAR})")
_LONGEST_RANGE = 15  # years; two numbers further apart are something else
_YEAR_AFTER_A_SLASH = re.compile(r"(?:(?:19|20)\d\d|\b\d\d?\b(?<!\d{3}))/((?:19|20)\d\d)")  # 2019/2020, 12/2020
_DECEMBER = 12

NAMES_BALANCE = re.compile(r"rozvah|bilanc")
NAMES_INCOME = re.compile(r"vzz|vysledovk|zisk")
NAMES_SIDE_PAPER = re.compile(r"priloh|audit|vyrok|vztaz|vztah|schvalen|rozhodnut|zapis|navrh")
_NAMES_AUDITORS_REPORT = re.compile(r"(?:zpr|vyrok).{0,20}audit|audit\w*\.? (?:zprav|vyrok)")
# Papers that are no year's statements, though their names hold a statement's word.
_LOOKALIKES = re.compile(
    r"(?:rozd|vyporad|uziti|prevod|podil|vyplat|naloz)[a-z]*\W.{0,20}?zisk[a-z]*"
    r"|(?:zahaj|pocatecni|mezitimni)[a-z]*\W*(?:ucetni )?(?:rozvah|zaverk)[a-z]*"
)
_NAMES_TRANSLATION = re.compile(
    r"anglic|nemeck|nemcin|francouz|english|german|deutsch|preklad|translat"
    r"|(?<![a-z])(?:en|eng|angl|aj|nj|nem|de(?! [a-z]))(?![a-z])"
)
_NAMES_CZECH = re.compile(
    r"cesk\w+ (?:verz|jazy|znen|a |i )|cesky|cestin|czech(?! rep)|(?<![a-z])c[zsj]\W+(?:a |i )?(?:en|aj|de|nj)"
)


class Announced(IntEnum):
    """What a label says that a filing is. The likeliest to hold the firm's own statements comes first."""

    STATEMENTS = 0
    ANNUAL_REPORT = 1
    AUDITORS_REPORT = 2
    LAST_RESORT = 3  # by its label only a side paper, an opening or interim balance sheet, or group accounts


def plain_words(label: str) -> str:
    """Folded, and with "rozdělení zisku" and its like named as the side papers that they are."""
    return _LOOKALIKES.sub("priloha", fold(label.replace("_", " ")))


def names_translation(label: str) -> bool:
    words = plain_words(label)
    return bool(_NAMES_TRANSLATION.search(words)) and not _NAMES_CZECH.search(words)


def _names_statement(note: str) -> bool:
    return bool(NAMES_BALANCE.search(note) or NAMES_INCOME.search(note) or "vykaz" in note)


def _announced_by_note(note: str) -> Announced | None:
    """For the type "ostatní", which says nothing itself."""
    if _names_statement(note):
        return Announced.STATEMENTS
    first_side_paper = NAMES_SIDE_PAPER.search(note)
    subject = note[: first_side_paper.start()] if first_side_paper else note  # not "schválení účetní závěrky"
    if "zaverk" in subject:
        return Announced.STATEMENTS
    if re.search(r"vyrocni zpr", subject):
        return Announced.ANNUAL_REPORT
    return Announced.AUDITORS_REPORT if _NAMES_AUDITORS_REPORT.search(note) else None


def _announced_by_type(kind: str, note: str) -> Announced | None:
    if kind.startswith("ostatni"):
        return _announced_by_note(note)
    if re.search(r"zaverka|rozvaha|vykaz", kind):
        comes_with_statements = _names_statement(note) or re.search(r"vc\.|vcetne|\+", note)
        is_side_paper = NAMES_SIDE_PAPER.search(note) and not comes_with_statements
        return Announced.LAST_RESORT if is_side_paper else Announced.STATEMENTS
    if "vyrocni" in kind:
        return Announced.ANNUAL_REPORT
    return Announced.AUDITORS_REPORT if "auditor" in kind else None


def _years_in(text: str) -> set[int]:
    years = {int(year) for year in re.findall(_YEAR, text)}
    for first, last in _RANGE.findall(text):
        if int(last) - int(first) <= _LONGEST_RANGE:
            years.update(range(int(first), int(last)))
    return years | {int(year) for year in _YEAR_AFTER_A_SLASH.findall(text)}


def _last_year_closed(day: date) -> int:
    """A day in December is taken for the end of its own year."""
    return day.year if day.month == _DECEMBER else day.year - 1


def announced_years(filing: Filing) -> dict[int, Announced]:
    """The years that the filing is labelled with. The day of filing says little about the period."""
    note = plain_words(filing.note)
    found: dict[int, Announced] = {}
    for kind in map(fold, filing.types or ("ostatni",)):
        if (announced := _announced_by_type(kind, note)) is None:
            continue
        years = _years_in(kind) or _years_in(fold(filing.note))
        if not years and (day := filing.created or filing.arrived):
            years = {_last_year_closed(day)}
            announced = max(announced, Announced.AUDITORS_REPORT)  # a guessed year makes it less likely
        for year in years:
            found[year] = min(announced, found.get(year, announced))
    return dict.fromkeys(found, Announced.LAST_RESORT) if scope_of_label(filing) is Scope.GROUP else found
