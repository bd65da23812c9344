"""What is known of each firm, from the registers and from the user."""

import sqlite3
from collections.abc import Iterable
from dataclasses import dataclass, fields

import msgspec

from models.register import Company

_FIELDS = [field.name for field in fields(Company)]
_UPDATES = {name: f"coalesce(excluded.{name}, {name})" for name in _FIELDS[1:]} | {
    # A table that says 16.2 does not contradict the register's 16.24.
    name: f"iif(excluded.{name} IS NULL OR {name} LIKE excluded.{name} || '%', {name}, excluded.{name})"
    for name in ("nace", "nace_2025")
}
_UPSERT = f"""
    INSERT INTO companies ({", ".join(_FIELDS)}) VALUES ({", ".join(f":{name}" for name in _FIELDS)})
    ON CONFLICT DO UPDATE SET {", ".join(f"{name} = {value}" for name, value in _UPDATES.items())}
"""


@dataclass(frozen=True)
class Companies:
    db: sqlite3.Connection

    def save(self, companies: Iterable[Company]) -> None:
        """The latest word stands; what it leaves unsaid is kept."""
        with self.db:
            self.db.executemany(_UPSERT, map(msgspec.to_builtins, companies))

    def get(self, ico: str) -> Company:
        return next(iter(self._select("WHERE ico = ?", ico)), Company(ico))

    def all(self) -> list[Company]:
        return self._select("ORDER BY ico")

    def sector_names(self, edition: int) -> dict[str, str]:
        return dict(self.db.execute("SELECT nace, name FROM sector_names WHERE edition = ?", (edition,)))

    def save_sector_names(self, edition: int, names: dict[str, str]) -> None:
        with self.db:
            self.db.executemany(
                "REPLACE INTO sector_names VALUES (?, ?, ?)", ((edition, *each) for each in names.items())
            )

    def mark_listed(self, edition: int, nace: str) -> None:
        """All of the sector's firms are known, so that coverage is of the whole."""
        with self.db:
            self.db.execute("REPLACE INTO listed_sectors VALUES (?, ?)", (edition, nace))

    def listed_sectors(self, edition: int) -> list[str]:
        return [nace for (nace,) in self.db.execute("SELECT nace FROM listed_sectors WHERE edition = ?", (edition,))]

    def _select(self, clause: str, *values: str) -> list[Company]:
        rows = self.db.execute(f"SELECT {', '.join(_FIELDS)} FROM companies {clause}", values)
        return [msgspec.convert(dict(zip(_FIELDS, row, strict=True)), Company) for row in rows]
