"""The national bank's daily rates, kept so that they are fetched once and a rebuild needs no network."""

import sqlite3
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True)
class Rates:
    db: sqlite3.Connection

    def save(self, rates: Iterable[tuple[str, date, float]]) -> None:
        with self.db:
            self.db.executemany("REPLACE INTO rates VALUES (?, ?, ?)", ((c, day.isoformat(), r) for c, day, r in rates))

    def of(self, currency: str) -> list[tuple[str, float]]:
        return self.db.execute("SELECT day, rate FROM rates WHERE currency = ?", (currency,)).fetchall()
