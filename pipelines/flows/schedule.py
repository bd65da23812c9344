"""Serving the crawl flow on a cron schedule, until stopped."""

import asyncio
import logging
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any
from uuid import UUID

from models.errors import RozvahaError
from pipelines.flows.cron import TIME_ZONE, next_run
from pipelines.flows.lifetime import mark_runs_as_scheduled, outlast_closed_output, schedule_lock, taking_over
from pipelines.flows.parameters import crawl_parameters
from pipelines.flows.server import is_healthy, local_server
from pipelines.jobs.crawl.request import CrawlRequest
from pipelines.progress import log
from pipelines.settings.environment import Settings

if TYPE_CHECKING:
    from prefect.runner import Runner


def _ignore_sigterm() -> None:
    """`timeout` sends it twice, and a second one would break into the shutdown that the first began."""
    signal.signal(signal.SIGTERM, signal.SIG_IGN)


def _interrupt(*_: object) -> None:
    _ignore_sigterm()
    raise KeyboardInterrupt


def _treat_as_sigterm(*_: object) -> None:
    signal.raise_signal(signal.SIGTERM)


def _stop_on_signals() -> None:
    """Ctrl-Break and a closed terminal stop us as tidily as SIGTERM, unless `nohup` has asked us to carry on."""
    signal.signal(signal.SIGTERM, _interrupt)
    if sys.platform == "win32":
        signal.signal(signal.SIGBREAK, _treat_as_sigterm)
    elif signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        signal.signal(signal.SIGHUP, _treat_as_sigterm)


@contextmanager
def _connected(operators_api: str | None, folder: Path, name: str) -> Iterator[str]:
    """Yields the address of the server's UI."""
    from prefect.settings import PREFECT_API_URL, temporary_settings

    if operators_api:
        if not is_healthy(operators_api):
            raise RozvahaError(
                f"No Prefect server answers at PREFECT_API_URL ({operators_api}). Start it, or unset the variable."
            )
        yield os.environ.get("PREFECT_UI_URL") or operators_api.rstrip("/").removesuffix("/api")
        return
    log.info("Starting a local Prefect server.")
    # Prefect read the environment when the cron expression was checked, before this address was known.
    with local_server(folder, name) as address, temporary_settings({PREFECT_API_URL: f"{address}/api"}):
        yield address


def _deploy(name: str, parameters: dict[str, Any], cron: str) -> tuple["Runner", UUID]:
    from prefect.client.schemas.objects import ConcurrencyLimitConfig, ConcurrencyLimitStrategy
    from prefect.runner import Runner
    from prefect.schedules import Cron
    from prefect.types.entrypoint import EntrypointType

    from pipelines.flows.definitions import crawl_flow

    class PatientRunner(Runner):
        def handle_sigterm(self, *args: Any, **kwargs: Any) -> None:
            _ignore_sigterm()
            super().handle_sigterm(*args, **kwargs)

    # With prefetching, a run would start before the time that we print.
    runner = PatientRunner(name=name, pause_on_shutdown=True, prefetch_seconds=0)
    deployment = runner.add_flow(
        crawl_flow,
        name=name,
        schedule=Cron(cron, timezone=TIME_ZONE),
        paused=False,
        parameters=parameters,
        # A run that falls due while the last is still going is dropped, not queued.
        concurrency_limit=ConcurrencyLimitConfig(limit=1, collision_strategy=ConcurrencyLimitStrategy.CANCEL_NEW),
        entrypoint_type=EntrypointType.MODULE_PATH,
    )
    assert isinstance(deployment, UUID)  # a coroutine only inside an event loop
    return runner, deployment


def _serve(runner: "Runner") -> None:
    try:
        asyncio.run(runner.start())
    except KeyboardInterrupt:
        pass
    except Exception as error:
        if runner.stopping:  # a service manager may stop the local server first
            log.warning(f"Stopped, but the schedule may not have been paused on the Prefect server: {error}")
        elif not is_healthy(api := os.environ["PREFECT_API_URL"]):
            raise RozvahaError(f"The Prefect server at {api} no longer answers. Start the schedule again.") from error
        else:
            raise


def serve_schedule(settings: Settings, request: CrawlRequest, cron: str) -> None:
    started = datetime.now(UTC)
    folder = settings.home.folder / "prefect"
    name = f"{request.sector.nace if request.sector else 'firms'}-{request.job}"
    parameters = crawl_parameters(request) | {"verbose": log.isEnabledFor(logging.DEBUG)}
    operators_api = os.environ.get("PREFECT_API_URL")
    folder.mkdir(parents=True, exist_ok=True)
    if not operators_api:
        os.environ["PREFECT_HOME"] = str(folder)  # before Prefect is first imported
    due = next_run(cron, started)
    # Runs are processes of their own, which must find the same data and not the working directory's packages.
    os.environ.update(ROZVAHA_HOME=str(settings.home.folder), PYTHONSAFEPATH="1")
    mark_runs_as_scheduled()
    _stop_on_signals()
    outlast_closed_output()

    from prefect.client.orchestration import get_client
    from prefect.exceptions import PrefectHTTPStatusError

    from pipelines.flows import recovery

    with (
        taking_over(schedule_lock(folder, name), f"another schedule of the same crawl in {settings.home.folder}"),
        _connected(operators_api, folder, name) as interface,
    ):
        try:
            with get_client(sync_client=True) as client:
                recovery.clear_own(client, name)
                if not operators_api:
                    recovery.clear_abandoned(client, folder)
                runner, deployment = _deploy(name, parameters, cron)
                recovery.update_waiting_runs(client, deployment, parameters)
                recovery.book_first_run(client, deployment, due)
        except PrefectHTTPStatusError as error:
            raise RozvahaError(
                f"The Prefect server refused the schedule (status {error.response.status_code} for "
                f"{error.request.url.path}). Check its address, your access to it, and its log."
            ) from error
        print(f"Prefect's UI: {interface}\nNext run: {due:%Y-%m-%d %H:%M} {TIME_ZONE}. Ctrl-C stops.", flush=True)
        _serve(runner)
