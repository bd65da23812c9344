"""Listing a sector's firms by main activity. ARES cannot: it matches any activity, and refuses over 1,000 hits."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import islice
from pathlib import Path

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


def _take_in(firms: FirmList, issue: Issue, chunks: Iterable[bytes], now: float) -> None:
    records, is_first = records_in(chunks), not issue.offset
    if is_first:
        heading = next(records, b"")
        issue = replace(issue, heading=heading, offset=len(heading))
    dump = DumpFormat(issue.heading)
    while True:
        batch: list[bytes] = []
        try:
            for record in islice(records, _RECORDS_AT_ONCE):
                batch.append(record)
        finally:  # what came before a connection broke is kept
            issue = replace(issue, offset=issue.offset + sum(map(len, batch)))
            firms.add(issue, filter(None, map(dump.company, batch)), is_first)
        if not batch:
            return firms.finish(issue, now)
        if issue.offset >> 25 != (issue.offset - sum(map(len, batch))) >> 25:
            say(f"The statistical register: {issue.offset >> 20} MB read")
        is_first = False


def _from_disk(firms: FirmList, path: Path, now: float) -> None:
    version = f"{path.stat().st_size} {path.stat().st_mtime_ns}"
    if firms.whole(str(path)).version != version:
        with path.open("rb") as file:
            _take_in(firms, Issue(str(path), version), iter(lambda: file.read(2**20), b""), now)


def _download(firms: FirmList, settings: Settings, ledger: Ledger) -> None:
    service, fruitless = statistical_service(settings, ledger), 0
    say("Reading the statistical register's list of firms (543 MB, some 15 minutes; cached for 15 days).")
    furthest = 0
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


def list_sector(settings: Settings, ledger: Ledger, wanted: FirmFilter, local_copy: str | None) -> list[Company]:
    source, now = local_copy or settings.res_url, settings.clock.now()
    with FirmList(settings.home.firm_list) as firms:
        if "://" not in source:
            _from_disk(firms, Path(source), now)
        elif now - firms.whole(source).finished_at > _FRESH_FOR:
            try:
                _download(firms, settings, ledger)
            except RegisterError as error:
                if not firms.whole(source).finished_at:
                    way_on = (
                        "" if isinstance(error, UnknownPageError) else " The same command goes on from where it got to."
                    )
                    raise RegisterError(f"{error}{way_on} Or download it yourself and give --res-file.") from error
                say(f"{error} The list from the last time is used.")
        return firms.find(wanted)
