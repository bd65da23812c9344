"""The user's own files stay, and a folder may have any name."""

import duckdb
import pytest

from pipelines.demo import run as demo
from tests.support.app import app_in, long_table
from tests.support.register import firm

pytestmark = pytest.mark.usefixtures("few_indicators")

FIRMS = {f"0000000{n}": {2021: {"sales": n, "total_assets": 5}} for n in (1, 2, 3)}


def test_a_scratch_folder_of_the_user_stays_but_for_what_only_we_can_have_made(app):
    own = [app.file(f"data/scratch/{name}", b"mine") for name in ("notes.txt", "draft.duckdb", "rows.jsonl")]
    half_archived = app.file(f"data/scratch/.draft-77-{'a' * 64}.pdf", b"%PDF")
    app.load(FIRMS)
    assert [path.read_bytes() for path in own] == [b"mine"] * 3
    assert not half_archived.exists()
    assert not app.home.scratch.exists()


def test_notes_beside_an_original_are_neither_read_nor_overwritten(app):
    app.home.scratch.mkdir(parents=True)
    sha256 = app.home.archive.add(b"original", ".pdf")
    notes = app.file(f"data/archive/{sha256[:2]}/{sha256} notes.txt", b"mine")
    assert app.home.archive.find(sha256).read_bytes() == b"original"
    app.home.archive.find(sha256).unlink()
    app.home.archive.add(b"original", ".pdf")
    assert (notes.read_bytes(), app.home.archive.find(sha256).read_bytes()) == (b"mine", b"original")


@pytest.fixture
def folder(app, monkeypatch, request):
    """Of a demo with two firms."""
    request.getfixturevalue("all_indicators")
    monkeypatch.setattr(demo, "large_sector", lambda: [firm(3, (2024,), nace="31090")])
    monkeypatch.setattr(demo, "made_up_sector", lambda: [firm(1, (2024,))])
    app.run("demo", "--folder", app.folder / "demo")
    return app.folder / "demo"


def test_the_demo_writes_its_reports(folder):
    assert {"firma.html", "sector-16.2.html", "sector-16.2.xlsx"} <= {path.name for path in folder.iterdir()}


@pytest.mark.slow
def test_the_demo_starts_afresh_without_deleting_what_the_user_put_in_its_folder(app, folder, monkeypatch):
    own = [app.file(f"demo/{name}", b"mine") for name in ("ledger.sqlite.bak", "archive/ab/mine.pdf", "scratch/a")]
    monkeypatch.setattr(demo, "made_up_sector", lambda: [firm(2, (2024,))])
    app.run("demo", "--folder", folder)
    assert [path.read_bytes() for path in own] == [b"mine"] * 3
    assert len(list(folder.glob("archive/*/*.xml"))) == 2


@pytest.mark.parametrize("name", ['ico=26859203/rok=2024/it\'s "a" [1] *', "what? a\\b [1]"])
@pytest.mark.slow
def test_a_folder_whose_name_means_something_to_duckdb(tmp_path, monkeypatch, name):
    app = app_in(tmp_path / name)
    # What the folder's name matches as a pattern.
    app_in(tmp_path / name.replace("[1]", "1")).file(f"data/{app.home.scratch.name}/companies.jsonl", b'{"ico":"X"}')
    monkeypatch.setenv("ROZVAHA_HOME", str(app.home.folder))
    app.run("ingest", app.file("table.csv", long_table(FIRMS)))
    app.run("build", "--reparse")
    assert [row["ico"] for row in app.run_json("sql", "FROM companies ORDER BY ico")] == list(FIRMS)
    monkeypatch.chdir(app.folder)
    monkeypatch.setenv("HOME", str(tmp_path))
    app.run("export", "--nace", "16.2", "-o", "~/out.parquet")
    exported = (app.folder / "~" / "out.parquet").rename(tmp_path / "out.parquet")
    assert duckdb.sql(f"SELECT count(DISTINCT ico) FROM '{exported}'").fetchall() == [(3,)]
