"""What the user has put right, and why. It is kept apart from the readings, so that it outlives them."""

import sqlite3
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

    def save(self, correction: Correction) -> None:
        with self.db:
            self.remove(correction)
            self.db.execute(
                "INSERT INTO corrections (subject, sha256, body) VALUES (?, ?, ?)",
                (_subject(correction), correction.sha256, msgspec.json.encode(correction)),
            )

    def remove(self, correction: Correction) -> bool:
        with self.db:
            if correction.fix:
                self.db.execute("UPDATE readings SET version = 0 WHERE sha256 = ?", (correction.sha256,))
            return bool(self.db.execute("DELETE FROM corrections WHERE subject = ?", (_subject(correction),)).rowcount)

    def all(self, sha256: str | None = None) -> list[Correction]:
        query = f"SELECT body FROM corrections {'WHERE sha256 = ?' if sha256 else ''} ORDER BY rowid"
        rows = self.db.execute(query, [sha256] if sha256 else [])
        return [msgspec.json.decode(body, type=Correction) for (body,) in rows]

    def set_aside(self) -> dict[str | None, str]:
        """The reason, by document."""
        return {each.sha256: each.reason for each in self.all() if each.name == WHOLE_DOCUMENT}


def _subject(correction: Correction) -> str:
    return f"{correction.ico} {correction.year} {correction.name} {correction.sha256}"
