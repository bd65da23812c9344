"""One firm against its sector: the firm's statements, its sector, a sample of that sector, and the report."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from extract.services.errors import RegisterError
from models.errors import InvalidValueError, RozvahaError, StopCrawlError
from models.firm_filter import FirmFilter
from models.nace import GROUP_DIGITS, format_nace, lies_in
from models.register import Company
from models.statement import ReadOptions
from pipelines.jobs.crawl.crawler import Crawler, CrawlResult
from pipelines.jobs.crawl.estimate import longest_benchmark, time_of_sample
from pipelines.jobs.crawl.request import CrawlRequest
from pipelines.jobs.crawl.run import crawl, direct_steps
from pipelines.jobs.export import write_export
from pipelines.jobs.firm_details import describe_firms
from pipelines.jobs.ingest import Ingested, has_failed, ingest
from pipelines.jobs.insolvency import check_for_a_report
from pipelines.jobs.stored_comparison import stored_comparison
from pipelines.jobs.workspace import Workspace, open_workspace
from pipelines.progress import counted, log
from pipelines.reports.selection import Selection
from pipelines.settings.environment import Settings
from warehouse.database import read_warehouse


@dataclass(frozen=True)
class BenchmarkRequest:
    firm: Company  # what the user says of it. The IČO may be empty where there are files
    files: tuple[Path, ...]
    read_options: ReadOptions
    filters: FirmFilter  # of the sample; its sector is filled in once it is known
    crawl: CrawlRequest  # the sample's size, the years, the source and the reports, with no firms yet


@dataclass
class BenchmarkResult:
    ico: str
    ingested: list[Ingested] = field(default_factory=list)
    crawls: list[CrawlResult] = field(default_factory=list)
    year: int | None = None  # the firm's latest; none if it has no figures
    error: str | None = None  # what ended the fetching before its time, other than a crawl's own stop
    files_unread: int = 0

    @property
    def stopped(self) -> str | None:
        return self.error or next((each.stopped for each in self.crawls if each.stopped), None)

    @property
    def has_failed(self) -> bool:
        ingest_has_failed = bool(self.ingested) and has_failed(self.ingested)
        return bool(self.error or self.files_unread or ingest_has_failed or any(c.has_failed for c in self.crawls))


def _is_ctrl_c(error: BaseException) -> bool:
    """DuckDB raises an error of its own in its place."""
    return isinstance(error, KeyboardInterrupt) or isinstance(error.__cause__ or error.__context__, KeyboardInterrupt)


class Benchmark:
    """`result` says how far it came, also after an error."""

    def __init__(self, settings: Settings, request: BenchmarkRequest) -> None:
        self.settings, self.request = settings, request
        self.result = BenchmarkResult(request.firm.ico)
        self._years = frozenset(request.crawl.years) or None

    def run(self) -> None:
        """Whatever stops the fetching, the reports are written from what there is."""
        try:
            with open_workspace(self.settings, self.request.crawl.dask) as workspace:
                self._gather(workspace)
                self.result.files_unread = len(workspace.unread)
        except (RegisterError, StopCrawlError) as error:
            self.result.error = str(error)
        except (KeyboardInterrupt, Exception) as error:
            if not _is_ctrl_c(error):
                raise
            self.result.error = "Interrupted. What was fetched is kept."
            self._publish_what_there_is()
        self._write_reports()

    def _gather(self, workspace: Workspace) -> None:
        if self.request.files:
            self._ingest_the_files(workspace)
        else:
            log.info(longest_benchmark(self.settings, workspace.ledger, self.request.crawl))
            self._fetch_the_firm(workspace)
        self.result.year = self._latest_year()
        if self.result.year and not self.result.stopped:
            self._sample_the_sector(workspace, self.result.year)

    def _ingest_the_files(self, workspace: Workspace) -> None:
        request = self.request
        results = ingest(workspace, request.files, request.read_options, replace(request.firm, nace=None))
        if not results:
            raise RozvahaError(f"There are no files in {', '.join(map(str, request.files))}.")
        self.result.ingested = results
        icos = {each.header.ico for result in results for each in result.found.statements if each.header.ico}
        if len(icos) == 1:
            (self.result.ico,) = icos
            self._put_in_the_named_sector(workspace)
            check_for_a_report(self.settings, workspace.ledger, self.result.ico)
        workspace.read_unread()  # a corrected file that has gained an owner
        workspace.publish()
        if len(icos) > 1:
            raise InvalidValueError(f"The files are of {counted(len(icos), 'firm')}. Say with --ico which to compare.")

    def _fetch_the_firm(self, workspace: Workspace) -> None:
        ico = self.result.ico
        request = replace(self.request.crawl, icos=(ico,), sample=None, exports=(), insolvency=True)
        workspace.read_unread()
        state = workspace.ledger.crawl
        has_its_sector = self.request.firm.nace or state.is_described_since(ico, 0)
        if has_its_sector and Crawler(workspace, request).has_todays_filings(ico):
            check_for_a_report(self.settings, workspace.ledger, ico)
            workspace.publish()
        else:
            log.info(f"Fetching the filings of {ico}.")
            steps = replace(direct_steps(), check_insolvencies=self._check_the_crawled_firm)
            self.result.crawls.append(crawl(workspace, request, steps))
        if self._latest_year() and self._put_in_the_named_sector(workspace):
            state.forget_description(ico)  # so that a later call with no --nace finds its registered sector again
            workspace.publish()

    def _check_the_crawled_firm(self, crawler: Crawler) -> None:
        if self.result.ico in crawler.known_firms():
            check_for_a_report(self.settings, crawler.workspace.ledger, self.result.ico)

    def _own_sector(self, workspace: Workspace) -> str | None:
        return workspace.ledger.companies.get(self.result.ico).nace_in(self.request.filters.edition)

    def _put_in_the_named_sector(self, workspace: Workspace) -> bool:
        """As `ingest --nace` does, since a firm is placed only in its own sectors. Returns whether it had to."""
        named, edition = self.request.firm.nace, self.request.filters.edition
        if not named or lies_in(self._own_sector(workspace), named, edition):
            return False
        describe_firms(workspace.ledger.companies, edition, {self.result.ico}, [], Company("", nace=named))
        return True

    def _latest_year(self) -> int | None:
        home = self.settings.home
        if not home.warehouse.exists():
            return None
        query = f"SELECT max(year) FROM financials WHERE ico = ? AND {Selection(years=self._years).years_sql}"
        with read_warehouse(home) as db:
            year: int | None = db.execute(query, [self.result.ico]).fetchall()[0][0]
        return year

    def _sector(self, workspace: Workspace) -> str:
        if sector := self.request.firm.nace or (self._own_sector(workspace) or "")[:GROUP_DIGITS]:
            return sector
        reason = f"The sector of {self.result.ico} is not known. Run the same command with it, such as --nace 16.2."
        raise InvalidValueError(reason) if self.request.files else RozvahaError(reason)

    def _sample_the_sector(self, workspace: Workspace, latest: int) -> None:
        """One filing a firm gives two years, as the earlier is in its prior column."""
        sector = self._sector(workspace)
        years = tuple(year for year in self.request.crawl.years if year <= latest) or (latest - 1, latest)
        wanted = self.request.filters.in_sector(sector)
        request = replace(self.request.crawl, sector=wanted, years=years, every_other_year=True, exports=())
        if stored := stored_comparison(workspace, request, may_widen=not self.request.firm.nace):
            log.info(f"{stored}, so no other firm is fetched.")
            return
        cost = time_of_sample(self.settings, workspace.ledger, request)
        log.info(f"Sampling {format_nace(sector)} for {', '.join(map(str, years))}: {cost}")
        log.info("Ctrl-C stops, and writes the report from what there is.")
        self.result.crawls.append(crawl(workspace, request))

    def _publish_what_there_is(self) -> None:
        """In a new workspace, as the last one's readers were stopped in mid-file."""
        log.info("Stopping, to write the report from what there is. Ctrl-C again leaves it unwritten.")
        with open_workspace(self.settings) as workspace:
            if not self.result.year:  # other firms' files can wait, as their batch does not count
                workspace.read_unread()
            workspace.publish()

    def _write_reports(self) -> None:
        home, request = self.settings.home, self.request
        self.result.year = self._latest_year()
        if self.result.year:
            selection = Selection(request.firm.nace, (self.result.ico,), self._years)
            for path in request.crawl.exports:
                write_export(home, selection, Path(path), request.crawl.language)
