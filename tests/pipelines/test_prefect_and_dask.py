"""With a real Prefect server and a real Dask scheduler, on loopback."""

import os
import re
import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import ExitStack, contextmanager, suppress
from datetime import datetime
from zoneinfo import ZoneInfo

import psutil
import pytest
import requests

from models.errors import RozvahaError
from models.statement import ReadOptions
from pipelines.flows import lifetime, server
from pipelines.flows.cron import next_run
from pipelines.jobs.reading.pool import Job, ReaderPool
from tests.support.app import csv_rows
from tests.support.layouts import random_filing
from tests.support.register import FaultyRegister, filing, firm, xml
from tests.support.statements import ICO

PRAGUE = ZoneInfo("Europe/Prague")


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


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def post(api, path, **body):
    def served():
        reply = requests.post(f"{api}/{path}", json=body, timeout=60)
        return [] if reply.status_code == 503 else [reply]  # its database is busy; Prefect's client also asks again

    (reply,) = eventually(served)
    reply.raise_for_status()
    return reply.json()


@pytest.mark.slow
def test_after_a_kill_during_a_run_nothing_is_left_behind_and_the_next_due_run_runs(app, monkeypatch):
    monkeypatch.setenv("PYTHONSAFEPATH", "1")
    monkeypatch.setenv("PREFECT_RUNNER_POLL_FREQUENCY", "1")
    # Or the server would cancel some of the missed runs, at a moment of its own choosing.
    monkeypatch.setenv("PREFECT_SERVER_SERVICES_LATE_RUNS_ENABLED", "false")
    in_a_run, released = threading.Event(), threading.Event()

    def hold(_register, _request):
        in_a_run.set()
        released.wait()

    def schedule(cron):
        return running("pipelines", "schedule", "--cron", cron, ICO, cwd=app.folder, stdout=subprocess.PIPE)

    def runs(api, *states):
        return [run for run in post(api, "flow_runs/filter", sort="START_TIME_ASC") if run["state_type"] in states]

    def missed_runs(api):
        return [run for run in post(api, "flow_runs/filter") if run["expected_start_time"] < "2010"]

    with FaultyRegister([firm(1)]) as register, ExitStack() as cleanup:
        cleanup.callback(released.set)
        register.point_commands_here(monkeypatch)
        register.fail("", hold)
        with schedule("0 3 1 1 *") as first:
            api = f"{first.stdout.readline().split()[-1]}/api"
            deployment = f"deployments/{eventually(lambda: post(api, 'deployments/filter'))[0]['id']}"
            killed = post(api, f"{deployment}/create_flow_run")
            eventually(in_a_run.is_set)
            overlapping = post(api, f"{deployment}/create_flow_run")
            assert eventually(lambda: runs(api, "CANCELLED"))[0]["id"] == overlapping["id"]

            first.send_signal(signal.SIGSTOP)  # so that it leaves alone the runs that it is now to have missed
            missed = {"start_time": "2001-01-01T00:00Z", "end_time": "2009-12-31T00:00Z", "min_runs": 9}
            post(api, f"{deployment}/schedule", **missed)
            assert len(missed_runs(api)) == 9
            descendants = psutil.Process(first.pid).children(recursive=True)
            first.kill()
            eventually(lambda: all(map(has_ended, descendants)), seconds=60)
            with app.home.writing():
                assert not server.is_healthy(api)

        with schedule("* * * * *") as second:
            api = f"{second.stdout.readline().split()[-1]}/api"
            printed = re.match(r"Next run: (\S+ \S+) Europe/Prague", second.stdout.readline())[1]
            due = datetime.fromisoformat(printed).replace(tzinfo=PRAGUE)
            assert [run["id"] for run in runs(api, "CRASHED")] == [killed["id"]]
            (done, *_) = eventually(lambda: runs(api, "COMPLETED", "FAILED"))
            assert (done["state_type"], datetime.fromisoformat(done["expected_start_time"])) == ("COMPLETED", due)
            assert not missed_runs(api)
            second.send_signal(signal.SIGHUP)
            assert (second.wait(90), server.is_healthy(api)) == (0, False)
    assert app.value("SELECT count(*) FROM financials") == 2


