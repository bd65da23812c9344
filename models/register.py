"""What the registers say about a firm and its filings."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

SourceName = Literal["justice", "portal"]  # the business register's old site, and its new one

_HASH_DIGITS_IN_A_KEY = 16


@dataclass(frozen=True)
class Company:
    ico: str
    name: str | None = None
    nace: str | None = None  # in the edition of 2008
    legal_form: str | None = None
    region: str | None = None
    staff_category: str | None = None
    founded: date | None = None
    nace_2025: str | None = None
    dissolved: date | None = None

    def nace_in(self, edition: int) -> str | None:
        return self.nace_2025 if edition == 2025 else self.nace


@dataclass(frozen=True)
class FileLink:
    name: str
    href: str
    kilobytes: int | None = None


@dataclass(frozen=True)
class Filing:
    """A row of the firm's sbírka listin."""

    number: str
    types: tuple[str, ...]
    note: str
    url: str
    created: date | None = None
    received: date | None = None
    filed: date | None = None
    pages: int | None = None
    files: tuple[FileLink, ...] = ()  # only from the portal; the old site's links expire and are never stored

    @property
    def arrived(self) -> date | None:
        return self.received or self.filed or self.created


@dataclass(frozen=True)
class Source:
    """How a file came to us, and whose it is said to be."""

    sha256: str
    name: str
    arrived: date  # at the court, or on being ingested
    ico: str = ""  # empty: whichever firm the file names
    filing: str = ""  # empty: ingested from disk
    url: str = ""
    listing: Filing | None = None  # how the register labels the filing

    @property
    def key(self) -> str:
        """Unlike the ledger's id, it does not depend on the order in which files came."""
        return "-".join(filter(None, (self.sha256[:_HASH_DIGITS_IN_A_KEY], self.ico)))
