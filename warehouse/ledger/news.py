"""What each build has noticed, in order. The documents say what is so, but not when we learned it."""

import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date

_GIVEN = ("ico", "kind", "year", "english", "czech", "subject", "url")


@dataclass(frozen=True)
class NewsLog:
    db: sqlite3.Connection

    def add(self, noticed: Iterable[Mapping[str, object]], today: date) -> None:
        """All or none. What has no day of its own was learned today."""
        rows = ((str(each["day"] or today), *(each[name] for name in _GIVEN)) for each in noticed)
        with self.db:
            self.db.executemany(f"INSERT INTO news (day, {', '.join(_GIVEN)}) VALUES (?{', ?' * len(_GIVEN)})", rows)

    def last_number(self) -> int:
        return int(self.db.execute("SELECT coalesce(max(number), 0) FROM news").fetchone()[0])

    def after(self, number: int) -> Iterator[dict[str, object]]:
        names = ("number", "day", *_GIVEN)
        rows = self.db.execute(f"SELECT {', '.join(names)} FROM news WHERE number > ? ORDER BY number", (number,))
        return (dict(zip(names, row, strict=True)) for row in rows)

    def start_run(self, job: str) -> int:
        """The number after which the news are this run's: its own, and those of a run that died before telling them."""
        with self.db:
            self.db.execute("INSERT OR IGNORE INTO untold_news VALUES (?, ?)", (job, self.last_number()))
        return int(self.db.execute("SELECT after FROM untold_news WHERE job = ?", (job,)).fetchone()[0])

    def mark_told(self, job: str) -> None:
        with self.db:
            self.db.execute("DELETE FROM untold_news WHERE job = ?", (job,))
