"""The work queue: how far a pass over a crawl's firms has come. A pass may take days and many runs."""

import sqlite3
from dataclasses import dataclass
from enum import StrEnum


class Progress(StrEnum):
    LISTED = "listed"
    DONE = "done"


@dataclass(frozen=True)
class WorkQueue:
    db: sqlite3.Connection
    job: str  # the same for the same crawl arguments

    def progress(self) -> dict[str, Progress]:
        rows = self.db.execute("SELECT ico, progress FROM queue WHERE job = ?", (self.job,))
        return {ico: Progress(progress) for ico, progress in rows}

    def mark(self, ico: str, progress: Progress) -> None:
        with self.db:
            self.db.execute("REPLACE INTO queue VALUES (?, ?, ?)", (self.job, ico, progress))

    def end_the_pass(self) -> None:
        """The next run starts a new one, which looks for new filings."""
        with self.db:
            self.db.execute("DELETE FROM queue WHERE job = ?", (self.job,))
