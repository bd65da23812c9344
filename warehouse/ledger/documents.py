"""The archived files: how each came, and its reading."""

import sqlite3
import zlib
from dataclasses import dataclass
from datetime import date

import msgspec

from models.failure import may_replace
from models.register import Filing, Source
from models.statement import Outcome, Reading, ReadOptions
from warehouse.ledger.repeated_files import replaced_by

READ_FOR_EACH_OWNER = "The file names no IČO and is loaded for several firms, each with its own corrections."

# The first release had no field for a failure that may pass. Its reasons name this only where trying again can help.
_FIRST_RELEASES_WAY_ON = "`build --reparse`"
_DUE_TO_BE_READ = 0  # in place of a reader's version, which is never 0

_SOURCES = """SELECT d.id, d.sha256, d.name, d.arrived, d.ico, d.filing, d.url, f.listing
    FROM documents d LEFT JOIN filings f ON f.ico = d.ico AND f.number = d.filing"""


def _source(sha256: str, name: str, arrived: str, ico: str, filing: str, url: str, listing: bytes | None) -> Source:
    listed = msgspec.json.decode(listing, type=Filing) if listing else None
    return Source(sha256, name, date.fromisoformat(arrived), ico, filing, url, listed)


def _decode_reading(body: bytes) -> Reading:
    encoded = zlib.decompress(body)
    reading = msgspec.json.decode(encoded, type=Reading)
    if reading.outcome is Outcome.UNREADABLE and "is_worth_retrying" not in msgspec.json.decode(encoded):
        reading.is_worth_retrying = _FIRST_RELEASES_WAY_ON in (reading.reason or "")
    return reading


@dataclass(frozen=True)
class Entry:
    """A document that has been read. The two ids change whenever its source or its reading does."""

    id: int
    reading_id: int
    source: Source


@dataclass(frozen=True)
class Documents:
    db: sqlite3.Connection

    def sources(self, sha256: str) -> list[Source]:
        rows = self.db.execute(f"{_SOURCES} WHERE d.sha256 = ? ORDER BY d.id", (sha256,))
        return [_source(*source) for _, *source in rows]

    def add(self, source: Source) -> None:
        """One entry per file and firm. No entry gives way to one that would load less."""
        known = self.sources(source.sha256)
        reading = self.reading(source.sha256) if known else None
        if not source.ico and reading and READ_FOR_EACH_OWNER in reading.warnings:
            return  # the firms in that reading come from the entries, and the file would not load without them
        replaced = replaced_by(source, known, reading)
        if replaced is None:
            return
        with self.db:
            gone = [(each.sha256, each.ico) for each in replaced]
            self.db.executemany("DELETE FROM documents WHERE sha256 = ? AND ico = ?", gone)
            self.db.execute(
                "INSERT INTO documents (sha256, ico, name, filing, url, arrived) "
                "VALUES (:sha256, :ico, :name, :filing, :url, :arrived)",
                msgspec.to_builtins(source),
            )
            # Its corrections must be kept from the firm that it is now loaded for as well.
            self.db.execute(
                "UPDATE readings SET version = ? WHERE sha256 = ? AND sha256 IN (SELECT sha256 FROM corrections)",
                (_DUE_TO_BE_READ, source.sha256),
            )

    def set_options(self, sha256: str, options: ReadOptions) -> None:
        """Options are kept with the file, so that reading it again gives the same figures."""
        if options != self.options(sha256):
            with self.db:
                self.db.execute("REPLACE INTO read_options VALUES (?, ?)", (sha256, msgspec.json.encode(options)))
                self.db.execute("UPDATE readings SET version = ? WHERE sha256 = ?", (_DUE_TO_BE_READ, sha256))

    def options(self, sha256: str) -> ReadOptions:
        row = self.db.execute("SELECT options FROM read_options WHERE sha256 = ?", (sha256,)).fetchone()
        return msgspec.json.decode(row[0], type=ReadOptions) if row else ReadOptions()

    def unread(self, version: int) -> list[str]:
        """Files with no reading by this version of the reader, oldest first."""
        query = """SELECT d.sha256 FROM documents d LEFT JOIN readings r USING (sha256)
            WHERE r.version IS NOT ? GROUP BY d.sha256 ORDER BY min(d.id)"""
        return [sha256 for (sha256,) in self.db.execute(query, (version,))]

    def outdate_readings(self) -> None:
        """Old readings stay until new ones replace them, so an interrupted run loses nothing."""
        with self.db:
            self.db.execute("UPDATE readings SET version = ?", (_DUE_TO_BE_READ,))

    def save_reading(self, sha256: str, version: int, reading: Reading) -> bool:
        """Returns whether it was saved. A failure never replaces a good reading, and one that may pass stays due."""
        if reading.outcome is Outcome.UNREADABLE and not may_replace(reading, self.reading(sha256)):
            return False
        if reading.is_worth_retrying:
            version = _DUE_TO_BE_READ
        body = zlib.compress(msgspec.json.encode(reading))
        with self.db:
            self.db.execute("REPLACE INTO readings (sha256, version, body) VALUES (?, ?, ?)", (sha256, version, body))
        return True

    def reading(self, sha256: str) -> Reading | None:
        row = self.db.execute("SELECT body FROM readings WHERE sha256 = ?", (sha256,)).fetchone()
        return _decode_reading(row[0]) if row else None

    def entries(self, sha256: str | None = None) -> list[Entry]:
        query = f"SELECT r.id, d.* FROM ({_SOURCES}) d JOIN readings r USING (sha256)"
        if sha256:
            rows = self.db.execute(f"{query} WHERE d.sha256 = ? ORDER BY d.id", (sha256,))
        else:
            rows = self.db.execute(f"{query} ORDER BY d.id")
        return [Entry(entry_id, reading_id, _source(*source)) for reading_id, entry_id, *source in rows]
