"""What a run of the crawl flow says at its end, in the log and as an artifact."""

from prefect.artifacts import create_markdown_artifact

from pipelines.jobs.crawl.crawler import CrawlResult
from pipelines.progress import counted, log

_MOST_FAILURES_LISTED = 50  # `rozvaha status` has the rest


def publish_summary(result: CrawlResult, holdings: str, exports: tuple[str, ...], news: list[str]) -> None:
    log.info(f"Listed {counted(len(result.firms), 'firm')}, fetched {counted(result.filings_fetched, 'new filing')}.")
    log.info(holdings)
    lines = [
        "# Rozvaha crawl",
        "",
        f"- Firms listed: {len(result.firms)}; still to do: {result.firms_left}",
        f"- New filings: {result.filings_fetched}",
        f"- {holdings}",
    ]
    for said in filter(None, (result.sample, result.insolvency_checks)):
        log.info(said)
        lines.append(f"- {said}")
    lines += [f"- Exported `{path}`" for path in exports]
    if result.stopped:
        log.warning(result.stopped)
        lines.append(f"- Stopped: {result.stopped}")
    for failure in result.failures[:_MOST_FAILURES_LISTED]:
        # In a code span, as the messages quote the register's pages.
        message = failure.message.replace("`", "")
        lines.append(f"- Failed: `{failure.ico} {failure.step}: {message}`")
    create_markdown_artifact("\n".join([*lines, "", *news]), key="rozvaha-crawl")
