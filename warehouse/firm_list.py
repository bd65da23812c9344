"""The cache of the statistical register: legal persons only, and only what a crawl needs of them.

The dump itself is never kept, as it holds sole traders' home addresses. Firms and the place reached in the dump are
saved together, so a download goes on from there after any interruption.
"""

import sqlite3
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

import msgspec

from models.firm_filter import BUSINESS_FORMS, FirmFilter
from models.nace import divisions_of
from models.register import Company
from models.size import STAFF_CATEGORIES

_TABLES = """
CREATE TABLE IF NOT EXISTS firms (
    issue TEXT, ico TEXT, nace_2008 TEXT, nace_2025 TEXT, body BLOB, PRIMARY KEY (issue, ico)
) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS issues (issue TEXT PRIMARY KEY, body BLOB);
"""
_WHOLE, _ARRIVING = "whole", "arriving"
_SECONDS_TO_WAIT_FOR_A_WRITER = 60  # taking a whole issue into use rewrites every row


@dataclass(frozen=True)
class Issue:
    """One issue of the dump, and how much of it has been taken in."""

    source: str
    version: str = ""
    heading: bytes = b""
    offset: int = 0
    finished_at: float = 0
    size: int | None = None  # as the server stated it
    is_proven: bool = False  # that the dump ended where the reading did


def _staff_fits(company: Company, wanted: FirmFilter) -> bool:
    """A firm that reports no staff fits no range. One whose category reaches into the range fits it."""
    if wanted.min_staff is None and wanted.max_staff is None:
        return True
    if company.staff_category not in STAFF_CATEGORIES:
        return False
    fewest, most = STAFF_CATEGORIES[company.staff_category]
    is_too_small = wanted.min_staff is not None and most < wanted.min_staff
    is_too_large = wanted.max_staff is not None and fewest > wanted.max_staff
    return not is_too_small and not is_too_large


def _fits(company: Company, wanted: FirmFilter) -> bool:
    return (
        company.legal_form in (wanted.legal_forms or BUSINESS_FORMS.values())
        and (not wanted.regions or company.region in wanted.regions)
        and _staff_fits(company, wanted)
    )


class FirmList:
    def __init__(self, path: Path) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        self._db = sqlite3.connect(path, timeout=_SECONDS_TO_WAIT_FOR_A_WRITER)
        self._db.executescript(_TABLES)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._db.close()

    def _issue(self, name: str, source: str) -> Issue:
        row = self._db.execute("SELECT body FROM issues WHERE issue = ?", (name,)).fetchone()
        issue = msgspec.json.decode(row[0], type=Issue) if row else None
        return issue if issue and issue.source == source else Issue(source)

    def whole(self, source: str) -> Issue:
        return self._issue(_WHOLE, source)

    def arriving(self, source: str) -> Issue:
        return self._issue(_ARRIVING, source)

    def add(self, issue: Issue, companies: Iterable[Company], is_first: bool) -> None:
        rows = ((_ARRIVING, firm.ico, firm.nace, firm.nace_2025, msgspec.msgpack.encode(firm)) for firm in companies)
        with self._db:
            if is_first:
                self._db.execute("DELETE FROM firms WHERE issue = ?", (_ARRIVING,))
            self._db.executemany("REPLACE INTO firms VALUES (?, ?, ?, ?, ?)", rows)
            self._db.execute("REPLACE INTO issues VALUES (?, ?)", (_ARRIVING, msgspec.json.encode(issue)))

    def finish(self, issue: Issue, now: float) -> None:
        with self._db:
            self._db.execute("DELETE FROM firms WHERE issue = ?", (_WHOLE,))
            self._db.execute("UPDATE firms SET issue = ?", (_WHOLE,))
            self._db.execute("DELETE FROM issues")
            finished = replace(issue, finished_at=now)
            self._db.execute("INSERT INTO issues VALUES (?, ?)", (_WHOLE, msgspec.json.encode(finished)))

    def mark_proven(self, whole: Issue) -> None:
        proven = replace(whole, is_proven=True)
        with self._db:
            self._db.execute("REPLACE INTO issues VALUES (?, ?)", (_WHOLE, msgspec.json.encode(proven)))

    def drop_arriving(self) -> None:
        with self._db:
            self._db.execute("DELETE FROM firms WHERE issue = ?", (_ARRIVING,))
            self._db.execute("DELETE FROM issues WHERE issue = ?", (_ARRIVING,))

    def find(self, wanted: FirmFilter) -> list[Company]:
        """Dissolved firms too: without them a panel shows only survivors."""
        if wanted.nace.isalpha():
            patterns = [f"{division}%" for division in divisions_of(wanted.nace, wanted.edition)]
        else:
            patterns = [f"{wanted.normalised().nace}%"]
        if not patterns:
            return []
        in_sector = " OR ".join(f"nace_{wanted.edition:d} LIKE ?" for _ in patterns)
        rows = self._db.execute(f"SELECT body FROM firms WHERE issue = ? AND ({in_sector})", (_WHOLE, *patterns))
        companies = (msgspec.msgpack.decode(body, type=Company) for (body,) in rows)
        return [company for company in companies if _fits(company, wanted)]
