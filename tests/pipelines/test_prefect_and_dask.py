"""With a real Prefect server and a real Dask scheduler, on loopback."""

import json
import logging
import os
import re
import select
import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from dataclasses import replace
from datetime import date, datetime
from types import SimpleNamespace
from zoneinfo import ZoneInfo

import msgspec
import psutil
import pytest
import requests

from models.errors import RozvahaError
from models.firm_filter import FirmFilter, regions
from models.register import Source
from models.statement import ReadOptions
from pipelines.demo.sector import made_up_ico
from pipelines.flows import lifetime, schedule, server, server_process
from pipelines.flows.cron import next_run
from pipelines.flows.parameters import crawl_parameters
from pipelines.jobs.crawl.crawler import Crawler
from pipelines.jobs.crawl.request import CrawlRequest
from pipelines.jobs.reading.pool import Job, ReaderPool
from tests.support.app import REPOSITORY, csv_rows
from tests.support.layouts import random_filing
from tests.support.register import CAPTCHA, FORBIDDEN, SERVER_ERROR, FaultyRegister, filing, firm, xml
from tests.support.statements import ICO
from warehouse.ledger.budget import Limits

PRAGUE = ZoneInfo("Europe/Prague")


@contextmanager
def running_python(*arguments, **options):
    process = subprocess.Popen([sys.executable, *map(str, arguments)], start_new_session=True, text=True, **options)
    try:
        yield process
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def running(module, *arguments, **options):
    return running_python("-m", module, *arguments, **options)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def eventually(look, seconds=240):
    deadline = time.monotonic() + seconds
    while not (found := look()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.5)
    return found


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


@pytest.fixture(scope="module")
def prefect_server(tmp_path_factory):
    """The address of its API. A start takes long, so the tests of an operator's server share it."""
    folder, port = tmp_path_factory.mktemp("prefect"), free_port()
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PREFECT_")} | {
        "PREFECT_HOME": str(folder),
        "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
        "PREFECT_SERVER_UI_ENABLED": "false",
        "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_FLUSH_INTERVAL": "1",
    }
    with running("prefect", "server", "start", "--host", "127.0.0.1", "--port", port, env=environment, cwd=folder):
        address = f"http://127.0.0.1:{port}/api"
        eventually(lambda: server.is_healthy(address))
        yield address


@pytest.fixture
def api(prefect_server, app, monkeypatch):
    monkeypatch.setenv("PREFECT_API_URL", prefect_server)
    monkeypatch.setenv("PREFECT_HOME", str(app.folder / "prefect"))
    monkeypatch.setenv("PREFECT_RUNNER_POLL_FREQUENCY", "1")
    return prefect_server


def example(containing):
    manual = (REPOSITORY / "docs" / "scheduling.md").read_text(encoding="utf-8")
    (code,) = [code for code in re.findall(r"```python\n(.*?)```", manual, re.DOTALL) if containing in code]
    return code.encode()


def deployment_named(api, name):
    return eventually(lambda: post(api, "deployments/filter", deployments={"name": {"any_": [name]}}))[0]


def once_ended(api, run):
    ended = {"id": {"any_": [run["id"]]}, "state": {"type": {"any_": ["COMPLETED", "FAILED", "CRASHED"]}}}
    return eventually(lambda: post(api, "flow_runs/filter", flow_runs=ended))[0]


def tasks_of(api, run, count):
    """By name, in the order in which they started. The server learns of them some time after the run's end."""

    def ended():
        tasks = post(api, "task_runs/filter", flow_runs={"id": {"any_": [run["id"]]}}, sort="EXPECTED_START_TIME_ASC")
        return [task for task in tasks if task["state_type"] in ("COMPLETED", "FAILED")]

    eventually(lambda: len(ended()) >= count, seconds=60)
    return {task["name"]: task for task in ended()}


def log_of(api, run, task=None):
    """Levels and messages, up to Prefect's closing line."""

    def lines():
        found = post(api, "logs/filter", logs={"flow_run_id": {"any_": [run["id"]]}})
        return [line for line in found if line["task_run_id"] == (task and task["id"])]

    eventually(lambda: any(line["message"].startswith("Finished in state") for line in lines()), seconds=60)
    return [(logging.getLevelName(line["level"]), line["message"]) for line in lines()]


