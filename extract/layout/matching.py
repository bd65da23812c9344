"""Printed rows to a form's lines, by marking, label and order together: none of the three is a key alone."""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from extract.layout.labels import CUT_OFF, is_english, line_similarities
from extract.layout.markings import agreement, agreement_in_a_scan, atoms
from models.forms import Form, forms_of
from models.statement import Kind, Row

_MARKING_WEIGHT = 2.5
_OUT_OF_ORDER_COST = 2.0
_SKIPPED_PARENT_COST = 0.8
_EXACT = 0.985

Matrix = NDArray[np.float64]


@dataclass
class Match:
    form: Form
    keys: list[str]  # one a row; empty where no line fits
    score: float
    marked: int  # rows whose marking agrees with their line
    contradicted: int

    def apply(self, rows: list[Row]) -> None:
        for row, key in zip(rows, self.keys, strict=True):
            row.key, row.item = key, self.form.by_key[key].item if key else ""


@cache
def _step_costs(form: Form) -> Matrix:
    """From each line (the last row: from the start) to each next line."""
    place = {line.key: at for at, line in enumerate(form.lines)}
    count = len(form.lines)
    costs = np.zeros((count + 1, count))
    for to, line in enumerate(form.lines):
        parents = [place[key] for key in form.ancestors(line.key) if key != "total"]
        for origin in (*range(count), -1):
            if to > origin:
                costs[origin, to] = _SKIPPED_PARENT_COST * any(p > origin for p in parents) + 0.002 * (to - origin)
            elif line.key != "total":  # some print the total last
                costs[origin, to] = _OUT_OF_ORDER_COST * (2 if to == origin else 1)
    return costs


@lru_cache(maxsize=8192)
def _agreements(marking: str, scanned: bool, form: Form) -> Matrix:
    printed, compare = atoms(marking), agreement_in_a_scan if scanned else agreement
    return np.array([compare(printed, atoms(line.marking)) for line in form.lines], dtype=float)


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


def _fit(row: Row, form: Form) -> Matrix:
    """How well the row fits each line; below zero it is better left unmatched."""
    fit = _fit_of(row.marking, row.label, row.scanned, form)
    return fit if row.amounts or row.marking else fit - 1


def _best_path(fits: Matrix, costs: Matrix) -> tuple[list[int], float]:
    """Viterbi over "the last line matched"; a row may stay unmatched (-1) and leave that state as it is."""
    count = costs.shape[1]
    scores = np.append(np.full(count, -np.inf), 0.0)
    origins = []
    for fit in fits:
        arriving = scores[:, None] - costs
        matched = np.append(arriving.max(axis=0) + fit, -np.inf)
        origins.append(np.where(matched > scores, np.append(arriving.argmax(axis=0), -1), -1))
        scores = np.maximum(matched, scores)
    state, path = int(scores.argmax()), []
    for origin in reversed(origins):
        path.append(state if origin[state] >= 0 else -1)
        state = int(origin[state]) if origin[state] >= 0 else state
    return path[::-1], float(scores.max())


def match_form(rows: list[Row], form: Form) -> Match:
    fits = np.array([_fit(row, form) for row in rows])
    path, score = _best_path(fits, _step_costs(form))
    owners: dict[int, int] = {}
    claims = [(at, line) for at, line in enumerate(path) if line >= 0]
    for at, line in sorted(claims, key=lambda claim: (not rows[claim[0]].amounts, -fits[claim])):
        owners.setdefault(line, at)
    keys = [""] * len(rows)
    agreements = []
    for line, at in owners.items():
        keys[at] = form.lines[line].key
        agreements.append(_agreements(rows[at].marking, rows[at].scanned, form)[line])
    return Match(form, keys, score, sum(a >= 0.3 for a in agreements), sum(a < 0 for a in agreements))


def best_match(rows: list[Row], kind: Kind, year: int | None) -> Match:
    """The edition is told by content; the year only settles what content leaves open."""
    matches = (match_form(rows, form) for form in forms_of(kind))
    return max(matches, key=lambda match: match.score + 0.5 * ((year or 2018) in match.form.years))
