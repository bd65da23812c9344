"""Whose accounts a cover announces: the group's, the firm's own, or both."""

import re

from extract.readers.layout.choices import without_unticked
from extract.readers.layout.titles import says_group
from models.text import fold

# A heading "Konsolidovaná účetní závěrka" may stand over a paragraph that says there is none.
_OF_ANOTHER_GROUP = re.compile(
    r"nesestavuj|nema povinnost|(?:zahrn(?!ujici)\w+|soucasti|vstupuje)(?: \w+){0,2} konsolid"
    r"|(?:not prepare|exempt from|included in)(?: \w+){0,3} consolidated"
)
_STARTS_AS_THE_GROUPS = re.compile(r"konsolidovan[aey]\b|kons(?:ol)?\.|consolidated\b")
# Words that elsewhere mark a sentence, but after such a start only go on with the title.
_OF_A_SUBTITLE = re.compile(
    r"\b(?:matersk\w+|zahrnujici|parent|(?:je|jsou|byl[ay]) (?=sestaven[ay] (?:ke?|za|podle|dle|v souladu)\b))"
)
_PAPERS = {
    "účetní závěrka": r"(?:ucetni )?zaverka|ucetni vykazy",
    "rozvaha": r"rozvaha",
    "výroční zpráva": r"vyrocni zprava",
    "financial statements": r"financial statements",
    "annual report": r"annual report",
}
_REPORTS = ("výroční zpráva", "annual report")  # which may hold anybody's statements
_OF_THE_GROUP = r"(?:konsolidovan[ae]|kons(?:ol)?\.|consolidated|group) ?"
_STARTS_AN_ENTRY = r"(?:^[\W\d]*|^[ivx]+\. |(?:,|\ba|\bi|\band|&|\+) )(?:radna |company )?"
_ENDS_AN_ENTRY = r"(?= ?(?:$|[\d.…,&+]|(?:a|i|and|za rok|ke?|for|spolecnosti|of the company)\b))"
_ONLY_A_QUALIFIER = re.compile(r"\W*(?:konsolidovan[ae]|consolidated)\W*")
_QUALIFIES_THE_LINE_ABOVE = re.compile(r"(?:za )?(?:konsolidacni(?:ho)? cel|skupin[yu]\b)")


def _unwrapped(cover: list[str]) -> list[str]:
    """With a title that runs over several lines on one."""
    lines: list[str] = []
    for line in without_unticked(cover):
        above = fold(lines[-1]) if lines else ""
        goes_on = _ONLY_A_QUALIFIER.fullmatch(above) and re.match("|".join(_PAPERS.values()), fold(line))
        is_subtitle = _STARTS_AS_THE_GROUPS.match(above) and _OF_A_SUBTITLE.match(fold(line))
        if lines and (goes_on or is_subtitle or _QUALIFIES_THE_LINE_ABOVE.match(fold(line))):
            lines[-1] += f" {line}"
        else:
            lines.append(line)
    return lines


def _as_a_title(line: str) -> str:
    return _OF_A_SUBTITLE.sub("", fold(line)).capitalize() if _STARTS_AS_THE_GROUPS.match(fold(line)) else line


def names_the_groups(cover: list[str]) -> bool:
    titles = list(map(_as_a_title, _unwrapped(cover)))
    return says_group(titles) and not _OF_ANOTHER_GROUP.search(fold(" ".join(cover)))


def _places(text: str, before: str, after: str = "") -> dict[str, int]:
    """Where each paper is first named in this way."""
    found = {paper: re.search(f"{before}(?:{name}){after}", text, re.MULTILINE) for paper, name in _PAPERS.items()}
    return {paper: match.end() for paper, match in found.items() if match}


def lists_the_firms_own_too(cover: list[str]) -> bool:
    """The same paper is named twice, once as the group's; or plain statements come before the group's paper."""
    text = "\n".join(map(fold, _unwrapped(cover)))
    of_group, plain = _places(text, _OF_THE_GROUP), _places(text, _STARTS_AN_ENTRY, _ENDS_AN_ENTRY)
    if not of_group:
        return False
    comes_first = any(at < min(of_group.values()) for paper, at in plain.items() if paper not in _REPORTS)
    return comes_first or bool(of_group.keys() & plain.keys())
