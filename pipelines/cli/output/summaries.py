"""What the writing commands say when they are done."""

from collections.abc import Iterable

from models.sampling import USUAL_FILING_SHARE
from models.sql import literals
from models.statement import Outcome, Status
from pipelines.cli.output.backtest import describe_failures
from pipelines.cli.output.benchmark_files import describe_benchmark_file, limits_of
from pipelines.jobs.crawl.crawler import CrawlResult
from pipelines.jobs.crawl.estimate import Estimate
from pipelines.jobs.crawl.request import CrawlRequest
from pipelines.jobs.ingest import Ingested
from pipelines.jobs.input_files import printable
from pipelines.progress import counted, log
from pipelines.reports.language import Language
from pipelines.reports.selection import holdings
from pipelines.reports.terminal.printing import print_line, print_table, year_span
from pipelines.reports.terminal.unused_tables import warn_of_unused_tables
from warehouse.attribution import Attributed
from warehouse.database import read_warehouse
from warehouse.home import Home
from warehouse.ledger.crawl_state import Failure

_FIRMS_LISTED = 30  # about a screenful; of a larger crawl only the totals are told


def show_holdings(home: Home) -> None:
    with read_warehouse(home) as db:
        print_line(holdings(db))
        unranked = db.execute("""FROM companies SEMI JOIN financials USING (ico)
            WHERE nace_2008 IS NULL AND nace_2025 IS NULL""").fetchall()
    if unranked:
        log.warning(f"No sector, so no ranks, for {counted(len(unranked), 'firm')}. `ingest --nace` gives one.")


def _show_firms(home: Home, icos: Iterable[str]) -> None:
    listed = literals(icos)
    with read_warehouse(home) as db:
        firms = db.execute(f"""
            SELECT ico, name, list(year) FILTER (year IS NOT NULL)
            FROM companies LEFT JOIN financials USING (ico)
            WHERE ico IN ({listed})
            GROUP BY ALL ORDER BY ico""").fetchall()
        not_loaded = db.execute(f"""
            SELECT ico, filing, file_name, reason FROM documents
            WHERE ico IN ({listed}) AND outcome NOT IN ('read', 'no_statement')
            ORDER BY ALL""").fetchall()
    rows = [[ico, name or "", year_span(years) if years else "none"] for ico, name, years in firms]
    print_table(["IČO", "firm", "years"], rows)
    for ico, filing, file_name, reason in not_loaded:
        log.warning(f"{ico}: {file_name} in {filing}: {reason}")


def warn_of_failures(failures: list[Failure], say: Language) -> None:
    if failures:
        log.warning(
            say.counted(
                "{} step failed; see `rozvaha status`. The same command tries again.",
                "{} steps failed; see `rozvaha status`. The same command tries again.",
                len(failures),
            )
        )


def show_crawl(home: Home, result: CrawlResult) -> None:
    if 0 < len(result.firms) <= _FIRMS_LISTED:
        _show_firms(home, result.firms)
    print_line(f"Listed {counted(len(result.firms), 'firm')}, fetched {counted(result.filings_fetched, 'new filing')}.")
    if result.sample:
        print_line(result.sample)
    if result.insolvency_checks:
        print_line(result.insolvency_checks)
    show_holdings(home)
    warn_of_failures(result.failures, Language())
    if result.stopped:
        left = f" Up to {counted(result.firms_left, 'firm')} left." if result.firms_left else ""
        log.warning(result.stopped + left)


def _what_to_expect(cost: Estimate, request: CrawlRequest) -> str | None:
    if not request.sector:
        return None
    whose = f"{request.sector.in_words()}, which has {counted(cost.firms_listed, 'firm')}"
    if cost.margin is None:
        return f"The largest firms give no estimate for {whose}."
    if cost.margin == 0:
        return f"Once every firm is visited there is no margin for {whose}."
    return (
        f"Expect a margin of about {max(1, round(cost.margin))} percentile points for the median of {whose} "
        f"(95 % of samples, if {USUAL_FILING_SHARE * 100:.0f} % of the firms file and trade)."
    )


def show_estimate(cost: Estimate, request: CrawlRequest) -> None:
    print_line(
        f"{counted(cost.firms, 'firm')}, about {counted(cost.requests, 'request')}, {counted(cost.days, 'day')}."
    )
    print_line(f"About {counted(cost.minutes, 'minute')} of fetching at the register's limits.")
    if request.insolvency:
        print_line("The insolvency register then takes a request for each firm that is due, from its own budget.")
    if expected := _what_to_expect(cost, request):
        print_line(expected)
    log.info(
        "That takes one filing of one file for each year in which a firm existed. "
        "Nothing was fetched from the register."
    )


def _what_was_read(found: Attributed) -> str:
    rows = [row for statement in found.statements for row in statement.rows]
    icos = {statement.header.ico for statement in found.statements}
    closing = [statement.header for statement in found.statements if not statement.header.opening]
    years = sorted({header.period.year for header in closing if header.period})
    suspect = [row for row in rows if row.status is Status.SUSPECT]
    whose = f"IČO {found.ico}" if found.ico else counted(len(icos), "firm")
    read = f"{whose}, {year_span(years)}, {counted(len(rows), 'row')}"
    return f"{read}, {len(suspect)} suspect" if suspect else read


def show_read_files(results: list[Ingested]) -> None:
    for result in results:
        if cells := result.found.reference_cells:
            print_line(f"{printable(result.path)}: {describe_benchmark_file(cells)}")
            for limit in limits_of(cells):
                log.warning(f"{printable(result.path)}: {limit}")
        elif result.found.failures:
            print_line(f"{printable(result.path)}: {describe_failures(result.found.failures)}")
        elif result.found.outcome == Outcome.READ:
            print_line(f"{printable(result.path)}: {_what_was_read(result.found)}")
        if result.found.reason:
            log.warning(f"{printable(result.path)}: {result.found.reason}")


def show_ingest(home: Home, results: list[Ingested]) -> None:
    show_read_files(results)
    with read_warehouse(home) as db:
        warn_of_unused_tables(db)
        has_firms = bool(db.execute("FROM financials LIMIT 1").fetchall())
    if has_firms or not any(result.found.reference_cells or result.found.failures for result in results):
        show_holdings(home)
    else:
        print_line("There is no firm to compare yet. Ingest its statements with --nace, or crawl its IČO.")
