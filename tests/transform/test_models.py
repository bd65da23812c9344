"""Each model against a value worked out on paper, and at the limits of its zones."""

import pytest

from transform.indicators.catalogue import Catalogue

MILLION = 1_000_000
# EBIT 120, working capital 290, CF 80 + 60 + 10 = 150, retained earnings 200, operating costs 1890.
FIRM = {
    "total_assets": 1000, "fixed_assets": 400, "current_assets": 590, "inventories": 150, "work_in_progress": 30,
    "receivables": 300, "short_term_receivables": 300, "trade_receivables": 250, "cash": 100,
    "short_term_investments": 40,
    "equity": 400, "profit_funds": 20, "retained_earnings": 100, "result_in_equity": 80, "liabilities": 600,
    "provisions": 50, "long_term_liabilities": 250, "long_term_bank_loans": 250, "short_term_bank_loans": 0,
    "long_term_bonds": 0, "short_term_bonds": 0, "short_term_assistance": 0, "current_liabilities": 300,
    "trade_payables": 200, "sales": 2000, "total_revenues": 2010, "other_operating_revenues": 10,
    "operating_result": 120,
    "depreciation": 60, "interest_expense": 20, "ebt": 100, "net_income": 80, "overdue_liabilities": 20.1,
    "dividends": 30,
}  # fmt: skip
ON_PAPER = {
    "ebitda": 180e6, "net_monetary_assets": 140e6, "net_cash": -160e6, "cash_earnings": 150e6,
    "roce_after_tax": 96.2 / 650, "net_roa": 0.08, "ebitda_margin": 0.09, "inventory_days": 27, "receivables_days": 54,
    "trade_payables_days": 36, "cash_cycle": 27 + 45 - 36, "fixed_asset_turnover": 5, "debt_to_equity": 1.5,
    "leverage": 2.5, "interest_burden": 1 / 6, "fixed_asset_cover": 1.625,
    "earnings_per_share": 80, "book_value_per_share": 400, "price_earnings": 11.25, "earnings_yield": 80 / 900,
    "dividend_yield": 30 / 900,
    "altman_z": 0.348 + 0.28 + 0.396 + 0.9 + 2,
    "altman_z_private": 0.20793 + 0.1694 + 0.37284 + 0.28 + 1.996,
    "altman_z_non_manufacturing": 1.9024 + 0.652 + 0.8064 + 0.7,
    "altman_z_emerging": 7.3108,
    "taffler": 0.176667 + 0.127833 + 0.054 + 0.32,
    "taffler_basic": 0.176667 + 0.127833 + 0.054 - 0.013545,
    "in95": 0.4 + 0.66 + 2.2476 + 0.8241 + 0.196667 - 0.1157,  # with the weights of wood
    "in99": -0.028333 + 0.54876 + 0.96681 + 0.0295,
    "in01": 0.216667 + 0.24 + 0.4704 + 0.4221 + 0.177,
    "in05": 0.216667 + 0.24 + 0.4764 + 0.4221 + 0.177,
    "index_bonity": 0.375 + 0.133333 + 1 + 0.248756 + 0.022388 + 0.201,
    # Grades 1 (40 %), 2 (3.07 years), 3 (7.5 %) and 3 (12 % is not over 12 %).
    "kralicek": 2.25, "kralicek_stability": 1.5, "kralicek_earnings": 3, "kralicek_points": 2.75,
    # Interest is 8 % of the loans. The second score, 3.09, is held at 3.
    "grunwald": (1.5 + 3 + 1.222222 + 2.761905 + 0.909091 + 2.4) / 6,
    # Capital is 650 million at 8 %; ROA is over 5.2 %; the sector's current ratio is 1090 / 400.
    "size_premium": 0.032833, "business_premium": 0, "stability_premium": 0.019326, "unlevered_cost": 0.071159,
    "cost_of_equity": 0.075633, "wacc": 0.071467, "structure_premium": 0.004474,
    # The peers have more equity and liquidity, and lower returns, so the firm is in the bottom or the top fifth.
    "kralicek_sector": (0 + 4 + 4 + 0) / 4,
    # Equity 25, five good years and the top quartile 25, liquidity 15, and the top, bottom and top quartiles.
    "tamari": 25 + 25 + 15 + 10 + 0 + 10,
}  # fmt: skip
PEER = FIRM | {
    "equity": 700, "liabilities": 300, "current_assets": 500, "current_liabilities": 100, "ebt": 20, "net_income": 16,
    "work_in_progress": 90, "receivables": 100,
}  # fmt: skip
PEERS = 7  # each a seventh of PEER, so that the sector is large enough to judge by
STRAINED = FIRM | {"ebt": 6, "net_income": 4.8, "current_assets": 270, "long_term_bank_loans": 250, "equity": 100}


