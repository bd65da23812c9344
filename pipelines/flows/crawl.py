"""The crawl as a Prefect flow: a thin shell that makes a task of each step."""

from collections.abc import Callable
from typing import Any, TypeVar

import msgspec
from prefect import flow, task
from prefect.artifacts import create_markdown_artifact
from prefect.cache_policies import NO_CACHE

from models.errors import InvalidValueError, RozvahaError, StopCrawlError
from pipelines.flows.lifetime import end_with_the_schedule, outlast_closed_output
from pipelines.jobs.crawl.crawler import CrawlResult
from pipelines.jobs.crawl.request import CrawlRequest
from pipelines.jobs.crawl.run import crawl
from pipelines.jobs.workspace import open_workspace
from pipelines.reports.selection import holdings
from pipelines.settings.environment import settings_for_real_data
from warehouse.database import read_warehouse

T = TypeVar("T")

_RETRY_DELAYS: list[float] = [10, 60]


def _is_worth_retrying(_task: Any, _run: Any, state: Any) -> bool:
    """A block is never tried again, and a spent budget or a wrong call would only fail the same way."""
    return not isinstance(state.result(raise_on_failure=False), StopCrawlError | InvalidValueError)


def as_task(name: str, work: Callable[[], T]) -> T:
    @task(
        name=name,
        retries=len(_RETRY_DELAYS),
        retry_delay_seconds=_RETRY_DELAYS,
        retry_condition_fn=_is_worth_retrying,
        cache_policy=NO_CACHE,
        persist_result=False,
    )
    def step() -> T:
        return work()

    return step()


def _summary(result: CrawlResult, held: str, exports: tuple[str, ...]) -> str:
    lines = [
        f"- Firms listed: {len(result.firms)}; still to do: {result.firms_left}",
        f"- New filings: {result.filings_fetched}",
        f"- {held}",
        *(f"- Exported `{path}`" for path in exports),
        *([f"- Stopped: {result.stopped}"] if result.stopped else []),
        # In a code span, as the messages quote the register's pages.
        *(f"- Failed: `{f.ico} {f.step}: {f.message.replace('`', '')}`" for f in result.failures[:50]),
    ]
    return "\n".join(["# Rozvaha crawl", "", *lines])


@flow(name="rozvaha-crawl")
def crawl_flow(request: dict[str, Any]) -> None:
    end_with_the_schedule()
    outlast_closed_output()
    wanted, settings = msgspec.convert(request, CrawlRequest), settings_for_real_data()
    with open_workspace(settings, wanted.dask) as workspace:
        result = crawl(workspace, wanted, as_task)
    with read_warehouse(settings.home) as db:
        create_markdown_artifact(_summary(result, holdings(db), wanted.exports), key="rozvaha-crawl")
    workspace.require_all_read()
    if result.has_failed:
        raise RozvahaError(result.stopped or f"{len(result.failures)} steps failed; see `rozvaha status`.")
