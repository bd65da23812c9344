"""The product as the tests drive it."""

import csv
import io
import json
import shutil
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from click.testing import CliRunner

from extract.reader import read_document
from models.clock import Clock
from models.register import Company
from models.statement import ReadOptions
from models.tables.views import VIEWS
from pipelines.cli import rozvaha
from pipelines.jobs.crawl.request import CrawlRequest
from pipelines.jobs.crawl.run import crawl
from pipelines.jobs.ingest import ingest
from pipelines.jobs.workspace import Workspace
from pipelines.settings.environment import Settings
from warehouse.database import read_warehouse, records
from warehouse.home import Home
from warehouse.ledger import Ledger

REPOSITORY = Path(__file__).parents[2]
PALLET_MAKERS = REPOSITORY / "examples" / "pallet_makers.csv"


class FakeClock(Clock):
    def __init__(self):
        self.time = 1_800_000_000.0

    def now(self):
        return self.time

    def sleep(self, seconds):
        self.time += seconds


class ReadersInProcess:
    """The same reader without the pool, which has tests of its own, to keep the others quick."""

    def read(self, jobs):
        return enumerate(read_document(job.path.read_bytes(), job.options) for job in jobs)


def long_table(firms, nace="1624"):
    """From {ico: {year: {item: value}}}, in crowns; a firm may have its own "nace"."""
    lines = [
        f"{ico},Firma {ico},{years.get('nace', nace)},{year},{item},{value},1"
        for ico, years in firms.items()
        for year, items in years.items()
        if year != "nace"
        for item, value in items.items()
    ]
    return "\n".join(["ico,name,nace,year,item,value,unit", *lines]).encode()


def csv_rows(text):
    return list(csv.DictReader(io.StringIO(text)))


@dataclass
class App:
    settings: Settings
    folder: Path

    @property
    def home(self):
        return self.settings.home

    def file(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
        return path

    def start_from(self, built):
        """With a copy of another's files, which costs far less than a build."""
        shutil.copytree(built.folder, self.folder, dirs_exist_ok=True)
        return self

    def run(self, *arguments, status=0):
        result = CliRunner().invoke(rozvaha, [str(argument) for argument in arguments], catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    def run_json(self, *arguments):
        return json.loads(self.run(*arguments, "--format", "json").stdout)

    @contextmanager
    def workspace(self, settings=None):
        with self.home.writing(), Ledger(self.home.ledger) as ledger:
            yield Workspace(settings or self.settings, ledger, ReadersInProcess())

    def ingest(self, *contents, ico=None, nace="1624", publish=True, **options):
        paths = [self.file(f"in/{at}", content) for at, content in enumerate(contents)]
        with self.workspace() as workspace:
            results = ingest(workspace, paths, ReadOptions(**options), Company(ico or "", nace=nace))
            if publish:
                workspace.publish()
        return [result.found for result in results]

    def crawl(self, register, request=None, **settings):
        with self.workspace(replace(register.settings(self.settings), **settings)) as workspace:
            return crawl(workspace, request or CrawlRequest(tuple(register.firms)))

    def set(self, toml):
        self.file("data/settings.toml", toml.encode())

    def load(self, firms):
        (found,) = self.ingest(long_table(firms), nace=None)
        assert found.outcome == "read", found.reason

    def rows(self, query):
        with read_warehouse(self.home) as db:
            return db.execute(query).fetchall()

    def records(self, query):
        with read_warehouse(self.home) as db:
            return records(db, query)

    def everything(self, leave_out=()):
        """All views. Sums of fractions differ in their last digits with the order of adding."""

        def cells(record):
            return tuple(
                f"{v:.9g}" if isinstance(v, float) else repr(v) for k, v in record.items() if k not in leave_out
            )

        with read_warehouse(self.home) as db:
            return {view.name: sorted(map(cells, records(db, f"FROM {view.name}"))) for view in VIEWS}

    def value(self, query):
        ((value,),) = self.rows(query)
        return value

    def indicators(self, ico, year):
        found = self.records(f"FROM indicators WHERE ico = '{ico}' AND year = {year}")
        return {record["indicator"]: record for record in found}


def app_in(folder):
    nowhere = "http://127.0.0.1:9"
    return App(Settings(Home(folder / "data"), cnb_url=nowhere, isir_url=nowhere, workers=1, clock=FakeClock()), folder)
