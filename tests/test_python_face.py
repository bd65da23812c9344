"""`import rozvaha`. Each call starts an interpreter, so cases share a call or a warehouse where they can."""

import io
import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import redirect_stderr
from pathlib import Path

import numpy as np
import pandas as pd
import psutil
import pytest

import rozvaha
from models.tables.store import PRINTED_COLUMNS
from rozvaha._arguments import Repeated, command_line, path_texts, years_text
from tests.support.app import REPOSITORY, csv_rows
from tests.support.register import FaultyRegister, firm, pdf

SAWMILL, JOINER, BAKERY = "00514152", "26859203", "26958236"
FIRMS = {
    SAWMILL: {"nace": "1610", 2021: {"total_assets": 500, "equity": 100}},
    JOINER: {year: {"total_assets": 1000, "equity": year - 2000, "inventories": 0} for year in (2019, 2020, 2021)},
    BAKERY: {"nace": "1071", 2021: {"total_assets": 800, "equity": 600}},
}


@pytest.fixture(scope="module")
def data(shared_app):
    shared_app.load(FIRMS)
    return rozvaha.open(shared_app.home.folder)


def test_figures_keep_their_types_and_unknown_is_not_zero(data):
    figures = data.financials(ico=[514152, "CZ 26859203"], years=2021)
    assert list(figures.ico) == [SAWMILL, JOINER]
    assert list(figures.period_end) == [pd.Timestamp(2021, 12, 31)] * 2
    assert (pd.isna(figures.inventories[0]), figures.inventories[1]) == (True, 0)
    assert [file for file in psutil.Process().open_files() if Path(file.path).is_relative_to(data.path)] == []


@pytest.mark.slow
def test_a_sector_chooses_its_firms_or_the_level_of_comparison(data):
    assert set(data.indicators(nace=16, years="2020-2021").ico) == {SAWMILL, JOINER}
    panel = data.sector_panel("C 16.2", years=range(2019, 2021))
    assert (set(panel.nace), set(panel.year)) == ({"162"}, {2019, 2020})
    ranks = data.rankings(JOINER, nace="c", years=2021).query("size_class == 'all' and indicator == 'equity_ratio'")
    assert ranks[["nace", "n", "value"]].to_numpy().tolist() == [["C", 3, 0.021]]
    verdicts = data.verdicts(JOINER, years=2021)
    assert verdicts[["ico", "year"]].to_numpy().tolist() == [[JOINER, 2021]]
    assert verdicts.equals(data.sql("FROM verdicts WHERE ico = ? AND year = 2021", [JOINER]))


def test_an_empty_list_of_firms_is_no_firm(data):
    figures = data.financials(ico=[])
    assert (len(figures), "total_assets" in figures) == (0, True)


def test_a_query_takes_values_out_of_a_frame_and_keeps_missing_ones_missing(data):
    query = "SELECT count(*) AS years, NULL::INT AS whole, NULL::BOOL AS flag FROM financials WHERE year < ?"
    result = data.sql(query, np.array([2021]))
    assert (result.years[0], result.isna().to_numpy().tolist()) == (2, [[False, True, True]])


@pytest.mark.parametrize("query", ["CREATE TABLE mine AS SELECT 1", "COPY (SELECT 1) TO 'out.csv'"])
def test_a_query_writes_nothing(data, query, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(rozvaha.Error, match="The warehouse is read-only here"):
        data.sql(query)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda data: data.financials(ico="123456789"), "'123456789' is not an IČO"),
        (lambda data: data.crawl(JOINER, years="2021-2019"), "'2021-2019' is not a range of years"),
        (lambda data: data.export(data.path / "a.csv", nace=["16.1", "16.2"]), "is not a CZ-NACE sector"),
        (lambda data: data.ingest("-missing.pdf"), "'-missing.pdf' does not exist"),
        (lambda data: rozvaha.open(data.path / "warehouse.duckdb"), "is a file. Open the data folder"),
        (lambda _: rozvaha.open().sql("FROM companies"), "There is no warehouse in"),
    ],
)
def test_a_fault_has_the_products_own_message(data, call, message):
    with pytest.raises(rozvaha.Error, match=message):
        call(data)


def test_options_are_spelled_as_on_the_command_line():
    words = command_line(
        "x", path_texts([Path("~/a.pdf"), ["b.pdf"]]), ico=Repeated(pd.Series([1, 2])), region=Repeated([]),
        legal_form=Repeated(None), years=years_text((2019, 2021)), period_end=pd.Timestamp(2021, 6, 30),
        min_staff=0, name=None, dry_run=True, ignore_robots=False,
    )  # fmt: skip
    assert words == [
        "x", "--ico=1", "--ico=2", "--region=", "--years=2019,2021", "--period-end=2021-06-30", "--min-staff=0",
        "--dry-run", "--", str(Path.home() / "a.pdf"), "b.pdf",
    ]  # fmt: skip


