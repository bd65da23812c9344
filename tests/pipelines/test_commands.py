import subprocess
import sys

import duckdb
import pytest

from tests.support.app import PALLET_MAKERS, csv_rows
from tests.support.register import pdf, xml
from tests.support.statements import ICO


@pytest.mark.slow
def test_parse_prints_the_promised_columns_and_stores_nothing(app):
    path = app.file("závěrka.pdf", pdf(ICO, 2021))
    first = csv_rows(app.run("parse", path, "--format", "csv").stdout)[0]
    expected = {
        "file": str(path), "page": "1", "ico": ICO, "period_end": "2021-12-31", "statement": "assets", "line": "total",
        "item": "total_assets", "label": "AKTIVA CELKEM", "current": "1000", "prior": "500", "gross": "1300",
        "correction": "300", "unit": "1000", "currency": "CZK", "status": "verified",
    }  # fmt: skip
    assert first.items() >= expected.items()
    assert app.run_json("parse", path)[0]["current"] == 1000
    assert "AKTIVA CELKEM" in app.run("parse", path).stdout
    assert not app.home.folder.exists()


def test_parse_goes_on_past_a_bad_file(app):
    result = app.run("parse", app.file("a.pdf", b"%PDF-"), app.file("b.xml", xml(2021)), "--format", "csv", status=1)
    assert "a.pdf: The PDF is damaged" in result.stderr
    assert {row["ico"] for row in csv_rows(result.stdout)} == {""}


@pytest.mark.slow
def test_ingest_walks_a_folder_and_keeps_the_good_files(app):
    app.file("in/2021/a.PDF", pdf(ICO, 2021))
    app.file("in/.DS_Store", b"\0")
    app.run("ingest", app.folder / "in", "--nace", "16.2")
    app.file("in/bad.pdf", b"%PDF-")
    app.file("in/2022", xml(2022))
    assert "damaged" in app.run("ingest", app.folder / "in", "--ico", ICO, status=1).stderr
    assert app.rows("SELECT DISTINCT year FROM rankings WHERE nace = '162' ORDER BY 1") == [(2020,), (2021,), (2022,)]
    assert "bad.pdf" in app.run("status").stdout


@pytest.mark.slow
def test_sql_in_each_format(pallets):
    query = "SELECT ico, period_end, sales, equity FROM financials WHERE year = 2021 AND ico = '26859203'"
    expected = {"ico": "26859203", "period_end": "2021-12-31", "sales": 49147000, "equity": None}
    assert pallets.run_json("sql", query) == [expected]
    assert pallets.run("sql", query, "--format", "csv").stdout.splitlines()[1] == "26859203,2021-12-31,49147000,"
    assert "49147000" in pallets.run("sql", query).stdout


@pytest.mark.parametrize(
    "query", ["DROP VIEW rankings", "COPY (SELECT 1) TO '{}'", "ATTACH '{}' AS again", "FROM nowhere"]
)
def test_sql_cannot_write(pallets, query):
    before = pallets.home.warehouse.read_bytes()
    assert "read-only" in pallets.run("sql", query.format(pallets.home.warehouse), status=1).stderr
    assert pallets.home.warehouse.read_bytes() == before


def test_show(pallets):
    shown = pallets.run("show", "268 59 203").stdout
    assert all(text in shown for text in ("AMBROŽ", "49,147", "40.6%", "1 of 3", "unknown and left out"))
    assert "not in the ingested table" in pallets.run("show", "268 59 203", "--all").stdout
    assert "3 firms, 2017 to 2021, in: 16.2" in pallets.run("show", "514152", status=1).stderr


def test_export(pallets):
    pallets.run("export", "--nace", "16.2", "-o", pallets.folder / "out/sector.csv")
    pallets.run("export", "--ico", "26859203", "--years", "2021", "-o", pallets.folder / "firm.parquet")
    rows = csv_rows((pallets.folder / "out/sector.csv").read_text(encoding="utf-8"))
    assert len({row["ico"] for row in rows}) == 3
    query = f"SELECT ico, year, rank, n FROM '{pallets.folder}/firm.parquet' WHERE indicator = 'roa'"
    assert duckdb.connect().execute(query).fetchall() == [("26859203", 2021, 1, 3)]
    assert "16.2 (3)" in pallets.run("export", "--nace", "25", "-o", pallets.folder / "none.csv", status=1).stderr
    assert not (pallets.folder / "none.csv").exists()


@pytest.mark.parametrize(
    "call",
    ["crawl", "crawl abc", "crawl 514152 --years 20", "ingest nowhere", "export -o a.csv",
     "export --nace 16.2 -o a.doc", "export --nace 99999999 -o a.csv", "sql ;"],
)  # fmt: skip
def test_a_wrong_call_exits_with_2(app, call):
    assert "Error" in app.run(*call.split(), status=2).stderr


@pytest.mark.parametrize("call", [["sql", "SELECT 1"], ["show", ICO], ["build"]])
def test_without_data_a_command_says_how_to_get_some(app, call):
    assert "rozvaha ingest" in app.run(*call, status=1).stderr
    assert not app.home.folder.exists()


@pytest.mark.slow
def test_the_demo_runs_anywhere_and_keeps_to_its_own_folder(app, monkeypatch):
    app.file("models/__init__.py", b"raise SystemExit('a package of the user was imported')")
    command = [sys.executable, "-P", "-m", "pipelines", "demo"]
    run = subprocess.run(command, cwd=app.folder, capture_output=True, encoding="utf-8", check=False)
    assert run.returncode == 0, run.stderr
    assert "Fiktivní palety" in run.stdout
    assert not app.home.folder.exists()

    monkeypatch.setenv("ROZVAHA_HOME", str(app.folder / "rozvaha-demo"))
    (coverage,) = app.run_json("sql", "FROM coverage WHERE nace = '162' AND year = 2024")
    assert list(coverage.values())[2:] == [25, 25, 25, 21, 0, True]
    (place,) = app.run_json("sql", "FROM benchmarks WHERE (ico, year, indicator) = ('99010011', 2024, 'roa')")
    assert place["basis"] == "sample"
    assert f"of trading firms in 31.0, from a sample of {place['n']}" in " ".join(run.stdout.split())
    assert "made-up" in app.run("ingest", PALLET_MAKERS, status=1).stderr


def test_the_demo_leaves_a_users_folder_alone(app):
    kept = app.file("mine/warehouse.duckdb", b"precious")
    assert "holds other files" in app.run("demo", "--folder", kept.parent, status=1).stderr
    assert kept.read_bytes() == b"precious"
