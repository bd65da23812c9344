from dataclasses import replace
from datetime import date

import pytest

from models.insolvency import Case
from pipelines.demo.insolvency_xml import answer, row_of
from pipelines.demo.register import Response
from pipelines.jobs.crawl.request import CrawlRequest
from pipelines.jobs.insolvency import check_firms, check_for_a_report
from tests.support.register import FORBIDDEN, MAINTENANCE, SERVER_ERROR, FaultyRegister, firm
from warehouse.ledger import Ledger
from warehouse.ledger.budget import Limits

pytestmark = pytest.mark.usefixtures("few_indicators")

DAY = 86_400
BANKRUPT = Case("60 INS 123/2024", "KONKURS", date(2024, 3, 1))


@pytest.fixture
def register(app):
    with FaultyRegister([firm(number) for number in range(1, 9)], app.settings.clock) as running:
        yield running


@pytest.fixture
def ledger(app):
    with Ledger(app.folder / "ledger.sqlite") as opened:
        yield opened


@pytest.fixture
def check(app, register, ledger):
    return lambda **settings: check_firms(replace(register.settings(app.settings), **settings), ledger, register.firms)


def standings(ledger):
    return [each.status for each in ledger.insolvencies.all()]


def test_a_firm_is_checked_again_once_its_check_is_old(app, check):
    assert check().done == 8
    app.settings.clock.sleep(6 * DAY)
    assert check().due == 0
    assert check(insolvency_days=6).done == 8


def test_a_spent_budget_is_no_failure_and_the_next_day_starts_with_the_others(app, check, ledger):
    settings = {"justice_limits": Limits(50, 5), "insolvency_days": 1}
    checks = check(**settings)
    assert (checks.done, checks.failures) == (5, [])
    assert "5 requests a day" in checks.in_words
    app.settings.clock.sleep(DAY + 60)
    check(**settings)
    assert standings(ledger) == ["no_case"] * 8
    assert ledger.db.execute("SELECT DISTINCT service FROM requests").fetchall() == [("The insolvency register",)]


@pytest.mark.parametrize(("reply", "tried"), [(MAINTENANCE, 5), (FORBIDDEN, 1)])
def test_an_outage_or_a_block_ends_the_checks_and_clears_nobody(check, register, ledger, reply, tried):
    register.fail("/isir", reply, times=tried)
    assert "no more were tried" in check().in_words
    assert standings(ledger) == ["not_checked"] * tried
    assert len(register.requests()) == len(ledger.crawl.failures()) == tried
    assert (check().done, ledger.crawl.failures()) == (8, [])


def test_nothing_is_stored_of_a_private_person_and_a_foreign_peer_is_not_asked_about(app, register, ledger):
    person = row_of("99000016", "Příjmení", BANKRUPT) | {"rc": "700101/0000"}
    register.fail("/isir", Response(answer([person])))
    check_firms(register.settings(app.settings), ledger, ["99000016", "PL-1"])
    assert (len(register.requests()), ledger.insolvencies.all(), ledger.crawl.failures()) == (1, [], [])


def test_a_report_waits_for_no_second_try_and_no_pause(app, register, ledger):
    settings, started = register.settings(app.settings), app.settings.clock.now()
    register.fail("/isir", replace(SERVER_ERROR, headers={"Retry-After": "200"}))
    for _ in range(2):
        check_for_a_report(settings, ledger, "99000016")
    assert (len(register.requests()), app.settings.clock.now(), standings(ledger)) == (1, started, ["not_checked"])


def test_the_flag_does_not_start_another_pass():
    assert CrawlRequest(("99000016",), insolvency=True).job == CrawlRequest(("99000016",)).job


@pytest.mark.slow
def test_a_crawl_asks_only_with_the_flag_and_its_build_follows_the_case(app):
    debtor, other, person = firm(1, years=(2021, 2022)), firm(2), firm(3, legal_form="101")
    latest = f"SELECT verdict FROM verdicts WHERE ico = '{debtor.ico}' AND year = 2022"
    with FaultyRegister([debtor, other, person], app.settings.clock) as register:
        app.crawl(register)
        by_the_accounts = app.value(latest)
        assert (register.requests("/isir"), by_the_accounts != "critical") == ([], True)

        request = CrawlRequest(tuple(register.firms), insolvency=True)
        debtor.cases = [BANKRUPT]
        assert not app.crawl(register, request).has_failed
        assert (len(register.requests("/isir")), app.value(latest)) == (2, "critical")

        app.settings.clock.sleep(8 * DAY)
        register.fail("/isir", MAINTENANCE, times=2)
        assert app.crawl(register, request).has_failed
        assert app.value(latest) == "critical"

        debtor.cases = [replace(BANKRUPT, ended=date(2025, 1, 1))]
        app.crawl(register, request)
        assert app.value(latest) == by_the_accounts
    assert app.rows("SELECT ico, status FROM insolvency_checks ORDER BY ico") == [
        (debtor.ico, "ended"),
        (other.ico, "no_case"),
    ]


@pytest.mark.slow
@pytest.mark.usefixtures("all_indicators")
def test_benchmark_checks_its_own_firm_and_outlives_a_failure(app, monkeypatch):
    own, report = firm(1, cases=[BANKRUPT]), app.folder / "firm.html"
    with FaultyRegister([own, firm(2)]) as register:
        register.point_commands_here(monkeypatch)
        register.fail("/isir", MAINTENANCE)
        assert "not checked for insolvency" in app.run("benchmark", own.ico, "-o", report).stderr
        assert "the insolvency register was not checked, as the attempt on" in report.read_text()
        app.run("benchmark", own.ico, "-o", report)
        assert "declared insolvent on 1 March 2024" in report.read_text()
        assert (len(register.requests("/isir")), len(register.requests("vypis-sl-firma"))) == (2, 2)
        assert "checked 1 of 1 firm due" in app.run("crawl", *register.firms, "--insolvency").stdout
