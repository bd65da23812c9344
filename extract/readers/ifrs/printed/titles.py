"""The title of a primary statement, and whose accounts it announces."""

import re
from dataclasses import dataclass
from enum import IntEnum
from functools import cache

from extract.readers.ifrs.vocabulary import patterns_within, plain
from models.statement import Kind

_GROUP = (
    r"(?<!un)(?<!non-)consolidated|(?<!ne)konsol(?:idovan[aey]|\.)|konsolidierte?|konzern|group(?:['’]s)?|skupin[ay]"
)
_OWN = (
    r"company|parent|separate|individual|stand-?alone|(?:un|non-?)consolidated|samostatn|nekonsol|einzel|spolecnost"
    r"|matersk"
)
_SUMMARY = r"summar(?:y|i[sz]ed)|abridged|zusammengefasste?|verkurzte?|kurzfassung|pro-?forma|selected|vybran|extract"
_QUALIFIER = (
    rf"{_GROUP}|{_SUMMARY}|(?:parent|company)(?:['’]s)?|entity|separate|individual(?:ni)?|stand-?alone|bank|the|and|&"
    r"|(?:un|non-?)consolidated|samostatn[ay]|nekonsolidovan[ay]|interim|condensed|(?:un)?audited|mezitimni"
    r"|zkracen[ay]|zahajovaci|pocatecni|opening|ifrs|zwischen|vykaz:|-"
)
_NUMBERING = r"(?:[a-z]?[\d.()|]+|\(?[a-z][.)]|[ivx]+[.)])?"
# What may follow the name. Anything else makes it a sentence, or the title of a note.
_TAIL = re.compile(
    r"$|[^a-z]|for(?:the)?(?:financial|fiscal|years?|periods?|\d|six|three|nine|twelve|half|fifty)|as(?:at|of)|at\d|years?end"
    r"|and(?:other|consolidated|statements?|comprehensive|total|retained|loss)|continued|cont|ofthe(?:group|company|parent)"
    r"|of(?:the)?[a-z&-]{2,30}?group|for(?:the)?group|by(?:function|nature)|(?:on|from)\d|(?:under|accordingto)ifrs"
    r"|(?:before|after)(?:profit)?appropriation|(?:from|at|on)?(?:january|march|april|june|july|september|october|december)\d"
    r"|in(?:thousands|millions|accordance|mio|tsd|eur|czk)|ke?\d|kedni|za(?:rok|obdobi|ucetni|\d)|v(?:tis|mil|mld|souladu|plnem|celych)"
    r"|a(?:ostatni|vykaz|upln|ojinem)|skupiny|spolecnosti|podle|dle|zum|vom|per\d|fur|des|der|und(?:sonstiges|gesamt|konzern)|nachifrs"
)
_AFTER_A_COMMA = re.compile(rf"\d|^,(?:ifrs|cont(?:inued|\.)|(?:the)?(?:{_GROUP})|parent(?:company)?)(?:$|[,(])")
_RUNNING_HEAD = re.compile(
    r"^.{0,70}?(?:(?i:\b(?:plc|limited|ltd|inc|corp|corporation|ag|se|a\. ?s|20\d\d|financial statements)\b)\.?"
    r"|[|–/:])[\s|–/:-]+"
    r"(?=[A-Z])"
    r"|^(?!(?i:adjusted|underlying|restated|amounts?|impact|effect|notes?)\b)(?:[A-Z][\w&-]* ){1,2}(?=Group |GROUP )"
)
_OF_A_SENTENCE = re.compile(r"\b(?:should|is|are|was|were|has|have|shows?|je|jsou|ist|sind|wird|werden)\b|\.{4}")


class Scope(IntEnum):
    """In the order of preference."""

    OWN = 0
    UNSAID = 1
    GROUP = 2


@dataclass(frozen=True)
class Title:
    kind: Kind
    scope: Scope
    is_summary: bool


@cache
def _names() -> list[tuple[Kind, re.Pattern[str]]]:
    return [
        (Kind(kind), re.compile(rf"{_NUMBERING}(?P<before>(?:{_QUALIFIER}){{0,6}}?)(?:{name.pattern})"))
        for kind, name in patterns_within("titles")
    ]


@cache
def _any_name() -> re.Pattern[str]:
    return re.compile("|".join(name.pattern for _, name in patterns_within("titles")))


def mentions_a_title(text: str) -> bool:
    return bool(_any_name().search(plain(text).replace(" ", "")))


def without_running_head(text: str) -> str:
    """A title may share its line with the firm's name or the report's."""
    return _RUNNING_HEAD.sub("", text, count=1)


def scope_in(text: str) -> Scope:
    """Of a column's heading, or the words around a title."""
    text = plain(text)
    if re.search(_GROUP, text):
        return Scope.GROUP
    return Scope.OWN if re.search(_OWN, text) else Scope.UNSAID


def title_in(text: str) -> Title | None:
    squeezed = plain(text).replace(" ", "")
    for kind, name in _names():
        match = name.match(squeezed)
        if match and _TAIL.match(tail := squeezed[match.end() :]) and not _OF_A_SENTENCE.search(plain(text)):
            if text[0].islower() or (tail[:1] in (".", ",") and not _AFTER_A_COMMA.search(tail)):
                return None
            after = re.match(r"[-(,:]*(?:of[a-z&-]{2,33}?group|(?:ofthe|des|der)?(?:ifrs)?[a-z]{0,14})", tail)
            scope = scope_in(match["before"])
            if scope is Scope.UNSAID and after and not after[0].startswith("spolecnosti"):
                scope = scope_in(after[0])
            return Title(kind, scope, bool(re.search(_SUMMARY, squeezed)))
    return None


def title_at(texts: list[str], at: int) -> Title | None:
    """It may run over three lines."""
    for count in (2, 1, 3):
        # A longer reading goes first, as "statement of income" may go on with "and other comprehensive income".
        if count > 1 and (at + count > len(texts) or (title_in(texts[at + 1]) and not _is_qualifier(texts[at]))):
            continue
        if title := title_in(" ".join(texts[at : at + count])):
            return title
    return None


def _is_qualifier(text: str) -> bool:
    return bool(re.fullmatch(rf"(?:{_QUALIFIER}){{1,3}}", plain(text).replace(" ", "")))
