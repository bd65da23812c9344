"""What Windows and macOS do differently, simulated: open files, launchers, shells, code pages and line ends."""

import errno
import io
import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import duckdb
import psutil
import pytest
from click.testing import CliRunner

from models.errors import InvalidValueError
from models.statement import ReadOptions
from pipelines.cli import rozvaha
from pipelines.demo.register import StandInRegister
from pipelines.demo.run import next_steps
from pipelines.jobs.input_files import files_in
from pipelines.jobs.reading.reader_process import Job, ReaderProcess
from pipelines.settings.environment import settings_from_environment
from tests.support.app import REPOSITORY, app_in, csv_rows, long_table
from warehouse import database
from warehouse.files import whole_file
from warehouse.kept_drafts import kept_drafts, replace_warehouse

pytestmark = pytest.mark.usefixtures("few_indicators")


@contextmanager
def held_open(*paths, for_writing=False):
    """As on Windows: the files cannot be renamed, replaced or deleted; and not even read, if DuckDB writes to them."""

    def refusing(function, error=None):
        def call(*arguments, **options):
            for path in arguments:
                if isinstance(path, Path) and path in paths:
                    raise error or PermissionError(errno.EACCES, "Přístup byl odepřen", str(path))
            return function(*arguments, **options)

        return call

    with pytest.MonkeyPatch.context() as patch:
        for name in ("replace", "rename", "unlink"):
            patch.setattr(os, name, refusing(getattr(os, name)))
        if for_writing:
            patch.setattr(shutil, "copyfile", refusing(shutil.copyfile))
            in_czech = duckdb.IOException("Proces nemá přístup k souboru, neboť jej právě využívá jiný proces.")
            patch.setattr(database, "_attach", refusing(database._attach, in_czech))
        yield


def sales_of(year):
    return {"00000001": {year: {"sales": 7, "total_assets": 5}}}


def published_years(app):
    with duckdb.connect(app.home.warehouse, read_only=True) as db:
        return [year for (year,) in db.execute("SELECT year FROM financials ORDER BY year").fetchall()]


def years_shown(result):
    return [int(row["year"]) for row in csv_rows(result.stdout)]


YEARS = ("sql", "SELECT year FROM financials ORDER BY year", "--format", "csv")


@pytest.fixture(scope="module")
def folder_with_a_kept_draft(tmp_path_factory):
    """2020 is published, and 2021 waits."""
    app = app_in(tmp_path_factory.mktemp("kept"))
    app.load(sales_of(2020))
    with held_open(app.home.warehouse):
        app.load(sales_of(2021))
    return app.home.folder


@pytest.fixture
def waiting(app, folder_with_a_kept_draft):
    shutil.copytree(folder_with_a_kept_draft, app.home.folder)
    return app


@pytest.mark.slow
def test_while_a_client_holds_the_warehouse_drafts_are_kept_and_read_and_its_log_stays(waiting):
    clients_log = waiting.file("data/warehouse.duckdb.wal", b"")
    with held_open(waiting.home.warehouse):
        ingested = waiting.run("ingest", waiting.file("2022.csv", long_table(sales_of(2022))))
        assert "held open by another program, so the new data are kept as a draft" in ingested.stderr
        assert years_shown(waiting.run(*YEARS)) == [2020, 2021, 2022]
    assert (published_years(waiting), clients_log.exists(), len(kept_drafts(waiting.home))) == ([2020], True, 1)
    assert "is now published" in waiting.run(*YEARS).stderr
    assert (published_years(waiting), clients_log.exists()) == ([2020, 2021, 2022], False)
    assert not kept_drafts(waiting.home)


@pytest.mark.parametrize("command", [["status"], ["show", "1"], ["export", "--ico", "1", "-o", "out.csv"]])
def test_any_next_command_publishes_the_draft_even_beside_a_writer(waiting, monkeypatch, command):
    monkeypatch.chdir(waiting.folder)
    with waiting.home.writing():
        waiting.run(*command)
    assert published_years(waiting) == [2020, 2021]


