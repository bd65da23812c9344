"""The estimator against NumPy, SciPy, and the textbook's formulas written out firm by firm."""

import numpy as np
import pytest
from scipy.stats import binomtest, percentileofscore

from benchmarks.sample_coverage import Sector, simulate
from transform.benchmarks.estimator import Design, Sample, weighted_quantiles

SHARES = [0, 0.01, 0.1, 0.25, 0.5, 0.75, 0.9, 1]


def values_with_ties(random, count):
    return np.sort(random.normal(size=count).round(1))


def sample_of(values, strata, listed, visited):
    return Sample(Design(np.array(listed, float), np.array(visited, float)), np.array(values, float), np.array(strata))


@pytest.mark.parametrize("count", [1, 2, 7, 200])
def test_whole_weights_give_the_quantiles_of_the_repeated_values(count):
    random = np.random.default_rng(count)
    values, weights = values_with_ties(random, count), random.integers(1, 30, count)
    found = weighted_quantiles(values, weights.astype(float), SHARES)
    assert found == pytest.approx(np.quantile(np.repeat(values, weights), SHARES))


@pytest.mark.parametrize("seed", range(5))
def test_any_weights_give_numpys_weighted_quantile_to_within_one_firm_of_the_sector(seed):
    random = np.random.default_rng(seed)
    values, weights = np.sort(random.normal(size=150)), random.uniform(1, 20, 150)
    one_firm = 1 / weights.sum()
    for share, found in zip(SHARES, weighted_quantiles(values, weights, SHARES), strict=True):
        around = np.clip([share - one_firm, share + one_firm], 0, 1)
        low, high = np.quantile(values, around, weights=weights, method="inverted_cdf")
        assert low <= found <= high


def test_with_every_firm_visited_all_is_plain_and_no_interval_has_a_width():
    values = values_with_ties(np.random.default_rng(1), 40)
    sample = sample_of(values, [0, 1] * 20, listed=[50, 20], visited=[50, 20])
    assert sample.quantiles(SHARES) == pytest.approx(np.quantile(values, SHARES))
    assert sample.median_interval() == pytest.approx([np.median(values)] * 2)
    asked = np.array([-9, *values, 0.05, 9])
    for found in sample.shares_below(asked):
        assert 100 * found == pytest.approx(percentileofscore(values, asked, kind="mean"))


@pytest.mark.parametrize("below", [0, 3, 50, 100])
def test_a_simple_sample_of_a_vast_sector_has_wilsons_interval(below):
    sample = sample_of(range(100), [0] * 100, listed=[1e9], visited=[100])
    _, low, high = sample.shares_below(np.array([below - 0.5]))
    expected = binomtest(below, 100).proportion_ci(method="wilson")
    assert (*low, *high) == pytest.approx(expected, abs=0.001)  # the variance divides by 99


def test_the_interval_follows_the_stratified_variance_with_the_firms_that_filed_nothing():
    random = np.random.default_rng(2)
    listed, visited = np.array([2000, 300, 12]), np.array([60, 30, 12])
    strata = np.repeat([0, 1, 2], visited)
    values = (random.normal(size=len(strata)) + strata).round(1)
    has_filed = random.random(len(strata)) < np.array([0.4, 0.7, 1])[strata]
    weights = np.where(has_filed, (listed / visited)[strata], 0)
    own = values[has_filed][5]
    below = (values < own) + (values == own) / 2
    p = np.average(below, weights=weights)
    residuals = np.where(has_filed, below - p, 0) / weights.sum()
    variance = sum(
        listed[h] ** 2 * (1 - visited[h] / listed[h]) * residuals[strata == h].var(ddof=1) / visited[h]
        for h in range(3)
    )
    order = np.argsort(values[has_filed])
    sample = sample_of(values[has_filed][order], strata[has_filed][order], listed, visited)
    (estimate,), (low,), (high,) = sample.shares_below(np.array([own]))
    assert estimate == pytest.approx(p)
    # Wilson's ends are the shares from which the estimate is 1.96 of their own standard errors away.
    size = p * (1 - p) / variance
    assert [(p - end) / np.sqrt(end * (1 - end) / size) for end in (low, high)] == pytest.approx([1.96, -1.96], 1e-4)


def test_one_light_firm_at_the_samples_edge_does_not_make_the_share_look_certain():
    sample = sample_of(range(31), [1] + [0] * 30, listed=[3000, 10], visited=[30, 9])
    _, _, (high,) = sample.shares_below(np.array([0.5]))
    assert high == pytest.approx(binomtest(0, 30).proportion_ci(method="wilson").high, abs=0.005)


def test_two_firms_give_the_median_no_interval():
    assert np.isnan(sample_of([1, 2], [0, 0], listed=[500], visited=[20]).median_interval()).all()


@pytest.mark.slow
def test_over_many_samples_the_intervals_hold_the_truth_and_the_estimates_have_no_bias():
    for result in simulate(Sector(seed=2), samples=1000).values():
        assert all(92 <= coverage <= 98 for coverage in (result.median_coverage, *result.coverage))
        assert all(abs(bias) < 1 for bias in (result.median_bias, *result.bias))
