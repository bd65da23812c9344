import re
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import datetime
from itertools import pairwise

import pytest

from models.firm_filter import FirmFilter
from pipelines.cli.output.status import show_status
from pipelines.demo.register import Response
from pipelines.jobs.crawl.plan import sector_firms
from pipelines.jobs.crawl.request import CrawlRequest
from pipelines.reports.language import Language
from tests.support import register as faults
from tests.support.app import csv_rows
from tests.support.other_services import dump, dump_response
from tests.support.register import FaultyRegister, filing, firm, xml
from tests.support.statements import ICO
from warehouse.ledger import Ledger
from warehouse.ledger.budget import Limits

pytestmark = pytest.mark.usefixtures("few_indicators")

FIVE_YEARS = tuple(range(2019, 2024))
SECTOR = CrawlRequest(sector=FirmFilter("162"))


def sector(years=(2021,)):
    return [
        firm(1, years, staff_category="120"),
        firm(2, years, staff_category="330", legal_form="121", region="Kraj Vysočina"),
        firm(3, years, dissolved=True),
        firm(4, years, staff_category="220", nace="16290"),
        firm(5, years, nace="25"),
        firm(6, years, nace="16"),
        replace(firm(7, years, legal_form="101"), name="Živnostník"),
    ]


def listed(app, register, res_file=None, **filters):
    request = CrawlRequest(sector=FirmFilter(**{"nace": "162"} | filters), res_file=res_file)
    with Ledger(app.home.ledger) as ledger:
        return [int(company.ico[2:7]) for company in sector_firms(register.settings(app.settings), ledger, request)]


def test_a_sector_is_listed_largest_first_from_one_download(app):
    with FaultyRegister(sector()) as register:
        assert listed(app, register) == [2, 4, 1, 3]
        assert listed(app, register, nace="C") == [2, 4, 1, 3, 5, 6]
        assert listed(app, register, nace="1628", edition=2025) == [4]
        assert listed(app, register, regions=("Kraj Vysočina",)) == listed(app, register, legal_forms=("121",)) == [2]
        assert listed(app, register, min_staff=5, max_staff=100) == [4, 1]
        assert len(register.requests()) == 1
        app.settings.clock.sleep(16 * 86_400)
        register.fail("res.csv", faults.SERVER_ERROR, times=99)
        assert listed(app, register) == [2, 4, 1, 3]


def test_a_download_that_breaks_goes_on_from_where_it_got_to(app):
    sent = []

    def break_off(register, request):
        whole = dump_response(register.firms.values(), request)
        sent.append(len(whole.body))
        request.send(
            Response(whole.body[:4000], whole.status, whole.headers | {"Content-Length": str(len(whole.body))})
        )

    with FaultyRegister([firm(n, ()) for n in range(1, 301)]) as register:
        register.fail("res.csv", break_off, times=6)
        assert sorted(listed(app, register)) == list(range(1, 301))
    assert all(3800 < earlier - later <= 4000 for earlier, later in pairwise(sent))


def test_a_local_copy_and_one_of_an_unknown_shape(app):
    with FaultyRegister([]) as register:
        assert listed(app, register, str(app.file("res.csv", b"\xef\xbb\xbf" + dump(sector())))) == [2, 4, 1, 3]
        assert not register.requests()
    call = ("crawl", "--nace", "16.2", "--dry-run", "--res-file", app.file("other.csv", b"a,b\n1,2\n"))
    assert "no column ICO" in app.run(*call, status=1).stderr


def test_a_dry_run_counts_and_asks_the_register_nothing(app, monkeypatch):
    with FaultyRegister(sector()) as register:
        register.point_commands_here(monkeypatch)
        monkeypatch.setenv("ROZVAHA_REQUESTS_PER_DAY", "20")
        said = app.run("crawl", "--nace", "16.2", "--years", "2019-2023", "--dry-run").stdout
    assert (said.splitlines()[0], register.requests()) == ("4 firms, about 48 requests, 3 days.", ["/res.csv"])


