"""The ledger: what was fetched, from where, and what reading it gave.

It is SQLite because a crawl writes small steps that must survive a kill, while others read. The DuckDB
warehouse is made from it and the archive, and can always be made again.
"""

from pathlib import Path
from typing import Self

from warehouse.ledger.companies import Companies
from warehouse.ledger.corrections import Corrections
from warehouse.ledger.crawl_state import CrawlState
from warehouse.ledger.documents import Documents
from warehouse.ledger.insolvencies import Insolvencies
from warehouse.ledger.news import NewsLog
from warehouse.ledger.rates import Rates
from warehouse.ledger.samples import Samples
from warehouse.ledger.schema import open_ledger_file


class Ledger:
    def __init__(self, path: Path) -> None:
        self.db = open_ledger_file(path)
        self.companies = Companies(self.db)
        self.documents = Documents(self.db)
        self.corrections = Corrections(self.db)
        self.rates = Rates(self.db)
        self.crawl = CrawlState(self.db)
        self.insolvencies = Insolvencies(self.db)
        self.samples = Samples(self.db)
        self.news = NewsLog(self.db)

    @property
    def identity(self) -> str:
        return str(self.db.execute("SELECT id FROM identity").fetchone()[0])

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.db.close()
