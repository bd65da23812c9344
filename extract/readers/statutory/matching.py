"""Printed rows to a form's lines, by marking, label and order together: none of the three is a key alone."""

from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from extract.readers.layout.labels import CUT_OFF, is_english, line_similarities
from extract.readers.layout.markings import Atoms, agreement, agreement_in_a_scan, atoms
from models.forms import Form, forms_of
from models.statement import Kind, Row

_MARKING_WEIGHT = 2.5
_OUT_OF_ORDER_COST = 2.0
_SKIPPED_PARENT_COST = 0.8
_EXACT = 0.985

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

    def apply(self, rows: list[Row]) -> None:
        for row, key in zip(rows, self.keys, strict=True):
            row.key, row.item = key, self.form.by_key[key].item if key else ""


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
                costs[to, origin] = _SKIPPED_PARENT_COST * any(p > origin for p in parents) + 0.002 * (to - origin)
            elif line.key != "total":  # some print the total last
                costs[to, origin] = _OUT_OF_ORDER_COST * (2 if to == origin else 1)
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
    fit = np.maximum(10 * (similarity - 0.66), -1.6)
    if best >= 0.8 and not (marking and is_english(label)):
        # Firms renumber their rows, so a label that plainly names another line outweighs the marking.
        # Translations are too free for that.
        behind = 12 * (best - similarity) + (4 if best >= _EXACT else 0)
        fit -= np.where((similarity >= _EXACT) | (np.abs(similarity - CUT_OFF) < 1e-5), 0, behind)
    agreed = _agreements(marking, scanned, form)
    return np.asarray(fit + np.where(agreed < 0, 0.7, 1) * _MARKING_WEIGHT * agreed)


def _fit(printed: _Printed, form: Form) -> Matrix:
    """How well the row fits each line; below zero it is better left unmatched."""
    fit = _fit_of(printed.marking, printed.label, printed.scanned, form)
    return fit if printed.has_amounts or printed.marking else fit - 1


def _best_path(fits: Matrix, costs: Matrix) -> tuple[list[int], float]:
    """Viterbi over "the last line matched"; a row may stay unmatched (-1) and leave that state as it is."""
    history = [np.append(np.full(len(costs), -np.inf), 0.0)]
    for fit in fits:
        scores = history[-1].copy()
        np.maximum((scores - costs).max(axis=1) + fit, scores[:-1], out=scores[:-1])
        history.append(scores)
    state, path = int(history[-1].argmax()), []
    for after, before in pairwise(reversed(history)):
        is_matched = after[state] > before[state]
        path.append(state if is_matched else -1)
        state = int((before - costs[state]).argmax()) if is_matched else state
    return path[::-1], float(history[-1].max())


@lru_cache(maxsize=256)  # a table is matched again each time that a page may continue it
def _match_form(rows: tuple[_Printed, ...], form: Form) -> Match:
    fits = np.array([_fit(row, form) for row in rows])
    path, score = _best_path(fits, _step_costs(form))
    owners: dict[int, int] = {}
    claims = [(at, line) for at, line in enumerate(path) if line >= 0]
    for at, line in sorted(claims, key=lambda claim: (not rows[claim[0]].has_amounts, -fits[claim])):
        owners.setdefault(line, at)
    keys = [""] * len(rows)
    agreements = []
    for line, at in owners.items():
        keys[at] = form.lines[line].key
        agreements.append(_agreements(rows[at].marking, rows[at].scanned, form)[line])
    return Match(form, tuple(keys), score, sum(a >= 0.3 for a in agreements), sum(a < 0 for a in agreements))


def best_match(rows: list[Row], kind: Kind, year: int | None) -> Match:
    """The edition is told by content; the year only settles what content leaves open."""
    printed = tuple(_Printed(row.marking, row.label, row.scanned, bool(row.amounts)) for row in rows)
    matches = (_match_form(printed, form) for form in forms_of(kind))
    return max(matches, key=lambda match: match.score + 0.5 * ((year or 2018) in match.form.years))
