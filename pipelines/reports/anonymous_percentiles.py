"""The percentiles of a cell that can be handed on, as they give no firm away."""

import numpy as np

from models.benchmark_lines import MIDDLE
from models.size import THIN_BELOW
from transform.benchmarks.estimator import Floats, weighted_quantiles

# By the fewest firms that they need. Dense percentiles of a few firms would spell out each firm's value.
_STEPS = {THIN_BELOW: (25, MIDDLE, 75), 20: (10, 90), 50: (5, 20, 30, 40, 60, 70, 80, 95), 100: (2, 98), 200: (1, 99)}
_FEWEST_BEYOND = 2  # firms on either side of a percentile

LADDER = sorted(percentile for step in _STEPS.values() for percentile in step)


def _hides_its_firms(percentile: int, value: float, values: Floats) -> bool:
    lower, higher = np.count_nonzero(values < value), np.count_nonzero(values > value)
    equal = len(values) - lower - higher
    if equal >= THIN_BELOW:  # such as a grade, or no inventory at all: it is no one firm's
        return True
    if percentile == MIDDLE and equal > _FEWEST_BEYOND:
        return True
    return bool(min(lower, higher) >= _FEWEST_BEYOND)


def anonymous_percentiles(values: Floats, weights: Floats) -> dict[int, float]:
    """Of sorted values. Empty if not even the median can be given."""
    wanted = sorted(percentile for fewest, step in _STEPS.items() if len(values) >= fewest for percentile in step)
    if not wanted:
        return {}
    quantiles = weighted_quantiles(values, weights, np.array(wanted) / 100).tolist()
    given = {
        percentile: value
        for percentile, value in zip(wanted, quantiles, strict=True)
        if _hides_its_firms(percentile, value, values)
    }
    return given if MIDDLE in given else {}
