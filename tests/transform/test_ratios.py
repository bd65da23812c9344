import pytest

from models.statement import Kind
from tests.support.register import xml
from tests.support.statements import ICO


@pytest.mark.slow
def test_the_ratios_of_a_statement_worked_out_on_paper(app):
    app.ingest(xml(2021), ico=ICO)
    expected = {
        "net_working_capital": 290_000, "roa": 0.12, "roe": 0.2, "roce": 120 / 650, "ros": 0.04, "ebit_margin": 0.06,
        "current_ratio": 590 / 300, "quick_ratio": 440 / 300, "cash_ratio": 140 / 300, "asset_turnover": 2,
        "debt_ratio": 0.6, "equity_ratio": 0.4, "interest_cover": 6, "sales_growth": 1, "asset_growth": 1,
        "in05": 0.216667 + 0.24 + 0.4764 + 0.4221 + 0.177,
    }  # fmt: skip
    found = app.indicators(ICO, 2021)
    assert {name: found[name]["value"] for name in expected} == pytest.approx(expected, abs=1e-6)
    assert {found[name]["note"] for name in expected} == {None}
    assert (found["in05"]["zone"], found["current_ratio"]["zone"]) == ("grey", "advised")


@pytest.mark.slow
def test_a_micro_firm_gets_its_debt_and_equity_ratios_and_nothing_invented(app):
    app.ingest(xml(2021, extent="M", kinds=[Kind.ASSETS, Kind.LIABILITIES]), ico=ICO)
    found = app.indicators(ICO, 2021)
    assert (found["debt_ratio"]["value"], found["equity_ratio"]["value"]) == (0.6, 0.4)
    assert [found[name]["value"] for name in ("roa", "roe", "current_ratio", "in05")] == [None] * 4
    from_letter_rows = "debt_ratio equity_ratio debt_to_equity leverage equity_to_debt assets_to_debt asset_growth"
    from_letter_rows += " current_assets_to_debt kralicek_equity tamari_equity riskless_return"
    assert {name for name, each in found.items() if each["value"] is not None} == set(from_letter_rows.split())
    assert found["roa"]["note"] == "unknown: ebt, interest_expense (no profit and loss statement)"
    assert found["current_ratio"]["note"] == "unknown: current_liabilities (not shown in the filed statement)"


@pytest.mark.slow
def test_no_meaning_no_value(app):
    items = {"net_income": -50, "equity": -100, "ebt": 10, "interest_expense": 0, "cash": -5, "current_assets": 80}
    items |= {"current_liabilities": 40, "total_assets": 100, "liabilities": 200, "sales": 100}
    app.load({ICO: {2021: items}})
    found = app.indicators(ICO, 2021)
    assert (found["roe"]["value"], found["roe"]["note"]) == (None, "equity is not positive")
    assert found["interest_cover"]["note"] == "the denominator (interest_expense) is zero"
    assert found["in05"]["value"] == pytest.approx(0.065 + 0.04 * 9 + 0.397 + 0.21 + 0.18)
    assert (found["current_ratio"]["value"], found["current_ratio"]["in_panel"]) == (2, False)
    assert "cash is negative" in found["current_ratio"]["note"]
    assert not app.rows("FROM rankings WHERE indicator IN ('roe', 'current_ratio', 'cash_ratio')")
