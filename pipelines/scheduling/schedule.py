"""Serving the crawl flow on a cron schedule, until stopped."""

import asyncio
import os
import signal
from contextlib import ExitStack
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

import msgspec
from cronsim import CronSim, CronSimError

from models.errors import InvalidValueError, RozvahaError
from pipelines.crawl.request import CrawlRequest
from pipelines.progress import say
from pipelines.scheduling.server import is_healthy, local_server
from pipelines.settings import Settings

_TIME_ZONE = "Europe/Prague"


def _next_run(cron: str) -> datetime:
    try:
        if len(cron.split()) == 5:
            return next(CronSim(cron, datetime.now(ZoneInfo(_TIME_ZONE))))
    except (CronSimError, StopIteration):
        pass
    raise InvalidValueError(
        f"{cron!r} is not a cron expression of five fields, such as '0 3 * * *' for 3:00 each night."
    )


def _ignore_sigterm() -> None:
    """`timeout` sends it twice, and a second one would break into the shutdown that the first began."""
    signal.signal(signal.SIGTERM, signal.SIG_IGN)


def _interrupt(*_: object) -> None:
    _ignore_sigterm()
    raise KeyboardInterrupt


def _serve(request: CrawlRequest, cron: str) -> None:
    from prefect.client.schemas.objects import ConcurrencyLimitConfig, ConcurrencyLimitStrategy
    from prefect.runner import Runner
    from prefect.schedules import Cron
    from prefect.types.entrypoint import EntrypointType

    from pipelines.scheduling.flow import crawl_flow

    class PatientRunner(Runner):
        def handle_sigterm(self, *args: Any, **kwargs: Any) -> None:
            _ignore_sigterm()
            super().handle_sigterm(*args, **kwargs)

    name = f"{request.sector.nace if request.sector else 'firms'}-{request.job}"
    runner = PatientRunner(name=name, pause_on_shutdown=True)
    runner.add_flow(
        crawl_flow,
        name=name,
        schedule=Cron(cron, timezone=_TIME_ZONE),
        parameters={"request": msgspec.to_builtins(request)},
        # A run that falls due while the last is still going is dropped, not queued.
        concurrency_limit=ConcurrencyLimitConfig(limit=1, collision_strategy=ConcurrencyLimitStrategy.CANCEL_NEW),
        entrypoint_type=EntrypointType.MODULE_PATH,
    )
    try:
        asyncio.run(runner.start())
    except KeyboardInterrupt:
        pass
    except Exception as error:  # a service manager may stop the local server first
        if not runner.stopping:
            raise
        say(f"Stopped, but the schedule may not have been paused on the Prefect server: {error}")


def schedule(settings: Settings, request: CrawlRequest, cron: str) -> None:
    _next_run(cron)  # so that a slip is told before a server is started
    # Runs are processes of their own, which must find the same data and not the working directory's packages.
    os.environ.update(ROZVAHA_HOME=str(settings.home.folder), PYTHONSAFEPATH="1")
    signal.signal(signal.SIGTERM, _interrupt)
    with ExitStack() as stack:
        if api := os.environ.get("PREFECT_API_URL"):
            if not is_healthy(api):
                raise RozvahaError(
                    f"No Prefect server answers at PREFECT_API_URL ({api}). Start it, or unset the variable."
                )
            interface = os.environ.get("PREFECT_UI_URL") or api.rstrip("/").removesuffix("/api")
        else:
            say("Starting a local Prefect server.")
            interface = stack.enter_context(local_server(settings.home.folder / "prefect"))
        print(
            f"Prefect's UI: {interface}\nNext run: {_next_run(cron):%Y-%m-%d %H:%M} {_TIME_ZONE}. Ctrl-C stops.",
            flush=True,
        )
        _serve(request, cron)
