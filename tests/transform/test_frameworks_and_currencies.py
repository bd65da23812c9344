import json
from dataclasses import replace
from datetime import date, timedelta

import pytest

from models.statement import Kind
from pipelines.demo.register import Response
from tests.support.ifrs import ifrs_pdf
from tests.support.register import FaultyRegister, pdf, xml
from tests.support.statements import ICO

pytestmark = pytest.mark.usefixtures("few_indicators")


@pytest.mark.slow
def test_frameworks_stand_side_by_side_and_are_never_mixed(app):
    app.ingest(xml(2021, kinds=[Kind.ASSETS, Kind.LIABILITIES]), ifrs_pdf(), ifrs_pdf(group=True), ico=ICO)
    assert app.rows("SELECT framework, total_assets, sales FROM financials WHERE year = 2021") == [
        ("own_czech", 1e6, None)
    ]
    query = (
        "SELECT framework, value FROM framework_indicators WHERE year = 2021 AND indicator = 'debt_ratio' ORDER BY 1"
    )
    assert app.rows(query) == [("group_ifrs", 0.56), ("own_czech", 0.6), ("own_ifrs", 0.56)]
    assert app.rows("SELECT DISTINCT n, n_ifrs FROM sector_panel WHERE indicator = 'debt_ratio'") == [(1, 0)]


@pytest.mark.slow
def test_a_firm_that_moved_to_ifrs_is_marked_and_compared_only_with_its_own_prior_column(app):
    app.ingest(pdf(ICO, 2020), ifrs_pdf(), ico=ICO)
    assert app.rows("SELECT year, framework FROM financials WHERE year > 2019") == [
        (2020, "own_czech"),
        (2021, "own_ifrs"),
    ]
    assert app.rows("SELECT DISTINCT ifrs FROM rankings WHERE year = 2021") == [(True,)]
    found = app.indicators(ICO, 2021)
    assert (found["sales_growth"]["in_panel"], found["sales_growth"]["note"]) == (True, None)
    over_years = found["risk_adjusted_roa"]
    assert (over_years["in_panel"], "under IFRS" in over_years["note"]) == (False, True)


@pytest.mark.slow
def test_a_foreign_peer_stands_by_its_group_accounts_and_a_czech_firm_does_not(app):
    report = app.file("report.pdf", ifrs_pdf(group=True))
    app.run("ingest", report, "--id", "peer-ag", "--name", "Peer AG", "--nace", "16.2")
    app.run("ingest", report, "--ico", ICO)
    assert app.rows("SELECT DISTINCT ico, name FROM financials JOIN companies USING (ico)") == [("PEER-AG", "Peer AG")]
    assert "Peer AG" in app.run("show", "peer-ag").stdout
    assert "only group accounts" in app.run("show", ICO, status=1).stderr


def working_capital_in_the_panel(app):
    return app.value("SELECT DISTINCT median FROM sector_panel WHERE year = 2024 AND indicator = 'net_working_capital'")


@pytest.mark.slow
def test_offline_the_shipped_rates_convert_amounts_for_panels(app):
    app.ingest(xml(2024, currency="EUR"), ico=ICO)
    assert app.rows("SELECT currency, total_assets, rate_source, size_class FROM financials WHERE year = 2024") == [
        ("EUR", 1_000_000, "shipped table", "small")
    ]
    assert app.indicators(ICO, 2024)["net_working_capital"]["value"] == 290_000
    assert working_capital_in_the_panel(app) == pytest.approx(290_000 * 25.185)


@pytest.mark.slow
def test_the_national_banks_rates_follow_the_period_and_are_fetched_once(app):
    def rates(_register, request):
        year = int(request.path[-4:])
        days = [date(year, 1, 1) + timedelta(n) for n in range(365)]
        daily = [
            {"validFor": str(day), "currencyCode": "GBP", "amount": 100, "rate": 1000 * (year - 2021)} for day in days
        ]
        request.send(Response(json.dumps({"rates": daily}).encode()))

    with FaultyRegister([]) as bank:
        bank.fail("daily-year", rates, times=99)
        app.settings = replace(app.settings, cnb_url=bank.url)
        for _ in range(2):
            app.ingest(xml(2024, currency="GBP", period_end=date(2024, 6, 30), prior_scale=0), ico=ICO)
    assert len(bank.requests()) == 2
    assert app.rows("SELECT rate_source, closing_rate, round(mean_rate) FROM financials") == [("national bank", 30, 25)]
    assert working_capital_in_the_panel(app) == 290_000 * 30
