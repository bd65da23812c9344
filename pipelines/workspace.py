"""The steps that every writing command shares: archive a file, read what is unread, build and publish."""

from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, replace

from extract import READER_VERSION
from extract.sniff import suffix_of
from models.statement import Reading, ReadOptions
from pipelines.catalogue import load_catalogue
from pipelines.progress import say, tracked
from pipelines.rates import fetch_rates
from pipelines.reading.pool import Job, ReaderPool, Readers
from pipelines.settings import Settings
from transform.analysis import build_analysis
from warehouse.database import change_draft, publish_draft, start_draft
from warehouse.ledger import Ledger
from warehouse.load import load_rates, load_store
from warehouse.views import create_views

_MISSING_NAMED = 10


@dataclass
class Workspace:
    settings: Settings
    ledger: Ledger
    readers: Readers

    def __post_init__(self) -> None:
        self.catalogue = load_catalogue(self.settings.home)  # now, so that a slip in it does not waste a crawl

    def archive(self, content: bytes) -> str:
        return self.settings.home.archive.add(content, suffix_of(content))

    def _job(self, sha256: str, options: ReadOptions) -> Job | None:
        path = self.settings.home.archive.find(sha256)
        fixes = tuple(each.fix for each in self.ledger.corrections.all(sha256) if each.fix)
        return Job(path, replace(options, fixes=fixes)) if path else None

    def read(self, files: Mapping[str, ReadOptions]) -> Iterator[tuple[str, Reading]]:
        """Those of the files that are in the archive, by hash. Nothing is stored."""
        jobs = {sha256: job for sha256, options in files.items() if (job := self._job(sha256, options))}
        hashes = list(jobs)
        for position, reading in tracked(self.readers.read(list(jobs.values())), "Reading", len(jobs)):
            yield hashes[position], reading

    def read_unread(self) -> list[str]:
        """Each document is read once per version of the reader. Returns the files missing from the archive."""
        documents = self.ledger.documents
        unread = {sha256: documents.options(sha256) for sha256 in documents.unread(READER_VERSION)}
        done = set()
        for sha256, reading in self.read(unread):
            documents.save_reading(sha256, READER_VERSION, reading)
            done.add(sha256)
        missing = [sha256 for sha256 in unread if sha256 not in done]
        for sha256 in missing[:_MISSING_NAMED]:
            say(f"{sha256} is missing from the archive, so its last reading stays. Restore or ingest it again.")
        if missing[_MISSING_NAMED:]:
            say(f"So are {len(missing) - _MISSING_NAMED:,} more. Is {self.settings.home.archive.folder} in its place?")
        return missing

    def load(self) -> None:
        home = self.settings.home
        start_draft(home)
        with change_draft(home, self.ledger.identity) as db:
            load_store(db, self.ledger, home.scratch, self.catalogue.assumptions.nace_edition)
            fetch_rates(db, self.settings, self.ledger)
            load_rates(db, self.ledger, home.scratch)

    def build(self, everything: bool = False) -> None:
        with change_draft(self.settings.home, self.ledger.identity) as db:
            build_analysis(db, self.catalogue, everything)
            create_views(db)
        publish_draft(self.settings.home)

    def publish(self, everything: bool = False) -> None:
        self.load()
        self.build(everything)


def _readers(settings: Settings, dask: str | None) -> AbstractContextManager[Readers]:
    if not dask:
        return ReaderPool(settings)
    from pipelines.scheduling.cluster import cluster_readers

    return cluster_readers(dask, settings)


@contextmanager
def open_workspace(settings: Settings, dask: str | None = None) -> Iterator[Workspace]:
    with settings.home.writing(), Ledger(settings.home.ledger) as ledger, _readers(settings, dask) as readers:
        yield Workspace(settings, ledger, readers)
