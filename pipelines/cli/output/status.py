"""What `status` prints."""

from collections.abc import Sequence

from duckdb import DuckDBPyConnection

from models.printed import plain
from pipelines.jobs.clients import justice_budget
from pipelines.jobs.crawl.blocks import describe_blocks
from pipelines.jobs.crawl.sample_size import describe_sample
from pipelines.reports.selection import holdings
from pipelines.reports.terminal.printing import print_line, print_table
from pipelines.settings.environment import Settings
from pipelines.settings.settings_file import load_catalogue
from warehouse.database import read_warehouse
from warehouse.ledger import Ledger

_LISTED = 20


def _section(title: str, headings: Sequence[str], rows: Sequence[Sequence[object]], view: str = "") -> None:
    if not rows:
        return
    print_line()
    print_line(title, "bold")
    numeric = [at for at, value in enumerate(rows[0]) if isinstance(value, int)]
    print_table(headings, ([plain(value) for value in row] for row in rows[:_LISTED]), numeric)
    if len(rows) > _LISTED:
        print_line(f"  and {len(rows) - _LISTED:,} more{f' in the view {view}' if view else ''}", "dim")


def _show_warehouse(db: DuckDBPyConnection) -> None:
    print_line(holdings(db))
    coverage = """SELECT nace, year, firms_known, firms_with_filing, firms_read, firms_with_income_statement,
        firms_doubtful FROM coverage WHERE nace IN (SELECT nace[:3] FROM companies)
        ORDER BY max(firms_known) OVER (PARTITION BY nace) DESC, nace, year DESC"""
    headings = ["sector", "year", "firms known", "with a filing", "read", "with P&L", "doubtful"]
    _section("Coverage", headings, db.execute(coverage).fetchall(), "coverage")
    references = """SELECT source, nace, year, count(DISTINCT indicator) FROM reference_panels
        GROUP BY ALL ORDER BY source, nace, year DESC"""
    headings = ["source", "sector", "year", "indicators"]
    _section("Benchmark files", headings, db.execute(references).fetchall(), "reference_panels")
    outcomes = "SELECT outcome, count(*) FROM documents GROUP BY 1 ORDER BY 2 DESC, 1"
    _section("Documents", ["outcome", "files"], db.execute(outcomes).fetchall())
    doubtful = """SELECT d.ico, file_name, suspect_rows, min(doubt) FROM documents d JOIN statement_rows USING (sha256)
        WHERE suspect_rows > 0 GROUP BY ALL ORDER BY 3 DESC, 1, 2"""
    _section("Doubtful documents", ["IČO", "file", "suspect rows", "why"], db.execute(doubtful).fetchall(), "documents")
    remarks = """SELECT ico, file_name, outcome, reason FROM documents WHERE reason IS NOT NULL
        ORDER BY outcome = 'no_statement', ico, file_name"""
    headings = ["IČO", "file", "outcome", "why"]
    _section("Documents not loaded, or loaded with a warning", headings, db.execute(remarks).fetchall(), "documents")
    labels = db.execute("FROM unmatched_labels ORDER BY documents DESC, label").fetchall()
    _section("Printed labels that found no line", ["statement", "label", "documents"], labels, "unmatched_labels")


def _show_samples(settings: Settings, ledger: Ledger) -> None:
    if sectors := ledger.samples.all().values():
        edition = load_catalogue(settings.home).assumptions.nace_edition
        print_line()
        for sector in sectors:
            print_line(describe_sample(ledger, sector, edition))


def show_status(settings: Settings) -> None:
    home = settings.home
    if not home.ledger.exists() and not home.warehouse.exists():
        print_line(f"There is no data in {home.folder} yet. Run `rozvaha crawl` or `rozvaha ingest`.")
        return
    print_line(f"Data folder: {home.folder}")
    if home.warehouse.exists():
        with read_warehouse(home) as db:
            _show_warehouse(db)
    else:
        print_line("No warehouse has been built yet; `rozvaha build` makes it from what has been fetched.")
    if home.ledger.exists():
        with Ledger(home.ledger) as ledger:
            _show_samples(settings, ledger)
            _section("Failures", ["IČO", "step", "why"], [(f.ico, f.step, f.message) for f in ledger.crawl.failures()])
            left = justice_budget(settings, ledger).left_today()
            blocks = describe_blocks(ledger.crawl, settings.clock.now())
        print_line()
        for block in blocks.values():
            print_line(block)
        print_line(f"Requests left today: {left:,} of {settings.justice_limits.per_day:,}")