def test_an_empty_list_blames_the_filters_or_the_code(app):
    call = ("crawl", "--dry-run", "--res-file", app.file("res.csv", dump(sector())), "--min-staff", 5000, "--nace")
    said = app.run(*call, "16.2", status=1).stderr
    assert ("has 4 firms" in said, "Loosen or drop --min-staff." in said, "the code" in said) == (True, True, False)
    assert "Check the code" in app.run(*call, "10.1", status=1).stderr


@pytest.mark.slow
def test_a_crawl_names_the_users_own_limit_and_what_it_wrote(app, monkeypatch):
    with FaultyRegister(sector()) as register:
        register.point_commands_here(monkeypatch)
        monkeypatch.setenv("ROZVAHA_REQUESTS_PER_DAY", "6")
        said = app.run("crawl", "--nace", "16.2", "-o", app.folder / "out.csv").stderr
    assert "Your own limit of 6 requests a day (ROZVAHA_REQUESTS_PER_DAY)" in said
    assert f"Wrote {app.folder / 'out.csv'}" in said


def test_a_dry_run_goes_on_beside_a_writer(app, monkeypatch):
    with FaultyRegister(sector()) as register, app.workspace():
        register.point_commands_here(monkeypatch)
        draft = app.file(app.home.scratch / "draft.duckdb", b"the writer's")
        assert app.run("crawl", "--nace", "16.2", "--dry-run").stdout.startswith("4 firms")
        assert draft.exists()


def test_two_runs_at_once_share_one_download(app):
    def slowly(register, request):
        time.sleep(0.5)
        request.send(dump_response(register.firms.values(), request))

    with FaultyRegister(sector()) as register, Ledger(app.home.ledger), ThreadPoolExecutor(2) as threads:
        register.fail("res.csv", slowly)
        assert list(threads.map(lambda _: listed(app, register), range(2))) == [[2, 4, 1, 3]] * 2
    assert register.requests() == ["/res.csv"]


@pytest.mark.slow
def test_a_sector_keeps_dissolved_firms_and_stores_no_sole_trader(app, monkeypatch):
    with FaultyRegister(sector()) as register:
        register.point_commands_here(monkeypatch)
        app.run("crawl", "--nace", "16.2", "-o", app.folder / "out.csv")
    assert not register.requests("ekonomicke-subjekty")
    assert app.rows("SELECT count(*), count(dissolved) FROM companies SEMI JOIN financials USING (ico)") == [(4, 1)]
    assert app.rows("FROM sectors") == [("162", "Dřevěné výrobky (CzNace2008)")]
    stored = b"".join(path.read_bytes() for path in app.home.folder.rglob("*") if path.is_file())
    assert ("Živnostník".encode() in stored, b"Domov" in stored, b"Zku" in stored) == (False, False, True)
    assert ICO in (app.folder / "out.csv").read_text()


@pytest.mark.slow
@pytest.mark.usefixtures("all_indicators")
def test_a_narrowed_crawl_exports_its_own_firms_ranked_in_the_whole_sector(app, monkeypatch):
    table, report = app.folder / "out.csv", app.folder / "out.html"
    firms = [*sector(), firm(8, (), region="Kraj Vysočina"), firm(9, (), region="Zlínský kraj")]

    def exported(*arguments):
        app.run("crawl", "--nace", "16.2", *arguments, "-o", table, "-o", report)
        rows = (row for row in csv_rows(table.read_text("utf-8")) if row["indicator"] == "roa")
        return {(row["name"], row["n"]) for row in rows}

    with FaultyRegister(firms) as register:
        register.point_commands_here(monkeypatch)
        app.run("crawl", "--nace", "16.2")
        assert exported("--region", "Vysočina") == {("Zkušební 2 s.r.o.", "4")}
        assert exported("--region", "Vysočina", ICO) == {("Zkušební 1 s.r.o.", "4"), ("Zkušební 2 s.r.o.", "4")}
        refused = app.run("crawl", "--nace", "16.2", "--region", "Zlínský", "-o", report, status=1)
    assert "No firm that fits the filters has figures" in refused.stderr
    assert re.findall(r"<h3>(.*?)</h3>", report.read_text("utf-8")) == ["Zkušební 1 s.r.o.", "Zkušební 2 s.r.o."]


