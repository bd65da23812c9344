"""With a real Prefect server and a real Dask scheduler, on loopback."""

import os
import re
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager, suppress

import pytest
import requests

from models.statement import ReadOptions
from pipelines.reading.pool import Job, ReaderPool
from pipelines.scheduling import server
from tests.support.app import csv_rows
from tests.support.layouts import random_filing
from tests.support.register import FaultyRegister, filing, firm, xml
from tests.support.statements import ICO


@contextmanager
def running(*arguments, **options):
    process = subprocess.Popen(
        [sys.executable, "-m", *map(str, arguments)], start_new_session=True, text=True, **options
    )
    try:
        yield process
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def eventually(look, seconds=240):
    deadline = time.monotonic() + seconds
    while not (found := look()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.5)
    return found


@pytest.mark.slow
def test_a_scheduled_run_picks_up_a_new_filing_and_refreshes_the_export(app, monkeypatch):
    export = app.folder / "sector.csv"
    app.file("models/__init__.py", b"raise SystemExit('a package of the user was imported')")
    monkeypatch.setenv("PYTHONSAFEPATH", "1")

    def years():
        return {row["year"] for row in csv_rows(export.read_text(encoding="utf-8"))}

    with FaultyRegister([firm(1)]) as register:
        register.point_commands_here(monkeypatch)
        app.run("crawl", "--nace", "16.2", "-o", export)
        assert years() == {"2020", "2021"}
        register.firms[ICO].filings.append(filing(2022, {"a.xml": xml(2022)}))
        call = ("pipelines", "schedule", "--cron", "* * * * *", "--nace", "16.2", "-o", "sector.csv")
        with running(*call, cwd=app.folder, stdout=subprocess.PIPE) as schedule:
            interface = re.fullmatch(r"Prefect's UI: (http://127.0.0.1:\d+)\n", schedule.stdout.readline())[1]

            def ask(things):
                return requests.post(f"{interface}/api/{things}/filter", timeout=30).json()

            (summary, *_) = eventually(lambda: ask("artifacts"))
            assert ("New filings: 1" in summary["data"], years()) == (True, {"2020", "2021", "2022"})
            steps = {"discover", "fetch", "read", "load", "build", "export"}
            eventually(lambda: {task["name"].partition("-")[0] for task in ask("task_runs")} == steps)
            assert {task["empirical_policy"]["retries"] for task in ask("task_runs")} == {2}
            (deployment,) = ask("deployments")
            assert deployment["schedules"][0]["schedule"]["timezone"] == "Europe/Prague"
            assert deployment["global_concurrency_limit"]["limit"] == 1
            schedule.terminate()
            assert schedule.wait(90) == 0
            with pytest.raises(requests.ConnectionError):
                ask("deployments")


@pytest.mark.slow
def test_a_schedule_that_is_signalled_again_and_again_stops_quietly(app, monkeypatch):
    monkeypatch.setenv("PYTHONSAFEPATH", "1")
    call = ("pipelines", "schedule", "--cron", "0 3 1 1 *", ICO)
    with running(*call, cwd=app.folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as schedule:
        deployments = f"{schedule.stdout.readline().split()[-1]}/api/deployments/filter"
        eventually(lambda: [d for d in requests.post(deployments, timeout=30).json() if d["status"] == "READY"])
        for _ in range(20):  # signals that come at once are merged into one
            schedule.terminate()
            time.sleep(0.001)
        os.killpg(schedule.pid, signal.SIGTERM)  # timeout signals the process, and then its group
        eventually(lambda: schedule.terminate() or schedule.poll() is not None, seconds=60)
        assert (schedule.returncode, "Traceback" in (said := schedule.stderr.read())) == (0, False), said


@pytest.mark.slow
def test_the_local_server_does_not_outlive_a_killed_schedule(app, monkeypatch):
    monkeypatch.setenv("PYTHONSAFEPATH", "1")
    with running(
        "pipelines", "schedule", "--cron", "0 3 1 1 *", ICO, cwd=app.folder, stdout=subprocess.PIPE
    ) as schedule:
        api = f"{schedule.stdout.readline().split()[-1]}/api"
        assert server.is_healthy(api)
        schedule.kill()
        eventually(lambda: not server.is_healthy(api), seconds=60)


def test_the_usual_port_is_free_again_as_soon_as_the_server_has_stopped(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port = listener.getsockname()[1]
        monkeypatch.setattr(server, "_USUAL_PORT", port)
        assert server._free_port() != port
        with socket.create_connection(("127.0.0.1", port)):
            listener.accept()[0].close()
    assert server._free_port() == port


@pytest.mark.parametrize(
    ("cron", "api", "status", "cause"),
    [("nightly", "", 2, "five fields"), ("0 3 * * *", "http://127.0.0.1:9/api", 1, "PREFECT_API_URL")],
)
def test_a_schedule_that_cannot_start_says_why(app, monkeypatch, cron, api, status, cause):
    monkeypatch.setenv("PREFECT_API_URL", api)
    monkeypatch.setenv("PYTHONSAFEPATH", "1")
    assert cause in app.run("schedule", "--cron", cron, ICO, status=status).stderr


def test_a_one_off_crawl_never_imports_prefect():
    script = "import sys, pipelines.cli, pipelines.crawl.run; sys.exit('prefect' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


@pytest.fixture
def cluster(app, monkeypatch):
    """Its address and two workers, which start in an empty folder."""
    monkeypatch.setenv("PREFECT_HOME", str(app.folder / "prefect"))
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    address, local = (
        f"tcp://127.0.0.1:{port}",
        ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"),
    )
    with ExitStack() as stack:
        stack.enter_context(running("dask", "scheduler", "--port", port, *local, cwd=app.folder))
        worker = ("dask", "worker", address, "--nthreads", 1, "--no-nanny", *local)
        yield address, [stack.enter_context(running(*worker, cwd=app.folder)) for _ in range(2)]


@pytest.mark.slow
def test_dask_gives_the_rows_of_the_local_pool_also_when_a_worker_is_killed(app, cluster):
    from pipelines.scheduling.cluster import cluster_readers

    address, workers = cluster
    jobs = [Job(app.file(f"{seed}.pdf", random_filing(seed)[1]), ReadOptions()) for seed in range(24)]
    with ReaderPool(app.settings) as pool:
        local = dict(pool.read(jobs))
    with cluster_readers(address, app.settings) as readers:
        readers._client.wait_for_workers(2, timeout=60)
        assert dict(readers.read(jobs)) == local
        found = {}
        for position, reading in readers.read(jobs):
            found[position] = reading
            if len(found) == 6:
                os.killpg(workers[0].pid, signal.SIGKILL)
        assert (found, len(readers._client.nthreads())) == (local, 1)


@pytest.mark.slow
def test_a_crawl_reads_on_the_cluster(app, cluster, monkeypatch):
    monkeypatch.setattr(ReaderPool, "read", lambda *_: pytest.fail("it was read here"))
    with FaultyRegister([firm(1), firm(2)]) as register:
        register.point_commands_here(monkeypatch)
        app.run("crawl", *register.firms, "--dask", cluster[0])
    assert app.value("SELECT count(*) FROM financials") == 4
