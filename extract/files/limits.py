"""How large an input may be. Nobody vouches for a filing, so each measure is checked before it is paid for."""

from dataclasses import dataclass
from pathlib import Path

from models.statement import Outcome, RefusedError

_MEGABYTE = 2**20
_ONLY_THE_STATEMENTS = "Save the pages with the statements as a file of their own, and ingest that."
_PRINT_IT = "Print the statements to PDF and ingest that."
_UNPACK_IT = "Take out the files or sheets with the statements, and ingest those."
_SPLIT_IT = "Split it into several files and ingest those."


@dataclass(frozen=True)
class Limit:
    most: int
    measure: str
    way_on: str

    def __str__(self) -> str:
        count = self.most // _MEGABYTE if self.measure.startswith("MB") else self.most
        return f"{count:,} {self.measure}"

    def refusal(self, subject: str) -> RefusedError:
        return RefusedError(Outcome.UNREADABLE, f"{subject} is over the limit of {self}. {self.way_on}")

    def check(self, found: float, subject: str) -> None:
        if found > self.most:
            raise self.refusal(subject)


FILE_SIZE = Limit(200 * _MEGABYTE, "MB", "Split it, or save only the statements, and ingest that.")
UPLOAD_SIZE = Limit(500 * _MEGABYTE, "MB", "Send the files in several batches.")
PAGES = Limit(2000, "pages", _ONLY_THE_STATEMENTS)
PIXELS = Limit(150_000_000, "pixels", "Scan or save it again as A4 at 300 dpi, and ingest that.")
XML_SIZE = Limit(150 * _MEGABYTE, "MB of XML", _PRINT_IT)
XML_DEPTH = Limit(500, "levels of nesting", _PRINT_IT)
XML_NODES = Limit(5_000_000, "elements and attributes", _PRINT_IT)
XML_NAMESPACE = Limit(1000, "characters in a namespace", _PRINT_IT)
UNPACKED_SIZE = Limit(500 * _MEGABYTE, "MB unpacked", _UNPACK_IT)
MEMBERS = Limit(5000, "packed files", _UNPACK_IT)
TABLE_ROWS = Limit(5_000_000, "rows", _SPLIT_IT)
TABLE_COLUMNS = Limit(1000, "columns", "Delete the columns that hold no statement.")
TABLE_CELLS = Limit(50_000_000, "cells", _SPLIT_IT)
STATEMENT_ROWS = Limit(
    10_000,
    "rows of statements",
    "Keep only the statements, or head a long table with ico,name,nace,year,item,value,unit.",
)


def read_file(path: Path) -> bytes:
    FILE_SIZE.check(path.stat().st_size, "The file")
    content = bytearray()
    with path.open("rb") as file:
        # A pipe states no size, and a file may grow.
        while chunk := file.read(_MEGABYTE):
            content += chunk
            FILE_SIZE.check(len(content), "The file")
    return bytes(content)