def signal_until_it_ends(process):
    for _ in range(20):  # signals that come at once are merged into one
        process.terminate()
        time.sleep(0.001)
    os.killpg(process.pid, signal.SIGTERM)  # timeout signals the process, and then its group
    eventually(lambda: process.terminate() or process.poll() is not None, seconds=90)


@pytest.mark.slow
def test_the_manuals_deployment_shows_each_batch_and_failure_where_it_happened(app, api, monkeypatch):
    first, last = firm(1), firm(2)
    traders = [replace(firm(number, years=()), legal_form="101") for number in range(3, 26)]  # they cost no requests
    unknown = made_up_ico(99)
    watchlist = [first.ico, unknown, *(trader.ico for trader in traders), last.ico]
    app.file("watchlist.txt", "\n".join(watchlist).encode())
    app.file("deploy.py", example("crawl_flow.serve"))
    app.file("models.py", b"raise SystemExit('a module of the user was imported')")

    with FaultyRegister([first, last, *traders]) as register:
        register.point_commands_here(monkeypatch)
        with running_python("-P", "deploy.py", cwd=app.folder):
            deployment = deployment_named(api, "watchlist")
            run = once_ended(api, post(api, f"deployments/{deployment['id']}/create_flow_run"))
            tasks = tasks_of(api, run, count=7)
            failed_batch = f"fetch {first.ico} … {traders[-1].ico} (25 firms)"
            said = log_of(api, run, tasks[failed_batch])

    assert [(name, task["state_type"], task["run_count"]) for name, task in tasks.items()] == [
        ("discover", "COMPLETED", 1),
        ("read", "COMPLETED", 1),
        (failed_batch, "FAILED", 1),
        (f"fetch {last.ico}", "COMPLETED", 1),
        ("load", "COMPLETED", 1),
        ("build", "COMPLETED", 1),
        ("export watchlist.csv", "COMPLETED", 1),
    ]
    assert f"1 of 25 firms failed: {unknown}." in tasks[failed_batch]["state"]["message"]
    assert (run["state_type"], "1 firm failed" in run["state"]["message"]) == ("FAILED", True)

    def levels_of(start):
        return [level for level, message in said if message.startswith(start)]

    assert levels_of(f"Firms of this batch: {first.ico}, {unknown}") == ["INFO"]
    assert levels_of(f"{traders[0].ico} is skipped") == ["WARNING"]
    assert levels_of(f"{unknown}: list failed. The business register has no firm") == ["ERROR"]
    assert levels_of("GET ") == []
    exported = csv_rows((app.folder / "watchlist.csv").read_text(encoding="utf-8"))
    assert {row["ico"] for row in exported} == {first.ico, last.ico}
    assert (app.folder / "watchlist-data" / "warehouse.duckdb").exists()
    form = deployment["parameter_openapi_schema"]["properties"]
    assert (form["source"]["enum"], all(field["description"] for field in form.values())) == (
        ["justice", "portal"],
        True,
    )
    assert deployment["entrypoint"].endswith("rozvaha/flows.py:crawl_flow")


@pytest.mark.slow
def test_the_manuals_own_flow_builds_and_exports(pallets, api):
    pallets.file("monthly.py", example("def monthly_tables"))
    with running_python("monthly.py", cwd=pallets.folder) as script:
        assert script.wait(240) == 0
    for name, steps in {"rozvaha-build": ["read", "load", "build"], "rozvaha-export": ["export pallets.csv"]}.items():
        (run,) = post(api, "flow_runs/filter", flows={"name": {"any_": [name]}})
        tasks = tasks_of(api, run, len(steps))
        assert (run["state_type"], bool(run["parent_task_run_id"]), list(tasks)) == ("COMPLETED", True, steps)
    said = log_of(api, run, tasks["export pallets.csv"])
    assert said.count(("INFO", f"Wrote {pallets.folder / 'pallets.csv'}")) == 1
    assert "roa" in csv_rows((pallets.folder / "pallets.csv").read_text(encoding="utf-8"))[0]


