"""A sector's crawl is a sample wherever it stops."""

import hashlib
from collections import Counter
from dataclasses import replace
from unittest.mock import Mock

import pytest

from models.firm_filter import FirmFilter
from models.sampling import ListedFirm, counted_years, expected_margin, in_sample_order, stratum_of
from pipelines.jobs.crawl.crawler import Crawler
from pipelines.jobs.crawl.final_export import write_final_export
from pipelines.jobs.crawl.request import CrawlRequest
from pipelines.jobs.crawl.run import Steps, crawl
from pipelines.jobs.workspace import Workspace
from tests.support import register as faults
from tests.support.register import FaultyRegister, filing, firm, xml
from warehouse.ledger import Ledger
from warehouse.ledger.budget import Limits

pytestmark = pytest.mark.usefixtures("few_indicators")

SECTOR = FirmFilter("162")
STAFF = ("000", "000", "000", "110", "120", "240")
WITHOUT_A_BUILD = Steps(
    Crawler.discover, Crawler.fetch_batch, Workspace.read_unread, Mock(), Mock(), write_final_export
)


def sector(size, files=lambda number: number % 4 == 0):
    return [firm(n, (2021,) if files(n) else (), staff_category=STAFF[n % 6]) for n in range(1, size + 1)]


def order_of(firms):
    return in_sample_order(ListedFirm(each.ico, stratum_of(each.staff_category)) for each in firms)


def fetch(app, register, per_day=10**6, **options):
    register.log.clear()
    settings = replace(register.settings(app.settings), justice_limits=Limits(10**6, per_day))
    with app.workspace(settings) as workspace:
        return crawl(workspace, CrawlRequest(**{"sector": SECTOR, "years": (2021,)} | options), WITHOUT_A_BUILD)


def visited(app, year=2021, of=SECTOR):
    with Ledger(app.home.ledger) as ledger:
        return {ico for ico, years in counted_years(ledger.samples.firms(of)).items() if year in years}


def listings(register):
    return len(register.requests("vypis-sl-firma"))


def test_strata_take_turns_by_the_roots_of_their_sizes():
    categories = (None, "000", "110", "120", "130", "210", "220", "230", "240", "320", "330", "510")
    assert [stratum_of(each) for each in categories] == [0, 0, 1, 2, 2, 3, 4, 4, 5, 5, 6, 6]
    strata = {f"{stratum}{n:07}": stratum for stratum, size in enumerate((1600, 400, 100, 1)) for n in range(size)}
    order = in_sample_order(ListedFirm(*each) for each in strata.items())
    assert Counter(strata[ico] for ico in order[:7]) == {0: 2, 1: 2, 2: 2, 3: 1}
    assert Counter(strata[ico] for ico in order[:141]) == {0: 80, 1: 40, 2: 20, 3: 1}
    inside = [ico for ico in order if strata[ico] == 1]
    assert inside == sorted(inside, key=lambda ico: hashlib.sha256(ico.encode()).hexdigest())


def test_the_margin_to_expect_is_that_of_the_simulation():
    assert [round(expected_margin(size, 3130)) for size in (150, 300, 700, 3130)] == [12, 8, 5, 0]


def test_a_pass_of_the_first_release_keeps_its_name():
    request = CrawlRequest(sector=SECTOR, years=(2021,))
    alike = (request, replace(request, sample=5), replace(request, order="largest", is_recurring=True))
    assert {each.job for each in alike} == {"03fafbe2a8a0"}


def test_a_sample_grows_and_no_firm_is_listed_twice(app):
    firms = sector(30)
    order = order_of(firms)
    with FaultyRegister(firms) as register:
        fetch(app, register, sector=None, icos=(order[12], order[-1]))
        fetch(app, register, sample=10)
        assert (visited(app), visited(app, 2020)) == (set(order[:10]), set())
        fetch(app, register, sample=10)
        assert not register.requests()
        fetch(app, register, sample=15)
        assert (visited(app), listings(register)) == (set(order[:15]), 4)
        fetch(app, register)
        assert (visited(app), listings(register)) == (set(order), 15)
        fetch(app, register)
        assert (listings(register), len(register.requests("/ias/"))) == (30, 30)
        fetch(app, register, sample=10)
        assert not register.requests()


def test_a_failed_firm_is_made_up_for_and_tried_again(app):
    firms = sector(12)
    order = order_of(firms)
    with FaultyRegister(firms) as register:
        register.fail(f"ico={order[1]}", faults.MAINTENANCE, times=99)
        assert fetch(app, register, sample=5).has_failed
        assert visited(app) == set(order[:6]) - {order[1]}
        register.faults.clear()
        assert not fetch(app, register, sample=5).has_failed
        assert (visited(app), listings(register)) == (set(order[:6]), 1)


