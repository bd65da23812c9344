import os
from dataclasses import replace

import psutil
import pytest

from models.statement import ReadOptions
from pipelines.jobs.reading.pool import Job, ReaderPool
from pipelines.jobs.workspace import Workspace
from tests.support.app import ReadersInProcess
from tests.support.register import xml
from tests.support.statements import ICO

pytestmark = pytest.mark.slow


def read(app, paths, **limits):
    with ReaderPool(replace(app.settings, **limits)) as pool:
        return [reading for _, reading in sorted(pool.read([Job(path, ReadOptions()) for path in paths]))]


@pytest.fixture
def endless(app):
    """A pipe that nobody writes to holds its reader for ever."""
    os.mkfifo(app.folder / "endless")
    return app.folder / "endless"


def test_a_file_past_the_time_limit_costs_only_itself(app, endless):
    stuck, good = read(app, [endless, app.file("good.xml", xml(2021))], read_seconds=4)
    assert (stuck.outcome, good.outcome) == ("unreadable", "read")
    assert "ROZVAHA_READ_SECONDS" in stuck.reason
    assert not psutil.Process().children()


def test_the_memory_limit(app, endless):
    (reading,) = read(app, [endless], read_megabytes=15)
    assert "ROZVAHA_READ_MEGABYTES" in reading.reason


def test_a_crash_costs_only_its_file(app, endless):
    good = Job(app.file("good.xml", xml(2021)), ReadOptions())
    with ReaderPool(app.settings) as pool:
        results = pool.read([good, Job(endless, ReadOptions()), good])
        next(results)
        with endless.open("wb"):  # returns once the reader has opened it
            psutil.Process().children()[0].kill()
        (_, crashed), (_, after) = sorted(results)
    assert ("crashed" in crashed.reason, after.outcome) == (True, "read")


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
