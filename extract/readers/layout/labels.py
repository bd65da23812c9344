"""How like a printed label is to each label of the forms. Labels come wrapped, cut off, abbreviated, with hints."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from rapidfuzz import fuzz, process

from models.forms import FORMS, Form, Line, forms_of
from models.statement import Kind
from models.text import fold

Scores = NDArray[np.float32]

# Similarities run from 0 to 1. These values were tuned on real and generated filings.
RECOGNISED = 0.8
CUT_OFF = 0.95  # the score of a label that is exactly the start of a statutory one
_ABBREVIATED = 0.94  # the score of one whose words all start like a statutory one's
_WITH_A_TAIL = 0.88  # the score of a statutory one with more words after it
_STEM = 3  # letters that an abbreviation keeps
_SHORTEST_CUT_OFF = 8  # letters; a label this short must be the exact start of a statutory one
_SHORTEST_LOOSELY_COMPARED = 18  # letters; from here on a cut or extended label may also hold slips
_SHORTEST_BEFORE_A_TAIL = 14  # letters

_HINT = re.compile(r"\([^)]*\)?|\bsoucet\b(?! celkem).*|=.*|\b(?:r|rad|radek|ucty|ucet)\b\.? ?[\d(].*")
# The first line of a formula in brackets, which the label's second line has cut off from the rest.
_BROKEN_FORMULA = re.compile(r"\((?=r\. ?\d|(?:(?![a-z]{4})[^()])*[\d.] ?\+)(?:(?![a-z]{4})[^()])*(?= [a-z]{4})")
_TRANSLATION = re.compile(r" / [a-z]{3}.*")
_ENGLISH = re.compile(
    r"\b(?:and|of|for|from|the|other|total|assets?|term|costs?|income|tax|cash|net|profit|equity|capital|shares?|funds"
    r"|land|goods|result|sundry|\w+(?:ables?|ities|ments?|ions?|ing|ings|ses|ces|ies|ed|ures))\b"
)
_ABBREVIATIONS = {
    "dl": "dlouhodoby", "dlouh": "dlouhodoby", "kr": "kratkodobe", "kratk": "kratkodobe",
    "dhm": "dlouhodoby hmotny majetek", "dnm": "dlouhodoby nehmotny majetek",
    "dfm": "dlouhodoby financni majetek", "dm": "dlouhodoby majetek", "vh": "vysledek hospodareni",
    "hv": "vysledek hospodareni", "zk": "zakladni kapital", "cp": "cenne papiry", "uc": "ucetni",
    "sz": "socialni zabezpeceni", "zp": "zdravotni pojisteni", "pp": "peneznich prostredku",
}  # fmt: skip


@lru_cache(maxsize=8192)
def label_words(label: str) -> tuple[str, ...]:
    """The words that carry the meaning: no hints, markings or one-letter words."""
    text = re.sub(r"\b(?:[a-z] ){3,}[a-z]\b", lambda spaced: spaced[0].replace(" ", ""), fold(label))
    text = _BROKEN_FORMULA.sub(" ", _TRANSLATION.sub("", text))
    text = _HINT.sub(" ", text).replace("hospodarsky vysledek", "vysledek hospodareni")
    text = re.sub(r"^\S{0,4}\d\S* ", "", text)  # a marking that OCR has mangled
    words = (word for word in re.findall(r"[a-z]{2,}", text) if word != "az" and word.strip("ivx"))
    return tuple(part for word in words for part in _ABBREVIATIONS.get(word, word).split())


def is_english(label: str) -> bool:
    return bool(_ENGLISH.search(" ".join(label_words(label)))) and not re.search("[á-ž]", label)


def _stems(words: tuple[str, ...]) -> str:
    return " ".join(word[:_STEM] for word in words)


class _Vocabulary(NamedTuple):
    """Every wording of every form's lines, once."""

    positions: dict[tuple[str, ...], int]  # in the two lists, by the wording's words
    texts: list[str]  # without spaces
    stems: list[str]


def _words_of(line: Line) -> list[tuple[str, ...]]:
    return [label_words(text) for text in (line.label, *line.aliases, *line.english)]


@cache
def _vocabulary() -> _Vocabulary:
    positions: dict[tuple[str, ...], int] = {}
    for form in FORMS.values():
        for line in form.lines:
            for words in _words_of(line):
                positions.setdefault(words, len(positions))
    return _Vocabulary(positions, ["".join(words) for words in positions], [_stems(words) for words in positions])


def _ratios(text: str, others: list[str]) -> Scores:
    return np.asarray(process.cdist([text], others, scorer=fuzz.ratio)[0] / 100, dtype=np.float32)


@lru_cache(maxsize=256)
def _known_cut_to(length: int) -> list[str]:
    return [label[:length] for label in _vocabulary().texts]


@cache
def _known_lengths() -> list[int]:
    return [max(len(label), _SHORTEST_BEFORE_A_TAIL) for label in _vocabulary().texts]


@lru_cache(maxsize=8192)
def _similarities(words: tuple[str, ...]) -> Scores:
    """To each wording: whole, abbreviated, cut off or with a tail. Squaring makes slips in a part count for more."""
    _, known, stems = _vocabulary()
    text = "".join(words)
    scores = _ratios(text, known)
    if len(words) > 1:
        scores = np.maximum(scores, _ABBREVIATED * _ratios(_stems(words), stems) ** 2)
    if len(text) >= _SHORTEST_LOOSELY_COMPARED:
        scores = np.maximum(scores, CUT_OFF * _ratios(text, _known_cut_to(len(text))) ** 2)
        without_tail = [text[:length] for length in _known_lengths()]
        ratios_without_tail = process.cpdist(without_tail, known, scorer=fuzz.ratio) / 100
        scores = np.maximum(scores, _WITH_A_TAIL * ratios_without_tail**2)
    elif len(text) >= _SHORTEST_CUT_OFF:
        is_its_start = np.array([label.startswith(text) for label in known])
        scores = np.where(is_its_start, np.maximum(scores, np.float32(CUT_OFF)), scores)
    return scores


@cache
def _wordings(form: Form) -> NDArray[np.intp]:
    """For each line, where its label and aliases stand in the vocabulary (padded by repeating the label)."""
    positions = _vocabulary().positions
    lines = [[positions[words] for words in _words_of(line)] for line in form.lines]
    most = max(map(len, lines))
    return np.array([line + line[:1] * (most - len(line)) for line in lines])


def line_similarities(label: str, form: Form) -> Scores:
    """From 0 to 1 for each line of the form."""
    scores: Scores = _similarities(label_words(label))[_wordings(form)].max(axis=1)
    return scores


@cache
def _wordings_of_kind(kind: Kind) -> NDArray[np.intp]:
    return np.array(sorted({place for form in forms_of(kind) for place in _wordings(form).flat}), np.intp)


@lru_cache(maxsize=8192)
def kind_similarity(label: str, kind: Kind) -> float:
    return float(_similarities(label_words(label))[_wordings_of_kind(kind)].max(initial=0))


@lru_cache(maxsize=8192)
def best_similarity(label: str) -> float:
    return float(_similarities(label_words(label)).max())
