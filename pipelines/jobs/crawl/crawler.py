"""Fetching: each firm's list of filings, and the filings that its years still need."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import timedelta

from extract.services.errors import BlockedError, RegisterError
from extract.services.filings.choice import FirmFilings
from extract.services.filings.holdings import Fetched
from extract.services.filings.labels import announced_years
from extract.services.filings.sole_traders import looks_like_a_person, may_be_a_persons, names_a_legal_form
from models.errors import BudgetSpentError, StopCrawlError
from models.firm_filter import is_private_person
from models.ico import has_valid_check_digit
from models.register import Company
from models.statement import FigureSet
from pipelines.jobs import insolvency
from pipelines.jobs.clients import ares_client, register_client
from pipelines.jobs.crawl.blocks import closes_the_portal, describe_blocks
from pipelines.jobs.crawl.filing_download import FilingDownload
from pipelines.jobs.crawl.plan import name_the_sectors, sector_firms
from pipelines.jobs.crawl.request import CrawlRequest
from pipelines.jobs.crawl.turns import Turns
from pipelines.jobs.workspace import Workspace
from pipelines.progress import counted, log, tracked
from warehouse.attribution import attribute
from warehouse.ledger.crawl_state import Failure, Visit
from warehouse.ledger.queue import Progress, WorkQueue

# How long a firm's details from ARES, and the news that a filing has no files, are believed before asking again.
_SECONDS_BEFORE_ASKING_AGAIN = timedelta(days=30).total_seconds()
_SECONDS_IN_A_DAY = timedelta(days=1).total_seconds()
_IS_A_PERSON = "ARES has it as a sole trader, a private person who is never stored"
_MAY_BE_A_PERSON = (
    "ARES gave no legal form, and by the register it may be a sole trader, a private person who is never stored. "
    "If it is a firm, download its filings and `ingest` them"
)


@dataclass
class CrawlResult:
    firms: set[str] = field(default_factory=set)  # whose filings were listed
    firms_left: int = 0
    filings_fetched: int = 0
    failures: list[Failure] = field(default_factory=list)
    stopped: str | None = None
    is_out_of_requests: bool = False
    sample: str | None = None  # how large the sector's sample now is, and what it is about
    insolvency_checks: str | None = None  # how many were made

    @property
    def block(self) -> str | None:
        """Why a service stopped the crawl. A spent budget is how most days of a sector's crawl end, and no block."""
        return None if self.is_out_of_requests else self.stopped

    @property
    def has_failed(self) -> bool:
        return bool(self.failures or self.block)


