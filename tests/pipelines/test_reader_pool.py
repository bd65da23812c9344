import os
import sys
from dataclasses import replace

import psutil
import pytest

from models.statement import ReadOptions
from pipelines.jobs.reading.pool import Job, ReaderPool
from pipelines.jobs.workspace import Workspace
from tests.support.app import ReadersInProcess
from tests.support.register import xml
from tests.support.statements import ICO

SECONDS = 3  # some hundred times what reading the good file takes


def read(app, paths, **limits):
    with ReaderPool(replace(app.settings, **limits)) as pool:
        return [reading for _, reading in sorted(pool.read([Job(path, ReadOptions()) for path in paths]))]


@pytest.fixture
def endless(app):
    """A pipe that nobody writes to holds its reader for ever."""
    os.mkfifo(app.folder / "endless")
    return app.folder / "endless"


@pytest.mark.slow
def test_a_file_past_the_time_limit_costs_only_itself(app, endless):
    others = set(psutil.Process().children())
    stuck, good = read(app, [endless, app.file("good.xml", xml(2021))], read_seconds=SECONDS)
    assert (stuck.outcome, good.outcome) == ("unreadable", "read")
    assert "ROZVAHA_READ_SECONDS" in stuck.reason
    assert set(psutil.Process().children()) <= others


def start_readers_with(app, monkeypatch, script):
    launcher = app.file("python", f"#!/bin/sh\n{script}\n".encode())
    launcher.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(launcher))


@pytest.mark.slow
def test_the_time_that_a_reader_takes_to_start_does_not_count_against_the_file(app, monkeypatch):
    start_readers_with(app, monkeypatch, f'sleep {SECONDS}; exec "{sys.executable}" "$@"')
    (reading,) = read(app, [app.file("good.xml", xml(2021))], read_seconds=SECONDS)
    assert reading.outcome == "read"


@pytest.mark.parametrize(
    ("script", "seconds", "cause"), [("sleep 600", 0.2, "did not start"), ("exit 1", 60, "crashed")]
)
def test_a_reader_that_never_starts_is_given_up(app, monkeypatch, script, seconds, cause):
    start_readers_with(app, monkeypatch, script)
    monkeypatch.setattr("pipelines.jobs.reading.reader_process._SECONDS_TO_START", seconds)
    (reading,) = read(app, [app.file("good.xml", xml(2021))])
    assert (cause in reading.reason, reading.is_worth_retrying) == (True, True)


def test_the_memory_limit(app, endless):
    (reading,) = read(app, [endless], read_megabytes=15)
    assert "ROZVAHA_READ_MEGABYTES" in reading.reason


def test_a_crash_costs_only_its_file(app, endless):
    good = Job(app.file("good.xml", xml(2021)), ReadOptions())
    others = set(psutil.Process().children())
    with ReaderPool(app.settings) as pool:
        results = pool.read([good, Job(endless, ReadOptions()), good])
        next(results)
        with endless.open("wb"):  # returns once the reader has opened it
            (reader,) = set(psutil.Process().children()) - others
            reader.kill()
        (_, crashed), (_, after) = sorted(results)
    assert ("crashed" in crashed.reason, after.outcome) == (True, "read")


@pytest.mark.slow
def test_a_document_is_read_once_per_reader_version(app, monkeypatch):
    jobs = []

    class Counting(ReadersInProcess):
        def read(self, some):
            jobs.extend(some)
            return super().read(some)

    app.ingest(xml(2021), ico=ICO)
    with app.workspace() as plain:
        workspace = Workspace(plain.settings, plain.ledger, Counting())
        workspace.read_unread()
        assert not jobs
        monkeypatch.setattr("pipelines.jobs.workspace.READER_VERSION", 99)
        workspace.read_unread()
        workspace.read_unread()
    assert len(jobs) == 1
