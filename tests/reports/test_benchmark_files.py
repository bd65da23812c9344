"""An association exports a sector, and a member is ranked by the file."""

import numpy as np
import pytest

from models.register import Company
from models.statement import ReadOptions
from pipelines.jobs.ingest import ingest
from pipelines.reports.anonymous_percentiles import anonymous_percentiles
from tests.support.app import csv_rows, long_table
from tests.support.samples import publish_with, sample
from tests.support.statements import ICO

ASSETS = 1_000_000
ROAS = np.random.default_rng(1).normal(0.06, 0.08, 120).round(5)
FIRMS = {f"F{number:03}": roa for number, roa in enumerate(ROAS)}
VISITED = list(FIRMS)[:20] + list(FIRMS)[80:]  # a quarter of the first stratum, and all of the second
LARGER = list(FIRMS)[:5]  # too few for a size class of their own
TYPED = "Zdroj;CZ-NACE;Rok;Ukazatel;Průměr\nMPO;16;2021;{};12,5 %"


def accounts(roa, assets=ASSETS, sales=2 * ASSETS):
    profit = round(roa * assets)
    return {
        "total_assets": assets, "ebt": profit, "interest_expense": 0, "sales": sales, "staff_costs": sales // 10,
        "net_income": abs(profit), "equity": assets // 100,  # so that the typical ROE is several hundred per cent
    }  # fmt: skip


@pytest.fixture(scope="module")
def association(shared_app):
    """2021 is sampled, and 2020 only stored."""
    firms = {
        ico: dict.fromkeys((2020, 2021), accounts(roa, 50 * ASSETS, 50 * ASSETS) if ico in LARGER else accounts(roa))
        for ico, roa in FIRMS.items()
    }
    firms["DORMANT"] = dict.fromkeys((2020, 2021), accounts(-0.9, sales=0))
    shared_app.set('[indicators.mine]\nformula = "sales / equity"')
    strata = {ico: 1 if number < 80 else 2 for number, ico in enumerate(FIRMS)} | {"DORMANT": 3}
    path = shared_app.file("firms.csv", long_table(firms))
    with shared_app.workspace() as workspace:
        ingest(workspace, [path], ReadOptions(), Company(""))
        publish_with(workspace, sample(1, "16", strata, [*VISITED, "DORMANT"]))
    return shared_app


@pytest.fixture
def export(association, monkeypatch, tmp_path):
    def run(name, *options, status=0):
        with monkeypatch.context() as patch:
            patch.setenv("ROZVAHA_HOME", str(association.home.folder))
            result = association.run("export", "--shape", "benchmark", "-o", tmp_path / name, *options, status=status)
        return tmp_path / name, result.stderr

    return run


def percentiles_in(line):
    figures = {"p50" if column == "median" else column: text for column, text in line.items() if text}
    return {int(column[1:]): float(text) for column, text in figures.items() if column[0] == "p"}


def test_the_percentiles_are_numpys_and_name_no_firm(association, export):
    path, warnings = export("f.csv", "--nace", "16", "--publisher", "Svaz")
    text = path.read_text("utf-8")
    lines = csv_rows(text)
    roa = {(row["nace"], row["year"], row["size_class"]): row for row in lines if row["indicator"] == "roa"}
    assert {(nace, size) for nace, _, size in roa} == {(n, s) for n in ("16", "162") for s in ("all", "micro")}
    for year, n, values, source in (
        ("2020", 120, ROAS, "Svaz: stored firms only, not a sample"),
        ("2021", 60, [*np.repeat(ROAS[:20], 4), *ROAS[80:]], "Svaz: a sample of the sector"),
    ):
        line = roa["162", year, "all"]
        given = percentiles_in(line)
        assert (line["source"], int(line["n"])) == (source, n)
        assert list(given.values()) == pytest.approx(np.percentile(values, list(given)))
        assert sorted(values)[1] < min(given.values()) < max(given.values()) < sorted(values)[-2]
    estimate = "SELECT median FROM sector_estimates WHERE nace = '162' AND size_class = 'all' AND indicator = 'roa'"
    assert float(roa["162", "2021", "all"]["median"]) == pytest.approx(association.value(estimate))
    assert min(int(row["n"]) for row in lines) >= 10
    assert [word for word in (*FIRMS, "Firma", "mine") if word in text] == []
    assert "only your settings define them so: mine" in warnings
    assert "For 2020 the file rests on the firms that happen to be stored" in warnings


