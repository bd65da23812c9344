"""Quantiles and percentiles of a sector from a stratified sample of it, with 95 % intervals."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]

_Z = 1.959964  # the normal quantile for 95 %
_NO_VARIANCE = 1e-15  # what rounding leaves of zero
_FEWEST_ON_A_SIDE = 5  # the usual least count for a normal approximation


def weighted_quantiles(values: Floats, weights: Floats, shares: ArrayLike) -> Floats:
    """Of sorted values, as if each were there as often as its weight. With weights of 1 they are the plain ones."""
    ends = np.cumsum(weights)
    first_and_last_copies = np.column_stack([ends - weights, ends - 1]).ravel()
    positions: Floats = np.multiply(shares, ends[-1] - 1)
    return np.interp(positions, first_and_last_copies, np.repeat(values, 2))


@dataclass(frozen=True)
class Design:
    """By stratum: how many firms it has, and how many were visited, with or without a filing."""

    listed: Floats
    visited: Floats


class Shares(NamedTuple):
    """Of the sector's firms: those below each value, and half of those equal to it."""

    estimate: Floats
    low: Floats
    high: Floats


class Sample:
    """The sampled firms that have a value, sorted by it. The other visited firms only add to the variance."""

    def __init__(self, design: Design, values: Floats, strata: NDArray[np.intp]) -> None:
        self.values = values
        self._design = design
        self._stratum_weights = design.listed / design.visited
        self.weights = self._stratum_weights[strata]
        self._firms_up_to = np.zeros((len(values) + 1, len(design.listed)))  # each position, by stratum
        self._firms_up_to[np.arange(1, len(values) + 1), strata] = 1
        self._firms_up_to = self._firms_up_to.cumsum(axis=0)

    def quantiles(self, shares: ArrayLike) -> Floats:
        return weighted_quantiles(self.values, self.weights, shares)

    def _share_and_its_inverse_size(self, values: Floats) -> tuple[Floats, Floats]:
        """The second is one over the effective size: the number of firms that a simple sample as good would have."""
        lower = self._firms_up_to[np.searchsorted(self.values, values, side="left")]
        equal = self._firms_up_to[np.searchsorted(self.values, values, side="right")] - lower
        higher = self._firms_up_to[-1] - lower - equal
        represented = self.weights.sum()
        share = np.clip((lower + equal / 2) @ self._stratum_weights / represented, 0, 1)

        # Each firm's residual is 1, ½ or 0 less the share; a visited firm with no value has none.
        p = share[:, np.newaxis]
        residuals = lower * (1 - p) + equal * (0.5 - p) - higher * p
        squares = lower * (1 - p) ** 2 + equal * (0.5 - p) ** 2 + higher * p**2
        listed, visited = self._design.listed, self._design.visited
        # One firm shows no spread about its stratum's mean, so its whole residual counts.
        spread = np.where(visited > 1, (squares - residuals**2 / visited) / np.maximum(visited - 1, 1), squares)
        variance = spread @ (listed * (listed - visited) / visited) / represented**2

        has_variance = variance > _NO_VARIANCE
        by_the_design = np.divide(variance, share * (1 - share), out=np.zeros_like(share), where=has_variance)

        # At the sample's edge the variance rests on few firms or none, and may be far too small. The weights then tell.
        by_the_weights = self.weights @ (self.weights - 1) / represented**2
        on_the_thinner_side = np.minimum(lower.sum(axis=1), higher.sum(axis=1)) + equal.sum(axis=1) / 2
        is_trusted = has_variance & (on_the_thinner_side >= _FEWEST_ON_A_SIDE)
        return share, np.where(is_trusted, by_the_design, np.maximum(by_the_design, by_the_weights))

    def shares_below(self, values: Floats) -> Shares:
        """With Wilson's interval."""
        share, inverse_size = self._share_and_its_inverse_size(values)
        pull = _Z**2 * inverse_size
        centre = (share + pull / 2) / (1 + pull)
        reach = np.sqrt(pull * share * (1 - share) + pull**2 / 4) / (1 + pull)
        return Shares(share, np.clip(centre - reach, 0, share), np.clip(centre + reach, share, 1))

    def median_interval(self) -> Floats:
        """Woodruff's: the quantiles at the ends of the interval of the share below the median. NaN if it has none."""
        _, (inverse_size,) = self._share_and_its_inverse_size(self.quantiles([0.5]))
        reach = _Z * np.sqrt(inverse_size) / 2
        if reach > 0.5:
            return np.full(2, np.nan)
        return self.quantiles([0.5 - reach, 0.5 + reach])
