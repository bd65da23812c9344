"""What `benchmark` says when it is done."""

from models.errors import RozvahaError
from models.nace import format_nace
from models.size import THIN_BELOW
from pipelines.cli.output.summaries import warn_of_failures
from pipelines.jobs.benchmark import BenchmarkRequest, BenchmarkResult
from pipelines.progress import counted, log
from pipelines.reports.terminal.printing import print_line
from warehouse.database import read_warehouse
from warehouse.home import Home

# The comparison that most of the firm's percentiles rest on.
_COMPARISON = """
SELECT basis, nace, source, max(n) FROM {view}
WHERE ico = $ico AND year = $year AND percentile IS NOT NULL AND nace = coalesce($nace, nace)
GROUP BY ALL ORDER BY count(*) DESC, basis, nace, source LIMIT 1
"""


def _with_whom(basis: str, nace: str, source: str | None, firms: int | None) -> str:
    sector = format_nace(nace)
    if basis == "reference":
        return f"{sector} in the benchmark file from {source}"
    if basis == "stored":
        return f"the {firms:,} firms of {sector} that happen to be in the warehouse, which are no sample"
    if basis == "sector":
        return f"all {firms:,} firms of {sector} that file and trade"
    return f"a sample of {firms:,} trading firms in {sector}" + (f" ({source})" if source else "")


def _show_comparison(home: Home, request: BenchmarkRequest, result: BenchmarkResult) -> None:
    named = request.filters.in_sector(request.firm.nace).normalised().nace if request.firm.nace else None
    query = _COMPARISON.format(view="sector_benchmarks" if named else "benchmarks")
    with read_warehouse(home) as db:
        found = db.execute(query, {"ico": result.ico, "year": result.year, "nace": named}).fetchone()
    if found:
        print_line(f"{result.ico} is compared for {result.year} with {_with_whom(*found)}.")
        return
    way_on = "" if result.stopped else " Try a larger --sample, a wider --nace, fewer filters or earlier --years."
    log.warning(f"There is no percentile for {result.year}, as under {THIN_BELOW} firms can be compared.{way_on}")


def _why_no_report(request: BenchmarkRequest, result: BenchmarkResult) -> str:
    if result.stopped:
        return f"{result.stopped} No report was written, as the firm has no figures yet."
    if request.files and not result.ico:
        return "The files give no firm's figures, so no report was written."
    when = " in those years" if request.crawl.years else ""
    way_on = "" if request.files else " If you have its statements, give the files in place of the IČO."
    return f"There are no figures for IČO {result.ico}{when}, so no report was written. See `rozvaha status`.{way_on}"


def show_benchmark(home: Home, request: BenchmarkRequest, result: BenchmarkResult) -> None:
    if not result.year:
        raise RozvahaError(_why_no_report(request, result))
    for crawl in result.crawls:
        if crawl.sample:
            print_line(crawl.sample)
    _show_comparison(home, request, result)
    for path in request.crawl.exports:
        print(f"Wrote {path}")
    warn_of_failures([failure for crawl in result.crawls for failure in crawl.failures])
    if result.files_unread:
        log.warning(f"{counted(result.files_unread, 'file')} could not be read. The same command tries again.")
    if result.stopped:
        log.warning(result.stopped)
        log.warning("The report has what there is so far. The next run goes on from there, and writes it again.")