@pytest.mark.slow
def test_a_member_is_ranked_by_the_file_however_it_is_saved(app, export):
    files = [
        export(name, "--nace", "16.2", "--years", "2020", "--publisher", name, *options)[0]
        for name, *options in (["a.csv"], ["b.csv", "--czech-excel", "--lang", "cs"], ["c.xlsx"])
    ]
    firm = app.file("firm.csv", long_table({ICO: {2020: accounts(0.1)}}))
    faulty = app.file("faulty.csv", (TYPED.format("ROA") + "\nMPO;16;2021;ROE;12,5").encode())
    result = app.run("ingest", *files, firm, faulty, status=1)
    assert result.stdout.count("a benchmark file for 16.2, 2020") == 3
    assert "line 3: mean 12.5 of roe" in result.stderr
    basis, n, percentile = app.rows("SELECT basis, n, percentile FROM benchmarks WHERE indicator = 'roa'")[0]
    assert (basis, n) == ("reference", 120)
    assert percentile == pytest.approx(100 * np.mean(ROAS < 0.1), abs=3)
    roes = app.rows("SELECT percentile_values FROM reference_panels WHERE indicator = 'roe' AND size_class = 'all'")
    assert [values for (values,) in roes] == [pytest.approx(roes[0][0])] * 3
    assert app.value("SELECT min(median) FROM reference_panels WHERE indicator = 'roe'") > 3
    assert app.rows("FROM reference_panels WHERE source = 'MPO'") == []


@pytest.mark.parametrize(
    ("name", "options", "status", "says"),
    [
        ("f.csv", "--nace 25", 1, "does not have 10 trading firms"),
        ("f.csv", "--nace 16 --years 2015", 1, "any of those years"),
        ("f.csv", "--nace 16 --ico F001", 2, "names no firm"),
        ("f.csv", "--group rivals", 2, "give --nace"),
        ("f.html", "--nace 16", 2, "must end in .csv or .xlsx"),
    ],
)
def test_nothing_is_written(export, name, options, status, says):
    path, errors = export(name, *options.split(), status=status)
    assert says in errors
    assert not path.exists()


@pytest.mark.parametrize(("n", "outermost"), [(9, None), (10, 75), (19, 75), (20, 90), (50, 95), (199, 98), (200, 99)])
def test_the_ladder_thins_out(n, outermost):
    assert max(anonymous_percentiles(np.arange(float(n)), np.ones(n)), default=None) == outermost


def test_a_heavy_firm_at_the_edge_is_not_given_away_but_a_shared_value_is_given():
    values = np.arange(20.0)
    assert list(anonymous_percentiles(values, np.array([*[1] * 19, 8]))) == [10, 25, 50]
    assert anonymous_percentiles(values, np.array([*[1] * 19, 80])) == {}
    assert anonymous_percentiles(np.maximum(values, 10), np.ones(20))[10] == 10


@pytest.mark.slow
def test_status_names_a_file_that_waits_for_its_firm(app):
    app.run("ingest", app.file("mpo.csv", TYPED.format("ROA").encode()))
    said = " ".join(app.run("status").stdout.split())
    assert "holds benchmark files, and no firm's figures yet" in said
    assert "MPO 16 2021 1" in said


@pytest.mark.slow
def test_a_file_is_kept_like_any_other(app):
    path = app.file("mpo.csv", TYPED.format("Moje marže").encode("cp1250"))

    def loaded():
        return app.rows("SELECT indicator, mean FROM reference_panels")

    assert "line 2" in app.run("parse", path, status=1).stderr
    assert "unknown indicator" in app.run("ingest", path, status=1).stderr
    app.set('[indicators.margin]\nformula = "ebt / sales"\nczech = "Moje marže"\nunit = "percent"')
    assert "a benchmark file for 16, 2021" in app.run("parse", path).stdout
    app.run("build")
    assert loaded() == [("margin", 0.125)]
    app.run("ingest", path, "--ico", ICO, "--unit", "1000")
    assert (loaded(), app.rows("FROM companies")) == ([("margin", 0.125)], [])
    path.unlink()
    app.home.warehouse.unlink()
    app.run("build", "--reparse")
    assert loaded() == [("margin", 0.125)]
    app.run("set-aside", "mpo.csv", "--reason", "outdated")
    assert loaded() == []
    app.run("set-aside", "mpo.csv", "--undo")
    assert loaded() == [("margin", 0.125)]
