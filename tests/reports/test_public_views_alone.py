"""Every report, from a file that holds a copy of the public views and nothing else."""

import shutil

import duckdb
import pytest

from models.statement import Column, Kind
from models.tables.views import VIEWS
from pipelines.demo.printer import print_statements
from tests.support.app import PALLET_MAKERS, REPOSITORY
from tests.support.register import pdf
from tests.support.statements import ICO, row_of, simple_statements

FAILURES = f"ico,failed\n{ICO},2022-03-01\n26859203,".encode()


@pytest.fixture(scope="module")
def views_only(shared_app):
    misprinted = simple_statements(prior_scale=2)
    row_of(misprinted, Kind.INCOME, "J.").amounts[Column.CURRENT] = 200
    shared_app.set('[peer_groups.wood]\nnace = "16"')
    shared_app.ingest(PALLET_MAKERS.read_bytes(), pdf(ICO, 2020), print_statements(misprinted), FAILURES)
    whole = shutil.move(shared_app.home.warehouse, shared_app.folder / "whole.duckdb")
    with duckdb.connect(shared_app.home.warehouse) as db:
        db.execute(f"ATTACH '{whole}' AS whole (READ_ONLY)")
        db.execute("CREATE SCHEMA store; CREATE TABLE store.format AS FROM whole.store.format")
        for view in VIEWS:
            db.execute(f"CREATE TABLE {view.name} AS FROM whole.{view.name}")
    return shared_app


@pytest.fixture
def app(views_only, monkeypatch):
    monkeypatch.setenv("ROZVAHA_HOME", str(views_only.home.folder))
    monkeypatch.chdir(views_only.folder)
    return views_only


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "says"),
    [
        (f"show {ICO} --nace C", "rests on a suspect amount"),
        (f"explain {ICO} 2021 asset_growth", "as this filing restates it"),
        (f"find {ICO}", ICO),
        ("screen --where=sales_growth>-9 --sort percentile(roa) --year 2021", "26859203"),
        ("news --since 2020-01-01 --group wood", "restates several figures of 2020"),
        ("backtest --nace 16", "Debt ratio (baseline) *"),
        ("status", "Doubtful documents"),
    ],
)
def test_the_terminal(app, command, says):
    assert says in app.run(*command.split()).stdout


@pytest.mark.parametrize(
    ("command", "says"),
    [
        (f"export --ico {ICO} --lang cs -o firm.html", "(běžné období): uvedeno"),
        ("export --nace 16.2 -o sector.html", "was not listed in full"),
        ("export --group wood --lang cs -o peers.csv", "vychází ze sporné částky"),
        ("export --group wood -o peers.xlsx", "xl/worksheets/sheet8.xml"),
        ("review --lang cs -o review.html", "z ostatních řádků vychází"),
    ],
)
def test_the_files(app, command, says):
    app.run(*command.split())
    assert says.encode() in (app.folder / command.split()[-1]).read_bytes()


def test_no_report_names_a_private_schema():
    sources = (path for path in (REPOSITORY / "pipelines/reports").rglob("*") if path.suffix in (".py", ".html"))
    lines = (line for path in sources for line in path.read_text("utf-8").splitlines())
    assert [line for line in lines if " store." in line or " analysis." in line] == []