FOUR_NIGHTS = """
import sys
from unittest.mock import patch
from pipelines.flows import definitions
from rozvaha.flows import crawl_flow

def night(name, *icos):
    crawl_flow.with_options(flow_run_name=name)(icos=list(icos), return_state=True)

first, second = sys.argv[1:]
night("first", first)
night("quiet", first)
with patch.object(definitions, "publish_summary", side_effect=OSError):
    night("dies", second)
night("after", second)
"""


@pytest.mark.slow
def test_each_run_tells_its_own_news_and_the_manuals_trigger_fires(app, api, monkeypatch):
    manual = (REPOSITORY / "docs" / "news.md").read_text(encoding="utf-8")
    shown, trigger = map(json.loads, re.findall(r"```json\n(.*?)```", manual, re.DOTALL))
    triggers = {"news-of-insolvency": trigger, "news-of-filing": trigger | {"match": {"rozvaha.filing": "*"}}}
    for name, each in triggers.items():
        post(api, "automations/", name=name, trigger=each, actions=[{"type": "do-nothing"}])
    first, second = (firm(number, [date.today().year - 1]) for number in (1, 2))
    second.name = "*Hvězda* s.r.o."
    with FaultyRegister([first, second]) as register:
        register.point_commands_here(monkeypatch)
        with running_python("-c", FOUR_NIGHTS, first.ico, second.ico, cwd=app.folder) as script:
            assert script.wait(240) == 0

    def summary(name):
        (found,) = post(api, "artifacts/filter", flow_runs={"name": {"any_": [name]}})
        return found["data"].partition("## News")[2]

    def events(name, resource):
        wanted = {"event": {"name": [name]}, "resource": {"labels": resource}, "order": "ASC"}
        return post(api, "events/filter", filter=wanted)["events"]

    def told():
        jobs = [f"rozvaha.crawl.{CrawlRequest((each.ico,)).job}" for each in (first, second)]
        return events("rozvaha.news", {"prefect.resource.id": jobs})

    assert (first.ico in summary("first"), summary("quiet").strip()) == (True, "None in this run.")
    assert (first.ico in summary("after"), r"\*Hvězda\* s.r.o." in summary("after")) == (False, True)
    eventually(lambda: len(told()) >= 2, seconds=60)
    payloads = [event["payload"] for event in told()]
    assert [(each["counts"], each["news"][0]["ico"]) for each in payloads] == [
        ({"filing": 1}, first.ico),
        ({"filing": 1}, second.ico),
    ]
    assert payloads[0].keys() == shown["payload"].keys()
    assert payloads[0]["news"][0].keys() == shown["payload"]["news"][0].keys()
    eventually(lambda: events("prefect.automation.triggered", {"prefect.resource.name": "news-of-filing"}), seconds=60)
    assert events("prefect.automation.triggered", {"prefect.resource.name": "news-of-insolvency"}) == []


def deploy_as_the_first_release(api, name, request):
    """Its flow had one parameter, and was in another module."""
    return post(
        api,
        "deployments/",
        name=name,
        flow_id=post(api, "flows/", name="rozvaha-crawl")["id"],
        entrypoint="pipelines.scheduling.flow.crawl_flow",
        parameters={"request": msgspec.to_builtins(request)},
        parameter_openapi_schema={
            "type": "object",
            "properties": {"request": {"type": "object"}},
            "required": ["request"],
        },
        enforce_parameter_schema=True,
        concurrency_limit=1,
        concurrency_options={"collision_strategy": "CANCEL_NEW"},
    )


