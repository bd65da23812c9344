import pytest


def seeds(count, quick):
    """Plain `pytest` takes the first few, and `-m slow` the rest."""
    return [*range(quick), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(quick, count))]
