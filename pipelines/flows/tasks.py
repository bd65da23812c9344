"""A Prefect task for each step. A task fails where its step met a fault, even one that the run outlives."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

from prefect import Task, task
from prefect.cache_policies import NO_CACHE
from prefect.runtime import task_run

from models.errors import InvalidValueError, RozvahaError, StopCrawlError
from pipelines.jobs.benchmark_export import write_benchmark_file
from pipelines.jobs.crawl import run
from pipelines.jobs.crawl.crawler import Crawler
from pipelines.jobs.crawl.final_export import write_final_export
from pipelines.jobs.crawl.request import CrawlRequest
from pipelines.jobs.crawl.run import Steps
from pipelines.jobs.export import write_export
from pipelines.jobs.workspace import Workspace
from pipelines.progress import counted, log
from pipelines.reports.flat import FlatOptions
from pipelines.reports.selection import Selection
from warehouse.home import Home

P = ParamSpec("P")
R = TypeVar("R")

_SECONDS_BEFORE_RETRIES: list[float] = [10, 60]
_MOST_FIRMS_IN_A_NAME = 3  # more do not fit the UI's list of task runs


class PartlyFailedError(RozvahaError):
    """Some of a task's firms or files failed. It fails the task, and the run goes on."""


def _is_worth_retrying(_task: Any, _run: Any, state: Any) -> bool:
    """A block is never tried again, a failed request has had its tries, and a wrong call would fail the same way."""
    error = state.result(raise_on_failure=False)
    return not isinstance(error, StopCrawlError | PartlyFailedError | InvalidValueError)


def _step(name: str, run_name: str | Callable[[], str] | None = None) -> Callable[[Callable[P, R]], Task[P, R]]:
    """Never cached: a step works on the data folder, whose state its arguments do not show."""
    return task(
        name=name,
        task_run_name=run_name or name,
        retries=len(_SECONDS_BEFORE_RETRIES),
        retry_delay_seconds=_SECONDS_BEFORE_RETRIES,
        retry_condition_fn=_is_worth_retrying,
        cache_policy=NO_CACHE,
        persist_result=False,
    )


def name_of_batch(icos: list[str]) -> str:
    if len(icos) <= _MOST_FIRMS_IN_A_NAME:
        return f"fetch {', '.join(icos)}"
    return f"fetch {icos[0]} … {icos[-1]} ({len(icos)} firms)"


def _name_of_this_batch() -> str:
    return name_of_batch(task_run.parameters["icos"])


@contextmanager
def _collecting_faults(workspace: Workspace) -> Iterator[list[str]]:
    """Fails the task at its end with the faults put in the list, and with the files that it could not read."""
    unread_before = set(workspace.unread)
    faults: list[str] = []
    yield faults
    unread = [sha256 for sha256 in workspace.unread if sha256 not in unread_before]
    for sha256 in unread:
        log.error(f"The file {sha256} could not be read. {workspace.unread[sha256]}")
    if unread:
        faults.append(f"{counted(len(unread), 'file')} could not be read.")
    if faults:
        raise PartlyFailedError(" ".join(faults))


@_step("discover")
def discover(crawler: Crawler) -> list[str]:
    """List the firms that the crawl has yet to do."""
    waiting = crawler.discover()
    if crawler.result.block:
        raise PartlyFailedError(crawler.result.block)
    log.info(f"{counted(len(waiting), 'firm')} to do.")
    return waiting


@_step("fetch", run_name=_name_of_this_batch)
def fetch(crawler: Crawler, icos: list[str]) -> None:
    """Fetch and read the filings of a batch of firms."""
    log.info(f"Firms of this batch: {', '.join(icos)}.")
    with _collecting_faults(crawler.workspace) as faults:
        crawler.fetch_batch(icos)
        with_failures = {failure.ico for failure in crawler.result.failures}
        if failed := [ico for ico in icos if ico in with_failures]:
            faults.append(f"{len(failed)} of {counted(len(icos), 'firm')} failed: {', '.join(failed)}.")
        if crawler.result.block:
            faults.append(crawler.result.block)


@_step("read")
def read(workspace: Workspace) -> None:
    """Read the archived files that today's reader has not read."""
    with _collecting_faults(workspace):
        workspace.read_unread()


@_step("check insolvencies")
def check_insolvencies(crawler: Crawler) -> None:
    """Ask the insolvency register about the firms that are due."""
    failures_before = len(crawler.result.failures)
    run.check_insolvencies(crawler)
    if failed := len(crawler.result.failures) - failures_before:
        raise PartlyFailedError(f"{counted(failed, 'firm')} could not be checked.")


@_step("load")
def load(workspace: Workspace) -> None:
    """Load the readings and exchange rates into a draft of the warehouse."""
    workspace.load()


@_step("build")
def build(workspace: Workspace, everything: bool = False) -> None:
    """Compute the analysis and publish the warehouse."""
    workspace.build(everything)


@_step("export", run_name="export {path.name}")
def export_crawled_firms(home: Home, request: CrawlRequest, path: Path) -> None:
    """Write one export of the firms that the crawl was for."""
    write_final_export(home, request, path)


@_step("export", run_name="export {path.name}")
def export_selection(home: Home, selection: Selection, path: Path, language: str, flat: FlatOptions) -> None:
    """Write one export of a sector, a peer group or named firms."""
    write_export(home, selection, path, language, flat)
    log.info(f"Wrote {path}")


@_step("export", run_name="export {path.name}")
def export_benchmark_file(
    home: Home, selection: Selection, path: Path, language: str, czech_excel: bool, publisher: str | None
) -> None:
    """Write a sector's percentiles, with no firm in them."""
    write_benchmark_file(home, selection, path, language, czech_excel, publisher)
    log.info(f"Wrote {path}")


def discover_and_go_on(crawler: Crawler) -> list[str]:
    try:
        return discover(crawler)
    except PartlyFailedError:
        return []


def fetch_and_go_on(crawler: Crawler, icos: list[str]) -> None:
    with suppress(PartlyFailedError):
        fetch(crawler, icos)


def read_and_go_on(workspace: Workspace) -> None:
    with suppress(PartlyFailedError):
        read(workspace)


def check_and_go_on(crawler: Crawler) -> None:
    with suppress(PartlyFailedError):
        check_insolvencies(crawler)


CRAWL_STEPS = Steps(
    discover=discover_and_go_on,
    fetch=fetch_and_go_on,
    read=read_and_go_on,
    check_insolvencies=check_and_go_on,
    load=load,
    build=build,
    export=export_crawled_firms,
)
