from datetime import date

import pytest

from models.statement import Kind
from pipelines.demo.printer import print_text
from pipelines.demo.register_html import MadeUpFirm
from pipelines.settings.environment import JUSTICE_LIMITS
from tests.support import register as faults
from tests.support.register import FaultyRegister, filing, firm, pdf, xml
from tests.support.statements import ICO

pytestmark = pytest.mark.usefixtures("few_indicators")

BALANCE = [Kind.ASSETS, Kind.LIABILITIES]
NOTES = print_text(["Příloha v účetní závěrce"])


def filed(*filings, **facts):
    return FaultyRegister([MadeUpFirm(ICO, "Zkušební s.r.o.", filings=list(filings), **facts)])


def sales(app, year=2021):
    return app.value(f"SELECT sales FROM financials WHERE year = {year} AND ico = '{ICO}'")


def test_the_command_crawls_the_years_asked_and_a_second_run_downloads_nothing(app, monkeypatch):
    with FaultyRegister([firm(1, (2018, 2021)), firm(2)]) as register:
        register.point_commands_here(monkeypatch)
        monkeypatch.setenv("ROZVAHA_CONTACT", "ops@example.org")
        listed = app.file("firms.csv", f"IČO\n{list(register.firms)[1]}\n".encode("cp1250"))
        arguments = ("crawl", f"CZ{ICO}", "--from-file", listed, "--years", "2020-2021")
        assert "2020-2021" in app.run(*arguments).stdout
        assert len(register.downloads) == 2
        register.log.clear()
        app.run(*arguments)
    assert [path.partition("?")[0] for path in register.requests()] == ["/robots.txt", *["/ias/ui/vypis-sl-firma"] * 2]
    assert all(agent.startswith("rozvaha/") and "ops@example.org" in agent for agent in register.agents)
    assert app.rows(f"SELECT name, nace, legal_form, region FROM companies WHERE ico = '{ICO}'") == [
        ("Zkušební 1 s.r.o.", "16240", "112", "Jihomoravský kraj")
    ]
    (document,) = app.records(f"FROM documents WHERE ico = '{ICO}'")
    assert (document["filing"], document["outcome"]) == ("C 00016/SL2/KSBR", "read")
    assert "vypis-sl-detail?dokument=2" in document["source_url"]


@pytest.mark.slow
def test_robots_txt_stops_the_crawl_before_any_other_request(app, monkeypatch):
    with FaultyRegister([firm(1)]) as register:
        register.point_commands_here(monkeypatch)
        register.robots = "User-agent: *\nDisallow: /ias/\n"
        message = app.run("crawl", ICO, status=1).stderr
        assert register.requests() == ["/robots.txt"]
        assert all(words in message for words in ("robots.txt", "3,000", "ingest", "--ignore-robots"))
        app.run("crawl", ICO, "--ignore-robots")
    assert sales(app) == 22_000_000


@pytest.mark.slow
def test_the_xml_is_taken_and_its_twin_and_the_notes_are_not(app):
    files = {"Příloha_2021.pdf": NOTES, "UZ-1.pdf": pdf(ICO, 2021), "UZ-1.xml": xml(2021), "toky.pdf": NOTES + b" "}
    with filed(filing(2021, files)) as register:
        app.crawl(register)
    assert register.downloads == [files["UZ-1.xml"], files["toky.pdf"]]


@pytest.mark.slow
def test_the_twin_is_taken_when_the_xml_is_damaged(app):
    with filed(filing(2021, {"UZ-1.pdf": pdf(ICO, 2021), "UZ-1.xml": xml(2021)[:300]})) as register:
        app.crawl(register)
    assert sales(app) == 2_000_000


@pytest.mark.slow
def test_a_file_whose_name_misleads_is_fetched_in_the_end(app):
    with filed(filing(2021, {"závěrka.pdf": NOTES, "příloha": pdf(ICO, 2021)})) as register:
        app.crawl(register)
    assert (sales(app), len(register.downloads)) == (2_000_000, 2)


def test_statements_split_over_filings_are_joined_without_the_notes(app):
    parts = {"rozvaha": pdf(ICO, 2021, kinds=BALANCE), "VZZ": pdf(ICO, 2021, kinds=[Kind.INCOME]), "příloha": NOTES}
    with filed(*(filing(2021, {"a.pdf": content}, note=note) for note, content in parts.items())) as register:
        app.crawl(register)
    assert app.indicators(ICO, 2021)["roa"]["value"] == 0.12
    assert NOTES not in register.downloads


@pytest.mark.slow
def test_the_annual_report_is_fetched_only_for_a_year_that_lacks_a_statement(app):
    report = {year: filing(year, {"vz.pdf": pdf(ICO, year, scale=2)}, "výroční zpráva") for year in (2020, 2021)}
    with filed(filing(2020, {"a.xml": xml(2020)}), filing(2021, {"a.pdf": NOTES}), *report.values()) as register:
        app.crawl(register)
    assert (sales(app, 2020), sales(app, 2021), len(register.downloads)) == (2_000_000, 4_000_000, 3)
    assert app.value("SELECT reason FROM documents WHERE outcome = 'no_statement'").endswith("only the notes).")


