"""Listing a sector's firms by main activity. ARES cannot: it matches any activity, and refuses over 1,000 hits."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import timedelta
from itertools import islice
from pathlib import Path

from filelock import FileLock, Timeout

from extract.services.errors import BlockedError, RegisterError, TransientError, UnknownPageError
from extract.services.http.client import Service
from extract.services.http.ranges import Place, UnprovenEndError, download_from
from extract.services.statistical import DumpFormat, records_in
from models.errors import StopCrawlError
from models.firm_filter import FirmFilter
from models.register import Company
from pipelines.jobs.clients import statistical_service
from pipelines.progress import log
from pipelines.settings.environment import Settings
from warehouse.firm_list import FirmList, Issue
from warehouse.ledger import Ledger

MINUTES_TO_DOWNLOAD = 15
_SECONDS_FRESH = timedelta(days=15).total_seconds()  # it is issued twice a month
_RECORDS_AT_ONCE = 20_000  # in one transaction
_LEAST_SHARE_OF_THE_LAST = 0.8  # dissolved firms stay in it for years, so it hardly ever shrinks
_ALIKE_ENDS_TO_BELIEVE = 3  # connections seldom break thrice at the same record's end
_MEGABYTE = 2**20
_REPORT_EVERY = 32 * _MEGABYTE


def _take_in(firms: FirmList, issue: Issue, chunks: Iterable[bytes]) -> Issue:
    """Returns the issue as read to the end of `chunks`. It is not yet the list that is used."""
    records = records_in(chunks)
    is_first = issue.offset == 0
    if is_first:
        heading = next(records, b"")
        issue = replace(issue, heading=heading, offset=len(heading))
    dump = DumpFormat(issue.heading)
    last = issue.heading
    while True:
        batch: list[bytes] = []
        start = issue.offset
        try:
            for record in islice(records, _RECORDS_AT_ONCE):
                batch.append(record)
        finally:  # what came before a connection broke is kept
            issue = replace(issue, offset=start + sum(map(len, batch)))
            companies = (dump.company(record) for record in batch)
            firms.add(issue, (company for company in companies if company), is_first)
        if not batch:
            break
        if issue.offset // _REPORT_EVERY > start // _REPORT_EVERY:
            log.info(f"The statistical register: {issue.offset // _MEGABYTE} MB read")
        is_first = False
        last = next((record for record in reversed(batch) if record.strip()), last)
    if not dump.can_be_last(last):
        raise UnknownPageError("The statistical register's dump is cut off: it ends within a record. Fetch it again.")
    return issue


def _from_disk(firms: FirmList, path: Path, now: float) -> None:
    version = f"{path.stat().st_size} {path.stat().st_mtime_ns}"
    held = firms.whole(str(path))
    if held.version != version or not held.is_proven:
        with path.open("rb") as file:
            issue = _take_in(firms, Issue(str(path), version), iter(lambda: file.read(_MEGABYTE), b""))
        firms.finish(replace(issue, is_proven=True), now)


@dataclass
class _Refresh:
    firms: FirmList
    service: Service
    held: Issue  # the list from the last time
    is_done: bool = False
    furthest: int = 0
    unproven_ends: Counter[int] = field(default_factory=Counter)

    def run(self) -> None:
        """A try that gets further than any before does not count among the service's few."""
        try:
            while not self.is_done:
                self.service.retrying(self._go_on)
        except UnknownPageError:
            self.firms.drop_arriving()  # or the next run would go on from the end of a bad dump
            raise

    def _go_on(self) -> None:
        try:
            self._download()
        except TransientError as error:
            issue = self.firms.arriving(self.held.source)
            is_furthest_yet = issue.offset > 0 and issue.offset >= self.furthest
            if isinstance(error, UnprovenEndError) and error.offset == issue.offset and is_furthest_yet:
                self.unproven_ends[issue.offset] += 1
            if self.unproven_ends[issue.offset] == _ALIKE_ENDS_TO_BELIEVE:
                self._finish(issue)
            elif issue.offset > self.furthest and not error.is_rate_limit:
                self.furthest = issue.offset
            else:
                raise

    def _download(self) -> None:
        held = self.held
        issue = self.firms.arriving(held.source)
        with download_from(self.service, Place(issue.offset, issue.version, issue.size)) as download:
            start = download.start
            is_the_held_one = bool(held.version) and (start.version, start.size) == (held.version, held.offset)
            if is_the_held_one and _is_fresh(held, self.service.clock.now()):
                self.firms.mark_proven(held)
                self.is_done = True
                return
            if start.offset == 0:
                issue = Issue(held.source, start.version)
            issue = _take_in(self.firms, replace(issue, size=start.size), download.chunks)
            self._finish(replace(issue, is_proven=True))

    def _finish(self, issue: Issue) -> None:
        if issue.offset == len(issue.heading):
            raise UnknownPageError("The statistical register's dump has a heading and no firms.")
        least = self.held.offset * _LEAST_SHARE_OF_THE_LAST if issue.is_proven else self.held.offset
        if issue.offset < least:
            raise UnknownPageError(
                f"The statistical register's dump has {issue.offset:,} bytes where the last had {self.held.offset:,}, "
                "so it is taken for incomplete. If it has truly shrunk, download it and give --res-file."
            )
        self.firms.finish(issue, self.service.clock.now())
        self.is_done = True


def _is_fresh(issue: Issue, now: float) -> bool:
    return now - issue.finished_at <= _SECONDS_FRESH


def _refresh(firms: FirmList, settings: Settings, ledger: Ledger) -> None:
    held = firms.whole(settings.res_url)
    log.info(
        f"Reading the statistical register's list of firms (543 MB, some {MINUTES_TO_DOWNLOAD} minutes; "
        "cached for 15 days)."
    )
    try:
        _Refresh(firms, statistical_service(settings, ledger), held).run()
    except BlockedError:
        raise
    except (RegisterError, StopCrawlError) as error:
        if not held.finished_at:
            way_on = " The same command goes on from where it got to." if firms.arriving(held.source).offset else ""
            raise RegisterError(f"{error}{way_on} Or download it yourself and give --res-file.") from error
        log.warning(f"{error} The list from the last time is used.")
    if not firms.whole(settings.res_url).is_proven:
        log.warning(
            "The list of firms may be incomplete: the statistical register has not confirmed its length. "
            "The next run asks again; or download the dump yourself and give --res-file."
        )


@contextmanager
def _in_turn(cache: Path) -> Iterator[None]:
    """A dry run may go on beside a crawl, and two that took in the dump at once would erase each other's firms."""
    lock = FileLock(cache.with_suffix(".lock"))
    try:
        held = lock.acquire(blocking=False)
    except Timeout:
        log.info("Waiting for another run, which is reading the statistical register's list of firms.")
        held = lock.acquire()
    with held:
        yield


def needs_downloading(settings: Settings, local_copy: str | None) -> bool:
    source = local_copy or settings.res_url
    with FirmList(settings.home.firm_list) as firms:
        held = firms.whole(source)
    return "://" in source and not (held.is_proven and _is_fresh(held, settings.clock.now()))


def list_sector(settings: Settings, ledger: Ledger, wanted: FirmFilter, local_copy: str | None) -> list[Company]:
    source = local_copy or settings.res_url
    cache = settings.home.firm_list
    with FirmList(cache) as firms, _in_turn(cache):
        if "://" not in source:
            _from_disk(firms, Path(source), settings.clock.now())
        elif needs_downloading(settings, local_copy):
            _refresh(firms, settings, ledger)
        return firms.find(wanted)
