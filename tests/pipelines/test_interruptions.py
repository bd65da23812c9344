"""Whatever interrupts a crawl, a rerun ends with the warehouse of an undisturbed one."""

import errno
import hashlib
import os
import resource
import signal
import subprocess
import sys
import threading
import time
from collections import Counter
from pathlib import Path
from random import Random

import pytest

from tests.support import register as faults
from tests.support.app import REPOSITORY, app_in
from tests.support.crawl_process import LIMITS, REQUEST, SharedClock
from tests.support.register import FaultyRegister, filing, firm, pdf
from warehouse.ledger import Ledger

pytestmark = pytest.mark.slow

OUT_OF_REQUESTS = 3
OF_ONE_RUN = ("source_url", "url", "day", "number")  # the stand-in's port, and when the news came


def sector():
    firms = [firm(n, (2019, 2020, 2021)) for n in range(1, 9)]
    for each in firms:
        each.filings.append(filing(2022, {"a.pdf": pdf(each.ico, 2022, scale=int(each.ico[-2]))}))
    return firms


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    app = app_in(tmp_path_factory.mktemp("undisturbed"))
    with FaultyRegister(sector()) as register:
        app.crawl(register, REQUEST)
    assert app.value("SELECT count(*) FROM financials") == 40
    return app.everything(leave_out=OF_ONE_RUN)


@pytest.fixture
def register(app):
    with FaultyRegister(sector(), SharedClock(app.folder / "clock")) as running:
        yield running


def start(app, register):
    command = [sys.executable, "-m", "tests.support.crawl_process", app.home.folder, register.url, register.clock.path]
    process = subprocess.Popen(command, cwd=REPOSITORY, stdout=subprocess.PIPE, start_new_session=True)
    assert process.stdout.readline() == b"started\n"
    return process


def run_to_the_end(app, register):
    for _ in range(8):
        with start(app, register) as process:
            if process.wait() == 0:
                return
        register.clock.sleep(86_500 * (process.returncode == OUT_OF_REQUESTS))
    pytest.fail("the crawl never finished")


def assert_limits_kept(register):
    times = [when for when, path in register.log if "/ias/" in path or "robots" in path]
    assert len(times) > LIMITS.per_day
    for most, window in ((LIMITS.per_minute, 60), (LIMITS.per_day, 86_400)):
        assert all(later - earlier > window for earlier, later in zip(times, times[most:], strict=False))


def finished_downloads(app):
    with Ledger(app.home.ledger) as ledger:
        return {sha256 for (sha256,) in ledger.db.execute("SELECT sha256 FROM downloads")}


def test_every_fault_of_the_register(app, register, undisturbed):
    random = Random(1)
    on_files = (faults.EXPIRED_200, faults.EXPIRED_404, faults.cut_off, faults.cut_off_unannounced)
    anywhere = (faults.TOO_MANY, faults.SERVER_ERROR, faults.reset, faults.stall, faults.MAINTENANCE, faults.OTHER_HOST)
    for fault in on_files + anywhere:
        register.fail("download", fault, after=random.randint(0, 2))
    for fault in anywhere:
        register.fail("/ias/ui/", fault, after=random.randint(1, 5))
    run_to_the_end(app, register)
    assert not any(fault.times for fault in register.faults)
    assert app.everything(leave_out=OF_ONE_RUN) == undisturbed
    assert set(Counter(register.downloads).values()) == {1}
    assert_limits_kept(register)


def test_kill_9_at_24_seeded_points(app, register, undisturbed):
    """Two kills in three fall while fetching and reading, the third while the warehouse is loaded and built."""
    random, kills = Random(9), 0
    while kills < 24:
        finished, served = finished_downloads(app) if kills else set(), len(register.downloads)
        reached, wanted = threading.Event(), len(register.log) + random.randint(1, 6)
        with start(app, register) as process:
            while process.poll() is None and not reached.is_set():
                is_building = (app.home.scratch / "draft.duckdb").exists()
                if is_building or (kills % 3 != 2 and len(register.log) >= wanted) or len(register.log) >= wanted + 9:
                    reached.set()
                time.sleep(0.001)
            time.sleep(random.uniform(0, 0.8 if is_building else 0.01))
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
                kills += 1
        assert not finished & {hashlib.sha256(body).hexdigest() for body in register.downloads[served:]}
        if app.home.warehouse.exists():
            assert app.value("SELECT count(DISTINCT (ico, year)) FROM indicators") == app.value(
                "SELECT count(*) FROM financials"
            )
        register.clock.sleep(86_500 * (kills % 8 == 7))
    run_to_the_end(app, register)
    assert app.everything(leave_out=OF_ONE_RUN) == undisturbed
    assert all(
        file.name.startswith(hashlib.sha256(file.read_bytes()).hexdigest())
        for file in app.home.archive.folder.glob("*/*")
    )
    assert_limits_kept(register)


@pytest.mark.parametrize("room", [20_000, 300_000, 1_500_000])
def test_a_disk_that_takes_no_more(app, undisturbed, monkeypatch, room):
    """A limit on file size makes the kernel refuse writes, in the ledger or in the warehouse, as a full disk does."""
    with FaultyRegister(sector()) as register:
        register.point_commands_here(monkeypatch)
        command = [sys.executable, "-m", "pipelines", "crawl", "--nace", "16.2", "--years", "2022"]
        run = subprocess.run(
            command, capture_output=True, text=True, check=False,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
        )  # fmt: skip
        assert (run.returncode, "Check the free space" in run.stderr, "Traceback" in run.stderr) == (1, True, False), (
            run.stderr
        )
        app.crawl(register, REQUEST)
    assert app.everything(leave_out=OF_ONE_RUN) == undisturbed


def test_no_space_for_a_download(app, undisturbed, monkeypatch):
    write, written = Path.write_bytes, []

    def until_full(path, content):
        written.append(path)
        if len(written) == 10:
            write(path, content[:100])
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(path, content)

    monkeypatch.setattr(Path, "write_bytes", until_full)
    with FaultyRegister(sector()) as register:
        with pytest.raises(OSError, match="No space"):
            app.crawl(register, REQUEST)
        app.crawl(register, REQUEST)
    assert app.everything(leave_out=OF_ONE_RUN) == undisturbed
    assert sorted(Counter(register.downloads).values())[-2:] == [1, 2]