@pytest.mark.slow
def test_a_schedule_takes_over_from_the_first_release_and_picks_up_a_new_filing(app, api, monkeypatch):
    export, request = app.folder / "sector.csv", CrawlRequest(sector=FirmFilter("162"))
    app.file("models/__init__.py", b"raise SystemExit('a package of the user was imported')")
    monkeypatch.setenv("PYTHONSAFEPATH", "1")
    old = deploy_as_the_first_release(api, f"162-{request.job}", request)
    waiting = post(api, f"deployments/{old['id']}/create_flow_run")

    with FaultyRegister([firm(1)]) as register, (app.folder / "stderr").open("w") as stderr:
        register.point_commands_here(monkeypatch)
        app.run("crawl", "--nace", "16.2")
        register.firms[ICO].filings.append(filing(2022, {"a.xml": xml(2022)}))
        call = ("pipelines", "schedule", "--cron", "0 3 1 1 *", "--nace", "16.2", "-o", export.name, "--verbose")
        with running(*call, cwd=app.folder, stderr=stderr) as process:
            run = once_ended(api, waiting)
            assert run["state_type"] == "COMPLETED", run["state"]["message"]
            tasks = tasks_of(api, run, count=6)
            said = log_of(api, run, tasks[f"fetch {ICO}"])
            signal_until_it_ends(process)

    assert (process.returncode, "Traceback" in (printed := (app.folder / "stderr").read_text())) == (0, False), printed
    assert list(tasks) == ["discover", "read", f"fetch {ICO}", "load", "build", "export sector.csv"]
    assert {task["empirical_policy"]["retries"] for task in tasks.values()} == {2}
    assert {level for level, message in said if message.startswith(("GET ", "Read "))} == {"DEBUG"}
    (summary,) = post(api, "artifacts/filter", artifacts={"flow_run_id": {"any_": [run["id"]]}})
    years = {row["year"] for row in csv_rows(export.read_text(encoding="utf-8"))}
    assert ("New filings: 1" in summary["data"], years) == (True, {"2020", "2021", "2022"})
    deployment = deployment_named(api, old["name"])
    assert (deployment["parameters"]["nace"], "request" in deployment["parameters"]) == ("16.2", False)
    assert deployment["schedules"][0]["schedule"]["timezone"] == "Europe/Prague"
    assert (deployment["global_concurrency_limit"]["limit"], deployment["paused"]) == (1, True)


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

    def scheduled(cron, **options):
        call = ("pipelines", "schedule", "--cron", cron, ICO)
        return running(*call, cwd=app.folder, stdout=subprocess.PIPE, **options)

    def runs(api, *states):
        return [run for run in post(api, "flow_runs/filter", sort="START_TIME_ASC") if run["state_type"] in states]

    def missed_runs(api):
        return [run for run in post(api, "flow_runs/filter") if run["expected_start_time"] < "2010"]

    with FaultyRegister([firm(1)]) as register, ExitStack() as cleanup:
        cleanup.callback(released.set)
        register.point_commands_here(monkeypatch)
        register.fail("", hold)
        with scheduled("0 3 1 1 *") as first:
            api = f"{first.stdout.readline().split()[-1]}/api"
            deployment = f"deployments/{eventually(lambda: post(api, 'deployments/filter'))[0]['id']}"
            killed = post(api, f"{deployment}/create_flow_run")
            eventually(in_a_run.is_set)
            users_own = post(api, "deployments/", name="watchlist", flow_id=killed["flow_id"])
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

        stderr = cleanup.enter_context((app.folder / "stderr").open("w"))
        with scheduled("* * * * *", stderr=stderr) as second:
            api = re.fullmatch(r"Prefect's UI: (http://127.0.0.1:\d+)\n", second.stdout.readline())[1] + "/api"
            printed = re.match(r"Next run: (\S+ \S+) Europe/Prague", second.stdout.readline())[1]
            due = datetime.fromisoformat(printed).replace(tzinfo=PRAGUE)
            assert [run["id"] for run in runs(api, "CRASHED")] == [killed["id"]]
            (done, *_) = eventually(lambda: runs(api, "COMPLETED", "FAILED"))
            assert (done["state_type"], datetime.fromisoformat(done["expected_start_time"])) == ("COMPLETED", due)
            assert not missed_runs(api)
            assert not deployment_named(api, users_own["name"])["paused"]
            second.send_signal(signal.SIGHUP)
            eventually(lambda: "SIGTERM received" in (app.folder / "stderr").read_text(), seconds=60)
            signal_until_it_ends(second)
            assert (second.returncode, server.is_healthy(api)) == (0, False)
    assert "Traceback" not in (app.folder / "stderr").read_text()
    assert app.value("SELECT count(*) FROM financials") == 2


@pytest.fixture
def flows(app, monkeypatch):
    """`flow.fn` and `task.fn` are the plain functions, which need no server."""
    monkeypatch.setenv("PREFECT_HOME", str(app.folder / "prefect"))
    from pipelines.flows import definitions

    return definitions


