"""Real figures with published results. docs/methods.md says where and why we differ."""

import pytest

from tests.support.app import PALLET_MAKERS, long_table

AMBROZ, DREPOS, POPP = "26859203", "63493594", "26958236"


def in05_firm(assets_to_debt, cover, roa, turnover, liquidity):
    interest = roa / cover
    items = {"total_assets": 1, "liabilities": 1 / assets_to_debt, "interest_expense": interest, "ebt": roa - interest}
    return items | {"total_revenues": turnover, "current_assets": 0.2 * liquidity, "current_liabilities": 0.2}


def taffler_firm(profit, cover, short_debt, turnover):
    items = {"total_assets": 1, "current_liabilities": short_debt, "ebt": profit * short_debt, "sales": turnover}
    return items | {"liabilities": 0.5, "current_assets": 0.5 * cover}


def altman_firm(working_capital, retained, roa, equity_to_debt, turnover=1):
    items = {"total_assets": 1, "current_assets": 0.2 + working_capital, "current_liabilities": 0.2, "sales": turnover}
    items |= {
        "profit_funds": 0,
        "retained_earnings": retained,
        "result_in_equity": 0,
        "ebt": roa,
        "interest_expense": 0,
    }
    return items | {"liabilities": 0.5, "equity": 0.5 * equity_to_debt}


# CHARVÁT AXL, from M. Hlavová's thesis (TUL, 2017): firms made to have the published components.
CHARVAT = [
    ("in05", in05_firm(2.127, 1.980, 0.030, 0.686, 1.708), 0.773),
    ("in05", in05_firm(2.178, 5.300, 0.045, 0.789, 1.433), 0.968),
    ("taffler", taffler_firm(0.136, 0.793, 0.259, 0.759), 0.343),
    ("taffler", taffler_firm(0.141, 0.799, 0.259, 0.755), 0.346),
    ("altman_z_emerging", altman_firm(0.138, 0.015, 0.030, 1.115), 5.577),
    ("altman_z_emerging", altman_firm(0.099, 0.018, 0.047, 1.221), 5.556),
    ("altman_z_private", altman_firm(0.138, 0.015, 0.030, 1.115, 0.686), 1.358),
]


@pytest.fixture(scope="module")
def cases(shared_app):
    firms = {
        f"{n:08}": {2015: {k: round(v * 1e9) for k, v in case[1].items()}} for n, case in enumerate(CHARVAT, start=1)
    }
    shared_app.ingest(PALLET_MAKERS.read_bytes(), long_table(firms, nace="28"), nace=None)
    return shared_app


def series(app, ico, name):
    return app.value(f"SELECT list(value ORDER BY year) FROM indicators WHERE ico = '{ico}' AND indicator = '{name}'")


@pytest.mark.parametrize("number", range(len(CHARVAT)))
def test_charvat(cases, number):
    model, _, published = CHARVAT[number]
    assert series(cases, f"{number + 1:08}", model) == pytest.approx([published], abs=0.001)


def test_the_published_altman_of_1_984_is_the_sum_without_weights(cases):
    query = (
        "SELECT sum(value), sum(contribution) FROM model_components WHERE ico = '00000007' AND model = "
        "'altman_z_private'"
    )
    assert cases.rows(query)[0] == pytest.approx((1.984, 1.358), abs=0.001)


def test_the_pallet_makers_in05(cases):
    assert series(cases, AMBROZ, "in05") == pytest.approx([1.291, 1.374, 1.409, 2.205, 3.195], abs=0.0005)
    assert series(cases, DREPOS, "in05") == pytest.approx([1.174, 0.796, 1.210, 1.899, 0.845], abs=0.0005)
    assert series(cases, POPP, "in05") == pytest.approx([1.05, 0.92, 1.18, 1.14, 0.96], abs=0.005)
    assert cases.indicators(AMBROZ, 2021)["in05"]["note"] == "sales stand in for total revenues"


@pytest.mark.parametrize(
    ("ico", "published"), [(AMBROZ, [1.09, 1.18, 1.24, 1.91, 2.89]), (DREPOS, [0.90, 0.76, 1.04, 1.60, 0.76])]
)
def test_the_published_in05_took_popps_interest_cover_for_all(cases, ico, published):
    own, borrowed = (series(cases, firm, "capped_interest_cover") for firm in (ico, POPP))
    slipped = [value + 0.04 * (b - a) for value, a, b in zip(series(cases, ico, "in05"), own, borrowed, strict=True)]
    assert slipped == pytest.approx(published, abs=0.005)


def test_the_pallet_makers_growth_debt_and_risk_adjusted_order(cases):
    assert series(cases, AMBROZ, "sales_growth")[-1] == pytest.approx(0.78, abs=0.005)
    assert series(cases, AMBROZ, "debt_ratio")[::4] == pytest.approx([0.39, 0.23], abs=0.005)
    assert series(cases, POPP, "ebit_cagr")[-1] == pytest.approx(0.069, abs=0.0005)
    adjusted = [series(cases, ico, "risk_adjusted_roa")[-1] for ico in (AMBROZ, DREPOS, POPP)]
    assert adjusted == pytest.approx([0.1362, 0.0753, 0.0511], abs=0.00005)


def test_popps_negative_cash_is_noted_and_equity_is_unknown(cases):
    for year in range(2017, 2022):
        found = cases.indicators(POPP, year)
        assert ("cash is negative" in found["cash_ratio"]["note"], found["cash_ratio"]["in_panel"]) == (True, False)
        assert ("current assets are negative" in found["current_ratio"]["note"]) == (year == 2019)
        assert (found["roe"]["value"], "equity" in found["equity_ratio"]["note"]) == (None, True)


def test_findings_tell_the_story_in_both_languages(cases):
    def said(ico, year=2021):
        return {
            (f["rule"], f["indicator"]): f
            for f in cases.records(f"FROM findings WHERE ico = '{ico}' AND year = {year}")
        }

    assert not any("quarter" in rule for rule, _ in said(AMBROZ)), "three firms have no quarters"
    assert said(AMBROZ)["improving", "asset_turnover"]["czech"] == (
        "Obrat aktiv od roku 2019 každý rok roste: 1,29; 1,47; 1,73."
    )
    assert {("negative_cash", None), ("heavily_indebted", "debt_ratio"), ("below_range", "current_ratio")} <= said(
        POPP
    ).keys()
    assert said(DREPOS)["falling_roa", "roa"]["english"].endswith("3.2% (19.4% the year before).")
    summary = cases.value(f"SELECT english FROM verdicts WHERE ico = '{DREPOS}' AND year = 2021")
    assert "safe zone by Taffler's model, in the distress zone by the IN05 index" in summary
