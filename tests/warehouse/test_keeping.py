import sqlite3
import subprocess
import sys

import duckdb
import pytest

from models.errors import BudgetSpentError, RozvahaError
from tests.support.app import FakeClock, long_table
from tests.support.register import pdf, xml
from tests.support.statements import ICO
from warehouse import database
from warehouse.ledger import Ledger, schema
from warehouse.ledger.budget import Limits, RequestBudget

PROMISED = {
    "companies": "ico name nace legal_form region",
    "documents": "sha256 ico filing source_url outcome reason",
    "statement_rows": "sha256 file page ico period_end statement line item label current prior gross correction unit "
    "currency status",
    "financials": "ico year period_end currency total_assets fixed_assets current_assets inventories receivables cash "
    "equity liabilities long_term_liabilities current_liabilities sales total_revenues depreciation interest_expense "
    "ebt net_income employees shares share_price dividends overdue_liabilities",
    "indicators": "ico year indicator value zone note",
    "sector_panel": "nace year size_class indicator n p10 p25 median p75 p90 mean aggregate",
    "rankings": "ico nace year size_class indicator value percentile rank n",
    "coverage": "nace year firms_known firms_with_filing firms_read firms_with_income_statement firms_doubtful",
}


@pytest.mark.slow
def test_a_plain_client_finds_the_promised_views_with_a_comment_on_everything(loaded):
    with duckdb.connect(loaded.home.warehouse, read_only=True) as db:
        for view, columns in PROMISED.items():
            assert db.execute(f"SELECT {', '.join(columns.split())} FROM {view}").fetchall()
        ours = "WHERE NOT internal AND schema_name = 'main' AND comment IS NULL"
        assert not db.execute(
            f"SELECT 1 FROM duckdb_columns() {ours} UNION SELECT 1 FROM duckdb_views() {ours}"
        ).fetchall()
        assert db.execute("SELECT tags['storage_version'] FROM duckdb_databases() WHERE path NOTNULL").fetchall() == [
            ("v1.0.0+",)
        ]


@pytest.mark.slow
def test_a_file_is_archived_once_and_ingesting_it_again_changes_nothing(app):
    content = pdf(ICO, 2021)
    app.ingest(content)
    before = app.everything()
    app.ingest(content)
    assert app.everything() == before
    assert [path.read_bytes() for path in app.home.archive.folder.rglob("*.pdf")] == [content]


@pytest.mark.slow
def test_the_warehouse_can_be_made_again_from_the_archive(app):
    app.ingest(pdf(ICO, 2021), long_table({"00000001": {2021: {"sales": 5}}}))
    app.ingest(xml(2022), ico=ICO)
    app.ingest(b"ico,year,item,value\n2,2021,cash,7", unit=1000)
    before = app.everything()
    app.home.warehouse.unlink()
    app.run("build", "--reparse")
    assert app.everything() == before


def test_another_firms_document_is_flagged_and_not_loaded(app):
    app.ingest(pdf("00514152", 2021), ico=ICO)
    assert app.rows("SELECT ico, outcome FROM documents") == [(ICO, "wrong_ico")]
    assert app.rows("FROM financials") == app.rows("FROM statement_rows") == []


@pytest.mark.slow
def test_a_file_without_an_ico_waits_for_one(app):
    (found,) = app.ingest(xml(2021))
    assert (found.outcome, "--ico" in found.reason) == ("no_ico", True)
    app.ingest(xml(2021), ico=ICO)
    assert app.rows("SELECT ico, outcome FROM documents") == [(ICO, "read")]


@pytest.mark.slow
def test_a_migration_keeps_the_data(loaded, monkeypatch):
    before = loaded.everything()
    monkeypatch.setattr(schema, "MIGRATIONS", [*schema.MIGRATIONS, "ALTER TABLE firms ADD COLUMN later TEXT"])
    monkeypatch.setattr(database, "LAYOUT", "a later one")
    loaded.run("build")
    assert loaded.everything() == before
    with Ledger(loaded.home.ledger) as ledger:
        assert ledger.db.execute("SELECT count(later) FROM firms").fetchall() == [(0,)]


def test_a_failing_migration_changes_nothing(loaded, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(schema, "MIGRATIONS", [*schema.MIGRATIONS, "DELETE FROM documents; SELECT * FROM nowhere"])
        with pytest.raises(sqlite3.OperationalError):
            Ledger(loaded.home.ledger)
    with Ledger(loaded.home.ledger) as ledger:
        assert len(ledger.documents.entries()) == 1


def test_a_newer_format_is_refused(app):
    with Ledger(app.home.ledger) as ledger:
        ledger.db.execute("PRAGMA user_version = 99")
    assert "Upgrade Rozvaha" in app.run("build", status=1).stderr


def test_a_warehouse_without_its_ledger_is_not_emptied(loaded):
    loaded.home.ledger.unlink()
    with pytest.raises(RozvahaError, match="would lose its data"):
        loaded.ingest(xml(2022), ico=ICO)
    assert loaded.value("SELECT count(*) FROM financials") == 2


@pytest.mark.slow
@pytest.mark.parametrize("read_only", [pytest.param(True, marks=pytest.mark.slow), False])
def test_an_analyst_with_the_file_open_blocks_nothing_and_keeps_a_whole_view(loaded, read_only):
    script = f"""import duckdb, sys
db = duckdb.connect(sys.argv[1], read_only={read_only})
for _ in sys.stdin: print(db.execute("SELECT max(year) FROM financials").fetchone()[0], flush=True)"""
    command = [sys.executable, "-c", script, loaded.home.warehouse]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as analyst:
        print(file=analyst.stdin, flush=True)
        assert analyst.stdout.readline() == "2021\n"
        assert loaded.value("SELECT max(year) FROM financials") == 2021
        loaded.ingest(xml(2022), ico=ICO)
        assert analyst.communicate("\n")[0] == "2021\n"
    assert loaded.value("SELECT max(year) FROM financials") == 2022


def test_a_second_writer_is_told(app):
    with app.workspace():
        assert "Another crawl, ingest or build" in app.run("build", status=1).stderr


def test_the_budget_holds_across_runs(app):
    clock, times = FakeClock(), []
    for _ in range(4):
        with Ledger(app.home.ledger) as ledger:
            budget = RequestBudget(ledger.db, "The register", Limits(per_minute=7, per_day=20), clock)
            for _ in range(5):
                budget.spend()
                times.append(clock.now())
    assert all(later - earlier > 60 for earlier, later in zip(times, times[7:], strict=False))
    with Ledger(app.home.ledger) as ledger:
        budget = RequestBudget(ledger.db, "The register", Limits(per_minute=7, per_day=20), clock)
        with pytest.raises(BudgetSpentError, match="20 requests a day"):
            budget.spend()
        clock.sleep(86_402)
        assert budget.left_today() == 20
