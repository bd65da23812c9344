from random import Random

import numpy as np
import pytest
from scipy import stats

from tests.support.seeds import seeds

pytestmark = pytest.mark.usefixtures("few_indicators")


def firm(liabilities, assets=100, nace="1624"):
    return {"nace": nace, 2021: {"total_assets": assets, "liabilities": liabilities, "equity": assets - liabilities}}


@pytest.mark.parametrize("seed", seeds(3, quick=1))
def test_quantiles_and_percentiles_agree_with_numpy_and_scipy(app, seed):
    random = Random(seed)
    debts = {f"{n:08}": (random.randint(1, 12), random.choice([10, 20])) for n in range(1, random.randint(12, 60))}
    app.load({ico: firm(*amounts) for ico, amounts in debts.items()})
    values = {ico: liabilities / assets for ico, (liabilities, assets) in debts.items()}
    sample, where = list(values.values()), "nace = '162' AND size_class = 'all' AND indicator = 'debt_ratio'"

    (panel,) = app.rows(f"SELECT p10, p25, median, p75, p90, mean, aggregate, n FROM sector_panel WHERE {where}")
    aggregate = np.divide(*np.sum(list(debts.values()), axis=0))
    assert panel == pytest.approx(
        [*np.percentile(sample, [10, 25, 50, 75, 90]), np.mean(sample), aggregate, len(sample)]
    )

    ranks = dict(zip(values, stats.rankdata(sample, method="min"), strict=True))
    ranked = app.rows(f"SELECT ico, percentile, rank, n FROM rankings WHERE {where}")
    assert len(ranked) == len(sample)
    for ico, *place in ranked:
        assert place == pytest.approx([stats.percentileofscore(sample, values[ico], "mean"), ranks[ico], len(sample)])


def test_rank_follows_the_direction_and_percentile_the_value(app):
    app.load({"00000001": firm(20), "00000002": firm(50), "00000003": firm(50), "00000004": firm(90)})
    query = """SELECT rank, percentile FROM rankings
        WHERE nace = 'C' AND size_class = 'all' AND indicator = '{}' ORDER BY ico"""
    assert app.rows(query.format("debt_ratio")) == [(1, 12.5), (2, 50), (2, 50), (4, 87.5)]
    assert app.rows(query.format("equity_ratio")) == [(1, 87.5), (2, 50), (2, 50), (4, 12.5)]


def test_panels_at_every_level_and_size(app):
    firms = [firm(1, nace="16240"), firm(1, 50e6, "1621"), firm(1, nace="16"), firm(1, nace="25")]
    app.load({f"{n:08}": each for n, each in enumerate(firms, start=1)})
    panel = "FROM sector_panel WHERE indicator = 'debt_ratio'"
    assert dict(app.rows(f"SELECT nace, n {panel} AND size_class = 'all'")) == {
        "C": 4, "16": 3, "162": 2, "1621": 1, "1624": 1, "25": 1,
    }  # fmt: skip
    assert dict(app.rows(f"SELECT size_class, n {panel} AND nace = '16' AND thin")) == {
        "all": 3,
        "micro": 2,
        "small": 1,
    }
