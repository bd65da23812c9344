"""Request limits that outlive the process and hold across runs that share a data folder."""

import sqlite3
from dataclasses import dataclass
from datetime import datetime

from models.clock import Clock
from models.errors import BudgetSpentError

# A second longer than the real thing: a request arrives a little after it is counted.
_MINUTE = 61
_DAY = 86_401
_LONGEST_WAIT = 301


@dataclass(frozen=True)
class Limits:
    per_minute: int
    per_day: int | None = None


@dataclass(frozen=True)
class RequestBudget:
    """Both windows slide, so the limits hold however the service counts its minutes and days."""

    db: sqlite3.Connection
    service: str
    limits: Limits
    clock: Clock
    lowered_by: str | None = None  # the variable, where the day's limit is the user's own

    def spend(self) -> None:
        while wait := self._take():
            if wait > _LONGEST_WAIT:
                raise self._spent(wait)
            self.clock.sleep(wait)

    def _spent(self, wait: float) -> BudgetSpentError:
        if self.left_today() != 0:
            why = f"{self.service} asked for a pause"
        elif self.lowered_by:
            why = f"Your own limit of {self.limits.per_day:,} requests a day ({self.lowered_by}) is spent"
        else:
            why = f"{self.service} allows {self.limits.per_day:,} requests a day"
        when = datetime.fromtimestamp(self.clock.now() + wait + 60)
        way_on = f"run the same command after {when:%Y-%m-%d %H:%M} to go on"
        return BudgetSpentError(f"{why}. What was fetched is kept; {way_on}.")

    def pause(self, seconds: float) -> None:
        if seconds > 0:
            with self.db:
                self.db.execute("REPLACE INTO pauses VALUES (?, ?)", (self.service, self.clock.now() + seconds))

    def left_today(self) -> int | None:
        query = "SELECT count(*) FROM requests WHERE service = ? AND at > ?"
        (spent,) = self.db.execute(query, (self.service, self.clock.now() - _DAY)).fetchone()
        return None if self.limits.per_day is None else max(0, self.limits.per_day - int(spent))

    def _free_at(self, limit: int | None, window: int) -> float:
        query = "SELECT at FROM requests WHERE service = ? ORDER BY at DESC LIMIT 1 OFFSET ?"
        row = self.db.execute(query, (self.service, limit - 1)).fetchone() if limit else None
        return float(row[0] + window) if row else 0

    def _take(self) -> float:
        """Count a request and return 0, or return how long to wait for one."""
        with self.db:
            # Writing first takes the database's lock, so two processes cannot both take the last request.
            self.db.execute(
                "DELETE FROM requests WHERE service = ? AND at < ?", (self.service, self.clock.now() - _DAY)
            )
            paused = self.db.execute("SELECT until FROM pauses WHERE service = ?", (self.service,)).fetchone()
            day_free_at = self._free_at(self.limits.per_day, _DAY)
            now = self.clock.now()
            wait = max(self._free_at(self.limits.per_minute, _MINUTE), day_free_at, paused[0] if paused else 0) - now
            if wait <= 0:
                self.db.execute("INSERT INTO requests VALUES (?, ?)", (self.service, now))
        return max(0.0, float(wait))