@pytest.mark.slow
@pytest.mark.parametrize(
    "wanted",
    [
        CrawlRequest(icos=(ICO,), insolvency=True),
        CrawlRequest(icos=(ICO, "00514152", ICO), years=(2017, 2019, 2020), every_other_year=True, source="portal"),
        CrawlRequest(sector=FirmFilter("C"), ignore_robots=True, dask="tcp://127.0.0.1:9", language="cs"),
        CrawlRequest(sector=FirmFilter("162"), sample=300, order="largest", is_recurring=True),
        CrawlRequest(sector=FirmFilter("01110", 2025, tuple(regions().values()), ("112", "205"), 0, 49)),
    ],
)
def test_the_flow_goes_on_with_the_crawl_of_the_command(app, flows, monkeypatch, wanted):
    def stop_at_the_crawl(_workspace, request, _steps):
        raise StopIteration(request)

    monkeypatch.setattr(flows, "open_workspace", lambda *_: app.workspace())
    monkeypatch.setattr(flows, "crawl", stop_at_the_crawl)
    parameters = flows.crawl_flow.validate_parameters(json.loads(json.dumps(crawl_parameters(wanted))))
    with pytest.raises(StopIteration) as stop:
        flows.crawl_flow.fn(**parameters)
    assert stop.value.value == wanted


@pytest.mark.parametrize(
    ("flow", "parameters", "cause"),
    [
        ("crawl_flow", {}, "Name the firms"),
        ("crawl_flow", {"icos": ["twelve"]}, "twelve"),
        ("crawl_flow", {"icos": [ICO], "min_staff": 0}, "need nace"),
        ("crawl_flow", {"nace": "16.2", "years": "last"}, "range of years"),
        ("crawl_flow", {"nace": "16.2", "exports": ["sector.txt"]}, "must end in"),
        ("crawl_flow", {"from_file": "nowhere.txt"}, "no such file"),
        ("build_flow", {}, "There is no data"),
        ("export_flow", {"output": "sector.csv"}, "Say what to export"),
    ],
)
def test_a_flow_refuses_wrong_parameters_before_any_work(app, flows, flow, parameters, cause):
    with pytest.raises(RozvahaError, match=cause):
        getattr(flows, flow).fn(**parameters)
    assert not app.home.folder.exists()


def test_the_crawl_flow_keeps_real_firms_out_of_the_demo(app, flows):
    app.home.mark_as_demo()
    with pytest.raises(RozvahaError, match="made-up data"):
        flows.crawl_flow.fn(icos=[ICO], data_folder=str(app.home.folder))


def test_the_manual_names_every_parameter_of_the_flows(flows):
    manual = (REPOSITORY / "docs" / "scheduling.md").read_text(encoding="utf-8")
    for flow in (flows.crawl_flow, flows.build_flow, flows.export_flow):
        assert [name for name in (flow.name, *flow.parameters.properties) if f"`{name}`" not in manual] == []


@pytest.mark.parametrize(
    ("fault", "requests_a_day", "failure"),
    [(SERVER_ERROR, 100, f"1 of 1 firm failed: {ICO}"), (CAPTCHA, 100, "has blocked this client"), (None, 1, None)],
)
def test_a_batch_fails_for_a_firm_or_a_block_but_not_for_a_spent_budget(app, flows, fault, requests_a_day, failure):
    with FaultyRegister([firm(1)]) as register:
        if fault:
            register.fail("vypis-sl", fault, times=99)
        settings = replace(register.settings(app.settings), justice_limits=Limits(50, requests_a_day))
        with app.workspace(settings) as workspace:
            crawler = Crawler(workspace, CrawlRequest((ICO,)))
            with pytest.raises(flows.tasks.PartlyFailedError, match=failure) if failure else nullcontext():
                flows.tasks.fetch.fn(crawler, [ICO])
    assert crawler.result.is_out_of_requests == (not failure)


def test_the_task_of_insolvency_checks_fails_for_a_failed_check(app, flows):
    with FaultyRegister([firm(1)]) as register, app.workspace(register.settings(app.settings)) as workspace:
        register.fail("/isir", CAPTCHA)
        crawler = Crawler(workspace, CrawlRequest((ICO,), insolvency=True))
        crawler.result.firms.add(ICO)
        with pytest.raises(flows.tasks.PartlyFailedError, match="1 firm could not be checked"):
            flows.tasks.check_insolvencies.fn(crawler)
    assert crawler.result.has_failed


