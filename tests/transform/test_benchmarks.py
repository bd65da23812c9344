"""Estimates from samples, and which comparison stands."""

import numpy as np
import pytest

from models.register import Company
from pipelines.demo.sector import made_up_ico
from tests.support.app import long_table
from tests.support.samples import publish_with, reference, sample

pytestmark = pytest.mark.usefixtures("few_indicators")


def icos(first, count):
    return [made_up_ico(number) for number in range(first, first + count)]


# 16.2: 12 of 120 small firms are visited, of which 8 trade, and all 4 large ones.
SMALL, LARGE = icos(1, 120), icos(200, 4)
TRADING, DORMANT, OUT_OF_TURN = SMALL[:8], SMALL[8], SMALL[100]
COMPLETE, FILTERED, STORED = icos(300, 10), icos(400, 20), icos(500, 10)
BY_FILE, BESIDE_A_MEAN, IN_A_THIN_GROUP, ALONE = icos(600, 5), made_up_ico(700), made_up_ico(701), made_up_ico(702)
VALUES = [*range(1, 9), 20, 21, 22, 23]
WEIGHTS = [10] * 8 + [1] * 4


def firm(nace, debt, sales=50, assets=100):
    items = {"total_assets": assets, "liabilities": debt * assets / 100, "sales": sales, "staff_costs": sales / 10}
    return {"nace": nace, 2021: items}


def samples(small_visited=12):
    strata = dict.fromkeys(SMALL, 0) | dict.fromkeys(LARGE, 5)
    return [
        sample(1, "162", strata, {*SMALL[:small_visited], *LARGE}),
        sample(2, "251", dict.fromkeys(COMPLETE, 2), COMPLETE),
        # No visit to the last firm's stratum has succeeded.
        sample(3, "411", dict.fromkeys(FILTERED, 2) | {FILTERED[-1]: 6}, FILTERED[:10], regions="Kraj Vysočina"),
        reference("162", "debt_ratio", {25: 0.5, 75: 0.9}, n=50),
        reference("62", "debt_ratio", {10: 0.1, 25: 0.2, 50: 0.2, 75: 0.6, 90: 0.8}, n=80),
        reference("620", "debt_ratio", {25: 0.5, 75: 0.9}, source="Too few", n=9),
        reference("682", "debt_ratio", source="MPO", mean=0.4),
        reference("461", "debt_ratio", source="MPO", median=0.4, n=500),
    ]


@pytest.fixture(scope="module")
def app(shared_app):
    firms = {
        **{ico: firm("1624", debt) for ico, debt in zip(TRADING, VALUES, strict=False)},
        **{ico: firm("1623", debt, 5e9, 1e9) for ico, debt in zip(LARGE, VALUES[8:], strict=True)},
        DORMANT: firm("1624", 99, sales=0),
        OUT_OF_TURN: firm("1624", 4.5),
        **{ico: firm("2511", debt) for debt, ico in enumerate(COMPLETE)},
        **{ico: firm("4110", debt) for debt, ico in enumerate(FILTERED[:10])},
        **{ico: firm("4611", debt) for debt, ico in enumerate(STORED)},
        **{ico: firm("6201", debt) for debt, ico in zip((5, 15, 20, 40, 95), BY_FILE, strict=True)},
        BESIDE_A_MEAN: firm("6820", 5),
        IN_A_THIN_GROUP: firm("4690", 50),
        ALONE: firm("0111", 5),
    }
    shared_app.ingest(long_table(firms), nace=None)
    with shared_app.workspace() as workspace:
        workspace.ledger.companies.save(Company(ico, nace="1624") for ico in SMALL)
        publish_with(workspace, *samples(small_visited=9))
        publish_with(workspace, *samples())  # firms with no filing change nothing but the weights
    return shared_app


def estimate(app, nace, size_class="all"):
    cell = f"('{nace}', 2021, '{size_class}', 'debt_ratio')"
    return next(iter(app.records(f"FROM sector_estimates WHERE (nace, year, size_class, indicator) = {cell}")), None)


def benchmark(app, ico):
    (found,) = app.records(f"FROM benchmarks WHERE ico = '{ico}' AND indicator = 'debt_ratio'")
    return found


