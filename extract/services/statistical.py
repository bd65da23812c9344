"""The statistical register's dump: every Czech organisation with its main activity, in one CSV file of 543 MB."""

import csv
from collections.abc import Iterable, Iterator
from datetime import date

from extract.services.errors import UnknownPageError
from models.firm_filter import is_private_person, regions
from models.nace import registered_nace
from models.register import Company

_NEEDED = ("ICO", "FIRMA", "FORMA", "NACE")
_LONGEST_RECORD = 100_000  # bytes
_REGION_CODE_LENGTH = 5  # a district's code starts with its region's


def _ends_inside_quotes(record: bytes) -> bool:
    return record.count(b'"') % 2 == 1


def records_in(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Whole records with their line ends, so that their lengths add up to a place to resume at."""
    rest = b""
    for chunk in chunks:
        *lines, last = (rest + chunk).split(b"\n")
        rest = b""
        for line in lines:
            rest += line + b"\n"
            if not _ends_inside_quotes(rest):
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

    def can_be_last(self, record: bytes) -> bool:
        """Not half a record, nor the end of an error page that a server broke off with."""
        if record.endswith(b"\n"):
            return not record.rstrip().endswith(b">") or len(self._cells(_text(record))) == len(self._names)
        return len(self._cells(_text(record))) == len(self._names) and not _ends_inside_quotes(record)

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
            region=regions().get(row.get("OKRESLAU", "")[:_REGION_CODE_LENGTH]),
            staff_category=row.get("KATPO", "").zfill(3),
            founded=_day(row.get("DDATVZN", "")),
            dissolved=_day(row.get("DDATZAN", "")),
        )
