"""The steps that every writing command shares: archive a file, read what is unread, build and publish."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, replace
from datetime import date

from extract import READER_VERSION
from extract.files.sniff import suffix_of
from models.errors import RozvahaError
from models.failure import failed_reading
from models.statement import Outcome, Reading, ReadOptions
from pipelines.jobs.exchange_rates import fetch_rates
from pipelines.jobs.reading.pool import Job, ReaderPool, Readers
from pipelines.jobs.reading.shared_files import needs_a_reading_each, read_for_each
from pipelines.progress import counted, log, tracked
from pipelines.settings.environment import Settings
from pipelines.settings.settings_file import load_catalogue
from transform.analysis import build_analysis
from warehouse.database import (
    change_draft,
    is_of_an_older_release,
    publish_draft,
    publish_kept_draft,
    read_warehouse,
    start_draft,
)
from warehouse.ledger import Ledger
from warehouse.ledger.corrections import Correction
from warehouse.load import load_news, load_rates, load_store
from warehouse.views import create_views

_FILES_NAMED = 10  # a fault of the machine fails every file alike, and would fill the screen


def _corrected(options: ReadOptions, corrections: Iterable[Correction]) -> ReadOptions:
    return replace(options, fixes=tuple(each.fix for each in corrections if each.fix))


@dataclass
class Workspace:
    settings: Settings
    ledger: Ledger
    readers: Readers

    def __post_init__(self) -> None:
        self.catalogue = load_catalogue(self.settings.home)  # now, so that a slip in it does not waste a crawl
        self.unread: dict[str, str | None] = {}  # why, by the hash of each file that this command failed to read
        self.not_renewed: set[str] = set()  # those of them that keep an earlier reading
        self._files_warned_of = 0

    def archive(self, content: bytes) -> str:
        return self.settings.home.archive.add(content, suffix_of(content))

    def _read(self, files: Mapping[str, ReadOptions]) -> Iterator[tuple[str, Reading]]:
        archive = self.settings.home.archive
        jobs = {}
        for sha256, options in files.items():
            if path := archive.find_intact(sha256):
                jobs[sha256] = Job(path, options)
            else:
                fault = "damaged in" if archive.find(sha256) else "missing from"
                cause = f"The original is {fault} the archive, {archive.folder}."
                yield sha256, failed_reading(cause, "Ingest it again, or restore it")
        hashes = list(jobs)
        for position, reading in tracked(self.readers.read(list(jobs.values())), "Reading", len(jobs)):
            sha256 = hashes[position]
            owners = [source.ico for source in self.ledger.documents.sources(sha256) if source.ico]
            if needs_a_reading_each(jobs[sha256], reading, owners):
                reading = read_for_each(self.readers, jobs[sha256], owners)
            log.debug(f"Read {jobs[sha256].path}: {reading.outcome}, {counted(len(reading.statements), 'statement')}")
            yield sha256, reading

    def read(self, files: Mapping[str, ReadOptions]) -> Iterator[tuple[str, Reading]]:
        """Files of the archive, by hash, with their corrections. Nothing is stored."""
        stored = self.ledger.corrections.all
        return self._read({sha256: _corrected(options, stored(sha256)) for sha256, options in files.items()})

    def read_with(self, sha256: str, corrections: Iterable[Correction]) -> Reading:
        """With these corrections in place of its stored ones. Nothing is stored."""
        ((_, reading),) = self._read({sha256: _corrected(self.ledger.documents.options(sha256), corrections)})
        return reading

    def read_unread(self) -> None:
        """Each document is read once per version of the reader. One that fails is tried once per command."""
        documents = self.ledger.documents
        given_up = {sha256 for sha256 in self.ledger.corrections.set_aside() if sha256 and documents.reading(sha256)}
        left_alone = given_up | self.unread.keys()
        due = [sha256 for sha256 in documents.unread(READER_VERSION) if sha256 not in left_alone]
        for sha256, reading in self.read({sha256: documents.options(sha256) for sha256 in due}):
            self._store_reading(sha256, reading)

    def _store_reading(self, sha256: str, reading: Reading) -> None:
        documents = self.ledger.documents
        earlier = None if reading.outcome is Outcome.READ else documents.reading(sha256)
        is_saved = documents.save_reading(sha256, READER_VERSION, reading)
        if not is_saved or reading.is_worth_retrying:
            self.unread[sha256] = reading.reason
        if not is_saved:
            self.not_renewed.add(sha256)
            self._warn_of_file(sha256, f"could not be read again, so its last reading stays. {reading.reason}")
        elif earlier and reading.is_worth_retrying:
            self._warn_of_file(sha256, f"is still not read. {reading.reason}")
        elif earlier and earlier.outcome is Outcome.READ:
            self._warn_of_file(sha256, f"is no longer loaded, as today's reader refuses it. {reading.reason}")

    def _warn_of_file(self, sha256: str, news: str) -> None:
        self._files_warned_of += 1
        if self._files_warned_of <= _FILES_NAMED:
            log.warning(f"{self.ledger.documents.sources(sha256)[0].name} ({sha256}) {news}")
        elif self._files_warned_of == _FILES_NAMED + 1:
            log.warning("Further files are not named.")

    def require_all_read(self) -> None:
        if self.unread:
            raise RozvahaError(
                f"{counted(len(self.unread), 'file')} could not be read; no earlier reading was lost. The next `build` "
                "tries again. To give a file up, use `rozvaha set-aside`."
            )

    def require_all_renewed(self) -> None:
        """For a command that is about certain files, to which others that never could be read are no failure."""
        if self.not_renewed:
            self.require_all_read()

    def catch_up(self) -> None:
        """Bring the warehouse level with the reader and the ledger, as after an upgrade or a killed run."""
        documents, home = self.ledger.documents, self.settings.home
        before = documents.entries()
        self.read_unread()
        with read_warehouse(home) as db:
            loaded = {
                document_id for (document_id,) in db.execute("SELECT document_id FROM store.documents").fetchall()
            }
        has_news = documents.entries() != before or loaded != {entry.id for entry in before}
        if has_news or is_of_an_older_release(home):
            self.publish()

    def load(self, fetches_rates: bool = True) -> None:
        home = self.settings.home
        start_draft(home)
        with change_draft(home, self.ledger.identity) as db:
            load_store(
                db, self.ledger, home.scratch, self.catalogue.assumptions.nace_edition, self.catalogue.indicators
            )
            if fetches_rates:
                fetch_rates(db, self.settings, self.ledger)
            load_rates(db, self.ledger, home.scratch)

    def build(self, everything: bool = False) -> None:
        with change_draft(self.settings.home, self.ledger.identity) as db:
            load_news(db, self.ledger, self.settings.home.scratch)  # also what an earlier try has logged
            noticed = build_analysis(db, self.catalogue, everything)
            self.ledger.news.add(noticed, date.fromtimestamp(self.settings.clock.now()))
            load_news(db, self.ledger, self.settings.home.scratch)
            create_views(db)
        publish_draft(self.settings.home)

    def publish(self, everything: bool = False) -> None:
        self.load()
        self.build(everything)


def _readers(settings: Settings, dask: str | None) -> AbstractContextManager[Readers]:
    if not dask:
        return ReaderPool(settings)
    from pipelines.jobs.reading.cluster import cluster_readers

    return cluster_readers(dask, settings)


@contextmanager
def open_workspace(settings: Settings, dask: str | None = None) -> Iterator[Workspace]:
    with settings.home.writing(), Ledger(settings.home.ledger) as ledger, _readers(settings, dask) as readers:
        publish_kept_draft(settings.home)  # now, and not only after a crawl of hours
        yield Workspace(settings, ledger, readers)