@pytest.mark.slow
def test_an_estimate_weighs_the_visited_firms_that_trade(app):
    found = estimate(app, "162")
    assert (found["n"], found["firms_represented"], found["trading_share"]) == (12, 84, 12 / 16)
    expected = np.quantile(np.repeat(VALUES, WEIGHTS), [0.25, 0.5, 0.75]) / 100
    assert [found["p25"], found["median"], found["p75"]] == pytest.approx(expected)
    assert found["median_low"] < found["median"] < found["median_high"]
    assert (
        app.value("SELECT n FROM sector_panel WHERE (nace, size_class, indicator) = ('162', 'all', 'debt_ratio')") == 14
    )


def test_sectors_inside_and_size_classes_are_estimated_but_no_wider_sector(app):
    assert (estimate(app, "1624")["firms_represented"], estimate(app, "162", "large")["median"]) == pytest.approx(
        (80, 0.215)
    )
    assert (estimate(app, "16"), estimate(app, "C")) == (None, None)


def test_a_firm_whose_turn_has_not_come_is_placed_against_the_sample(app):
    found = benchmark(app, OUT_OF_TURN)
    assert (found["basis"], found["nace"], found["n"], found["source"]) == ("sample", "162", 12, None)
    assert found["percentile"] == pytest.approx(100 * 40 / 84)
    assert 15 < found["percentile_low"] < found["percentile"] < found["percentile_high"] < 85


def test_a_sector_visited_in_full_gives_the_plain_percentile(app):
    found, of_sector = benchmark(app, COMPLETE[2]), estimate(app, "251")
    assert found["basis"] == "sector"
    assert [found["percentile_low"], found["percentile"], found["percentile_high"]] == pytest.approx([25] * 3)
    assert [of_sector["median_low"], of_sector["median"], of_sector["median_high"]] == pytest.approx([0.045] * 3)


def test_a_filtered_sample_says_so_and_loses_no_stratum(app):
    found = benchmark(app, FILTERED[0])
    assert (found["basis"], found["source"]) == ("sample", "region Kraj Vysočina")
    assert estimate(app, "411")["firms_represented"] == 20


def test_a_benchmark_file_is_linear_between_its_percentiles_and_a_bound_beyond_them(app):
    found = [benchmark(app, ico) for ico in BY_FILE]
    assert {(each["basis"], each["source"], each["nace"], each["n"]) for each in found} == {
        ("reference", "Svaz", "62", 80)
    }
    assert [each["percentile"] for each in found] == pytest.approx([10, 17.5, 37.5, 62.5, 90])
    bounds = [(each["percentile_low"], each["percentile_high"]) for each in found]
    assert bounds == [(0, 10), (None, None), (None, None), (None, None), (90, 100)]


def test_stored_firms_stand_last_in_the_group_and_then_in_the_division(app):
    found = [benchmark(app, ico) for ico in (STORED[0], IN_A_THIN_GROUP)]
    assert [(each["basis"], each["nace"], each["n"]) for each in found] == [("stored", "461", 10), ("stored", "46", 11)]
    assert (found[0]["percentile"], found[0]["percentile_low"]) == (5, None)


def test_with_no_comparison_or_only_a_mean_there_is_no_percentile(app):
    found = [benchmark(app, ico) for ico in (ALONE, BESIDE_A_MEAN)]
    assert [(each["basis"], each["source"], each["percentile"]) for each in found] == [
        (None, None, None),
        ("reference", "MPO", None),
    ]


def test_a_finding_on_the_sector_follows_the_comparison_that_stands(app):
    def quarters(ico):
        query = f"FROM findings WHERE ico = '{ico}' AND indicator = 'debt_ratio'"
        return [each["english"].split("the sector's ")[1] for each in app.records(query)]

    # Among the stored firms, the large ones push this one out of the worst quarter.
    assert quarters(TRADING[7]) == ["worst quarter by it (by a sample of 12 firms in CZ-NACE 16.2)."]
    assert quarters(BY_FILE[0]) == ["best quarter (in CZ-NACE 62, by Svaz)."]
    assert quarters(STORED[0]) == ["best quarter (rank 1 of 10 in CZ-NACE 46.1)."]
