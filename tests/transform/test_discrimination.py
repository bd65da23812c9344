"""The product's AUC, interval and ROC curve, against published figures and other ways of computing them."""

import numpy as np
import pytest
from scipy.stats import mannwhitneyu

from tests.support.app import REPOSITORY
from transform.backtest.discrimination import ROC_STEPS, Discrimination, Group, Lots
from transform.indicators.catalogue import Catalogue
from transform.indicators.declarations import components_of

POLISH_FIRMS = REPOSITORY.parent / "shared" / "cases" / "polish_firms.csv"


def discrimination(risks, failed, firms=None):
    risks, failed = np.asarray(risks, float), np.asarray(failed, bool)
    lots = Lots(np.arange(len(risks)) if firms is None else firms, failed)
    rising = np.argsort(risks)
    groups = (rising[failed[rising]], rising[~failed[rising]])
    return Discrimination(*(Group(risks[rows], lots.of_row[rows]) for rows in groups), lots)


def scipys_auc(risks, failed):
    return mannwhitneyu(risks[failed], risks[~failed], method="asymptotic").statistic / failed.sum() / (~failed).sum()


def firm_years(seed, firms, years=1, decimals=1):
    """With many ties. A firm's years are much alike."""
    random = np.random.default_rng(seed)
    failed = np.repeat(np.arange(firms) % 4 == 0, years)
    risks = np.repeat(random.normal(size=firms), years) + failed + random.normal(0, 0.1, firms * years)
    return np.round(risks, decimals), failed, np.repeat(np.arange(firms), years)


@pytest.mark.skipif(not POLISH_FIRMS.exists(), reason="the published data is not part of the project")
@pytest.mark.parametrize(
    ("name", "auc", "in_distress"),
    [
        ("altman_z_private", "0.7079", [190, 674]),
        ("altman_z_non_manufacturing", "0.7663", [266, 1164]),
        ("roa", "0.769", None),
    ],
)
def test_the_polish_firms_give_the_published_figures(name, auc, in_distress):
    table = np.genfromtxt(POLISH_FIRMS, delimiter=",", skip_header=1)
    *columns, failed = table[~np.isnan(table).any(axis=1)].T
    names = ("working_capital_to_assets", "retained_to_assets", "roa", "equity_to_debt", "asset_turnover")
    ratios, catalogue = dict(zip(names, columns, strict=True)), Catalogue()
    weights = components_of(catalogue.by_name[name], catalogue) if in_distress else {name: 1}
    score = sum(weight * ratios[component] for component, weight in weights.items())
    assert (len(failed), failed.sum()) == (5891, 406)
    assert f"{discrimination(-score, failed).auc:.{len(auc) - 2}f}" == auc
    if in_distress:
        is_under = score < catalogue.by_name[name].bands[0].limit
        assert [is_under[failed == outcome].sum() for outcome in (1, 0)] == in_distress


@pytest.mark.parametrize(("firms", "decimals"), [(2, 0), (9, 0), (60, 0), (700, 1), (3000, 0), (3000, 9)])
def test_the_auc_is_scipys(firms, decimals):
    for seed in range(5):
        risks, failed, _ = firm_years(seed, firms, decimals=decimals)
        assert discrimination(risks, failed).auc == pytest.approx(scipys_auc(risks, failed), abs=1e-12)


def test_the_interval_is_that_of_ranking_each_resample_of_whole_firms():
    risks, failed, firms = firm_years(1, 12, years=3, decimals=0)
    failed &= np.arange(len(firms)) % 3 > 0  # a failing firm's first year is a survival
    lots = Lots(firms, failed)
    assert sorted(np.bincount(lots.of_row)) == [3] * 12

    def pair_by_pair(times):
        rows = np.repeat(np.arange(len(risks)), times[lots.of_row].astype(int))
        return (np.sign(risks[rows][failed[rows]][:, None] - risks[rows][~failed[rows]]).mean() + 1) / 2

    aucs = sorted(map(pair_by_pair, np.hstack(lots.times_drawn).T))
    assert discrimination(risks, failed, firms).interval() == pytest.approx((aucs[25], aucs[975]))


@pytest.mark.slow
@pytest.mark.parametrize("firms", [64, 1200], ids=["firm by firm", "in lots"])
def test_the_interval_holds_the_true_auc_about_95_times_in_100(firms):
    truth = 0.7592  # Φ(1 / √(2 × 1.01))
    intervals = [discrimination(*firm_years(seed, firms, years=3, decimals=9)).interval() for seed in range(200)]
    assert 0.91 <= np.mean([low <= truth <= high for low, high in intervals]) <= 0.985


def test_one_failed_firm_gives_no_interval():
    found = discrimination([3, 4, 1, 2, 5], [1, 1, 0, 0, 0], np.array([0, 0, 1, 2, 3]))
    assert (found.auc, found.interval()) == (pytest.approx(2 / 3), None)


def test_the_roc_curve_steps_between_values_and_slopes_through_ties():
    curve = dict(zip(ROC_STEPS, discrimination([9, 5, 5, 5, 1, 1], [1, 1, 0, 0, 0, 0]).roc(), strict=True))
    assert [curve[at] for at in (0, 0.2, 0.5, 1)] == pytest.approx([0.5, 0.7, 1, 1])
    found = discrimination(*firm_years(1, 2000, decimals=0))
    curve = found.roc()
    assert (curve[1:] + curve[:-1]).mean() / 2 == pytest.approx(found.auc, abs=0.002)
