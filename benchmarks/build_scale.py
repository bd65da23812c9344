"""How the build grows with the number of firms, and what one new filing and one look cost after it.

    python -m benchmarks.build_scale [SMALL LARGE]

Each firm has five yearly filings of full statements. They are generated straight into the ledger and the warehouse's
store, as if they had been read; `build`, `ingest`, `show` and `sql` then run as the real commands.
"""

import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path
from random import Random

from benchmarks.command import timed
from extract import READER_VERSION
from extract.items.figure_sets import figure_sets
from models.items import ITEMS
from models.printed import printed_rows
from models.register import Company
from models.tables.store import FIGURES, ROWS
from pipelines.demo.accounts import invent_character, invent_year
from pipelines.demo.sector import statements_for
from pipelines.demo.tax_xml import write_tax_xml
from pipelines.jobs.workspace import open_workspace
from pipelines.settings.environment import Settings
from warehouse.database import change_draft, publish_draft
from warehouse.home import Home
from warehouse.ledger import Ledger
from warehouse.load import figure_record
from warehouse.store import append

# Divisions, about as often as Czech companies are in them: trade is the largest section, with a fifth.
DIVISIONS = [1, 10, 16, 25, 28, 41, 43, 45, 46, 46, 47, 49, 56, 62, 68, 68, 68, 69, 71, 86]
_TEMPLATES = 40


def _accounts(seed: int, years: range) -> dict:
    random = Random(seed)
    character = invent_character(random, 50_000)
    return {year: invent_year(random, character, year - years[0], year) for year in years}


def _templates() -> tuple[list[dict], list[dict]]:
    """Figures and printed rows, with the template and the year in `document_id`."""
    figures, rows = [], []
    for template in range(_TEMPLATES):
        accounts = _accounts(template, range(2019, 2025))
        for at, year in enumerate(range(2020, 2025)):
            statements = statements_for("", year, accounts[year], accounts[year - 1], "P", with_income=True)
            sets = [each for s in statements for each in figure_sets(s) if each.period.year > 2019]
            document = {"document_id": template * 5 + at}
            figures += [figure_record(each) | document | {"set_id": n} for n, each in enumerate(sets)]
            rows += [row | document for s in statements for row in printed_rows(s) if row["current"]]
    return figures, rows


def _scaled(names: Iterable[str], digits: int) -> str:
    """Firms are templates at random scales, with each amount moved a little so that no two ratios are equal."""
    factor = "exp(hash(firm) % 600 / 100 - 3) * (0.8 + hash(firm, period_end, '{}') % 1000 / 2500)"
    return ", ".join(f"round({name} * {factor.format(name)}, {digits}) AS {name}" for name in names)


def generate(home: Home, firms: int) -> None:
    with open_workspace(Settings(home)) as workspace:
        _fill(workspace.ledger, home, firms)
        publish_draft(home)


def _fill(ledger: Ledger, home: Home, firms: int) -> None:
    random = Random(firms)
    naces = (f"{random.choice(DIVISIONS):02}{random.randint(1, 4)}{random.randint(1, 3)}" for _ in range(firms))
    documents = [(n, f"{n:064x}", f"{n // 5:08}") for n in range(5, 5 * firms + 5)]
    with change_draft(home, ledger.identity) as db:
        ledger.companies.save(Company(f"{n:08}", f"Firma {n}", nace) for n, nace in enumerate(naces, start=1))
        with ledger.db:
            ledger.db.executemany("INSERT INTO documents VALUES (?, ?, ?, 'a.xml', '', '', '2025-06-30')", documents)
            ledger.db.execute(f"INSERT INTO readings SELECT id, sha256, {READER_VERSION}, '' FROM documents")
        owner = "printf('%08d', firm) AS ico, firm * 5 + document_id % 5 AS document_id"
        changes = {
            FIGURES: f"""(firm * 5 + document_id % 5) << 32 | set_id AS set_id,
                printf('%016x:%03d', firm * 5 + document_id % 5, set_id) AS set_key, {_scaled(ITEMS, -3)}""",
            ROWS: _scaled(("current", "prior"), 0),
        }
        for (table, change), records in zip(changes.items(), _templates(), strict=True):
            append(db, table, records, home.scratch)
            db.execute(f"""CREATE OR REPLACE TEMP TABLE templates AS FROM {table}; DELETE FROM {table};
                INSERT INTO {table} SELECT t.* REPLACE ({owner}, {change})
                FROM range(1, {firms + 1}) r(firm) JOIN templates t ON document_id // 5 = firm % {_TEMPLATES}""")
        db.execute("""INSERT INTO store.documents (document_id, reading_id, sha256, ico, arrived, serial, outcome)
            SELECT DISTINCT document_id, document_id, printf('%064x', document_id), ico, DATE '2025-06-30', 0, 'read'
            FROM store.figures;
            UPDATE store.documents SET document_key = sha256[-16:]""")


def _after_a_build(home: Home, full: float) -> None:
    with Ledger(home.ledger) as ledger:
        firm = next(company for company in ledger.companies.all() if company.nace.startswith("46"))
    accounts = _accounts(0, range(2023, 2025))
    filing = home.folder / "new.xml"
    filing.write_bytes(write_tax_xml(statements_for(firm.ico, 2024, accounts[2024], accounts[2023], "P", True)))
    seconds, _ = timed(home, "ingest", filing, "--ico", firm.ico)
    print(f"one new filing in the largest section: {seconds:.1f} s, {seconds / full:.2f} of a full build")
    panel = f"FROM sector_panel WHERE nace = '{firm.nace[:3]}'"
    for name, call in (
        ("show", ("show", firm.ico)),
        ("a panel", ("sql", panel, "--format", "csv")),
        ("--help", ("--help",)),
    ):
        print(f"{name}: {min(timed(home, *call)[0] for _ in range(3)):.2f} s")


def main() -> None:
    sizes = [int(size) for size in sys.argv[1:]] or [10_000, 100_000]
    times = []
    for firms in sizes:
        with tempfile.TemporaryDirectory() as folder:
            home = Home(Path(folder))
            generate(home, firms)
            seconds, memory = timed(home, "build")
            times.append(seconds)
            size = home.warehouse.stat().st_size / 2**30
            print(f"build of {firms:,} firms: {seconds:.1f} s, peak {memory:.1f} GB, file {size:.1f} GB", flush=True)
            if firms == sizes[-1]:
                print(f"{sizes[-1] / sizes[0]:g} times the firms take {times[-1] / times[0]:.1f} times as long")
                _after_a_build(home, seconds)


if __name__ == "__main__":
    main()
