"""A crawl from start to end. A one-off crawl calls its steps directly; a Prefect flow puts tasks in their place."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from pipelines.jobs.crawl.crawler import Crawler, CrawlResult
from pipelines.jobs.crawl.final_export import write_final_export
from pipelines.jobs.crawl.request import CrawlRequest
from pipelines.jobs.crawl.sample_size import describe_crawled_sample
from pipelines.jobs.insolvency import check_firms
from pipelines.jobs.workspace import Workspace
from warehouse.home import Home

_FIRMS_IN_A_BATCH = 25  # enough files at once to keep every reader busy


def check_insolvencies(crawler: Crawler) -> None:
    checks = check_firms(crawler.workspace.settings, crawler.workspace.ledger, crawler.known_firms())
    crawler.result.failures += checks.failures
    crawler.result.insolvency_checks = checks.in_words


@dataclass(frozen=True)
class Steps:
    discover: Callable[[Crawler], list[str]]
    fetch: Callable[[Crawler, list[str]], None]
    read: Callable[[Workspace], None]
    load: Callable[[Workspace], None]
    build: Callable[[Workspace], None]
    export: Callable[[Home, CrawlRequest, Path], None]
    check_insolvencies: Callable[[Crawler], None] = check_insolvencies


def direct_steps() -> Steps:
    return Steps(
        discover=Crawler.discover,
        fetch=Crawler.fetch_batch,
        read=Workspace.read_unread,
        load=Workspace.load,
        build=Workspace.build,
        export=write_final_export,
    )


def crawl(workspace: Workspace, request: CrawlRequest, steps: Steps | None = None) -> CrawlResult:
    """Whatever stops the fetching, what was fetched is read and published, and the next run goes on from there."""
    steps = steps or direct_steps()
    crawler = Crawler(workspace, request)
    waiting = steps.discover(crawler)
    steps.read(workspace)  # what an interrupted run left
    while waiting:
        steps.fetch(crawler, waiting[:_FIRMS_IN_A_BATCH])
        if crawler.result.stopped:
            steps.read(workspace)  # what the batch had fetched when it was stopped
            break
        waiting = crawler.turns.waiting()
    crawler.settle_filing_years()
    if request.insolvency and not crawler.result.block:  # both registers are the ministry's
        steps.check_insolvencies(crawler)
    steps.load(workspace)
    steps.build(workspace)
    if not crawler.result.stopped and not request.is_one_off_sample:
        crawler.queue.end_the_pass()
    edition = workspace.catalogue.assumptions.nace_edition
    crawler.result.sample = describe_crawled_sample(workspace.ledger, request, edition, crawler.turns.is_sector_done)
    for path in request.exports:
        steps.export(workspace.settings.home, request, Path(path))
    return crawler.result
