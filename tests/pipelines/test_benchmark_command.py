"""`benchmark`: from an IČO or files to a report, asking for no more than is missing."""

import os
import signal
import subprocess
import sys
import time

import pytest

from pipelines.demo.sector import made_up_ico
from pipelines.settings import environment
from tests.support import register as faults
from tests.support.app import REPOSITORY, csv_rows
from tests.support.register import FaultyRegister, firm, xml
from tests.support.statements import ICO

ROA = "indicator = 'roa' AND year = 2021"
BENCHMARK_FILE = b"source,nace,year,indicator,n,p25,median,p75\nSvaz,16.2,2021,roa,80,0.01,0.05,0.9\n"


def sector(size):
    """The third firm has not filed its latest year."""
    return [firm(n, (2019, 2020) if n == 3 else (2019, 2020, 2021)) for n in range(1, size + 1)]


@pytest.fixture
def register(monkeypatch):
    monkeypatch.setattr(environment, "_REQUESTS_PER_MINUTE", 10**6)  # the stand-in needs no sparing
    with FaultyRegister([*sector(40), firm(50, nace="25110"), firm(51, dissolved=True), firm(52, ())]) as running:
        running.point_commands_here(monkeypatch)
        yield running


def said(result):
    return " ".join(result.output.split())


def comparison(app, ico=ICO):
    return app.rows(f"SELECT basis, nace FROM benchmarks WHERE ico = '{ico}' AND {ROA}")


def test_an_ico_gives_a_report_and_the_same_call_again_asks_nothing(app, register):
    report = app.folder / "firma.csv"
    first = app.run("benchmark", ICO, "--sample", 15, "-o", report)
    assert "minutes to download the list of firms" in first.stderr.splitlines()[0]
    assert "visited 15 for 2020-2021" in said(first)
    assert f"{ICO} is compared for 2021 with a sample of" in said(first)
    assert comparison(app) == [("sample", "162")]
    assert {row["ico"] for row in csv_rows(report.read_text("utf-8"))} == {ICO}
    assert len(register.downloads) <= 3 + 15
    register.log.clear()
    again = app.run("benchmark", ICO, "--sample", 15, "-o", report, "--lang", "cs")
    assert "no other firm is fetched" in again.stderr
    verdict = app.value(f"SELECT headline_czech FROM verdicts WHERE ico = '{ICO}' AND year = 2021")
    assert again.stdout.startswith(f"2021: {verdict}")
    assert f"Firma s IČO {ICO} se za rok 2021 srovnává se vzorkem" in again.stdout
    assert "prošetřeno 15 za 2020-2021" in app.run("status", "--lang", "cs").stdout
    assert not register.requests()


@pytest.mark.slow
def test_files_and_a_benchmark_file_need_only_the_check_for_insolvency(app, register):
    report, own = app.folder / "firma.html", app.file("own.xml", xml(2021))
    app.run("ingest", app.file("svaz.csv", BENCHMARK_FILE))
    result = app.run("benchmark", own, "--ico", ICO, "--nace", "16.2", "-o", report, "--lang", "cs")
    assert "s odvětvím 16.2 podle srovnávacího souboru (zdroj: Svaz)" in said(result)
    assert (comparison(app), register.requests(), report.exists()) == ([("reference", "162")], ["/isir"], True)


@pytest.mark.slow
def test_a_file_of_averages_is_no_reason_not_to_sample_and_robots_are_obeyed(app, register):
    report, own = app.folder / "firma.html", app.file("own.xml", xml(2021))
    register.robots = "User-agent: *\nDisallow: /ias/"
    app.run("ingest", app.file("mpo.csv", b"source,nace,year,indicator,mean\nMPO,16.2,2021,roa,0.05\n"))
    result = app.run("benchmark", own, "--ico", ICO, "--nace", "16.2", "-o", report, status=1)
    assert ("--ignore-robots" in result.stderr, set(register.requests()), report.exists()) == (
        True,
        {"/isir", "/robots.txt"},
        True,
    )


@pytest.mark.slow
def test_a_wider_sectors_sample_serves_and_nace_overrides(app, register):
    other = made_up_ico(50)
    app.run("crawl", "--nace", "16", "--sample", 20, "--years", "2020-2021")
    register.log.clear()
    result = app.run("benchmark", other, "--nace", "16.2", "--sample", 15, "-o", app.folder / "firma.xlsx")
    assert "The stored sample of 16 has 20 firms of 16.2" in result.stderr
    assert (len(register.requests("vypis-sl-firma")), comparison(app, other)) == (1, [("sample", "162")])
    app.run("benchmark", other, "-o", app.folder / "firma.xlsx")
    assert app.value(f"SELECT nace FROM companies WHERE ico = '{other}'") == "25110"