@pytest.mark.slow
def test_a_sample_gives_up_when_the_register_fails_every_firm(app):
    with FaultyRegister(sector(60)) as register:
        register.fail("rejstrik", faults.MAINTENANCE, times=10**6)
        result = fetch(app, register, sample=5)
        assert (len(result.failures), "25 of 25 firms failed" in result.block, visited(app)) == (25, True, set())
        register.faults.clear()
        fetch(app, register, sample=5)
        assert len(visited(app)) == 5


@pytest.mark.slow
def test_a_stop_inside_a_batch_counts_none_of_it(app):
    firms = sector(60)
    with FaultyRegister(firms) as register:
        assert fetch(app, register, per_day=100).is_out_of_requests
    assert listings(register) > 30
    assert visited(app) == set(order_of(firms)[:25])


@pytest.mark.slow
def test_the_largest_firms_count_only_when_all_are_tried(app):
    firms = sector(40)
    order = order_of(firms)
    with FaultyRegister(firms) as register:
        fetch(app, register, sample=4)
        assert "no sample" in fetch(app, register, order="largest", sample=30).sample
        assert visited(app) == set(order[:4])
        fetch(app, register, sample=12)
        assert visited(app) == set(order[:12])
        assert "visited 40 for 2021" in fetch(app, register, order="largest").sample


@pytest.mark.slow
def test_a_recurring_sample_finds_new_filings_and_an_early_visit_is_repeated(app):
    with FaultyRegister(sector(12), app.settings.clock) as register:
        first = register.firms[order_of(register.firms.values())[0]]
        fetch(app, register, sample=5, years=())
        assert (len(visited(app, 2004)), len(visited(app, 2027)), visited(app, 2028)) == (5, 5, set())
        for year in (2022, 2023):
            first.filings.append(filing(year, {"a.xml": xml(year)}))
            result = fetch(app, register, sample=5, years=(), is_recurring=True)
            assert (result.filings_fetched, listings(register)) == (1, 5)
        app.settings.clock.sleep(100 * 86_400)
        fetch(app, register, sample=5)
        assert listings(register) == 0
        fetch(app, register, sample=5, years=(2026,))
        assert listings(register) == 5


@pytest.mark.slow
def test_a_newer_list_keeps_the_visits_that_are_still_a_sample(app):
    older, newer = sector(30), sector(60)
    with FaultyRegister(older, app.settings.clock) as register:
        fetch(app, register)
        register.firms = {each.ico: each for each in newer}
        app.settings.clock.sleep(16 * 86_400)
        fetch(app, register, sample=1, years=(2020,))
        assert len(visited(app)) < 10  # the old firms alone would speak for twice as many
        fetch(app, register, sample=10)
        assert listings(register) <= 30
        assert visited(app) > {each.ico for each in older}


def test_a_few_new_firms_do_not_undo_a_sample():
    firms = [ListedFirm(f"{n:08}", 0, {2021: 0.0} if n % 50 else {}) for n in range(500)]
    assert sum(map(len, counted_years(firms).values())) == 490


@pytest.mark.slow
def test_a_narrowed_sample_from_the_command_line(app, monkeypatch):
    firms = [replace(each, region="Kraj Vysočina") for each in sector(24, files=bool)] + [firm(99)]
    call = ("crawl", "--nace", "16.2", "--region", "Vysočina", "--years", "2021", "--sample", 12)
    with FaultyRegister(firms) as register:
        register.point_commands_here(monkeypatch)
        monkeypatch.setattr("warehouse.ledger.budget.RequestBudget.spend", lambda _budget: None)
        planned = " ".join(app.run(*call, "--dry-run").stdout.split())
        said = " ".join(app.run(*call).stdout.split())
    assert planned.startswith("12 firms, about 48 requests, 1 day. About 1 minute")
    assert "margin of about 29 percentile points" in planned
    assert len(register.requests("/ias/") + register.requests("robots")) <= 4.2 * 12
    summary = "Sample of 16.2 (region Kraj Vysočina): 24 firms listed; visited 12 for 2021."
    assert summary in said
    assert summary in " ".join(app.run("status").stdout.split())
    estimated = "SELECT year, n, firms_represented, scope FROM sector_estimates"
    assert app.rows(f"{estimated} WHERE nace = '162' AND indicator = 'roa' AND size_class = 'all'") == [
        (2021, 12, pytest.approx(24), "region Kraj Vysočina")
    ]


@pytest.mark.parametrize("option", [("--sample", 5), ("--order", "sample")])
def test_a_sample_needs_a_sector(app, option):
    assert "need --nace" in app.run("crawl", firm(1).ico, *option, status=2).stderr
