"""What a title says of the accounts under it: the group's or the firm's own, opening, interim.

The same words in a sentence say nothing: a firm's own report may well mention its parent's consolidated accounts.
"""

import re
from itertools import zip_longest

from extract.readers.layout.choices import without_unticked
from models.text import fold, squeeze

_LONGEST_TITLE = 24  # words; a title may share its line with the firm's name and address
_OF_A_SENTENCE = re.compile(
    r"\b(?:je|jsou|neni|nejsou|(?:ne)?(?:byl[aoy]?|bude|ma|sestavuj\w+|podleh\w+)|zahrn\w+|soucasti|vstupuje|ulozen\w*"
    r"|matersk\w+|viz|is|are|was|were|has|have|not|does|included|prepares|exempt|parent|see)\b|[:?] ?(?:ne|no)\b"
)
_ACCOUNTS = (
    r"(?:rozvaha|vykaz|prehled|(?:ucetni|financni)?(?:zav.?rk|vykaz)|vyro.?nizprav|(?:financni)?zprava"
    r"|balance|income|cash|(?:financial)?(?:statement|report)|annual|accounts)"
)
_QUALIFIERS = r"(?:mezitimni|zkracen[aey]|radna|konsolidovan[aey]|interim|condensed|consolidated|unaudited)*"


def _said_of_accounts(word: str) -> re.Pattern[str]:
    """Before their name, after it, or alone on a line or after a caption."""
    after = rf"{_ACCOUNTS}[a-z]{{0,22}}?[-(,:]*(?:{word})(?![a-z])"
    return re.compile(rf"(?:{word}){_QUALIFIERS}{_ACCOUNTS}|{after}|(?:^|[(:])(?:{word})(?:\)|$)")


_CONSOLIDATED = _said_of_accounts(r"(?<!ne)konsol(?:idovan[aey]|id\.|\.)|(?<!un)(?<!non-)consolidated")
# These count only right beside the accounts' name: a firm may be "člen skupiny", or be called "Alfa Group".
_GROUP = re.compile(
    rf"{_CONSOLIDATED.pattern}|(?<!ne)kons\.{_QUALIFIERS}{_ACCOUNTS}|^zakonsolidacnicelek|^konzern(?:abschluss|bilanz)"
    r"|(?:zaverka|vykazy|vyrocnizprava|rozvaha)(?:za)?(?:konsolidacni(?:ho)?cel|skupin[yu])"
    r"|^group(?:financialstatements|accounts|annualreport)"
)
_SEPARATE = _said_of_accounts(
    r"individualni|samostatn[aey]|nekonsol(?:idovan[aey]|\.)|individual|separate|(?:un|non-)consolidated|stand-?alone"
)
_INTERIM = _said_of_accounts(r"mezitimni|pololetni|ctvrtletni|interim|half-?year(?:ly)?|quarterly")
_PART_OF_A_YEAR = re.compile(r"(?:three|six|nine|(?<!\d)[369])-?months?(?:period)?ended")
_OPENING = re.compile(
    r"(?:zahajovaci|pocatecni|oteviraci)(?:ucetni|likvidacni|konsolidovana)?rozvaha"
    r"|rozvaha[-(,:]*(?:zahajovaci|pocatecni(?!stav))|^\(?zahajovaci\)?$|:zahajovaci$"
    r"|opening(?:ifrs|consolidated)?(?:balancesheet|statementoffinancialposition)"
)
_ANY_ACCOUNTS = re.compile(r"ucetnizaverka|vyrocnizprava|ucetnivykazy|financialstatements|annualreport")
_BRACKETED = re.compile(r"\([^)]*\)?")
_GROUPS_STATEMENT = re.compile(r"konsolidovan[ay](?:rozvaha|vykaz|prehled)|consolidated(?:balance|income|statementof)")
_IN_A_LIST_OF_CONTENTS = re.compile(r"\.{4}|…")


def _unless_a_sentence(bracketed: re.Match[str]) -> str:
    return "" if _OF_A_SENTENCE.search(fold(bracketed[0])) else bracketed[0]


def _starts_in_lower_case(line: str) -> bool:
    return line.lstrip()[:1].islower()


def _titles(lines: list[str]) -> list[str]:
    """The squeezed lines that are no sentence, nor a piece of one."""
    titles = []
    is_inside_a_sentence = False
    for line, following in zip_longest(lines, lines[1:], fillvalue=""):
        text = _BRACKETED.sub("", fold(line))
        goes_on = _starts_in_lower_case(following) and bool(_OF_A_SENTENCE.match(fold(following)))
        is_sentence = bool(_OF_A_SENTENCE.search(text)) or len(text.split()) > _LONGEST_TITLE or goes_on
        is_inside_a_sentence = is_sentence or (is_inside_a_sentence and _starts_in_lower_case(line))
        if not is_inside_a_sentence and not _IN_A_LIST_OF_CONTENTS.search(line):
            titles.append(squeeze(_BRACKETED.sub(_unless_a_sentence, line)))
    return titles


def _says(pattern: re.Pattern[str], lines: list[str]) -> bool:
    lines = without_unticked(lines)
    is_mentioned = any(pattern.search(squeeze(line)) for line in lines)
    return is_mentioned and any(map(pattern.search, _titles(lines)))


def says_group(lines: list[str]) -> bool:
    return any(_GROUPS_STATEMENT.match(squeeze(line)) for line in lines) or _says(_GROUP, lines)


def says_separate(lines: list[str]) -> bool:
    return _says(_SEPARATE, lines)


def says_opening(lines: list[str]) -> bool:
    return _says(_OPENING, lines)


def says_interim(lines: list[str]) -> bool:
    is_a_choice = any("mimoradna" in squeeze(line) for line in without_unticked(lines))
    return (_says(_INTERIM, lines) and not is_a_choice) or _says(_PART_OF_A_YEAR, lines)


def names_accounts(lines: list[str]) -> bool:
    return _says(_ANY_ACCOUNTS, lines)