def years(items):
    in_crowns = {name: round(MILLION * amount) for name, amount in items.items()} | {
        "shares": MILLION,
        "share_price": 900,
    }
    return {year: in_crowns | {"provisions": (50 - 10 * (2021 - year)) * MILLION} for year in range(2017, 2022)}


@pytest.fixture(scope="module")
def firms(shared_app):
    no_overdue = {name: amount for name, amount in FIRM.items() if name != "overdue_liabilities"}
    shared_app.load({
        "00000001": years(FIRM), "00000003": years(STRAINED) | {"nace": "25"},
        **{f"0000001{n}": years({name: amount / PEERS for name, amount in PEER.items()}) for n in range(PEERS)},
        "00000004": years(no_overdue) | {"nace": "46", 2026: years(FIRM)[2021]},
        "00000005": years(FIRM | {"equity": -50, "net_income": -200, "ebt": -200}) | {"nace": "47"},
    })  # fmt: skip
    return shared_app


@pytest.mark.parametrize("name", ON_PAPER)
def test_on_paper(firms, name):
    assert firms.indicators("00000001", 2021)[name]["value"] == pytest.approx(ON_PAPER[name], abs=3e-6)


def test_eva_in_both_forms(firms):
    found = firms.indicators("00000001", 2021)
    assert found["eva_equity"]["value"] == pytest.approx((0.2 - 0.075633) * 400e6, rel=1e-4)
    assert found["eva_entity"]["value"] == pytest.approx(97.2e6 - 0.071467 * 650e6, rel=1e-4)


def test_the_premiums_of_a_strained_firm(firms):
    found = {name: each["value"] for name, each in firms.indicators("00000003", 2021).items()}
    # Capital is 350 million, so debt breaks even at an ROA of 2.8 %; the firm makes 2.6 %.
    premiums = (found["size_premium"], found["business_premium"], found["stability_premium"])
    assert premiums == pytest.approx((2.65**2 / 168.2, 0.1 / 196, 0.1))
    assert found["structure_premium"] == pytest.approx(0.1)


def test_approximations_and_gaps_are_noted(firms):
    note = firms.indicators("00000004", 2021)["in95"]["note"]
    assert ("upper bound" in note, "misprint" in note) == (True, True)
    late = firms.indicators("00000004", 2026)["eva_equity"]
    assert (late["value"], "no risk-free rate" in late["note"]) == (None, True)
    assert "fewer than 10 firms" in firms.indicators("00000001", 2021)["tamari"]["note"]


def test_negative_equity_never_yields_a_good_roe_rank(firms):
    found = firms.indicators("00000005", 2021)
    assert [found[name]["value"] for name in ("roe", "leverage", "debt_to_equity", "eva_equity")] == [None] * 4
    assert not firms.rows("FROM rankings WHERE ico = '00000005' AND indicator = 'roe'")
    assert (found["kralicek_equity"]["value"], found["kralicek_payback"]["value"], found["grunwald_roe"]["value"]) == (
        5,
        5,
        0,
    )