@pytest.mark.slow
def test_a_draft_that_is_being_read_neither_stops_a_build_nor_comes_back_after_it(waiting):
    (older,) = kept_drafts(waiting.home)
    with held_open(older):
        waiting.load(sales_of(2022))
        assert years_shown(waiting.run(*YEARS)) == [2020, 2021, 2022]
    waiting.run("status")
    assert (published_years(waiting), kept_drafts(waiting.home)) == ([2020, 2021, 2022], [])


@pytest.mark.parametrize("change", ["built_at = built_at + 1e15::BIGINT", "ledger = 'another'"])
def test_a_draft_never_replaces_a_newer_warehouse_or_another_ledgers(waiting, change):
    with duckdb.connect(waiting.home.warehouse) as db:
        db.execute(f"UPDATE store.format SET {change}")
    assert "was dropped" in waiting.run(*YEARS).stderr
    assert (published_years(waiting), kept_drafts(waiting.home)) == ([2020], [])


def test_a_damaged_draft_is_not_published(waiting):
    kept_drafts(waiting.home)[0].write_bytes(b"not a database" * 1000)
    assert years_shown(waiting.run(*YEARS)) == [2020]


@pytest.mark.slow
def test_a_client_that_writes_locks_readers_out_but_stops_no_ingest(waiting):
    waiting.run("status")
    with held_open(waiting.home.warehouse, for_writing=True):
        assert "holds it open for writing" in waiting.run(*YEARS, status=1).stderr
        waiting.load(sales_of(2022))
        assert years_shown(waiting.run(*YEARS)) == [2020, 2021, 2022]
    waiting.run("status")
    assert published_years(waiting) == [2020, 2021, 2022]


def test_a_log_that_is_held_open_keeps_its_warehouse(app):
    warehouse, log = app.file("data/warehouse.duckdb", b"old"), app.file("data/warehouse.duckdb.wal", b"log")
    with held_open(log):
        assert not replace_warehouse(app.home, app.file("draft", b"new"))
    assert (warehouse.read_bytes(), log.read_bytes()) == (b"old", b"log")


def test_an_export_that_is_open_in_excel(waiting):
    export = waiting.file("out/firm.csv", b"old")
    with held_open(export):
        said = waiting.run("export", "--ico", "1", "-o", export, status=1).stderr
    assert "firm.csv cannot be replaced: it is open in Excel" in said
    assert "space" not in said
    assert [path.read_bytes() for path in export.parent.iterdir()] == [b"old"]


def test_the_demo_deletes_nothing_while_its_warehouse_is_open(waiting):
    waiting.home.mark_as_demo()
    with held_open(waiting.home.warehouse):
        assert "held open" in waiting.run("demo", "--folder", waiting.home.folder, status=1).stderr
    assert len(list(waiting.home.archive.folder.glob("*/*"))) == 2


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1250"])
@pytest.mark.usefixtures("waiting")
def test_a_query_is_piped_in_any_encoding_whatever_the_code_page(encoding):
    query = "SELECT unicode('ř') AS letter;\r\n".encode(encoding)
    result = CliRunner(charset="cp1250").invoke(rozvaha, ["sql", "-", "--format", "csv"], input=query)
    assert result.stdout.split() == ["letter", str(ord("ř"))]


@pytest.mark.usefixtures("waiting")
def test_csv_on_standard_output_keeps_the_line_ends_in_a_cell(monkeypatch):
    stdout = io.TextIOWrapper(io.BytesIO(), newline="\r\n", write_through=True)
    monkeypatch.setattr(sys, "stdout", stdout)
    rozvaha(["sql", r"SELECT e'a\r\nb' AS cell", "--format", "csv"], standalone_mode=False)
    assert stdout.buffer.getvalue() == b'cell\n"a\r\nb"\n'


