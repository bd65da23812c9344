"""A reading that fails never replaces a good one, and is not remembered as a fact about the file."""

import json
import zlib
from dataclasses import replace

import pytest

from models.failure import failed_reading
from models.statement import Outcome, Reading
from pipelines.jobs.reading.reader_process import ReaderProcess
from tests.support.register import FaultyRegister, firm, xml
from tests.support.statements import ICO
from warehouse.ledger import Ledger

CRASH = failed_reading("The reader crashed on this file.")


def every_reading_gives(monkeypatch, reading):
    monkeypatch.setattr(ReaderProcess, "read", lambda *_: reading)


@pytest.mark.slow
def test_past_the_time_limit_on_each_route(loaded, monkeypatch):
    loaded.run("correct", ICO, 2021, "income:I.", 1900, "--reason", "misprint")
    before, path = loaded.everything(), loaded.file("0", xml(2021))
    monkeypatch.setenv("ROZVAHA_READ_SECONDS", "0.000001")
    for command in (
        ["correct", ICO, 2021, "income:II.", 5, "--reason", "misprint"],
        ["correct", ICO, 2021, "income:I.", "--undo"],
        ["ingest", path, "--unit", 1],
        ["build", "--reparse"],
    ):
        failed = loaded.run(*command, status=1)
        assert "ROZVAHA_READ_SECONDS" in failed.stderr
        assert "The correction is" not in failed.stdout
        assert loaded.everything() == before
    monkeypatch.delenv("ROZVAHA_READ_SECONDS")
    loaded.run("build")
    assert loaded.everything() == before


@pytest.mark.slow
def test_a_newer_reader_replaces_a_reading_only_by_judging_the_file(loaded, monkeypatch):
    before = loaded.rows("FROM financials")
    monkeypatch.setattr("pipelines.jobs.workspace.READER_VERSION", 99)
    every_reading_gives(monkeypatch, Reading(Outcome.UNREADABLE, "The reader failed on this file (KeyError: 1)."))
    with FaultyRegister([firm(2, years=())]) as register:
        register.point_commands_here(monkeypatch)
        for command in (["crawl", *register.firms], ["ingest", loaded.folder / "in"], ["build"]):
            assert loaded.run(*command, status=1).stderr.count("its last reading stays") == 1
            assert loaded.rows("FROM financials") == before
    every_reading_gives(monkeypatch, Reading(Outcome.UNSUPPORTED, "It is a public body's form."))
    assert "no longer loaded" in loaded.run("build").stderr
    assert loaded.rows("FROM financials") == []


@pytest.mark.slow
def test_a_damaged_original_is_not_read_and_ingesting_it_again_restores_it(loaded):
    before = loaded.everything()
    (original,) = loaded.home.archive.folder.glob("*/*")
    original.write_bytes(xml(2021, scale=2))
    assert "damaged in the archive" in loaded.run("build", "--reparse", status=1).stderr
    assert loaded.everything() == before
    loaded.run("ingest", loaded.folder / "in")
    assert original.read_bytes() == xml(2021)


@pytest.mark.slow
def test_a_first_reading_that_failed_is_tried_again_unless_the_file_is_set_aside(app, monkeypatch):
    with monkeypatch.context() as patch:
        every_reading_gives(patch, CRASH)
        app.run("ingest", app.file("a.xml", xml(2021)), "--ico", ICO, status=1)
        assert "a.xml" in app.run("build", status=1).stderr
        app.run("set-aside", "a.xml", "--reason", "it crashes the reader")
        app.run("build")
    app.run("set-aside", "a.xml", "--undo")
    assert app.value("SELECT sales FROM financials WHERE year = 2021") == 2_000_000


def test_a_failure_that_may_pass_is_known_by_its_field_and_by_its_words_only_in_the_first_releases_ledger(app):
    words = "The reader crashed on this file. `build --reparse` tries it again."
    with Ledger(app.home.ledger) as ledger:
        for sha256, reason in {"crashed": words, "encrypted": "It is encrypted."}.items():
            body = zlib.compress(json.dumps({"outcome": "unreadable", "reason": reason}).encode())
            ledger.db.execute("INSERT INTO readings (sha256, version, body) VALUES (?, 1, ?)", (sha256, body))
        ledger.documents.save_reading("quoting", 1, Reading(Outcome.UNREADABLE, words))
        ledger.documents.save_reading("reworded", 1, replace(CRASH, reason="Čtení selhalo."))
        stored = ("crashed", "encrypted", "quoting", "reworded")
        assert [each for each in stored if ledger.documents.reading(each).is_worth_retrying] == ["crashed", "reworded"]