@pytest.mark.slow
def test_a_spent_budget_and_a_block_write_the_report_from_what_there_is(app, register, monkeypatch):
    report = app.folder / "firma.html"
    monkeypatch.setenv("ROZVAHA_REQUESTS_PER_DAY", "125")
    assert "run the same command after" in app.run("benchmark", ICO, "-o", report).stderr
    assert (report.exists(), comparison(app)) == (True, [("sample", "162")])
    report.unlink()
    monkeypatch.delenv("ROZVAHA_REQUESTS_PER_DAY")
    register.fail("/ias/", faults.CAPTCHA)
    assert "CAPTCHA" in app.run("benchmark", ICO, "-o", report, status=1).stderr
    assert report.exists()
    app.run("benchmark", ICO, "-o", report)
    assert comparison(app) == [("sector", "162")]
    assert app.value(f"SELECT count(*) FROM documents WHERE ico = '{made_up_ico(3)}'") == 1


@pytest.mark.slow
def test_a_firm_with_no_sector_or_no_figures_is_told_why(app, register):
    report = app.folder / "firma.html"
    assert "such as --nace 16.2" in app.run("benchmark", made_up_ico(51), "-o", report, status=1).stderr
    assert "no figures for IČO" in app.run("benchmark", made_up_ico(52), "-o", report, status=1).stderr
    assert (report.exists(), register.requests("res.csv")) == (False, [])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((ICO,), "-o firma.html"),
        ((ICO, "-o", "firma.txt"), "must end in"),
        ((ICO, "-o", "no/such/firma.html"), "no folder"),
        (("vykazy.pdf", "-o", "firma.html"), "no file or folder vykazy.pdf"),
        ((ICO, "00514152", "-o", "firma.html"), "one firm"),
        ((ICO, __file__, "-o", "firma.html"), "not both"),
        ((ICO, "--nace-edition", "2025", "-o", "firma.html"), "edition of 2008"),
    ],
)
def test_wrong_calls(app, arguments, cause):
    assert cause in app.run("benchmark", *arguments, status=2).stderr


def stop_within_the_second_batch(register, arguments, stop_signal):
    """Runs the command, free of the limit of a minute, and signals it when it asks for the 32nd list of filings."""
    script = (
        "from pipelines.settings import environment as e; e._REQUESTS_PER_MINUTE = 10**6; "
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler); "
        "from pipelines.cli import main; main()"
    )

    def stop(_register, _request):
        os.killpg(process.pid, stop_signal)
        time.sleep(0.5)

    register.fail("vypis-sl-firma", stop, after=31)
    command = [sys.executable, "-c", script, *map(str, arguments)]
    with subprocess.Popen(command, cwd=REPOSITORY, stderr=subprocess.PIPE, start_new_session=True) as process:
        return process.communicate()[1].decode(), process.returncode


@pytest.mark.slow
def test_ctrl_c_writes_the_report_from_the_finished_batches(app, register):
    report = app.folder / "firma.html"
    told, status = stop_within_the_second_batch(register, ("benchmark", ICO, "-o", report), signal.SIGINT)
    assert (status, report.exists(), "The next run goes on" in told) == (1, True, True)
    assert app.value("SELECT firms_visited FROM samples WHERE nace = '162' AND year = 2021") == 25


@pytest.mark.slow
def test_a_killed_and_resumed_crawl_gives_the_sample_of_an_unbroken_one(app, register, monkeypatch):
    call = ("crawl", "--nace", "16.2", "--years", "2021", "--sample", 35)
    views = ("sample_members", "sector_estimates")

    def sample():
        return [app.run("sql", f"FROM {view} ORDER BY ALL", "--format", "csv").stdout for view in views]

    assert stop_within_the_second_batch(register, call, signal.SIGKILL)[1] == -signal.SIGKILL
    app.run(*call)
    resumed = sample()
    assert len(register.requests("/ias/") + register.requests("robots")) <= 4.2 * 35
    assert app.value("SELECT count(*) FROM sample_members WHERE nace = '162'") == 35
    monkeypatch.setenv("ROZVAHA_HOME", str(app.folder / "unbroken"))
    app.run(*call)
    assert sample() == resumed
