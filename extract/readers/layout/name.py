"""The firm's name among all that is printed above a statement. A wrong name is worse than none, so doubt gives none."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile

from rapidfuzz.fuzz import partial_ratio

from extract.pages.words import Word, group_lines, joined, phrases
from extract.readers.firm_names import is_only_a_form, name_at_the_start, names_a_form
from extract.readers.layout.sections import title_in
from models.text import fold, squeeze

# These four are for folded text.
_CAPTION = re.compile(
    r"(?=.*\b(?:firma|nazev|jmeno|subjekt|jednotka|spolecnost|organizace|company|name|entity)\b)"
    r"(?:(?:jmeno|prijmeni|obchodni|firm[ay]|nebo|jiny|nazev|a|sidlo|adresa|pravni|forma|ucetni|jednotk[ay]|danovy"
    r"|danoveho|subjektu?|spolecnosti?|organizace|poplatnika|company|business|name|of|the|or|other|and|accounting"
    r"|reporting|entity|unit)\b[ ,:./]*)+"
)
_HEADER_TEXT = re.compile(
    r"\b(?:rozvah[ay]|vykaz\w*|prehled|zaverk\w+|zaverce|zprav[ay]|priloh\w+|rozsahu|clenen\w+|vyhlask\w+|predpisu|vycet"
    r"|ke dni|tisicich|kc|czk|stran[ak]\w*|obdobi|jednotk\w+|d?ico?|sidl\w+|bydliste|aktiva|pasiva|cash flow"
    r"|report|statements?|balance sheet|page|year|thousands)\b"
)
_AUDITOR = re.compile(r"audit(?!orem)|opravneni|kacr|evidencni c|ev\. ?c|identifika(?:ci|tion p)")
_OF_SOMEONE_ELSE = re.compile(
    r"\b(?:softwar|licen[cs]|zpracova|sestav(?:il|en)|vytvor|vytis[kt]"
    r"|vyhotov|generov|generated|prepared|printed|powered|matersk|dcerin|ovladaj|akcionar|spolecnik|vlastnik|koncern"
    r"|skupin|konsoliduj|parent|subsidiar|member|jednatel|statutarn|poradc|pravni form|predmet)"
    r"|\b(?:system(?:em|u)?|program(?:em|u)?|clen(?:em)?|je|jsou|byl[ao]?|is|are|was|by|part of)\b"
)

_CREDIT = re.compile(r"(?i)©|®|\(c\)|copyright|www\.|\bver(?:z[ei]|sion)\b")
_STATUTORY_CAPTION = "obchodnifirmanebojinynazev"
_CAPTION_WITH_NO_COLON = re.compile(r"(?i)(.*?(?:jednotk[ay]|subjekt|obchodn[ií] firma)) (?!nebo)(.+)")
_LEADING_ICO = re.compile(r"^(?:(?:D?I[CČ]O?:? ?)?(?:CZ)?\d(?: ?\d){7}\b[ ,;|–-]*)+")
_BEFORE_A_NAME_IN_A_TITLE = re.compile(r"(?i:spole[cč]nosti|firmy) | [|–—-] ")
_MISREAD_FORM = re.compile(r"\b[sS]\.(?:F\.[oO0]|[rR]\.0)\b")
_WINDOWS_1250_AS_LATIN_1 = str.maketrans("øØèÈìÌùÙïÏòÒ", "řŘčČěĚůŮďĎňŇ")

# In heights of the text.
_NEXT_LINE = 1.0  # the widest gap between two lines of one name
_UNDER_A_CAPTION = 3.0
_ABOVE_ITS_ICO = 5.0  # an address may stand between them
_AFTER_A_CAPTION = 15.0  # that has no colon; further away is another column
_ALIGNED = 1.0
_SAME_SIZE = 0.25

_MOST_LINES = 3  # of a name
_MISREAD_CAPTION = 75  # similarity, in per cent
_LEGIBLE = 0.3  # OCR's confidence, which a doubt about an accent alone may halve


@dataclass(frozen=True)
class _Candidate:
    name: str
    place: Word
    is_captioned: bool


def _is_caption(text: str) -> bool:
    if _CAPTION.fullmatch(fold(text)):
        return True
    squeezed = squeeze(text)
    is_long = len(squeezed) > len(_STATUTORY_CAPTION) / 2
    return is_long and not names_a_form(text) and partial_ratio(_STATUTORY_CAPTION, squeezed) >= _MISREAD_CAPTION


def _split_caption(text: str) -> tuple[str, str]:
    """Whatever caption begins the text, and the rest."""
    text = _LEADING_ICO.sub("", text)
    caption, colon, rest = text.partition(":")
    if colon and (_is_caption(caption) or not names_a_form(caption)):
        return caption, rest.strip()
    if (match := _CAPTION_WITH_NO_COLON.fullmatch(text)) and _is_caption(match[1]):
        return match[1], match[2]
    return "", text


def _overlap(one: Word, other: Word) -> bool:
    return one.left < other.right and other.left < one.right


def _are_aligned(one: Word, other: Word) -> bool:
    offsets = (one.left - other.left, one.right - other.right, one.centre - other.centre)
    return min(map(abs, offsets)) < _ALIGNED * one.height


@dataclass(frozen=True)
class _Head:
    phrases: list[Word]

    def above(self, place: Word, reach: float) -> Word | None:
        found = (each for each in self.phrases if _overlap(each, place) and each.middle < place.top)
        near = [each for each in found if place.top - each.bottom < reach * place.height]
        return max(near, key=lambda each: each.bottom, default=None)

    def below(self, place: Word, reach: float) -> list[Word]:
        found = (each for each in self.phrases if _overlap(each, place) and each.middle > place.bottom)
        return [each for each in found if each.top - place.bottom < reach * place.height]

    def beside(self, place: Word) -> list[Word]:
        return [each for each in self.phrases if place.top < each.middle < place.bottom and not _overlap(each, place)]

    def before(self, place: Word) -> str:
        """The text on its left, if that could be its caption."""
        on_the_left = [each for each in self.beside(place) if each.left < place.left]
        nearest = max(on_the_left, key=lambda each: each.right, default=None)
        if not nearest or names_a_form(nearest.text):
            return ""
        is_near = place.left - nearest.right < _AFTER_A_CAPTION * place.height
        return nearest.text if is_near or nearest.text.endswith(":") else ""

    def has_caption(self, place: Word) -> bool:
        if caption := _split_caption(place.text)[0]:
            return _is_caption(caption)
        if _is_caption(self.before(place)):
            return True
        above = self.above(place, _UNDER_A_CAPTION)
        if above and fold(above.text).strip(":") in ("jednotky", "ucetni jednotky"):  # the caption's second line
            above = self.above(above, _NEXT_LINE)
        return bool(above and _is_caption(above.text))

    def line_before(self, place: Word) -> Word | None:
        """The phrase above, if it could be an earlier line of the same name."""
        above = self.above(place, _NEXT_LINE)
        if not above or self.before(place).endswith(":") or _split_caption(place.text)[0] or _is_caption(above.text):
            return None
        caption, text = _split_caption(above.text)
        if not text or _HEADER_TEXT.search(fold(text)) or name_at_the_start(text):
            return None
        if caption:
            return above if _is_caption(caption) else None
        return above if _are_aligned(place, above) and any(map(str.isalpha, text)) else None

    def is_someone_elses(self, place: Word, name: str, ico: str | None) -> bool:
        above, before = self.above(place, _NEXT_LINE), self.before(place)
        near = [each.text for each in (place, *self.below(place, 2 * _NEXT_LINE))]
        leading = [name, before, above.text if above else ""]
        icos = re.findall(r"\bico?\W*(\d{8})\b", fold(" ".join(near)))
        return bool(
            _split_caption(place.text)[0]
            or any(text.endswith(":") or _OF_SOMEONE_ELSE.search(fold(text)) for text in leading)
            or any(map(_CREDIT.search, [place.text, *leading]))
            or _AUDITOR.search(fold(" ".join([*leading, *near])))
            or (ico and icos and ico not in icos)
        )

    def is_by_the_ico(self, place: Word, ico: str | None) -> bool:
        address = takewhile(lambda each: not title_in(each.text), self.below(place, _ABOVE_ITS_ICO))
        near = (place, *self.beside(place), *address)
        return bool(ico) and any(str(ico) in squeeze(each.text) for each in near)


def _runs_over(upper: Word, lower: Word) -> bool:
    """With no caption to show where a name begins, the line above must look full, or broken off."""
    if is_only_a_form(lower.text) or re.search(r"(?:[,&–-]| a)$", upper.text):
        return True
    is_same_size = abs(upper.height - lower.height) < _SAME_SIZE * lower.height
    return is_same_size and upper.width >= lower.width and not any(map(str.isdigit, upper.text))


def _whole_name(head: _Head, last_line: Word) -> Word | None:
    """With the lines above that belong to it. None if that cannot be told."""
    lines = [last_line]
    while len(lines) < _MOST_LINES and (upper := head.line_before(lines[0])):
        lines.insert(0, upper)
    if len(lines) == 1 or head.has_caption(joined(lines)):
        return joined(lines)
    return joined(lines) if len(lines) == 2 and _runs_over(*lines) else None


def _without_a_title(text: str) -> str:
    """Of "Účetní závěrka společnosti X a.s.", the name. Empty if nothing parts the two."""
    name = name_at_the_start(text)
    if name and not _HEADER_TEXT.search(fold(name)):
        return re.sub(r"^Spole[cč]nost (?=[A-ZČŘŠŽ])", "", text)
    title, *rest = _BEFORE_A_NAME_IN_A_TITLE.split(text, maxsplit=1)
    is_a_title = _HEADER_TEXT.search(fold(title)) and not _OF_SOMEONE_ELSE.search(fold(title))
    return _without_a_title(rest[0]) if rest and is_a_title else ""


def _candidates(head: _Head, ico: str | None) -> Iterator[_Candidate]:
    for phrase in head.phrases:
        place = _whole_name(head, phrase) if names_a_form(phrase.text) else None
        if not place or not (name := name_at_the_start(_without_a_title(_split_caption(place.text)[1]))):
            continue
        is_captioned = head.has_caption(place)
        if is_captioned or not head.is_someone_elses(place, name, ico):
            yield _Candidate(name, place, is_captioned)


def _likeliest(head: _Head, ico: str | None) -> list[_Candidate]:
    found = list(_candidates(head, ico))
    if captioned := [each for each in found if each.is_captioned]:
        return captioned
    captions = (_split_caption(each.text)[0] or each.text for each in head.phrases)
    if any(_is_caption(text) and fold(text) != "nazev" for text in captions):  # that one may head a column
        return []  # what stands under the caption is no firm's name, and may be a person's
    return [each for each in found if head.is_by_the_ico(each.place, ico)] or found


def find_name(words: list[Word], ico: str | None) -> str | None:
    """The name under a caption; else the one by the firm's IČO; else the only one."""
    words = [word._replace(text=_MISREAD_FORM.sub("s.r.o", word.text)) for word in words]
    head = _Head([joined(phrase) for line in group_lines(words) for phrase in phrases(line)])
    found = _likeliest(head, ico)
    if len({squeeze(each.name) for each in found}) != 1 or found[0].place.confidence < _LEGIBLE:
        return None
    has_wrong_encoding = any(re.search("úèet|bìž|øád", word.text.lower()) for word in words)
    return found[0].name.translate(_WINDOWS_1250_AS_LATIN_1) if has_wrong_encoding else found[0].name