@pytest.mark.slow
def test_a_crawl_of_named_firms_exports_those_that_have_figures(app, monkeypatch):
    table, idle = app.folder / "out.csv", firm(2, ())
    with FaultyRegister([firm(1), idle]) as register:
        register.point_commands_here(monkeypatch)
        app.run("crawl", ICO, idle.ico, "-o", table)
        assert f"no figures for IČO {idle.ico}" in app.run("crawl", idle.ico, "-o", table, status=1).stderr
    assert {row["ico"] for row in csv_rows(table.read_text("utf-8"))} == {ICO}


@pytest.mark.slow
def test_panels_follow_one_nace_edition(app):
    app.set("nace_edition = 2025")
    with FaultyRegister(sector()) as register:
        app.crawl(register, SECTOR)
    assert {nace for (nace,) in app.rows("SELECT nace FROM sector_panel WHERE len(nace) = 4")} == {"1624", "1628"}


@pytest.mark.slow
def test_a_crawl_in_the_other_edition_exports_the_firms_that_it_listed(app, monkeypatch):
    table = app.folder / "out.csv"
    with FaultyRegister(sector()) as register:
        register.point_commands_here(monkeypatch)
        app.run("crawl", "--nace", "16.28", "--nace-edition", "2025", "-o", table)
    assert {(row["name"], row["nace"]) for row in csv_rows(table.read_text("utf-8"))} == {("Zkušební 4 s.r.o.", "162")}


@pytest.mark.slow
def test_a_sector_of_the_other_edition_is_named_as_the_cause(app):
    app.ingest(xml(2021), ico=ICO)
    app.set("nace_edition = 2025")
    cause = "1 firm is known only in CZ-NACE 2008, and nace_edition is 2025"
    built = app.run("build")
    assert (cause in " ".join(built.stdout.split()), "No sector" in built.stderr) == (True, False)
    assert cause in app.run("export", "--nace", "16.2", "-o", app.folder / "out.csv", status=1).stderr


@pytest.mark.slow
def test_a_spent_budget_publishes_says_when_and_resumes_without_waste(app):
    limits, clock = Limits(per_minute=50, per_day=20), app.settings.clock
    with FaultyRegister(sector(FIVE_YEARS), clock) as register:
        first = app.crawl(register, replace(SECTOR, order="largest"), justice_limits=limits)
        assert ("run the same command after 20" in first.stopped, first.has_failed) == (True, False)
        largest = app.value("SELECT ico FROM companies WHERE legal_form = '121'")
        assert app.value(f"SELECT count(*) FROM documents WHERE ico = '{largest}'") == 5
        assert app.crawl(register, SECTOR, justice_limits=limits).is_out_of_requests
        for _ in range(2):
            clock.sleep(86_500)
            last = app.crawl(register, SECTOR, justice_limits=limits)
    assert (last.stopped, app.value("SELECT count(*) FROM documents"), len(register.downloads)) == (None, 20, 20)
    assert len(register.requests("vypis-sl-firma")) == len(register.requests("rejstrik")) == 4
    times = [when for when, path in register.log if "/ias/" in path or "robots" in path]
    assert all(later - earlier > 86_400 for earlier, later in zip(times, times[20:], strict=False))


@pytest.mark.slow
@pytest.mark.parametrize(("every_other_year", "per_firm_year"), [(False, 2.4), (True, 1.6)])
def test_requests_per_firm_year_and_a_refresh_costs_one(app, every_other_year, per_firm_year):
    request = replace(SECTOR, years=FIVE_YEARS, every_other_year=every_other_year)
    with FaultyRegister(sector(FIVE_YEARS)) as register:
        app.crawl(register, request)
        assert len(register.requests("/ias/")) / 20 == per_firm_year
        assert app.value("SELECT count(sales) FROM financials WHERE year >= 2019") == 20
        register.log.clear()
        app.crawl(register, request)
    assert len(register.requests("/ias/")) == 4


