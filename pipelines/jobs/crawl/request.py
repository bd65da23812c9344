"""What a crawl is asked to do."""

import hashlib
from dataclasses import dataclass, replace
from pathlib import Path

import msgspec

from models.errors import InvalidValueError, RozvahaError
from models.firm_filter import FirmFilter
from models.register import SourceName
from models.sampling import CrawlOrder

JOB_DIGITS = 12


@dataclass(frozen=True)
class CrawlRequest:
    icos: tuple[str, ...] = ()
    from_file: str | None = None  # read again at each scheduled run
    sector: FirmFilter | None = None
    res_file: str | None = None
    years: tuple[int, ...] = ()  # none: every year filed
    every_other_year: bool = False
    source: SourceName = "justice"
    ignore_robots: bool = False
    dask: str | None = None
    exports: tuple[str, ...] = ()
    language: str = "en"
    sample: int | None = None  # how many of the sector's firms to visit; none: all
    order: CrawlOrder = "sample"
    is_recurring: bool = False  # each pass looks for the sample's new filings
    insolvency: bool = False  # whether to check the firms in the insolvency register too

    @property
    def is_one_off_sample(self) -> bool:
        """It is done once its firms are visited, and leaves its pass open for a larger sample or a full crawl."""
        return self.sample is not None and not self.is_recurring

    @property
    def job(self) -> str:
        """The same for requests that fetch the same, so that one goes on where the other stopped."""
        essence = replace(self, res_file=None, ignore_robots=False, dask=None, exports=(), language="en")
        fields = msgspec.to_builtins(essence)
        # Stored passes and deployments are named without these. A recurring sample has passes of its own.
        del fields["order"], fields["is_recurring"], fields["insolvency"]
        if not (self.sample and self.is_recurring):
            del fields["sample"]
        return hashlib.sha256(msgspec.json.encode(fields)).hexdigest()[:JOB_DIGITS]

    def named_firms(self) -> list[str]:
        from extract.files.limits import read_file
        from extract.readers.tables import grids_of
        from extract.readers.tables.ico_list import read_ico_list

        listed: list[str] = []
        if self.from_file:
            try:
                sheets = grids_of(read_file(Path(self.from_file)))
                listed = read_ico_list(sheets[0])
            except RozvahaError as error:
                raise InvalidValueError(f"{self.from_file}: {error}") from error
        return list(dict.fromkeys([*self.icos, *listed]))
