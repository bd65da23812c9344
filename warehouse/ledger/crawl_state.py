"""How far the crawl has come with each firm, so that no request is spent twice."""

import json
import sqlite3
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

import msgspec

from models.register import Filing


class Visit(StrEnum):
    DONE = "done"
    PARTLY = "partly"  # side papers were left for when they are needed
    NO_FILES = "no_files"  # not digitised


@dataclass(frozen=True)
class Failure:
    ico: str
    step: str
    message: str
    at: float


@dataclass(frozen=True)
class Listing:
    """The last look at a firm's list of filings."""

    ico: str
    day: date
    last_label: int | None
    last_arrival: str | None


@dataclass(frozen=True)
class CrawlState:
    db: sqlite3.Connection

    def _one(self, query: str, *values: object) -> object:
        row = self.db.execute(query, values).fetchone()
        return row[0] if row else None

    def _write(self, query: str, *values: object) -> None:
        with self.db:
            self.db.execute(query, values)

    def is_described_since(self, ico: str, time: float) -> bool:
        return bool(self._one("SELECT 1 FROM firms WHERE ico = ? AND described_at >= ?", ico, time))

    def mark_described(self, icos: Iterable[str], time: float, is_in_ares: bool = True) -> None:
        query = """INSERT INTO firms (ico, described_at, is_in_ares) VALUES (?1, ?2, ?3)
            ON CONFLICT DO UPDATE SET described_at = ?2, is_in_ares = ?3"""
        with self.db:
            self.db.executemany(query, ((ico, time, is_in_ares) for ico in icos))

    def forget_description(self, ico: str) -> None:
        self._write("UPDATE firms SET described_at = NULL WHERE ico = ?", ico)

    def subject_ids(self, ico: str) -> list[str]:
        return str(self._one("SELECT subject_ids FROM firms WHERE ico = ?", ico) or "").split()

    def any_subject_ids(self) -> list[str]:
        return str(self._one("SELECT max(subject_ids) FROM firms") or "").split()

    def save_subject_ids(self, ico: str, ids: Iterable[str]) -> None:
        query = "INSERT INTO firms (ico, subject_ids) VALUES (?1, ?2) ON CONFLICT DO UPDATE SET subject_ids = ?2"
        self._write(query, ico, " ".join(ids))

    def mark_listed(self, ico: str, source: str, time: float, years: Mapping[Filing, Iterable[int]]) -> None:
        last_label = max((year for labels in years.values() for year in labels), default=None)
        last_arrival = max((str(filing.arrived) for filing in years if filing.arrived), default=None)
        self._write("REPLACE INTO listings VALUES (?, ?, ?, ?, ?)", ico, source, time, last_label, last_arrival)

    def listings(self) -> list[Listing]:
        """Of the firms that ARES knows. It forgets a firm that is dissolved, so any other may be."""
        query = "SELECT ico, at, last_label, last_arrival FROM listings JOIN firms USING (ico) WHERE is_in_ares"
        return [Listing(ico, date.fromtimestamp(at), *last) for ico, at, *last in self.db.execute(query)]

    def listed_at(self, ico: str, source: str) -> float | None:
        """When the firm's filings were last listed, unless that was by the other source, whose addresses differ."""
        row = self.db.execute("SELECT at FROM listings WHERE ico = ? AND source = ?", (ico, source)).fetchone()
        return float(row[0]) if row else None

    def mark_blocked(self, source: str, time: float) -> None:
        self._write("REPLACE INTO blocks VALUES (?, ?)", source, time)

    def blocks(self) -> dict[str, float]:
        """When each source last blocked this client."""
        return dict(self.db.execute("SELECT source, at FROM blocks ORDER BY source"))

    def save_filings(self, ico: str, years: Mapping[Filing, Iterable[int]]) -> None:
        rows = [(ico, filing.number, msgspec.json.encode(filing), json.dumps(sorted(y))) for filing, y in years.items()]
        with self.db:
            self.db.executemany(
                "INSERT INTO filings (ico, number, listing, years) VALUES (?, ?, ?, ?) "
                "ON CONFLICT DO UPDATE SET listing = excluded.listing, years = excluded.years",
                rows,
            )

    def save_filing_years(self, ico: str, years: Mapping[str, Iterable[int]]) -> None:
        query = "UPDATE filings SET years = ?1 WHERE ico = ?2 AND number = ?3 AND years <> ?1"
        with self.db:
            self.db.executemany(query, [(json.dumps(sorted(each)), ico, number) for number, each in years.items()])

    def filings(self, ico: str) -> list[Filing]:
        rows = self.db.execute("SELECT listing FROM filings WHERE ico = ?", (ico,))
        return [msgspec.json.decode(listing, type=Filing) for (listing,) in rows]

    def filing_years(self) -> list[tuple[str, int]]:
        return self.db.execute("SELECT DISTINCT ico, value FROM filings, json_each(years)").fetchall()

    def visits(self, ico: str, recheck_before: float) -> dict[str, Visit]:
        """A filing without files may be digitised later, so an old visit to it does not count."""
        query = "SELECT number, state FROM filings WHERE ico = ? AND (state <> ? OR visited_at >= ?)"
        return {n: Visit(state) for n, state in self.db.execute(query, (ico, Visit.NO_FILES, recheck_before))}

    def mark_visited(self, ico: str, filing: str, visit: Visit, time: float) -> None:
        query = "UPDATE filings SET state = ?, visited_at = ? WHERE ico = ? AND number = ?"
        self._write(query, visit, time, ico, filing)

    def downloads(self, ico: str, filing: str) -> dict[str, str]:
        """The hash of each file that has been fetched."""
        return dict(self.db.execute("SELECT file, sha256 FROM downloads WHERE ico = ? AND filing = ?", (ico, filing)))

    def save_download(self, ico: str, filing: str, file: str, sha256: str) -> None:
        self._write("REPLACE INTO downloads VALUES (?, ?, ?, ?)", ico, filing, file, sha256)

    def save_failure(self, failure: Failure) -> None:
        self._write("REPLACE INTO failures VALUES (?, ?, ?, ?)", failure.ico, failure.step, failure.message, failure.at)

    def clear_failure(self, ico: str, step: str) -> None:
        self._write("DELETE FROM failures WHERE ico = ? AND step = ?", ico, step)

    def failures(self) -> list[Failure]:
        return [Failure(*row) for row in self.db.execute("SELECT * FROM failures ORDER BY at DESC")]