def test_writing_to_a_terminal_that_was_closed_is_no_error():
    script = """if True:
        import os, time
        from pipelines.flows.lifetime import outlast_closed_output
        window, terminal = os.openpty()
        os.dup2(terminal, 1)
        outlast_closed_output()
        os.close(window)
        while not os.path.samestat(os.fstat(1), os.stat(os.devnull)):
            time.sleep(0.01)
        print("still here", flush=True)
    """
    assert subprocess.run([sys.executable, "-c", script], check=False, timeout=60).returncode == 0


def test_a_second_schedule_of_the_same_crawl_does_not_take_over_a_living_one(tmp_path, monkeypatch):
    monkeypatch.setattr(lifetime, "_SECONDS_TO_MAKE_WAY", 0.1)
    with ExitStack() as schedules:
        schedules.enter_context(lifetime.taking_over(tmp_path / "lock", "the first"))
        with pytest.raises(RozvahaError, match="while the first is running"):
            schedules.enter_context(lifetime.taking_over(tmp_path / "lock", "the first"))


@pytest.mark.parametrize(
    ("cron", "due"),
    [
        ("0 3 * * *", "2026-12-22 03:00"),
        ("0 3 */2 * 1", "2026-12-23 03:00"),  # an odd day or a Monday, not a Monday that is odd
        ("0 3 L * *", "2026-12-31 03:00"),
        ("0 3 * * L5", "2026-12-25 03:00"),
        ("0 3 * * 5#2", "2027-01-08 03:00"),
        (" 5/15  3 * JAN-mar 7", "2027-01-03 03:05"),
        ("0 3 29 2 *", "2028-02-29 03:00"),
        ("30 2 28 3 *", "2027-03-28 03:30"),  # the clocks skip 2:30 that night
    ],
)
def test_the_next_run_is_the_one_that_prefect_books(tmp_path, monkeypatch, cron, due):
    monkeypatch.setenv("PREFECT_HOME", str(tmp_path))
    assert f"{next_run(cron, datetime(2026, 12, 21, 12, tzinfo=PRAGUE)):%Y-%m-%d %H:%M}" == due


def test_another_server_on_the_port_is_not_taken_for_ours():
    with socket.create_server(("127.0.0.1", 0)) as listener, running("timeit", "import time; time.sleep(60)") as ours:
        port = listener.getsockname()[1]
        assert (server._listens(psutil.Process(), port), server._listens(ours, port)) == (True, False)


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
    [
        ("nightly", "", 2, "five fields"),
        ("0 3 * * * *", "", 2, "five fields"),
        ("0 3 * * 5L", "", 2, "L5 for its last"),
        ("0 3 LW * *", "", 2, "does not accept"),
        ("0 3 * * 1,5#2", "", 2, "does not accept"),
        ("0 3 31 2 *", "", 2, "never falls due"),
        ("0 3 1 * 5#2", "", 2, "never falls due"),
        ("R(0-30) 3 * * *", "", 2, "random"),
        ("0 3 * * *", "http://127.0.0.1:9/api", 1, "PREFECT_API_URL"),
    ],
)
def test_a_schedule_that_cannot_start_says_why(app, monkeypatch, cron, api, status, cause):
    monkeypatch.setenv("PREFECT_API_URL", api)
    monkeypatch.setenv("PREFECT_HOME", str(app.folder / "prefect"))
    monkeypatch.setenv("PYTHONSAFEPATH", "1")
    assert cause in app.run("schedule", "--cron", cron, ICO, status=status).stderr


def test_a_one_off_crawl_never_imports_prefect():
    script = "import sys, pipelines.cli, pipelines.jobs.crawl.run; sys.exit('prefect' in sys.modules)"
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
    from pipelines.jobs.reading.cluster import cluster_readers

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
