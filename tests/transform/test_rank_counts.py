import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from transform.benchmarks.rank_counts import count_lower_and_equal

ROW = st.tuples(st.integers(1, 3), st.sampled_from([-2.5, -0.0, 0.0, 1.0, 7.0]), st.sampled_from([1, 2, 257, 70_000]))


@given(st.lists(ROW, max_size=40))
def test_places_are_those_found_by_counting(rows):
    rows.sort(key=lambda row: row[:2])
    indicators, values, cells = (np.array([row[at] for row in rows], kind) for at, kind in enumerate("idi"))
    lower, up_to = count_lower_and_equal(cells, indicators, values)
    for at, value in enumerate(values):
        peers = values[(cells == cells[at]) & (indicators == indicators[at])]
        assert (lower[at], up_to[at]) == ((peers < value).sum(), (peers <= value).sum())