@pytest.mark.slow
def test_parse_gives_the_commands_rows_even_beside_a_file_that_fails(app):
    good, bad = app.file("výkazy.pdf", pdf(SAWMILL, 2021)), app.file("broken.pdf", b"%PDF-1.7 and no more")
    with redirect_stderr(io.StringIO()) as shown, pytest.raises(rozvaha.Error, match=r"broken\.pdf: ") as failure:
        rozvaha.parse(good, bad)
    assert str(failure.value) in shown.getvalue()
    rows, printed = failure.value.rows, csv_rows(app.run("parse", good, "--format", "csv").stdout)
    assert list(rows) == ["file", *PRINTED_COLUMNS]
    assert (set(rows.ico), set(rows.period_end)) == ({SAWMILL}, {pd.Timestamp(2021, 12, 31)})
    for column in ("current", "gross"):
        assert [None if pd.isna(value) else value for value in rows[column]] == [
            float(row[column]) if row[column] else None for row in printed
        ]
    assert not app.home.folder.exists()


@pytest.mark.slow
def test_a_crawl_tells_its_progress_and_its_results_can_be_exported(app, monkeypatch, capsys):
    with FaultyRegister([firm(1)]) as register:
        register.point_commands_here(monkeypatch)
        data = rozvaha.open()
        data.crawl(nace=16.2, years=2021)
    data.export(app.folder / "sector.csv", ico=map(int, register.firms), years=[2021], shape="wide")
    shown = capsys.readouterr()
    assert (shown.out, "fetched 1 new filing" in shown.err) == ("", True)
    rows = csv_rows((app.folder / "sector.csv").read_text(encoding="utf-8"))
    assert [(row["ico"], row["year"]) for row in rows] == [(firm(1).ico, "2021")]


USERS_SCRIPT = """
import models
import rozvaha

data = rozvaha.open()
data.ingest("figures.csv")
print(data.financials().total_assets[0], len(rozvaha.parse("figures.csv")))

import extract, transform
print(models.WHOSE, extract.WHOSE, transform.WHOSE)
"""


@pytest.mark.slow
def test_a_script_with_no_guard_beside_the_users_own_modules(app, monkeypatch):
    for name in ("models.py", "extract.py", "transform.py", "warehouse/__init__.py", "pipelines.py"):
        app.file(name, b"WHOSE = 'mine'")
    app.file("figures.csv", f"ico,year,item,value,unit\n{JOINER},2021,total_assets,7,1000".encode())
    app.file("script.py", USERS_SCRIPT.encode())
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(app.folder), str(REPOSITORY)]))  # as editors set it

    def printed(*arguments):
        return subprocess.check_output([sys.executable, *arguments], cwd=app.folder, text=True)

    assert printed("script.py") == "7000.0 1\nmine mine mine\n"
    assert printed("-m", "rozvaha", "parse", "figures.csv", "--format", "csv").count("total_assets,7") == 1


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL], ids=["interrupted", "killed"])
def test_a_crawl_ends_with_its_caller(app, monkeypatch, ending):
    asked, released = threading.Event(), threading.Event()

    def hold(_register, _request):
        asked.set()
        released.wait()

    monkeypatch.setenv("PYTHONPATH", str(REPOSITORY))
    monkeypatch.setenv("TMPDIR", str(app.folder))
    monkeypatch.setenv("ROZVAHA_TIMEOUT", "600")
    # A shell starts a background job with interrupts ignored.
    script = f"""import signal, rozvaha
signal.signal(signal.SIGINT, signal.default_int_handler)
rozvaha.open().crawl({firm(1).ico!r})"""
    with FaultyRegister([firm(1)]) as register:
        register.point_commands_here(monkeypatch)
        register.fail("", hold)
        with psutil.Popen([sys.executable, "-c", script], stderr=subprocess.DEVNULL) as caller:
            try:
                assert asked.wait(60)
                (crawl,) = caller.children()
                caller.send_signal(ending)
                assert eventually_ended(crawl)
            finally:
                released.set()
    with app.home.writing():  # the lock is free
        assert app.home.ledger.exists()


def eventually_ended(process):
    for _ in range(300):
        try:
            if process.status() == psutil.STATUS_ZOMBIE:
                return True
        except psutil.NoSuchProcess:
            return True
        time.sleep(0.1)
    return False


@pytest.mark.slow
def test_firms_are_found_and_screened(data):
    assert data.find(514152)[["ico", "year"]].to_numpy().tolist() == [[SAWMILL, 2021]]
    assert list(data.find("nobody").columns) == ["ico", "name", "nace", "year", "verdict"]
    with redirect_stderr(io.StringIO()) as said:
        found = data.screen("equity_ratio > 10 % or inventories > 0", nace=16, year=np.int32(2021), sort="-equity")
    assert (list(found.ico), list(found.equity), found.inventories.dtype) == ([SAWMILL], [100], "float64")
    assert "1 of 2 firms of sector 16 with figures for 2021" in said.getvalue()
    with pytest.raises(rozvaha.Error, match="is it equity"):
        data.screen("equty > 0")
    with pytest.raises(rozvaha.Error, match="--limit"):
        data.screen(limit=0)
