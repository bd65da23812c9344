"""The crawl's steps. What a filing holds is known only once it is read, so fetching and reading take turns."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from extract.register.choice import Holding, next_filings, promises, statements_in
from extract.register.errors import RegisterError
from models.errors import StopCrawlError
from models.ico import has_valid_check_digit
from models.register import Company
from pipelines.crawl.clients import ares_client, justice_client
from pipelines.crawl.filing import FilingFetch
from pipelines.progress import say, tracked
from pipelines.workspace import Workspace
from warehouse.ledger.crawl_state import Failure, Visit

_FIRMS_AT_A_TIME = 25
_A_MONTH = 30 * 86_400


@dataclass
class CrawlResult:
    firms: list[str] = field(default_factory=list)  # whose filings were listed
    filings_fetched: int = 0
    failures: list[Failure] = field(default_factory=list)
    stopped: str | None = None


class Crawler:
    def __init__(self, workspace: Workspace, years: Collection[int] | None) -> None:
        self.workspace, self.years = workspace, years
        self.state, self.clock = workspace.ledger.crawl, workspace.settings.clock
        self.register = justice_client(workspace.settings, workspace.ledger)
        self.ares = ares_client(workspace.settings, workspace.ledger)
        self.result = CrawlResult()
        self._set_aside = workspace.ledger.corrections.set_aside().keys()

    def discover(self, icos: Sequence[str]) -> list[str]:
        """Describe the firms and list their filings. Returns those that could be listed."""
        listed = []
        for ico in tracked(icos, "Listing filings", len(icos)):
            with self._step(ico, "ARES"):
                self._describe(ico)
            with self._step(ico, "list"):
                self._list_filings(ico)
                listed.append(ico)
                self.result.firms.append(ico)
        return listed

    def fetch(self, icos: Sequence[str]) -> bool:
        """Fetch the next filing for each year that lacks a statement. Returns whether there was any."""
        wanted = []
        for ico in icos:
            held = self._holdings(ico)
            wanted += [(ico, f, f.number in held) for f in next_filings(self.state.filings(ico), self.years, held)]
        for ico, filing, is_second_visit in tracked(wanted, "Downloading", len(wanted)):
            with self._step(ico, filing.number):
                visit = FilingFetch(self.workspace, self.register, ico, filing).run(side_papers_too=is_second_visit)
                self.state.mark_visited(ico, filing.number, visit, self.clock.now())
                self.result.filings_fetched += visit is not Visit.NO_FILES
                if visit is Visit.NO_FILES:
                    say(f"{ico}: filing {filing.number} has not been digitised.")
        return bool(wanted)

    @contextmanager
    def _step(self, ico: str, step: str) -> Iterator[None]:
        """One firm's failure does not stop the others."""
        try:
            yield
        except RegisterError as error:
            failure = Failure(ico, step, str(error), self.clock.now())
            self.state.save_failure(failure)
            self.result.failures.append(failure)
            say(f"{ico}: {step} failed. {error}")
        else:
            self.state.clear_failure(ico, step)

    def _describe(self, ico: str) -> None:
        if self.state.is_described_since(ico, self.clock.now() - _A_MONTH):
            return
        if not has_valid_check_digit(ico):
            say(f"{ico}: the check digit does not fit. A few real IČOs are like that, so it is tried anyway.")
        if company := self.ares.company(ico):
            self.workspace.ledger.companies.save([company])
        elif not self.workspace.ledger.companies.get(ico).nace:
            say(f"{ico}: ARES does not know it (dissolved?), so it has no sector and is not ranked.")
        self.state.mark_described(ico, self.clock.now())

    def _list_filings(self, ico: str) -> None:
        if not self.state.subject_ids(ico):
            subjects = self.register.search(ico)
            if not subjects:
                raise RegisterError("The business register has no firm with this IČO. Check the number.")
            companies = self.workspace.ledger.companies
            companies.save([Company(ico, companies.get(ico).name or subjects[0].name)])
            self.state.save_subject_ids(ico, (subject.id for subject in subjects))
        for subject_id in self.state.subject_ids(ico):
            years = {filing: promises(filing) for filing in self.register.filings(subject_id)}
            self.state.save_filings(ico, {filing: promised for filing, promised in years.items() if promised})

    def _holdings(self, ico: str) -> dict[str, Holding]:
        visits = self.state.visits(ico, recheck_before=self.clock.now() - _A_MONTH)
        # A filing that failed in this run is not tried again in it.
        visits |= {failure.step: Visit.DONE for failure in self.result.failures if failure.ico == ico}
        held = {}
        for number, visit in visits.items():
            files = (sha256 for sha256 in self.state.downloads(ico, number).values() if sha256 not in self._set_aside)
            readings = map(self.workspace.ledger.documents.reading, files)
            found = (each for reading in readings if reading for each in statements_in(reading, ico))
            held[number] = Holding(frozenset(found), has_more_files=visit is Visit.PARTLY)
        return held


def crawl(workspace: Workspace, icos: Sequence[str], years: Collection[int] | None, ignore_robots: bool) -> CrawlResult:
    """Fetch, read, load and build. Whatever stops the fetching, what was fetched is published."""
    crawler = Crawler(workspace, years)
    if not ignore_robots:
        crawler.register.obey_robots()
    try:
        for start in range(0, len(icos), _FIRMS_AT_A_TIME):
            listed = crawler.discover(icos[start : start + _FIRMS_AT_A_TIME])
            workspace.read_unread()
            while crawler.fetch(listed):
                workspace.read_unread()
    except StopCrawlError as stop:
        crawler.result.stopped = str(stop)
        workspace.read_unread()
    workspace.publish()
    return crawler.result