@pytest.mark.parametrize("name", ["con.csv", "NUL.xlsx", "com1.tar.csv", "sector 16:2.csv", "what?.html"])
def test_names_that_windows_reserves(tmp_path, monkeypatch, name):
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(InvalidValueError, match="another name"), whole_file(tmp_path / name):
        pass
    with whole_file(tmp_path / "control.csv") as draft:
        draft.touch()
    assert [path.name for path in tmp_path.iterdir()] == ["control.csv"]


def test_the_demos_next_command_suits_the_shell(monkeypatch):
    folder = Path("Jana's demo")
    for line, command in zip(next_steps(folder, "99000011"), ("rozvaha show 99000011", "rozvaha serve"), strict=True):
        assert line.endswith(command)
        posix = line.partition(":")[2].replace(command, "env")
        assert "ROZVAHA_HOME=Jana's demo\n" in subprocess.check_output(posix, shell=True, text=True)
    monkeypatch.setattr(sys, "platform", "win32")
    lines = [line.strip() for line in next_steps(folder, "99000011")]
    assert "$env:ROZVAHA_HOME = 'Jana''s demo'; rozvaha show 99000011" in lines
    assert 'set "ROZVAHA_HOME=Jana\'s demo" && rozvaha show 99000011' in lines
    assert lines[-1].endswith("rozvaha serve")


def test_the_command_prompts_quotes_are_no_part_of_a_value(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setenv("ROZVAHA_HOME", f'"{tmp_path}/my data" ')
    assert settings_from_environment().home.folder == tmp_path / "my data"


def test_the_systems_own_files_are_not_ingested(app):
    for name in ("Icon\r", ".DS_Store", "._a.pdf", "Thumbs.db", "$RECYCLE.BIN/deleted.pdf", "~$a.xlsx", "a.pdf"):
        app.file(f"in/{name}", b"")
    assert [path.name for path in files_in([app.folder / "in"])] == ["a.pdf"]


def test_the_stand_in_register_does_not_look_its_own_name_up(monkeypatch):
    monkeypatch.setattr(socket, "getfqdn", lambda *_: pytest.fail("that can take half a minute on macOS"))
    with StandInRegister([]) as register:
        assert not register.url.endswith(":0")


@pytest.mark.parametrize(("seconds", "megabytes", "limit"), [(20, 15, "MEGABYTES"), (0.5, 3000, "SECONDS")])
def test_the_limits_reach_the_child_of_a_launcher(app, monkeypatch, seconds, megabytes, limit):
    child_id, endless = app.folder / "child", app.folder / "endless"
    script = f'#!/bin/sh\nexec 3<&0\n"{sys.executable}" "$@" <&3 &\necho $! > "{child_id}"\nwait\n'
    launcher = app.file("python", script.encode())
    launcher.chmod(0o755)
    os.mkfifo(endless)  # nobody writes to it, so it holds its reader for ever
    monkeypatch.setattr(sys, "executable", str(launcher))
    reading = ReaderProcess(seconds, megabytes).read(Job(endless, ReadOptions()))
    assert f"ROZVAHA_READ_{limit}" in reading.reason
    assert has_ended(int(child_id.read_text()))


def has_ended(process_id):
    try:
        process = psutil.Process(process_id)
        deadline = time.monotonic() + 30  # a killed process still needs its turn on a busy machine
        while process.status() != psutil.STATUS_ZOMBIE and time.monotonic() < deadline:
            time.sleep(0.01)
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_readers_start_from_a_script_with_no_guard_beside_the_users_own_models(app):
    table = app.file("table.csv", long_table(sales_of(2021)))
    app.file("models.py", b"raise SystemExit('the models of the user were imported')")
    script = f"""
from pathlib import Path
from models.statement import ReadOptions
from pipelines.jobs.parse import parse_files
from pipelines.settings.environment import settings_from_environment
print(parse_files(settings_from_environment(), [Path({table.name!r})], ReadOptions())[0][1].outcome)"""
    command = [sys.executable, "-P", app.file("script.py", script.encode())]
    environment = os.environ | {"PYTHONPATH": str(REPOSITORY)}
    assert subprocess.check_output(command, cwd=app.folder, env=environment, text=True) == "read\n"