class Crawler:
    def __init__(self, workspace: Workspace, request: CrawlRequest) -> None:
        settings, ledger = workspace.settings, workspace.ledger
        self.workspace = workspace
        self.request = request
        self.state = ledger.crawl
        self.clock = settings.clock
        self.register = register_client(settings, ledger, request.source)
        self.ares = ares_client(settings, ledger)
        self.queue = WorkQueue(ledger.db, request.job)
        self.result = CrawlResult()
        self.turns = Turns(ledger, request, self.clock.now())
        self._failed: dict[str, set[str]] = {}  # steps by firm; they are not tried again in this run
        self._skipped: set[str] = set()  # private persons
        self._fetched_for: set[str] = set()  # firms with files that the years of their filings do not reflect yet
        self._set_aside = ledger.corrections.set_aside().keys()

    def discover(self) -> list[str]:
        """The firms that this pass has yet to do, in order."""
        # Permission comes before the long download of the list, unless the stored sample needs no more firms.
        may_be_done = self.request.is_one_off_sample and self.turns.firms_listed and not self.turns.waiting()
        if not may_be_done and not self._may_ask_the_register():
            return []
        self._list_the_sector()
        waiting, in_all = self.turns.waiting(), len(self.turns.firms())
        self.result.firms_left = len(waiting)
        if may_be_done and waiting and not self._may_ask_the_register():
            return []
        self.turns.note({})
        if 0 < len(waiting) < in_all:
            log.info(f"Going on from the last run: {len(waiting):,} of {counted(in_all, 'firm')} are left.")
        return waiting

    def _may_ask_the_register(self) -> bool:
        if self.request.source == "portal" and closes_the_portal(self.state, self.clock.now()):
            block = describe_blocks(self.state, self.clock.now())["justice"]
            raise BlockedError(f"{block} Another source is no way round a block.", self.register.service.name)
        try:
            if not self.request.ignore_robots:
                self.register.obey_robots()
        except (BudgetSpentError, BlockedError) as stop:
            self._note_stop(stop)
            return False
        return True

    def _list_the_sector(self) -> None:
        settings, ledger, sector = self.workspace.settings, self.workspace.ledger, self.request.sector
        if not sector:
            return
        firms = sector_firms(settings, ledger, self.request)
        ledger.companies.save(firms)
        if sector.is_whole_sector:
            ledger.companies.mark_listed(sector.edition, sector.nace)
        self.state.mark_described([firm.ico for firm in firms], self.clock.now())
        name_the_sectors(settings, ledger, self.workspace.catalogue.assumptions.nace_edition)
        self.turns.take_list(firms)

    def has_todays_filings(self, ico: str) -> bool:
        """Whether the firm was listed within a day, and nothing on that list is left to fetch."""
        listed_at = self.state.listed_at(ico, self.request.source)
        if not listed_at or self.clock.now() - listed_at > _SECONDS_IN_A_DAY:
            return False
        if any(each.ico == ico and each.step != insolvency.STEP for each in self.state.failures()):
            return False
        filings = self._settle_filings(ico, self._fetched(ico))
        return not filings.next_filings(self.request.years, self.request.every_other_year)

    def fetch_batch(self, icos: Sequence[str]) -> None:
        """What a filing holds is known only once it is read, so fetching and reading take turns."""
        try:
            while self._fetch_next_filings(icos):
                self.workspace.read_unread()
        except StopCrawlError as stop:
            self._note_stop(stop)
        else:
            self._finish_batch(icos)

    def _fetch_next_filings(self, icos: Sequence[str]) -> bool:
        """For each firm, the next filing of each year that lacks a statement. Returns whether there was any."""
        was_any = False
        for ico in tracked(icos, "Fetching", len(icos)):
            if self._fetch_for(ico):
                was_any = True
        return was_any

    def _finish_batch(self, icos: Sequence[str]) -> None:
        for ico in icos:
            if ico not in self._failed and ico not in self._skipped:
                self.queue.mark(ico, Progress.DONE)
        # A file that could not be read fails no visit: it is in the archive, and counts once a build has read it.
        self.turns.note({ico: ico not in self._failed for ico in icos})
        self.result.firms_left = len(self.turns.waiting())
        if self.result.firms_left:
            self.result.stopped = self.turns.why_to_give_up()
            log.info(f"{counted(self.result.firms_left, 'firm')} to go.")

    def _note_stop(self, stop: StopCrawlError) -> None:
        self.result.stopped = str(stop)
        self.result.is_out_of_requests = isinstance(stop, BudgetSpentError)
        if isinstance(stop, BlockedError) and stop.service == self.register.service.name:
            self.state.mark_blocked(self.request.source, self.clock.now())

    def settle_filing_years(self) -> None:
        """For the firms at which the crawl stopped, once their last files are read."""
        for ico in sorted(self._fetched_for):
            self._settle_filings(ico, self._fetched(ico))

    def known_firms(self) -> list[str]:
        """Of those that the crawl is for, all that are known to be no private persons."""
        stored = {company.ico for company in self.workspace.ledger.companies.all()} | self.result.firms
        return [ico for ico in self.turns.firms() if ico in stored and ico not in self._skipped]

    def _skip(self, ico: str, reason: str) -> None:
        self._skipped.add(ico)
        log.warning(f"{ico} is skipped: {reason}.")

    def _is_listed(self, ico: str) -> bool:
        """Tries once in a run."""
        if ico not in self.result.firms and ico not in self._skipped and "list" not in self._failed.get(ico, ()):
            with self._recording_failure(ico, "ARES"):
                self._describe(ico)
            with self._recording_failure(ico, "list"):
                if self.turns.needs_listing(ico) and ico not in self._skipped:
                    self._list_filings(ico)
                if ico not in self._skipped:
                    self.result.firms.add(ico)
        return ico in self.result.firms

    def _settle_filings(self, ico: str, fetched: dict[str, Fetched]) -> FirmFilings:
        filings = FirmFilings(self.state.filings(ico), fetched, self.workspace.ledger.companies.get(ico).founded)
        self.state.save_filing_years(ico, filings.years_by_filing())
        self._fetched_for.discard(ico)
        return filings

    def _fetch_for(self, ico: str) -> bool:
        if not self._is_listed(ico):
            return False
        held = self._fetched(ico)
        wanted = self._settle_filings(ico, held).next_filings(self.request.years, self.request.every_other_year)
        for filing in wanted:
            self._fetched_for.add(ico)
            with self._recording_failure(ico, filing.number):
                download = FilingDownload(self.workspace, self.register, ico, filing)
                visit = download.run(side_papers_too=filing.number in held)
                self.state.mark_visited(ico, filing.number, visit, self.clock.now())
                if visit is Visit.NO_FILES:
                    log.warning(f"{ico}: filing {filing.number} has not been digitised.")
                else:
                    self.result.filings_fetched += 1
        return bool(wanted)

    @contextmanager
    def _recording_failure(self, ico: str, step: str) -> Iterator[None]:
        """One firm's failure does not stop the others."""
        try:
            yield
        except RegisterError as error:
            failure = Failure(ico, step, str(error), self.clock.now())
            self.state.save_failure(failure)
            self.result.failures.append(failure)
            self._failed.setdefault(ico, set()).add(step)
            log.error(f"{ico}: {step} failed. {error}")
        else:
            self.state.clear_failure(ico, step)

    def _describe(self, ico: str) -> None:
        if self.state.is_described_since(ico, self.clock.now() - _SECONDS_BEFORE_ASKING_AGAIN):
            return
        if not has_valid_check_digit(ico):
            log.warning(f"{ico}: the check digit does not fit. A few real IČOs are like that, so it is tried anyway.")
        company = self.ares.company(ico)
        if company and is_private_person(company.legal_form or ""):
            self._skip(ico, _IS_A_PERSON)
            return
        if company and not company.legal_form and looks_like_a_person(company.name or ""):
            self._skip(ico, _MAY_BE_A_PERSON)
            return
        if company:
            self.workspace.ledger.companies.save([company])
        elif not self.workspace.ledger.companies.get(ico).nace:
            log.warning(f"{ico}: ARES does not know it (dissolved?), so it has no sector and is not ranked.")
        self.state.mark_described([ico], self.clock.now(), is_in_ares=bool(company))

    def _search(self, ico: str) -> dict[str, str | None]:
        """The firm's ids in the register, with its name where this had to be asked."""
        if self.request.source == "portal":
            return {ico: None}
        if subjects := dict.fromkeys(self.state.subject_ids(ico)) or self.register.subject_ids(ico):
            return subjects
        raise RegisterError("The business register has no firm with this IČO. Check the number.")

    def _save_search(self, ico: str, subjects: dict[str, str | None], name: str | None) -> None:
        companies = self.workspace.ledger.companies
        if self.request.source != "portal":
            companies.save([Company(ico, companies.get(ico).name or name)])
            self.state.save_subject_ids(ico, subjects)

    def _list_filings(self, ico: str) -> None:
        """Nothing that the register says is kept until it is clear that it is not about a private person."""
        subjects = self._search(ico)
        name = next(iter(subjects.values()))
        has_legal_form = self.workspace.ledger.companies.get(ico).legal_form or names_a_legal_form(name or "")
        is_a_firm = bool(has_legal_form or self.state.subject_ids(ico))
        if is_a_firm:
            self._save_search(ico, subjects, name)
        elif looks_like_a_person(name or ""):
            self._skip(ico, _MAY_BE_A_PERSON)
            return
        filings = [filing for subject_id in subjects for filing in self.register.filings(subject_id)]
        if not is_a_firm:
            if may_be_a_persons(filings):
                self._skip(ico, _MAY_BE_A_PERSON)
                return
            self._save_search(ico, subjects, None)
        labelled = {filing: years for filing in filings if (years := announced_years(filing))}
        self.state.save_filings(ico, labelled)
        self.state.mark_listed(ico, self.request.source, self.clock.now(), labelled)
        self.queue.mark(ico, Progress.LISTED)

    def _fetched(self, ico: str) -> dict[str, Fetched]:
        """By filing, and attributed as the warehouse will. A filing that failed in this run counts as tried."""
        documents = self.workspace.ledger.documents
        visits = self.state.visits(ico, recheck_before=self.clock.now() - _SECONDS_BEFORE_ASKING_AGAIN)
        failed_in_this_run = dict.fromkeys(self._failed.get(ico, ()), Visit.DONE)
        fetched = {}
        for number, visit in (visits | failed_in_this_run).items():
            sets: list[FigureSet] = []
            has_statements = False
            for sha256 in self.state.downloads(ico, number).values():
                source = next((each for each in documents.sources(sha256) if each.ico == ico), None)
                if source and sha256 not in self._set_aside and (reading := documents.reading(sha256)):
                    sets += attribute(source, reading).figure_sets
                    has_statements = has_statements or bool(reading.statements)
            fetched[number] = Fetched(tuple(sets), has_statements, visit is Visit.PARTLY)
        return fetched
