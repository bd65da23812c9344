"""Which accounts a file's name or the register's label speaks of: the firm's own, its group's, or opening ones."""

import re
from enum import Enum, auto

from models.register import Filing, Source
from models.text import fold

_GROUP = re.compile(
    r"konsolidovan|konsol(?:id|idace)?(?![a-z])|konsolidacni(?:ho)?[ -]cel|\bza[ -]skupinu"
    r"|\bkons\.? ?(?=uc|uz|vyr|vz|zav)"
    r"|(?<![a-z])(?:kons|kuz|kvz)(?![a-z])|consolidated|konzernabschluss"
    r"|^[\W\d]*group[ -](?:financial|accounts|annual)"  # further on, "Group" ends a firm's name
)
_OWN = re.compile(
    r"nekonsol|unconsol|individual|samostatn|separat|stand[ -]?alone"
    r"|(?<![a-z])(?:ne|un|non|not|neni|nikoliv?|bez|mimo|without|pro|pred)[ -](?:[ck]onsol|kons\b|kuz\b)"
    r"|konsol.*nesestav"
)
_PAPERS = {
    "financial statements": re.compile(r"zaverk|\buz\b|statements|accounts"),
    "annual report": re.compile(r"vyrocni|\bvz\b|annual"),
    "balance sheet": re.compile(r"rozvah|balance"),
    "ordinary statements": re.compile(r"\bradn[aeo]"),  # "řádná a konsolidovaná"
}
# The "a" of "a. s." joins nothing.
# "Výroční zpráva s konsolidovanou závěrkou" names only one set of statements.
_AS_WELL_AS = re.compile(
    r"[+&]|\b(?:vcetne|vc|including|incl|and|i(?= )|a(?= )(?! s\b))\b"
    r"|(?:^|(?<=spolu )|(?<=zaverka ))s(?= kons)|\bs(?= konsolidovanou vyrocni)"
    r"|(?<!zprava )\bs(?= konsolidovan(?:ou|ym))"
)
_ORDINARY_THEN_THE_GROUPS = re.compile(r"\bradna(?: ucetni zaverka)? ?[,;/] ?kons")
# Set apart at the end, with no paper of its own, the word speaks of all that went before.
_OF_ALL_BEFORE = re.compile(
    r"(?:[-,(:] ?(?:konsolidovan[aey]|kons(?:ol)?|consolidated)|\bza (?:konsolidacni celek|skupinu))"
    r"[\W\d]*(?:pdf|zip)?$"
)
_OPENING = re.compile(
    r"zahaj(?:ovaci|\.)(?:[ -]?(?:ucetni |likvidacni )?(?:rozvah|zaverk)[a-z]*)?"
    r"|(?:pocatecni|oteviraci)[ -]rozvah[a-z]*|opening[ -]balance"
)
_CLOSING = re.compile(
    r"zaverk|konecn|\bradn|mimoradn|vyrocni|vykaz|vzz|vysledovk|\bvc\b|vcetne|\+|rozvaha.* a |^(?:a|i|se?) "
)


class Scope(Enum):
    UNSAID = auto()
    OWN = auto()  # alone, or beside the group's
    GROUP = auto()  # and nothing else


def _papers_in(text: str) -> set[str]:
    return {paper for paper, pattern in _PAPERS.items() if pattern.search(text)}


def _lists_own_accounts_too(text: str) -> bool:
    """As in "závěrka včetně konsolidované". In "konsolidovaná rozvaha a výkaz" the adjective covers both."""
    if _ORDINARY_THEN_THE_GROUPS.search(text):
        return True
    first, *added = _AS_WELL_AS.split(text)
    if added and not first.removesuffix("spolu ").strip(" -,(") and _GROUP.search(added[0]):
        return True  # a note that goes on from the filing's type
    ends_with_a_word_for_all = added and _OF_ALL_BEFORE.search(added[-1]) and _papers_in(added[-1])
    if added and not _GROUP.search(first) and _papers_in(first) and not ends_with_a_word_for_all:
        return True
    clauses = [clause for part in (first, *added) for clause in re.split(r"[,;]", part)]
    of_group = {paper for clause in clauses if _GROUP.search(clause) for paper in _papers_in(clause)}
    of_firm = {paper for clause in clauses if not _GROUP.search(clause) for paper in _papers_in(clause)}
    return bool(of_group & of_firm)  # the same paper is named twice, once as the group's


def scope_of_text(text: str) -> Scope:
    words = fold(text.replace("_", " "))
    if _OWN.search(words):
        return Scope.OWN
    if not _GROUP.search(words):
        return Scope.UNSAID
    return Scope.OWN if _lists_own_accounts_too(words) else Scope.GROUP


def scope_of_label(filing: Filing) -> Scope:
    """Each type is a paper of its own, while the note speaks of them all."""
    of_types = {kind: scope_of_text(kind) for kind in filing.types}
    said = {*of_types.values(), scope_of_text(filing.note)}
    has_plain_accounts = any(scope is Scope.UNSAID and _papers_in(fold(kind)) for kind, scope in of_types.items())
    if Scope.OWN in said or (has_plain_accounts and Scope.GROUP in of_types.values()):
        return Scope.OWN
    return Scope.GROUP if Scope.GROUP in said else Scope.UNSAID


def group_witness(source: Source) -> str | None:
    """What says that the file holds only the group's accounts, if anything does. Its name goes before its label."""
    by_name = scope_of_text(source.name)
    if by_name is Scope.GROUP:
        return "the file's name"
    if by_name is Scope.UNSAID and source.listing and scope_of_label(source.listing) is Scope.GROUP:
        return "the register's label"
    return None


def names_only_an_opening(text: str) -> bool:
    """Not so "konečná závěrka a zahajovací rozvaha", under which either may be filed."""
    rest, mentions = _OPENING.subn("", fold(text.replace("_", " ")))
    return bool(mentions) and not _CLOSING.search(rest)


def opening_witness(source: Source) -> str | None:
    """What says that the file holds only an opening balance sheet, if anything does."""
    if names_only_an_opening(source.name):
        return "the file's name"
    if source.listing and names_only_an_opening(source.listing.note) and not _CLOSING.search(fold(source.name)):
        return "the register's label"
    return None
