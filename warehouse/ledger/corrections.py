"""What the user has put right, and why. It is kept apart from the readings, so that it outlives them."""

import sqlite3
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

import msgspec

from models.statement import RowFix

WHOLE_DOCUMENT = "(document)"


@dataclass(frozen=True)
class Correction:
    """Of a standard item; with `sha256`, of a printed cell (`fix`) or of the whole document (`WHOLE_DOCUMENT`)."""

    ico: str | None
    year: int | None
    name: str
    value: float | None
    reason: str
    made: date
    sha256: str | None = None
    fix: RowFix | None = None


@dataclass(frozen=True)
class Corrections:
    db: sqlite3.Connection

    def change(self, removed: Iterable[Correction], added: Correction | None = None) -> None:
        """In one step. The file of a corrected cell is then due to be read again."""
        with self.db:
            for each in filter(None, [*removed, added]):
                self.db.execute("DELETE FROM corrections WHERE subject = ?", (_subject(each),))
                if each.fix:
                    self.db.execute("UPDATE readings SET version = 0 WHERE sha256 = ?", (each.sha256,))
            if added:
                self.db.execute(
                    "INSERT INTO corrections (subject, sha256, body) VALUES (?, ?, ?)",
                    (_subject(added), added.sha256, msgspec.json.encode(added)),
                )

    def all(self, sha256: str | None = None) -> list[Correction]:
        query = f"SELECT body FROM corrections {'WHERE sha256 = ?' if sha256 else ''} ORDER BY rowid"
        rows = self.db.execute(query, [sha256] if sha256 else [])
        return [msgspec.json.decode(body, type=Correction) for (body,) in rows]

    def set_aside(self) -> dict[str | None, str]:
        """The reason, by document."""
        return {each.sha256: each.reason for each in self.all() if each.name == WHOLE_DOCUMENT}


def _subject(correction: Correction) -> str:
    return f"{correction.ico} {correction.year} {correction.name} {correction.sha256}"
