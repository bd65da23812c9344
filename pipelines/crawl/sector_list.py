"""Listing a sector's firms by main activity. ARES cannot: it matches any activity, and refuses over 1,000 hits."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice
from pathlib import Path

from filelock import FileLock, Timeout

from extract.register.errors import RegisterError, TransientError, UnknownPageError
from extract.register.statistical import DumpFormat, download_from, records_in
from models.firm_filter import FirmFilter
from models.register import Company
from pipelines.crawl.clients import statistical_service
from pipelines.progress import say
from pipelines.settings import Settings
from warehouse.firm_list import FirmList, Issue
from warehouse.ledger import Ledger

_FRESH_FOR = 15 * 86_400  # it is issued twice a month
_RECORDS_AT_ONCE = 20_000
_FRUITLESS_TRIES = 4
_MEGABYTE = 2**20
_REPORT_EVERY = 32 * _MEGABYTE


def _take_in(firms: FirmList, issue: Issue, chunks: Iterable[bytes], now: float) -> None:
    records, is_first = records_in(chunks), not issue.offset
    if is_first:
        heading = next(records, b"")
        issue = replace(issue, heading=heading, offset=len(heading))
    dump = DumpFormat(issue.heading)
    while True:
        batch: list[bytes] = []
        start = issue.offset
        try:
            for record in islice(records, _RECORDS_AT_ONCE):
                batch.append(record)
        finally:  # what came before a connection broke is kept
            issue = replace(issue, offset=start + sum(map(len, batch)))
            firms.add(issue, filter(None, map(dump.company, batch)), is_first)
        if not batch:
            return firms.finish(issue, now)
        if issue.offset // _REPORT_EVERY > start // _REPORT_EVERY:
            say(f"The statistical register: {issue.offset // _MEGABYTE} MB read")
        is_first = False


def _from_disk(firms: FirmList, path: Path, now: float) -> None:
    version = f"{path.stat().st_size} {path.stat().st_mtime_ns}"
    if firms.whole(str(path)).version != version:
        with path.open("rb") as file:
            _take_in(firms, Issue(str(path), version), iter(lambda: file.read(_MEGABYTE), b""), now)


def _download(firms: FirmList, settings: Settings, ledger: Ledger) -> None:
    service = statistical_service(settings, ledger)
    say("Reading the statistical register's list of firms (543 MB, some 15 minutes; cached for 15 days).")
    fruitless = furthest = 0
    while True:
        issue = firms.arriving(settings.res_url)
        try:
            with download_from(service, issue.offset, issue.version) as download:
                issue = issue if download.is_resumed else Issue(settings.res_url, download.version)
                return _take_in(firms, issue, download.chunks, settings.clock.now())
        except TransientError:
            reached = firms.arriving(settings.res_url).offset
            fruitless, furthest = (0, reached) if reached > furthest else (fruitless + 1, furthest)
            if fruitless >= _FRUITLESS_TRIES:
                raise
            settings.clock.sleep(0.5 * 2**fruitless)


def _refresh(firms: FirmList, settings: Settings, ledger: Ledger) -> None:
    try:
        _download(firms, settings, ledger)
    except RegisterError as error:
        if not firms.whole(settings.res_url).finished_at:
            way_on = "" if isinstance(error, UnknownPageError) else " The same command goes on from where it got to."
            raise RegisterError(f"{error}{way_on} Or download it yourself and give --res-file.") from error
        say(f"{error} The list from the last time is used.")


@contextmanager
def _in_turn(cache: Path) -> Iterator[None]:
    """A dry run may go on beside a crawl, and two that took in the dump at once would erase each other's firms."""
    lock = FileLock(cache.with_suffix(".lock"))
    try:
        held = lock.acquire(blocking=False)
    except Timeout:
        say("Waiting for another run, which is reading the statistical register's list of firms.")
        held = lock.acquire()
    with held:
        yield


def list_sector(settings: Settings, ledger: Ledger, wanted: FirmFilter, local_copy: str | None) -> list[Company]:
    source, cache = local_copy or settings.res_url, settings.home.firm_list
    with FirmList(cache) as firms, _in_turn(cache):
        now = settings.clock.now()
        if "://" not in source:
            _from_disk(firms, Path(source), now)
        elif now - firms.whole(source).finished_at > _FRESH_FOR:
            _refresh(firms, settings, ledger)
        return firms.find(wanted)
