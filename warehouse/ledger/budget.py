"""Request limits that outlive the process and hold across runs that share a data folder."""

import sqlite3
from dataclasses import dataclass
from datetime import datetime, timedelta

from models.clock import Clock
from models.errors import BudgetSpentError

# A second longer than the real thing: a request arrives a little after it is counted.
MINUTE = 61
_DAY = 86_401
_LONGEST_WAIT = 301  # seconds; rather than sit out a longer pause, the crawl ends and says when to go on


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
    longest_wait: float = _LONGEST_WAIT

    def spend(self) -> None:
        while wait := self._take_a_request():
            if wait > self.longest_wait:
                raise self._spent(wait)
            self.clock.sleep(wait)

    def _spent(self, wait: float) -> BudgetSpentError:
        if self.left_today() != 0:
            why = f"{self.service} asked for a pause"
        elif self.lowered_by:
            why = f"Your own limit of {self.limits.per_day:,} requests a day ({self.lowered_by}) is spent"
        else:
            why = f"{self.service} allows {self.limits.per_day:,} requests a day"
        when = datetime.fromtimestamp(self.clock.now() + wait) + timedelta(minutes=1)  # as its seconds are cut off
        way_on = f"run the same command after {when:%Y-%m-%d %H:%M} to go on"
        return BudgetSpentError(f"{why}. What was fetched is kept; {way_on}.")

    def pause(self, seconds: float) -> None:
        if seconds > 0:
            with self.db:
                self.db.execute("REPLACE INTO pauses VALUES (?, ?)", (self.service, self.clock.now() + seconds))

    def left_today(self) -> int | None:
        if self.limits.per_day is None:
            return None
        query = "SELECT count(*) FROM requests WHERE service = ? AND at > ?"
        (spent,) = self.db.execute(query, (self.service, self.clock.now() - _DAY)).fetchone()
        return max(0, self.limits.per_day - int(spent))

    def _window_opens_at(self, limit: int | None, window: int) -> float:
        """When the oldest of the last `limit` requests leaves the window."""
        if not limit:
            return 0
        query = "SELECT at FROM requests WHERE service = ? ORDER BY at DESC LIMIT 1 OFFSET ?"
        row = self.db.execute(query, (self.service, limit - 1)).fetchone()
        return float(row[0] + window) if row else 0

    def _pause_ends_at(self) -> float:
        row = self.db.execute("SELECT until FROM pauses WHERE service = ?", (self.service,)).fetchone()
        return float(row[0]) if row else 0

    def _take_a_request(self) -> float:
        """Count a request and return 0, or return how long to wait for one."""
        with self.db:
            # Writing first takes the database's lock, so two processes cannot both take the last request.
            self.db.execute(
                "DELETE FROM requests WHERE service = ? AND at < ?", (self.service, self.clock.now() - _DAY)
            )
            allowed_at = max(
                self._window_opens_at(self.limits.per_minute, MINUTE),
                self._window_opens_at(self.limits.per_day, _DAY),
                self._pause_ends_at(),
            )
            now = self.clock.now()
            if allowed_at > now:
                return allowed_at - now
            self.db.execute("INSERT INTO requests VALUES (?, ?)", (self.service, now))
        return 0
