"""What `benchmark` says when it is done."""

from duckdb import DuckDBPyConnection

from models.errors import RozvahaError
from models.nace import format_nace
from models.size import THIN_BELOW
from pipelines.cli.output.summaries import warn_of_failures
from pipelines.jobs.benchmark import BenchmarkRequest, BenchmarkResult
from pipelines.progress import log
from pipelines.reports.language import Language
from pipelines.reports.terminal.printing import print_line, print_paragraph
from pipelines.reports.terminal.verdict import show_verdict, show_without_figures
from warehouse.database import is_of_an_older_release, read_warehouse
from warehouse.home import Home

# The comparison that most of the firm's percentiles rest on.
_COMPARISON = """
SELECT basis, nace, source, max(n) FROM {view}
WHERE ico = $ico AND year = $year AND percentile IS NOT NULL AND nace = coalesce($nace, nace)
GROUP BY ALL ORDER BY count(*) DESC, basis, nace, source LIMIT 1
"""


def _with_whom(say: Language, basis: str, nace: str, source: str | None, firms: int | None) -> str:
    sector, n = format_nace(nace), say.number(firms)
    if basis == "reference":
        return say("with {} in the benchmark file from {}", sector, source)
    if basis == "stored":
        return say("with the {} firms of {} that happen to be in the warehouse, which are no sample", n, sector)
    if basis == "sector":
        return say("with all {} firms of {} that file and trade", n, sector)
    return say("with a sample of {} trading firms in {}", n, sector) + (f" ({source})" if source else "")


def _show_comparison(db: DuckDBPyConnection, request: BenchmarkRequest, result: BenchmarkResult, say: Language) -> None:
    named = request.filters.in_sector(request.firm.nace).normalised().nace if request.firm.nace else None
    query = _COMPARISON.format(view="sector_benchmarks" if named else "benchmarks")
    if found := db.execute(query, {"ico": result.ico, "year": result.year, "nace": named}).fetchone():
        print_paragraph(say("{} is compared for {} {}.", result.ico, result.year, _with_whom(say, *found)))
        return
    why = say("There is no percentile for {}, as under {} firms can be compared.", result.year, THIN_BELOW)
    way_on = say("Try a larger --sample, a wider --nace, fewer filters or earlier --years.")
    log.warning(why if result.stopped else f"{why} {way_on}")


def _why_no_report(request: BenchmarkRequest, result: BenchmarkResult) -> str:
    if result.stopped:
        return f"{result.stopped} No report was written, as the firm has no figures yet."
    if request.files and not result.ico:
        return "The files give no firm's figures, so no report was written."
    when = " in those years" if request.crawl.years else ""
    way_on = "" if request.files else " If you have its statements, give the files in place of the IČO."
    return f"There are no figures for IČO {result.ico}{when}, so no report was written. See `rozvaha status`.{way_on}"


def show_benchmark(home: Home, request: BenchmarkRequest, result: BenchmarkResult) -> None:
    say = Language(request.crawl.language)
    if not result.year:
        if home.warehouse.exists() and not is_of_an_older_release(home):
            with read_warehouse(home) as db:
                show_without_figures(db, result.ico, say)
        raise RozvahaError(_why_no_report(request, result))
    with read_warehouse(home) as db:
        show_verdict(db, result.ico, result.year, say)
        print_line()
        for crawl in result.crawls:
            for said in filter(None, (crawl.sample, crawl.insolvency_checks)):
                print_paragraph(said)
        _show_comparison(db, request, result, say)
    for path in request.crawl.exports:
        print(say("Wrote {}", path))
    warn_of_failures([failure for crawl in result.crawls for failure in crawl.failures], say)
    if result.files_unread:
        log.warning(
            say.counted(
                "{} file could not be read. The same command tries again.",
                "{} files could not be read. The same command tries again.",
                result.files_unread,
            )
        )
    if result.stopped:
        log.warning(result.stopped)
        log.warning(say("The report has what there is so far. The next run goes on from there, and writes it again."))
