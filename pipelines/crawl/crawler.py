"""Fetching: each firm's list of filings, and the filings that its years still need."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from extract.register.choice import Holding, next_filings, prior_columns_in, statements_in
from extract.register.errors import BlockedError, RegisterError
from extract.register.promises import promises
from models.errors import BudgetSpentError, StopCrawlError
from models.ico import has_valid_check_digit
from models.register import Company
from pipelines.crawl.blocks import closes_the_portal, describe_blocks
from pipelines.crawl.clients import ares_client, register_client
from pipelines.crawl.filing import FilingFetch
from pipelines.crawl.plan import name_the_sectors, sector_firms
from pipelines.crawl.request import CrawlRequest
from pipelines.progress import counted, say, tracked
from pipelines.workspace import Workspace
from warehouse.ledger.crawl_state import Failure, Visit
from warehouse.ledger.queue import Progress, WorkQueue

_A_MONTH = 30 * 86_400


@dataclass
class CrawlResult:
    firms: set[str] = field(default_factory=set)  # whose filings were listed
    firms_left: int = 0
    filings_fetched: int = 0
    failures: list[Failure] = field(default_factory=list)
    stopped: str | None = None
    is_out_of_requests: bool = False

    @property
    def has_failed(self) -> bool:
        """A spent budget is how most days of a sector's crawl end, and no failure."""
        return bool(self.failures or (self.stopped and not self.is_out_of_requests))


class Crawler:
    def __init__(self, workspace: Workspace, request: CrawlRequest) -> None:
        settings, ledger = workspace.settings, workspace.ledger
        self.workspace, self.request, self.state, self.clock = workspace, request, ledger.crawl, settings.clock
        self.register, self.ares = register_client(settings, ledger, request.source), ares_client(settings, ledger)
        self.queue = WorkQueue(ledger.db, request.job)
        self.result = CrawlResult()
        self._progress = self.queue.progress()
        self._failed: dict[str, set[str]] = {}  # steps by firm; they are not tried again in this run
        self._set_aside = ledger.corrections.set_aside().keys()

    def discover(self) -> list[str]:
        """The firms that this pass has yet to do, in order."""
        settings, ledger, request = self.workspace.settings, self.workspace.ledger, self.request
        if request.source == "portal" and closes_the_portal(self.state, self.clock.now()):
            block = describe_blocks(self.state, self.clock.now())["justice"]
            raise BlockedError(f"{block} Another source is no way round a block.", self.register.service.name)
        try:
            if not request.ignore_robots:
                self.register.obey_robots()
        except (BudgetSpentError, BlockedError) as stop:
            self.note_stop(stop)
            return []
        firms = sector_firms(settings, ledger, request)
        if request.sector:
            ledger.companies.save(firms)
            if request.sector.is_whole_sector:
                ledger.companies.mark_listed(request.sector.edition, request.sector.nace)
            self.state.mark_described([firm.ico for firm in firms], self.clock.now())
            name_the_sectors(settings, ledger, self.workspace.catalogue.assumptions.nace_edition)
        icos = dict.fromkeys([*request.named_firms(), *(firm.ico for firm in firms)])
        waiting = [ico for ico in icos if self._progress.get(ico) is not Progress.DONE]
        self.result.firms_left = len(waiting)
        if len(waiting) < len(icos):
            say(f"Going on from the last run: {len(waiting):,} of {counted(len(icos), 'firm')} are left.")
        return waiting

    def fetch(self, icos: Sequence[str]) -> bool:
        """For each firm, the next filing of each year that lacks a statement. Returns whether there was any."""
        return sum(map(self._fetch_for, tracked(icos, "Fetching", len(icos)))) > 0

    def finish(self, icos: Sequence[str]) -> None:
        for ico in (ico for ico in icos if ico not in self._failed):
            self.queue.mark(ico, Progress.DONE)
        self.result.firms_left -= len(icos)
        if self.result.firms_left:
            say(f"{counted(self.result.firms_left, 'firm')} to go.")

    def note_stop(self, stop: StopCrawlError) -> None:
        self.result.stopped, self.result.is_out_of_requests = str(stop), isinstance(stop, BudgetSpentError)
        if isinstance(stop, BlockedError) and stop.service == self.register.service.name:
            self.state.mark_blocked(self.request.source, self.clock.now())

    def _fetch_for(self, ico: str) -> bool:
        if ico not in self.result.firms and "list" not in self._failed.get(ico, ()):
            with self._step(ico, "ARES"):
                self._describe(ico)
            with self._step(ico, "list"):
                if ico not in self._progress:
                    self._list_filings(ico)
                self.result.firms.add(ico)
        if "list" in self._failed.get(ico, ()):
            return False
        held = self._holdings(ico)
        wanted = next_filings(self.state.filings(ico), self.request.years, held, self.request.every_other_year)
        for filing in wanted:
            with self._step(ico, filing.number):
                fetch = FilingFetch(self.workspace, self.register, ico, filing)
                visit = fetch.run(side_papers_too=filing.number in held)
                self.state.mark_visited(ico, filing.number, visit, self.clock.now())
                if visit is Visit.NO_FILES:
                    say(f"{ico}: filing {filing.number} has not been digitised.")
                else:
                    self.result.filings_fetched += 1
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
            self._failed.setdefault(ico, set()).add(step)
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
        self.state.mark_described([ico], self.clock.now())

    def _subject_ids(self, ico: str) -> list[str]:
        if self.request.source == "portal":
            return [ico]
        if not self.state.subject_ids(ico):
            if not (names := self.register.subject_ids(ico)):
                raise RegisterError("The business register has no firm with this IČO. Check the number.")
            companies = self.workspace.ledger.companies
            companies.save([Company(ico, companies.get(ico).name or next(iter(names.values())))])
            self.state.save_subject_ids(ico, names)
        return self.state.subject_ids(ico)

    def _list_filings(self, ico: str) -> None:
        for subject_id in self._subject_ids(ico):
            years = {filing: promises(filing) for filing in self.register.filings(subject_id)}
            self.state.save_filings(ico, {filing: promised for filing, promised in years.items() if promised})
        self.queue.mark(ico, Progress.LISTED)

    def _holdings(self, ico: str) -> dict[str, Holding]:
        visits = self.state.visits(ico, recheck_before=self.clock.now() - _A_MONTH)
        held = {}
        for number, visit in (visits | dict.fromkeys(self._failed.get(ico, ()), Visit.DONE)).items():
            files = (sha256 for sha256 in self.state.downloads(ico, number).values() if sha256 not in self._set_aside)
            readings = list(filter(None, map(self.workspace.ledger.documents.reading, files)))
            own = frozenset(found for reading in readings for found in statements_in(reading, ico))
            prior = frozenset(found for reading in readings for found in prior_columns_in(reading, ico))
            held[number] = Holding(own, visit is Visit.PARTLY, prior)
        return held
