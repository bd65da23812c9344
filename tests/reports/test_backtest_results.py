"""A made-up sector with failures, from the ingested table to the command, Python and the report."""

import zipfile

import numpy as np
import pytest
from scipy.stats import mannwhitneyu

import rozvaha
from tests.support.app import csv_rows, long_table
from tests.support.failures import accounts, failure_table, risky_sector

FIRMS, DAYS = risky_sector(90)
FAILED = sum(map(bool, DAYS.values()))
FEW = {"00514152": {"nace": "2511", 2020: FIRMS[next(iter(FIRMS))][2017]}}


def results(app):
    return [app.rows(f"FROM {view} ORDER BY ALL") for view in ("model_backtest", "model_roc")]


@pytest.fixture(scope="module")
def built(shared_app):
    unknown_here = {"26859203": "2020-01-01"}
    shared_app.ingest(long_table(FIRMS | FEW), failure_table(DAYS | unknown_here | {"00514152": None}), nace=None)
    return shared_app


@pytest.fixture
def sector(built, monkeypatch):
    monkeypatch.setenv("ROZVAHA_HOME", str(built.home.folder))
    return built


@pytest.mark.parametrize(
    ("indicator", "sign", "zones"),
    [
        ("in05", -1, ["distress"]),
        ("kralicek", 1, ["distress"]),
        ("index_bonity", -1, ["bad", "very bad", "extremely bad"]),
        ("roa", -1, None),
        ("debt_ratio", 1, None),
        ("verdict", 1, ["weak", "critical"]),
    ],
)
@pytest.mark.parametrize(("nace", "horizon"), [("all", 1), ("162", 3)])
def test_each_figure_follows_from_the_public_values(sector, indicator, sign, zones, nace, horizon):
    values = sector.rows(f"""
        SELECT ico, year, round(value, 9), zone FROM (
            SELECT ico, year, indicator, value, zone FROM indicators UNION ALL
            SELECT ico, year, 'verdict', list_position(['sound', 'watch', 'weak', 'critical'], verdict), verdict
            FROM verdicts
        ) WHERE indicator = '{indicator}' AND value NOTNULL
            AND ('{nace}' = 'all' OR ico IN (SELECT ico FROM sector_members WHERE nace = '{nace}'))""")
    failed = np.array([int((DAYS.get(ico) or "9999")[:4]) <= year + horizon for ico, year, *_ in values])
    risks, in_zone = sign * np.array([row[2] for row in values]), np.isin([row[3] for row in values], zones or [])
    rows = sector.run_json("backtest", "--nace", nace, "--horizon", horizon)
    (found,) = (row for row in rows if row["indicator"] == indicator)
    assert (found["firm_years"], found["failures"]) == (len(values), failed.sum())
    pairs = failed.sum() * (~failed).sum()
    assert found["auc"] == pytest.approx(mannwhitneyu(risks[failed], risks[~failed]).statistic / pairs)
    assert max(0.5, found["auc_low"]) < found["auc"] < found["auc_high"]
    shares = [in_zone[failed].mean(), in_zone[~failed].mean()] if zones else [None, None]
    assert [found["caught"], found["false_alarms"]] == shares


def test_every_model_has_a_row(sector):
    models = sector.rows("""SELECT indicator FROM indicator_catalogue WHERE "group" LIKE '%models'""")
    rows = csv_rows(sector.run("backtest", "--format", "csv").stdout)
    assert sorted(row["indicator"] for row in rows) == sorted([*np.ravel(models), "roa", "debt_ratio", "verdict"])


@pytest.mark.parametrize("output_format", ["table", "csv"])
def test_the_limits_stand_beside_the_result(sector, output_format):
    said = sector.run("backtest", "--format", output_format).output
    for words in (f"accounts to test: {FAILED}. With none: 1.", "stop filing", "forgets a debtor five years"):
        assert words in said


def test_no_failure_gives_no_figures_and_no_outcome_an_error(sector):
    assert "none of these firms is known to have failed" in sector.run("backtest", "--nace", "25").stdout
    assert "no figures for sector 10" in sector.run("backtest", "--nace", "10", status=1).output
    sector.run("backtest", "--horizon", "4", status=2)


def test_an_empty_test_says_the_way_on(pallets):
    assert "--insolvency" in pallets.run("backtest", status=1).output


def test_the_report_has_curves_or_one_sentence(sector, tmp_path):
    sector.run("export", "--nace", "16", "-o", tmp_path / "many.html")
    page = (tmp_path / "many.html").read_text("utf-8")
    auc = sector.value("SELECT auc FROM model_backtest WHERE nace = '16' AND horizon = 1 AND indicator = 'in05'")
    assert f'aria-label="IN05 index, AUC {auc:.2f}"' in page
    assert "forgets a debtor" in page
    sector.run("export", "--nace", "25", "--lang", "cs", "-o", tmp_path / "few.html")
    page = (tmp_path / "few.html").read_text("utf-8")
    assert "Modely zde nejsou otestovány" in page
    assert "AUC" not in page


@pytest.mark.slow
def test_word_has_the_curves_too(sector, tmp_path):
    sector.run("export", "--nace", "16", "--lang", "cs", "-o", tmp_path / "many.docx")
    with zipfile.ZipFile(tmp_path / "many.docx") as file:
        assert "Křivky ROC" in file.read("word/document.xml").decode()
        curves = [part for part in map(file.read, file.namelist()) if b'<c:tickLblSkip val="10"/>' in part]
    assert len(curves) >= 5
    assert all(b'<c:max val="1"/>' in chart for chart in curves)


@pytest.mark.slow
def test_python_gives_the_commands_rows(sector):
    frame = rozvaha.open(sector.home.folder).backtest("16.2", horizon=2).dropna(subset="auc")
    rows = sector.run_json("backtest", "--nace", "16.2", "--horizon", "2")
    assert list(frame.auc) == [row["auc"] for row in rows if row["auc"] is not None]


@pytest.mark.slow
def test_a_build_gives_the_same_numbers_again_and_a_table_can_be_set_aside(built, app):
    app.start_from(built)
    app.home.warehouse.unlink()
    app.run("build")
    assert results(app) == results(built)
    said = app.run("ingest", app.file("more.csv", b"ico;failed\n514152;1.3.2021")).stdout
    assert "a table of failures, with 1 failed firm and 0 survivors" in said
    assert app.value("SELECT max(failures) FROM model_backtest WHERE nace = '25'") == 1
    app.run("set-aside", "more.csv", "--reason", "a slip")
    assert results(app) == results(built)


@pytest.mark.slow
def test_testing_only_the_sectors_that_changed_gives_what_a_full_build_does(built, app):
    app.start_from(built)
    first, second, *_ = FIRMS
    app.ingest(long_table({first: {2017: accounts(-0.9)}, "00514152": {"nace": "2611", 2019: accounts(0)}}), nace=None)
    assert results(app) != results(built)
    app.ingest(failure_table({second: "2018-02-01"}))
    step_by_step = results(app)
    assert app.rows("FROM model_backtest WHERE nace = '25'") == []
    app.run("build")
    assert results(app) == step_by_step
