"""How well a risk tells failures from survivors: AUC, its interval by resampling firms, and the ROC curve.

AUC is a share of pairs, each of a failure and a survivor. Once the pairs are counted by whose they are, a resample is
only a weighted sum of those counts, and nothing is ranked again.
"""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]

ROC_STEPS = np.arange(51) / 50
# 1,000 resamples. A product of one batch is too small for BLAS to start threads, which stall on a busy machine.
_BATCHES, _RESAMPLES_A_BATCH = 25, 40
_SEED = 1968
_INTERVAL = np.array([0.025, 0.975])
_MOST_LOTS = 50  # of either kind; the work grows with its square
_FEWEST_LOTS = 2  # resampling one shows no doubt about it


@cache
def _times_drawn(lots: int, is_failing: bool) -> Floats:
    """By batch, lot and resample. Seeded by its shape, so no result depends on what else is tested."""
    if not lots:
        return np.zeros((_BATCHES, 0, _RESAMPLES_A_BATCH))
    random = np.random.default_rng([_SEED, lots, is_failing])
    drawn = random.multinomial(lots, np.full(lots, 1 / lots), (_BATCHES, _RESAMPLES_A_BATCH))
    return np.ascontiguousarray(drawn.transpose(0, 2, 1), float)


class Lots:
    """What is drawn in a resample: a firm with all its years, or where firms are many, a random group of them.

    Firms that fail are drawn apart from the rest, so that their number stays. Their lots come first.
    """

    def __init__(self, firms: Integers, is_failure: Flags) -> None:
        """Both have an entry per firm-year. The firms' numbers must be in no order that bears on their risk."""
        _, firm_of_row = np.unique(firms, return_inverse=True)
        fails = np.bincount(firm_of_row, is_failure) > 0
        self.failing, others = min(int(fails.sum()), _MOST_LOTS), min(int((~fails).sum()), _MOST_LOTS)
        self.count = self.failing + others
        places = np.where(fails, np.cumsum(fails), np.cumsum(~fails)) - 1
        self.of_row: Integers = (places % _MOST_LOTS + np.where(fails, 0, self.failing))[firm_of_row]

    @cached_property
    def times_drawn(self) -> Floats:
        return np.concatenate([_times_drawn(self.failing, True), _times_drawn(self.count - self.failing, False)], 1)


@dataclass(frozen=True)
class Group:
    """The failures, or the survivors: each one's risk and lot."""

    risks: Floats
    lots: Integers


class Discrimination:
    """Needs a failure and a survivor, and each group's risks in rising order."""

    def __init__(self, failures: Group, survivors: Group, lots: Lots) -> None:
        self._failures, self._survivors, self._lots = failures, survivors, lots
        # For each failure, how many survivors look safer, and how many look no worse.
        self._safer = np.searchsorted(survivors.risks, failures.risks, "left")
        self._no_worse = np.searchsorted(survivors.risks, failures.risks, "right")

    @property
    def auc(self) -> float:
        return float((self._safer + self._no_worse).mean() / 2 / len(self._survivors.risks))

    def _pairs_in_order(self) -> Floats:
        """By the failure's lot and the survivor's, with ties as halves."""
        lots, survivors = self._lots, self._survivors
        ends = np.sort(np.concatenate([[0, len(survivors.lots)], self._safer, self._no_worse]))
        cuts = ends[np.diff(ends, prepend=-1) > 0]
        cells = np.repeat(np.arange(1, len(cuts)) * lots.count, np.diff(cuts)) + survivors.lots
        before_cut = np.bincount(cells, minlength=len(cuts) * lots.count).reshape(len(cuts), -1).cumsum(axis=0)
        by_failure = before_cut[np.searchsorted(cuts, self._safer)] + before_cut[np.searchsorted(cuts, self._no_worse)]
        pairs = (self._failures.lots[:, None] * lots.count + np.arange(lots.count)).ravel()
        return np.bincount(pairs, by_failure.ravel(), lots.failing * lots.count).reshape(lots.failing, -1) / 2

    def interval(self) -> tuple[float, float] | None:
        """The middle 95 % of the resamples that have both a failure and a survivor."""
        lots = self._lots
        sizes = [np.bincount(group.lots, minlength=lots.count) for group in (self._failures, self._survivors)]
        if min(map(np.count_nonzero, sizes)) < _FEWEST_LOTS:
            return None
        drawn = lots.times_drawn
        in_order = np.einsum("blr,blr->br", self._pairs_in_order() @ drawn, drawn[:, : lots.failing])
        pairs = (np.array(sizes, float) @ drawn).prod(axis=1)
        aucs = np.sort(in_order[pairs > 0] / pairs[pairs > 0])
        low, high = aucs[(_INTERVAL * len(aucs)).astype(int)]
        return float(low), float(high)

    def roc(self) -> Floats:
        """The share of failures caught at each of ROC_STEPS' shares of false alarms."""
        survivors = len(self._survivors.risks)
        passed = np.round(ROC_STEPS * survivors, 9)[:, None] - (survivors - self._no_worse)
        tied = self._no_worse - self._safer
        caught: Floats = np.where(tied, np.clip(passed / np.maximum(tied, 1), 0, 1), passed >= 0).mean(axis=1)
        return caught
