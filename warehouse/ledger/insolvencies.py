"""The checks of firms in the insolvency register, and every case that one of them has shown."""

import sqlite3
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime

import msgspec

from models.insolvency import Case, FirmCheck, KnownCase, seen_on


def _day(time: float | None) -> date | None:
    return None if time is None else date.fromtimestamp(time)


@dataclass(frozen=True)
class Insolvencies:
    db: sqlite3.Connection

    def save_check(self, ico: str, cases: Iterable[Case], at: datetime) -> None:
        """All that the register listed for the firm, which may be nothing. Cases that it has forgotten are kept."""
        day = at.date()
        rows = self.db.execute("SELECT key, body FROM insolvencies WHERE ico = ?", (ico,))
        earlier = {key: msgspec.json.decode(body, type=KnownCase) for key, body in rows}
        known = {key: each.no_longer_listed(day) for key, each in earlier.items()}
        known |= {case.key: seen_on(day, case, earlier.get(case.key)) for case in cases}
        with self.db:
            self.db.executemany(
                "REPLACE INTO insolvencies VALUES (?, ?, ?)",
                [(ico, key, msgspec.json.encode(each)) for key, each in known.items()],
            )
            self.db.execute("REPLACE INTO insolvency_checks VALUES (?, ?, NULL)", (ico, at.timestamp()))

    def save_failed_check(self, ico: str, at: datetime) -> None:
        query = "INSERT INTO insolvency_checks VALUES (?1, NULL, ?2) ON CONFLICT DO UPDATE SET failed_at = ?2"
        with self.db:
            self.db.execute(query, (ico, at.timestamp()))

    def all(self) -> list[FirmCheck]:
        cases = defaultdict(list)
        for ico, body in self.db.execute("SELECT ico, body FROM insolvencies ORDER BY ico, key"):
            cases[ico].append(msgspec.json.decode(body, type=KnownCase))
        rows = self.db.execute("SELECT ico, checked_at, failed_at FROM insolvency_checks ORDER BY ico")
        return [FirmCheck(ico, _day(checked), _day(failed), tuple(cases[ico])) for ico, checked, failed in rows]
