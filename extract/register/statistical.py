"""The statistical register's dump: every Czech organisation with its main activity, in one CSV file of 543 MB."""

import csv
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date

import requests
import urllib3

from extract.register.errors import RegisterError, TransientError, UnknownPageError
from extract.register.service import Reply, Service
from models.firm_filter import is_private_person, regions
from models.nace import registered_nace
from models.register import Company

_NEEDED = ("ICO", "FIRMA", "FORMA", "NACE")
_LONGEST_RECORD = 100_000


@dataclass(frozen=True)
class Download:
    chunks: Iterable[bytes]
    version: str  # by which the server tells one issue of the file from the next
    is_resumed: bool


@contextmanager
def download_from(service: Service, offset: int, version: str) -> Iterator[Download]:
    """From this byte on, if the server still has that version and can do it; else from the start."""
    headers = {"Accept-Encoding": "identity"}
    headers |= {"Range": f"bytes={offset}-", "If-Range": version} if offset and version else {}
    service.budget.spend()
    try:
        with service.session.get(
            service.base_url, headers=headers, timeout=service.timeout, stream=True, allow_redirects=False
        ) as r:
            if r.status_code == requests.codes.range_not_satisfiable:
                yield Download((), version, is_resumed=True)
                return
            if r.status_code not in (200, 206):
                service.stop_at_a_challenge(Reply(r.url, r.status_code, b""))
                error = TransientError if r.status_code >= 500 else RegisterError
                raise error(f"{service.name} answered HTTP {r.status_code}.")
            chunks = iter(lambda: r.raw.read1(2**20, decode_content=True), b"")
            yield Download(chunks, r.headers.get("ETag") or r.headers.get("Last-Modified", ""), r.status_code == 206)
    except (requests.RequestException, urllib3.exceptions.HTTPError) as error:
        raise TransientError(f"The connection to {service.name} ({service.base_url}) failed or was cut off.") from error


def records_in(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Whole records with their line ends, so that their lengths add up to a place to resume at."""
    rest = b""
    for chunk in chunks:
        *lines, last = (rest + chunk).split(b"\n")
        rest = b""
        for line in lines:
            rest += line + b"\n"
            if not rest.count(b'"') % 2:  # else the line ends inside a quoted name
                yield rest
                rest = b""
        rest += last
        if len(rest) > _LONGEST_RECORD:
            raise UnknownPageError("The statistical register's dump has a record that never ends. Fetch it again.")
    if rest:
        yield rest


def _text(record: bytes) -> str:
    try:
        return record.decode("utf-8-sig" if record.startswith(b"\xef\xbb\xbf") else "utf-8")
    except UnicodeDecodeError:
        return record.decode("cp1250", errors="replace")


def _day(text: str) -> date | None:
    try:
        return date.fromisoformat(text)
    except ValueError:
        return None


class DumpFormat:
    def __init__(self, heading: bytes) -> None:
        text = _text(heading)
        self._separator = max(",;\t", key=text.count)
        self._names = [name.strip().upper() for name in self._cells(text)]
        if missing := [name for name in _NEEDED if name not in self._names]:
            raise UnknownPageError(
                f"The statistical register's dump has an unknown shape: it has no column {missing[0]}."
            )
        self._form = self._names.index("FORMA")

    def _cells(self, text: str) -> list[str]:
        try:
            return next(csv.reader([text], delimiter=self._separator), [])
        except csv.Error:
            return []

    def company(self, record: bytes) -> Company | None:
        """None for a private person, and for what is no firm's record."""
        cells = self._cells(_text(record))
        if len(cells) != len(self._names) or not cells[self._form] or is_private_person(cells[self._form]):
            return None
        row = dict(zip(self._names, cells, strict=True))
        return Company(
            ico=row["ICO"].zfill(8),
            name=row["FIRMA"] or None,
            nace=registered_nace(row["NACE"]),
            nace_2025=registered_nace(row.get("NACE2025")),
            legal_form=row["FORMA"],
            region=regions().get(row.get("OKRESLAU", "")[:5]),
            staff_category=row.get("KATPO", "").zfill(3),
            founded=_day(row.get("DDATVZN", "")),
            dissolved=_day(row.get("DDATZAN", "")),
        )
