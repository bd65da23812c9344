"""Printed rows to a form's lines, by marking, label and order together: none of the three is a key alone."""

from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from extract.readers.layout.labels import CUT_OFF, RECOGNISED, is_english, line_similarities
from extract.readers.layout.markings import Atoms, agreement, agreement_in_a_scan, atoms
from models.forms import Form, forms_of
from models.statement import Kind, Row

# A match scores points for each row's label and marking, and pays for the steps between the rows' lines.
# All of the weights were tuned on real and generated filings.
_LABEL_WEIGHT = 10  # points for each unit of similarity above the neutral one
_NEUTRAL_SIMILARITY = 0.66
_WORST_LABEL_FIT = -1.6
_EXACT = 0.985  # similarity
_BEHIND_THE_BEST_WEIGHT = 12  # points for each unit of similarity by which another line's label is nearer
_BEHIND_AN_EXACT_COST = 4
_MARKING_WEIGHT = 2.5
_CONTRADICTION_SHARE = 0.7  # of that weight, for a marking that speaks against the line
_AGREEING = 0.3  # the least agreement at which a row counts as marked
_BARE_LABEL_COST = 1  # for a row with neither amounts nor a marking
_STEP_COST = 0.002  # for each line forward, so that of two lines alike the nearer wins
_SKIPPED_PARENT_COST = 0.8
_OUT_OF_ORDER_COST = 2.0
_REPEATED_LINE_COST = 2 * _OUT_OF_ORDER_COST
_PRESCRIBED_EDITION_BONUS = 0.5

_ASSUMED_YEAR = 2018  # the first of today's edition
_FLOAT_ERROR = 1e-5
_UNMATCHED = -1

Matrix = NDArray[np.float64]


class _Printed(NamedTuple):
    marking: str
    label: str
    scanned: bool
    has_amounts: bool


@dataclass(frozen=True)
class Match:
    form: Form
    keys: tuple[str, ...]  # one a row; empty where no line fits
    score: float
    marked: int  # rows whose marking agrees with their line
    contradicted: int

    @property
    def matched(self) -> int:
        return sum(1 for key in self.keys if key)

    def keys_with_amounts(self, rows: list[Row]) -> list[str]:
        return [key for row, key in zip(rows, self.keys, strict=True) if row.amounts]

    def apply(self, rows: list[Row]) -> None:
        for row, key in zip(rows, self.keys, strict=True):
            row.key = key
            row.item = self.form.by_key[key].item if key else ""


@cache
def _step_costs(form: Form) -> Matrix:
    """To each line from each line before it; the last column is from the start."""
    place = {line.key: at for at, line in enumerate(form.lines)}
    count = len(form.lines)
    costs = np.zeros((count, count + 1))
    for to, line in enumerate(form.lines):
        parents = [place[key] for key in form.ancestors(line.key) if key != "total"]
        for origin in (*range(count), -1):
            if to > origin:
                costs[to, origin] = _STEP_COST * (to - origin)
                if any(parent > origin for parent in parents):
                    costs[to, origin] += _SKIPPED_PARENT_COST
            elif line.key != "total":  # some print the total last
                costs[to, origin] = _REPEATED_LINE_COST if to == origin else _OUT_OF_ORDER_COST
    return costs


@cache
def _markings(form: Form) -> list[Atoms]:
    return [atoms(line.marking) for line in form.lines]


@lru_cache(maxsize=8192)
def _agreements(marking: str, scanned: bool, form: Form) -> Matrix:
    printed, compare = atoms(marking), agreement_in_a_scan if scanned else agreement
    return np.array([compare(printed, statutory) for statutory in _markings(form)], dtype=float)


@lru_cache(maxsize=8192)
def _fit_of(marking: str, label: str, scanned: bool, form: Form) -> Matrix:
    similarity = line_similarities(label, form).astype(float)
    best = similarity.max()
    fit = np.maximum(_LABEL_WEIGHT * (similarity - _NEUTRAL_SIMILARITY), _WORST_LABEL_FIT)
    if best >= RECOGNISED and not (marking and is_english(label)):
        # Firms renumber their rows, so a label that plainly names another line outweighs the marking.
        # Translations are too free for that.
        cost = _BEHIND_THE_BEST_WEIGHT * (best - similarity)
        if best >= _EXACT:
            cost += _BEHIND_AN_EXACT_COST
        is_exact_or_cut_off = (similarity >= _EXACT) | (np.abs(similarity - CUT_OFF) < _FLOAT_ERROR)
        fit -= np.where(is_exact_or_cut_off, 0, cost)
    agreed = _agreements(marking, scanned, form)
    weights = np.where(agreed < 0, _CONTRADICTION_SHARE * _MARKING_WEIGHT, _MARKING_WEIGHT)
    return np.asarray(fit + weights * agreed)


def _fit(printed: _Printed, form: Form) -> Matrix:
    """How well the row fits each line; below zero it is better left unmatched."""
    fit = _fit_of(printed.marking, printed.label, printed.scanned, form)
    return fit if printed.has_amounts or printed.marking else fit - _BARE_LABEL_COST


def _best_path(fits: Matrix, costs: Matrix) -> tuple[list[int], float]:
    """Each row's line, and the score. Viterbi over "the last line matched", which an unmatched row leaves as it is."""
    # After each row, the best score for each line as the last one matched. The extra state is "none yet".
    history = [np.append(np.full(len(costs), -np.inf), 0.0)]
    for fit in fits:
        scores = history[-1].copy()
        if_matched = (scores - costs).max(axis=1) + fit
        np.maximum(if_matched, scores[:-1], out=scores[:-1])
        history.append(scores)
    state, path = int(history[-1].argmax()), []
    for after, before in pairwise(reversed(history)):
        if after[state] > before[state]:
            path.append(state)
            state = int((before - costs[state]).argmax())
        else:
            path.append(_UNMATCHED)
    return path[::-1], float(history[-1].max())


@lru_cache(maxsize=256)  # a table is matched again each time that a page may continue it
def _match_form(rows: tuple[_Printed, ...], form: Form) -> Match:
    fits = np.array([_fit(row, form) for row in rows])
    path, score = _best_path(fits, _step_costs(form))
    # Of several rows on one line, one with amounts keeps it, and then the one that fits best.
    owners: dict[int, int] = {}
    claims = [(at, line) for at, line in enumerate(path) if line != _UNMATCHED]
    for at, line in sorted(claims, key=lambda claim: (not rows[claim[0]].has_amounts, -fits[claim])):
        owners.setdefault(line, at)
    keys = [""] * len(rows)
    agreements = []
    for line, at in owners.items():
        keys[at] = form.lines[line].key
        agreements.append(_agreements(rows[at].marking, rows[at].scanned, form)[line])
    marked = sum(1 for agreed in agreements if agreed >= _AGREEING)
    contradicted = sum(1 for agreed in agreements if agreed < 0)
    return Match(form, tuple(keys), score, marked, contradicted)


def best_match(rows: list[Row], kind: Kind, year: int | None) -> Match:
    """The edition is told by content; the year only settles what content leaves open."""
    printed = tuple(_Printed(row.marking, row.label, row.scanned, bool(row.amounts)) for row in rows)

    def merit(match: Match) -> float:
        is_prescribed = (year or _ASSUMED_YEAR) in match.form.years
        return match.score + _PRESCRIBED_EDITION_BONUS if is_prescribed else match.score

    return max((_match_form(printed, form) for form in forms_of(kind)), key=merit)
