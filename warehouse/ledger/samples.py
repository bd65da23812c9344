"""The sectors' samples: each one's list of firms, and the years for which each firm was visited."""

import sqlite3
from collections.abc import Iterable
from dataclasses import dataclass

import msgspec

from models.firm_filter import FirmFilter
from models.sampling import ListedFirm


def _key(sector: FirmFilter) -> bytes:
    return msgspec.json.encode(sector.normalised())


@dataclass(frozen=True)
class Samples:
    db: sqlite3.Connection

    def all(self) -> dict[int, FirmFilter]:
        rows = self.db.execute("SELECT id, sector FROM samples ORDER BY id")
        return {sample_id: msgspec.json.decode(sector, type=FirmFilter) for sample_id, sector in rows}

    def firms(self, sector: FirmFilter) -> list[ListedFirm]:
        query = "SELECT body FROM sample_firms JOIN samples ON id = sample_id WHERE sector = ? ORDER BY ico"
        return [msgspec.json.decode(body, type=ListedFirm) for (body,) in self.db.execute(query, (_key(sector),))]

    def replace_list(self, sector: FirmFilter, firms: Iterable[ListedFirm]) -> None:
        with self.db:
            self.db.execute("INSERT OR IGNORE INTO samples (sector) VALUES (?)", (_key(sector),))
            self.db.execute("DELETE FROM sample_firms WHERE sample_id = ?", (self._id(sector),))
            self._write(sector, firms)

    def save_visits(self, sector: FirmFilter, firms: Iterable[ListedFirm]) -> None:
        """All or none, so that a kill leaves no half of a batch."""
        with self.db:
            self._write(sector, firms)

    def _id(self, sector: FirmFilter) -> int:
        return int(self.db.execute("SELECT id FROM samples WHERE sector = ?", (_key(sector),)).fetchone()[0])

    def _write(self, sector: FirmFilter, firms: Iterable[ListedFirm]) -> None:
        sample_id = self._id(sector)
        rows = ((sample_id, firm.ico, msgspec.json.encode(firm)) for firm in firms)
        self.db.executemany("REPLACE INTO sample_firms VALUES (?, ?, ?)", rows)