@pytest.mark.slow
def test_a_refiling_replaces_the_first_filing(app):
    with filed(filing(2021, {"a.xml": xml(2021)})) as register:
        app.crawl(register)
        register.firms[ICO].filings.append(filing(2021, {"a.xml": xml(2021, scale=3)}, received=date(2022, 9, 1)))
        app.crawl(register)
    assert sales(app) == 6_000_000


@pytest.mark.slow
def test_another_firms_document_is_flagged_and_the_next_filing_tried(app):
    with filed(
        filing(2021, {"a.pdf": pdf(ICO, 2021)}), filing(2021, {"b.pdf": pdf("00514152", 2021, scale=7)})
    ) as register:
        app.crawl(register)
    assert app.rows("SELECT outcome FROM documents ORDER BY filing") == [("read",), ("wrong_ico",)]
    assert app.rows("SELECT ico, sales FROM financials WHERE year = 2021") == [(ICO, 2_000_000)]


@pytest.mark.slow
def test_a_dissolved_firm_keeps_its_filings_and_an_undigitised_one_is_no_failure(app):
    with filed(filing(2020, {}), filing(2021, {"a.xml": xml(2021)}), dissolved=True) as register:
        assert not app.crawl(register).failures
    assert (sales(app), app.value("SELECT name FROM companies")) == (2_000_000, "Zkušební s.r.o.")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("path", "fault"),
    [
        ("download", faults.EXPIRED_200), ("download", faults.cut_off), ("rejstrik", faults.TOO_MANY),
        *(pytest.param(*each, marks=pytest.mark.slow) for each in [
            ("download", faults.EXPIRED_404), ("download", faults.cut_off_unannounced),
            ("download", faults.MAINTENANCE), ("download", faults.stall), ("vypis-sl-firma", faults.SERVER_ERROR),
            ("vypis-sl-detail", faults.reset), ("ares", faults.SERVER_ERROR),
        ]),
    ],
)  # fmt: skip
def test_a_passing_fault_costs_only_a_retry(app, path, fault):
    content = pdf(ICO, 2021)
    with filed(filing(2021, {"a.pdf": content})) as register:
        register.fail(path, fault, times=2)
        timeout = 1 if fault is faults.stall else app.settings.timeout  # a busy machine is no further fault
        assert not app.crawl(register, timeout=timeout).failures
    assert register.faults[0].times == 0
    assert [file.read_bytes() for file in app.home.archive.folder.glob("*/*")] == [content]


@pytest.mark.parametrize(
    ("path", "fault", "cause"),
    [
        (f"subjektId=7{ICO}", faults.MAINTENANCE, "unknown shape"),
        pytest.param(f"subjektId=7{ICO}", faults.SERVER_ERROR, "HTTP 503", marks=pytest.mark.slow),
        pytest.param(f"ico={ICO}", faults.OTHER_HOST, "another host", marks=pytest.mark.slow),
    ],
)
@pytest.mark.slow
def test_one_firms_failure_does_not_stop_the_others_and_a_rerun_mends_it(app, path, fault, cause):
    with FaultyRegister([firm(1), firm(2)]) as register:
        register.fail(path, fault, times=99)
        (failure,) = app.crawl(register).failures
        assert (failure.ico, cause in failure.message) == (ICO, True)
        assert len(register.requests(path)) <= 4
        assert cause in app.run("status").stdout
        assert app.value("SELECT count(DISTINCT ico) FROM financials") == 1
        register.faults.clear()
        app.crawl(register)
    assert app.value("SELECT count(DISTINCT ico) FROM financials") == 2
    assert "Failures" not in app.run("status").stdout


def test_a_link_that_keeps_expiring_is_given_up(app):
    with FaultyRegister([firm(1)]) as register:
        register.fail("download", faults.EXPIRED_200, times=99)
        (failure,) = app.crawl(register).failures
    assert ("expired" in failure.message, len(register.requests("download"))) == (True, 3)


@pytest.mark.slow
def test_an_unknown_firm_is_a_failure(app, monkeypatch):
    with FaultyRegister([firm(1)]) as register:
        register.point_commands_here(monkeypatch)
        assert "no firm with this IČO" in app.run("crawl", "514152", ICO, status=1).stderr
    assert sales(app) == 22_000_000


@pytest.mark.parametrize("block", [faults.FORBIDDEN, faults.CAPTCHA])
def test_a_block_stops_at_once_and_keeps_the_work(app, block):
    with FaultyRegister([firm(1), firm(2), firm(3)]) as register:
        register.fail("vypis-sl-detail", block, after=1)
        assert "blocked" in app.crawl(register).stopped
    assert len(register.requests("vypis-sl-detail")) == 2
    assert "vypis-sl-detail" in register.requests()[-1]
    assert sales(app) == 22_000_000


@pytest.mark.slow
def test_the_limit_a_minute_and_retry_after_are_kept(app):
    with FaultyRegister([firm(n, (2019, 2020, 2021)) for n in range(1, 15)], app.settings.clock) as register:
        register.fail("download", faults.TOO_MANY)
        app.crawl(register, justice_limits=JUSTICE_LIMITS)
    times = [time for time, path in register.log if "ares" not in path]
    assert len(times) > 100
    assert all(later - earlier > 60 for earlier, later in zip(times, times[50:], strict=False))
    refused, retried = [time for time, path in register.log if "download" in path][:2]
    assert retried - refused >= 40
