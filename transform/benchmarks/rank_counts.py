"""How many firms of a cell have a lower value than a firm's, and how many have one up to it.

This is done outside SQL. A window function sorts all values again for each of a firm's eight cells; here
they are sorted once, which is several times quicker.
"""

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.int32]


def _starts(*keys: NDArray[np.generic]) -> NDArray[np.bool_]:
    """True where a run of equal keys begins."""
    starts = np.ones(len(keys[0]), bool)
    starts[1:] = np.logical_or.reduce([key[1:] != key[:-1] for key in keys])
    return starts


def stable_order(numbers: Numbers) -> NDArray[np.intp]:
    """In the narrowest type, as up to 16 bits are sorted by radix."""
    return np.argsort(numbers.astype(np.min_scalar_type(numbers.max(initial=0))), kind="stable")


def count_lower_and_equal(cells: Numbers, indicators: Numbers, values: NDArray[np.float64]) -> tuple[Numbers, Numbers]:
    """How many rows of its cell are below each row, and how many up to it. They come sorted by indicator and value."""
    order = stable_order(cells)
    starts_group = _starts(cells[order], indicators[order])
    starts_tie = starts_group | _starts(values[order])
    tie_edges = np.append(np.flatnonzero(starts_tie), len(order))
    tie = np.cumsum(starts_tie) - 1
    group_start = np.flatnonzero(starts_group)[np.cumsum(starts_group) - 1]
    lower, up_to = np.empty((2, len(order)), np.int32)
    lower[order], up_to[order] = tie_edges[tie] - group_start, tie_edges[tie + 1] - group_start
    return lower, up_to
