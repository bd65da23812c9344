"""A crawl from start to end, as named steps. A one-off crawl calls them; a Prefect flow makes tasks of them."""

from collections.abc import Callable
from typing import Protocol, TypeVar

from models.errors import StopCrawlError
from pipelines.jobs.crawl.crawler import Crawler, CrawlResult
from pipelines.jobs.crawl.export import write_exports
from pipelines.jobs.crawl.request import CrawlRequest
from pipelines.jobs.workspace import Workspace

T = TypeVar("T")

_FIRMS_AT_A_TIME = 25


class Step(Protocol):
    def __call__(self, name: str, work: Callable[[], T], /) -> T: ...


def _directly(_name: str, work: Callable[[], T], /) -> T:
    return work()


def _fetch_and_read(crawler: Crawler, icos: list[str], step: Step) -> None:
    """What a filing holds is known only once it is read, so fetching and reading take turns."""
    while step("fetch", lambda: crawler.fetch(icos)):
        step("read", crawler.workspace.read_unread)
    crawler.finish(icos)


def crawl(workspace: Workspace, request: CrawlRequest, step: Step = _directly) -> CrawlResult:
    """Whatever stops the fetching, what was fetched is read and published, and the next run goes on from there."""
    crawler = Crawler(workspace, request)
    waiting = step("discover", crawler.discover)
    step("read", workspace.read_unread)  # what an interrupted run left
    try:
        for start in range(0, len(waiting), _FIRMS_AT_A_TIME):
            _fetch_and_read(crawler, waiting[start : start + _FIRMS_AT_A_TIME], step)
    except StopCrawlError as stop:
        crawler.note_stop(stop)
    step("read", workspace.read_unread)
    crawler.settle_filing_years()
    step("load", workspace.load)
    step("build", workspace.build)
    if not crawler.result.stopped:
        crawler.queue.end_the_pass()
    if request.exports:
        step("export", lambda: write_exports(workspace.settings.home, request))
    return crawler.result