@pytest.mark.slow
def test_every_other_year_fetches_a_year_that_the_next_has_no_prior_column_for(app):
    new = firm(1, (2020,))
    new.filings.append(filing(2021, {"a.xml": xml(2021, prior_scale=0)}))
    with FaultyRegister([new]) as register:
        app.crawl(register, CrawlRequest((ICO,), every_other_year=True))
    assert len(register.downloads) == 2


@pytest.mark.slow
def test_the_portal_is_a_source_by_choice_and_shares_what_was_fetched(app):
    with FaultyRegister([firm(1, (2020, 2021))]) as register:
        app.crawl(register, CrawlRequest((ICO,), years=(2020,)))
        result = app.crawl(register, CrawlRequest((ICO, "00514152"), source="portal"))
    assert (len(register.downloads), len(register.requests("/dokumenty/"))) == (2, 1)
    assert ["no firm" in failure.message for failure in result.failures] == [True]
    assert app.value("SELECT max(year) FROM financials") == 2021


def test_a_block_exits_with_1_and_the_portal_is_no_way_round_it(app, monkeypatch):
    with FaultyRegister([firm(1)]) as register:
        register.point_commands_here(monkeypatch)
        register.fail("/ias/", faults.CAPTCHA)
        assert "CAPTCHA" in app.run("crawl", ICO, status=1).stderr
        assert "no way round" in app.run("crawl", ICO, "--source", "portal", status=1).stderr
    assert not register.requests("sbirka-listin")


@pytest.mark.slow
@pytest.mark.parametrize(("path", "is_the_register"), [("/ias/", True), ("/ares/", False)])
def test_status_says_when_the_register_blocked_us(app, capsys, path, is_the_register):
    def status():
        show_status(app.settings, Language())
        return " ".join(capsys.readouterr().out.split())

    with FaultyRegister([firm(1)]) as register:
        register.fail(path, faults.FORBIDDEN)
        assert "blocked" in app.crawl(register).stopped
    when = f"CAPTCHA) at {datetime.fromtimestamp(app.settings.clock.now()):%Y-%m-%d %H:%M}."
    assert (f"{when} --source portal is refused until" in status()) == is_the_register
    app.settings.clock.sleep(86_401)
    assert (f"{when} Requests left" in status()) == is_the_register


@pytest.mark.slow
def test_a_long_retry_after_holds_for_the_next_run_too(app):
    with FaultyRegister([firm(1)]) as register:
        register.fail("rejstrik", Response(b"", 429, {"Retry-After": "7200"}))
        assert "120 minutes" in app.crawl(register).stopped
        register.log.clear()
        assert "asked for a pause" in app.crawl(register).stopped
    assert not register.requests()


def test_doctor(app, monkeypatch):
    with FaultyRegister([replace(firm(1), ico="00514152")]) as register:
        register.point_commands_here(monkeypatch)
        rate = b'{"rates": [{"currencyCode": "EUR", "validFor": "2021-01-04", "amount": 1, "rate": 26.14}]}'
        register.fail("daily-year", Response(rate))
        assert app.run("doctor").stdout.count("ok    ") == 7
        assert len(register.requests()) <= 11
        assert "note    national bank: it answers, but has no rates" in app.run("doctor").stdout
        register.fail("vypis-sl-firma", faults.MAINTENANCE)
        register.fail("/api/", faults.FORBIDDEN)
        register.fail("/isir", faults.MAINTENANCE)
        said = app.run("doctor", status=1).stdout
        assert "FAILED  insolvency register" in said
        assert ("FAILED  business register" in said, "note    new portal" in said) == (True, True)
        register.robots, register.log = "User-agent: *\nDisallow: /", []
        assert "robots.txt forbids" in app.run("doctor").stdout
        assert not register.requests("/ias/")