def test_discovery_fails_for_a_block_and_reading_for_a_file_that_is_gone(app, flows):
    with FaultyRegister([firm(1)]) as register, app.workspace(register.settings(app.settings)) as workspace:
        register.fail("robots.txt", FORBIDDEN)
        with pytest.raises(flows.tasks.PartlyFailedError, match="has blocked this client"):
            flows.tasks.discover.fn(Crawler(workspace, CrawlRequest((ICO,))))
        workspace.ledger.documents.add(Source("0" * 64, "gone.pdf", date(2022, 6, 30), ICO))
        with pytest.raises(flows.tasks.PartlyFailedError, match="1 file could not be read"):
            flows.tasks.read.fn(workspace)


@pytest.mark.parametrize("own", ["models.py", "transform/__init__.py"])
def test_a_module_of_the_user_that_would_hide_ours_is_named(app, own):
    hiding = app.file(own, b"raise SystemExit('a module of the user was imported')")
    app.file("extract/data.csv", b"a folder without code hides nothing")
    script = app.file("deploy.py", b"import rozvaha.flows")
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONSAFEPATH"}
    said = subprocess.run([sys.executable, script], env=environment, capture_output=True, text=True, check=False).stderr
    assert f"ImportError: {hiding} hides Rozvaha's own package" in said


@pytest.mark.slow
def test_verbose_shows_requests_and_files_with_times_wherever_it_stands(app, monkeypatch):
    at = r"(?m)^\d\d:\d\d:\d\d\.\d{3} DEBUG +"
    with FaultyRegister([firm(1)]) as register:
        register.point_commands_here(monkeypatch)
        said = app.run("-v", "crawl", "--nace", "16.2", "--dry-run").stderr
        assert re.search(rf"{at}rozvaha.extract: GET {register.url}/\S+: HTTP 200", said)
        said = app.run("ingest", app.file("a.xml", xml(2021)), "--ico", ICO, "--verbose").stderr
        assert re.search(rf"{at}rozvaha: Read \S+\.xml: read", said)
        assert app.run("crawl", ICO, "--dry-run").stderr.startswith("That takes one filing")


@pytest.fixture
def as_on_windows(monkeypatch):
    """For the modules of `schedule` alone, as the libraries have chosen their platform already."""
    for module in (lifetime, schedule, server, server_process):
        monkeypatch.setattr(module, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.delattr(select, "poll")
    monkeypatch.delattr(signal, "SIGHUP")
    monkeypatch.setattr(signal, "SIGBREAK", signal.SIGUSR1, raising=False)
    monkeypatch.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0x200, raising=False)
    monkeypatch.setattr(os, "kill", lambda *_: pytest.fail("on Windows this ends a process without its handler"))
    handlers = {number: signal.getsignal(number) for number in (signal.SIGTERM, signal.SIGUSR1)}
    yield
    for number, handler in handlers.items():
        signal.signal(number, handler)


@pytest.mark.usefixtures("as_on_windows")
def test_on_windows_ctrl_break_stops_a_schedule_and_its_server_stops_by_its_handler():
    lifetime._discard_once_closed(1)
    for stop in (lambda: signal.raise_signal(signal.SIGBREAK), server_process._ask_the_server_to_stop):
        schedule._stop_on_signals()
        with pytest.raises(KeyboardInterrupt):
            stop()


@pytest.mark.usefixtures("as_on_windows")
def test_on_windows_the_server_gets_a_process_group_and_is_stopped_without_a_signal(tmp_path, monkeypatch):
    start = subprocess.Popen

    def start_as_windows_does(command, *, creationflags, stdin, stdout, stderr):
        assert creationflags == subprocess.CREATE_NEW_PROCESS_GROUP
        return start(command, stdin=stdin, stdout=stdout, stderr=stderr)

    monkeypatch.setattr(subprocess, "Popen", start_as_windows_does)
    process = server._start_apart([sys.executable, "-c", "import sys; sys.stdin.read()"], tmp_path / "log")
    server._stop(process)
    assert process.returncode == 0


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
    port = free_port()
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