def test_every_model_lists_its_components(firms):
    models = {indicator.name for indicator in Catalogue().indicators if indicator.is_model}
    assert {model for (model,) in firms.rows("SELECT DISTINCT model FROM model_components")} == models
    for model in ("in05", "in99", "taffler", "kralicek", "grunwald", "tamari"):
        query = (
            f"SELECT sum(contribution) FROM model_components WHERE ico = '00000001' AND year = 2021 AND model = "
            f"'{model}'"
        )
        assert firms.value(query) == pytest.approx(ON_PAPER[model], abs=3e-6)


# The zone just under the limit, at it, and just over it.
LIMITS = {
    "altman_z": {1.81: "distress grey grey", 2.99: "grey grey safe"},
    "altman_z_private": {1.23: "distress grey grey", 2.9: "grey grey safe"},
    "altman_z_non_manufacturing": {1.1: "distress grey grey", 2.6: "grey grey safe"},
    "altman_z_emerging": {4.15: "distress grey grey", 5.85: "grey grey safe"},
    "taffler": {0.2: "distress grey grey", 0.3: "grey grey safe"},
    "taffler_basic": {0: "distress safe safe"},
    "in95": {1: "distress grey grey", 2: "grey grey safe"},
    "in01": {0.75: "distress grey grey", 1.77: "grey grey safe"},
    "in05": {0.9: "distress distress grey", 1.6: "grey grey safe"},
    "in99": {0.684: "destroys rather rather", 1.089: "rather undecided undecided", 1.42: "undecided rather rather",
             2.07: "rather rather creates"},
    "index_bonity": {-2: "extremely very very", -1: "very bad bad", 0: "bad some some", 1: "some good good",
                     2: "good very very", 3: "very extremely extremely"},
    "kralicek": {2: "safe grey grey", 3: "grey grey distress"},
    "grunwald": {0.5: "ailing weak weak", 1: "weak good good", 2: "good strong strong"},
    "tamari": {30: "distress grey grey", 60: "grey grey safe"},
    "current_ratio": {1.5: "low advised advised", 2.5: "advised advised high"},
}  # fmt: skip


@pytest.mark.slow
def test_zone_limits(app):
    """Each model's formula is replaced by a plain amount, so that its value can be set exactly."""
    app.set("".join(f'[indicators.{name}]\nformula = "dividends / 3000 * 3"\n' for name in LIMITS))
    amounts = sorted(
        {round(1000 * limit) + step for limits in LIMITS.values() for limit in limits for step in (-1, 0, 1)}
    )
    app.load({f"{n:08}": {2021: {"dividends": amount}} for n, amount in enumerate(amounts, start=1)})
    found = app.rows(
        "SELECT indicator, round(value * 1000), split_part(zone, ' ', 1) FROM indicators WHERE zone NOTNULL"
    )
    zones = {(name, amount): zone for name, amount, zone in found}
    for name, limits in LIMITS.items():
        assert {at: " ".join(zones[name, round(1000 * at) + step] for step in (-1, 0, 1)) for at in limits} == limits


@pytest.mark.slow
def test_kralicek_grades_at_their_limits(app):
    cases = [(0, 3), (1, 2.99), (100, 5), (101, 11.9), (200, 12), (201, 30), (300, 30.1), (301, -1)]
    app.load({
        f"{n:08}": {2021: {"total_assets": 1000, "equity": equity, "liabilities": 100 + 100 * years, "cash": 100,
                           "net_income": 100, "depreciation": 0}}
        for n, (equity, years) in enumerate(cases, start=1)
    })  # fmt: skip
    query = "SELECT list(value ORDER BY ico) FROM indicators WHERE indicator = 'kralicek_{}'"
    assert app.value(query.format("equity")) == [5, 4, 4, 3, 3, 2, 2, 1]
    assert app.value(query.format("payback")) == [2, 1, 3, 3, 4, 4, 5, 1]
