import io
import re
import zipfile
from datetime import date, datetime

import pytest

from models.insolvency import Case
from pipelines.demo.sector import made_up_ico
from tests.support.app import long_table
from tests.web.serving import served
from warehouse.ledger import Ledger

DECLARED, PETITIONED, ENDED, CLEAN, FAILED, UNASKED, UNKNOWN, DORMANT, NO_FIGURES = map(made_up_ico, range(1, 10))
NUMBER, URL, AT = "60 INS 123/2024", "https://example.org/case", datetime(2025, 2, 1, 12)
BANKRUPT = Case(NUMBER, "KONKURS", date(2024, 3, 1), url=URL)
SOUND = {"total_assets": 1000, "equity": 600, "liabilities": 400, "sales": 2000, "net_income": 100}


@pytest.fixture(scope="module")
def checked(shared_app):
    firms = {ico: {2022: SOUND, 2023: SOUND} for ico in (DECLARED, PETITIONED, ENDED, CLEAN, FAILED, UNASKED, "PL-1")}
    firms |= {UNKNOWN: {2023: {"sales": 5}}, DORMANT: {2023: SOUND | {"sales": 0, "staff_costs": 0}}}
    shared_app.ingest(long_table(firms), nace=None, publish=False)
    cases = {ico: [BANKRUPT] for ico in (DECLARED, UNKNOWN, DORMANT, NO_FIGURES)} | {
        PETITIONED: [Case(NUMBER, "NEVYRIZENA")],
        ENDED: [Case(NUMBER, "ÚPADEK", date(2021, 3, 1), date(2022, 7, 1))],
        CLEAN: [],
    }
    with Ledger(shared_app.home.ledger) as ledger:
        for ico, found in cases.items():
            ledger.insolvencies.save_check(ico, found, AT)
        ledger.insolvencies.save_failed_check(FAILED, AT)
    with shared_app.workspace() as workspace:
        workspace.publish()
    return shared_app


@pytest.fixture(scope="module")
def verdicts(checked):
    return {(row["ico"], row["year"]): row for row in checked.records("FROM verdicts")}


@pytest.fixture
def run(checked, monkeypatch):
    monkeypatch.setenv("ROZVAHA_HOME", str(checked.home.folder))
    return lambda *arguments, status=0: " ".join(checked.run(*arguments, status=status).stdout.split())


@pytest.mark.parametrize(
    ("ico", "verdict", "status", "english", "czech"),
    [
        (DECLARED, "critical", "declared", "declared insolvent on 1 March 2024", "od 1. 3. 2024 v úpadku"),
        (DORMANT, "critical", "declared", "still open", "řízení trvá"),
        (UNKNOWN, "unknown", "declared", "declared insolvent on 1 March 2024", "v úpadku"),
        (PETITIONED, "sound", "petitioned", "An insolvency petition is pending", "Byl podán insolvenční návrh"),
        (ENDED, "sound", "ended", f"case {NUMBER} ended on 1 July 2022", "skončilo 1. 7. 2022"),
        (CLEAN, "sound", "no_case", "; no case was found in the insolvency register on 1 February 2025.", "žádné"),
        (FAILED, "sound", "not_checked", "not checked, as the attempt on 1 February 2025 failed.", "selhal"),
        (UNASKED, "sound", "not_checked", "; the insolvency register was not checked.", "nebyl prověřen"),
    ],
)
def test_the_latest_verdict_tells_the_standing(verdicts, ico, verdict, status, english, czech):
    latest = verdicts[ico, 2023]
    assert (latest["verdict"], latest["insolvency"]) == (verdict, status)
    assert english in latest["english"]
    assert czech in latest["czech"].replace("\xa0", " ")
    assert len(re.findall(r"\.(?: |$)", latest["english"])) <= 5


def test_earlier_years_and_foreign_peers_are_judged_by_their_accounts(verdicts):
    for row in (verdicts[DECLARED, 2022], verdicts["PL-1", 2023]):
        assert (row["verdict"], row["insolvency"], "insolv" in row["english"]) == ("sound", None, False)
    assert verdicts[DECLARED, 2023]["accounts_verdict"] == "sound"


@pytest.mark.parametrize("years", ["2023", "2022"])
def test_show_tells_of_the_case_once_whatever_the_year(run, years):
    shown = run("show", DECLARED, "--years", years)
    assert (shown.count("declared insolvent on 1 March 2024"), URL in shown) == (1, True)


def test_show_tells_of_a_case_without_figures(run):
    assert "declared insolvent on 1 March 2024" in run("show", NO_FIGURES, status=1)


@pytest.mark.slow
def test_the_app_tells_of_a_case_with_figures_or_without(checked):
    with served(checked) as server:
        for ico in (DECLARED, NO_FIGURES):
            assert "declared insolvent on 1 March 2024" in server.get(f"/firms/{ico}").text


def test_status_counts_the_checks(run):
    assert re.search(r"insolvency declared\W+4\W+insolvency petition\W+1", run("status"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("ending", "part"), [("html", ""), ("docx", "word/document.xml"), ("xlsx", "xl/sharedStrings.xml")]
)
def test_every_report_tells_it(run, tmp_path, ending, part):
    def exported(*arguments):
        run("export", *arguments, "-o", tmp_path / f"report.{ending}")
        content = (tmp_path / f"report.{ending}").read_bytes()
        return (zipfile.ZipFile(io.BytesIO(content)).read(part) if part else content).decode().replace("\xa0", " ")

    assert "Firma je od 1. 3. 2024 v úpadku" in exported("--ico", DECLARED, "--lang", "cs")
    sector = exported("--nace", "16.2")
    assert (
        "The insolvency register on 1 February 2025: insolvency declared (3), insolvency petition (1), "
        "insolvency case ended (1), no case found (1), not checked (2)."
    ) in sector
    assert ">insolvency petition<" in sector


def test_an_earlier_years_conclusion_opens_with_a_declared_insolvency(run):
    assert "2022: Now insolvent. By the accounts of 2022: financially sound" in run("show", DECLARED, "--years", "2022")
    assert "2022: Financially sound" in run("show", PETITIONED, "--years", "2022")
