"""What `status` prints."""

from collections import Counter
from collections.abc import Iterable, Sequence

from duckdb import DuckDBPyConnection

from models.insolvency import Standing
from models.nace import format_nace
from pipelines.jobs.clients import insolvency_budget, justice_budget
from pipelines.jobs.crawl.blocks import describe_blocks
from pipelines.jobs.crawl.sample_size import describe_sample
from pipelines.reports.insolvency import standing_name
from pipelines.reports.language import Language
from pipelines.reports.selection import holdings
from pipelines.reports.terminal.printing import print_line, print_paragraph, print_remark, print_table
from pipelines.settings.environment import Settings
from pipelines.settings.settings_file import load_catalogue
from warehouse.database import read_warehouse
from warehouse.ledger import Ledger

_LISTED = 20


def _section(
    say: Language, title: str, headings: Sequence[str], rows: Iterable[Sequence[object]], view: str = ""
) -> None:
    """Whole numbers are counts, so a year comes as text."""
    if not (every_row := list(rows)):
        return
    print_line()
    print_line(title, "bold")
    numeric = [at for at, value in enumerate(every_row[0]) if isinstance(value, int)]
    cells = (
        [say.number(value) if isinstance(value, int) else str(value or "") for value in row]
        for row in every_row[:_LISTED]
    )
    print_table(headings, cells, numeric)
    if len(every_row) > _LISTED:
        more = say.number(len(every_row) - _LISTED)
        print_remark(say("and {} more in the view {}", more, view) if view else say("and {} more", more))


def _show_sectors(db: DuckDBPyConnection, say: Language) -> None:
    coverage = db.execute("""SELECT nace, year, firms_known, firms_with_filing, firms_read, firms_with_income_statement,
        firms_doubtful FROM coverage WHERE nace IN (SELECT nace[:3] FROM companies)
        ORDER BY max(firms_known) OVER (PARTITION BY nace) DESC, nace, year DESC""").fetchall()
    headings = [
        say("Sector"), say("Year"), say("Firms known"), say("With a filing"), say("With figures"), say("With P&L"),
        say("In doubt"),
    ]  # fmt: skip
    rows = ([format_nace(nace), str(year), *firms] for nace, year, *firms in coverage)
    _section(say, say("How much of the sector is covered"), headings, rows, "coverage")
    references = db.execute("""SELECT source, nace, year, count(DISTINCT indicator) FROM reference_panels
        GROUP BY ALL ORDER BY source, nace, year DESC""").fetchall()
    headings = [say("Source"), say("Sector"), say("Year"), say("Indicators")]
    rows = ([source, format_nace(nace), str(year), count] for source, nace, year, count in references)
    _section(say, say("Benchmark files"), headings, rows, "reference_panels")


def _show_documents(db: DuckDBPyConnection, say: Language) -> None:
    outcomes = db.execute("SELECT outcome, count(*) FROM documents GROUP BY 1 ORDER BY 2 DESC, 1").fetchall()
    rows = ([say.term(outcome), files] for outcome, files in outcomes)
    _section(say, say("Documents"), [say("Outcome"), say("Files")], rows)

    doubtful = db.execute("""SELECT d.ico, file_name, suspect_rows, min(doubt), arg_min(doubt_codes, doubt)
        FROM documents d JOIN statement_rows USING (sha256)
        WHERE suspect_rows > 0 GROUP BY ALL ORDER BY 3 DESC, 1, 2""").fetchall()
    rows = ([*document, say.note(codes) or doubt] for *document, doubt, codes in doubtful)
    _section(say, say("Doubtful documents"), ["IČO", say("File"), say("Suspect rows"), say("Why")], rows, "documents")

    remarks = db.execute("""SELECT ico, file_name, outcome, reason FROM documents WHERE reason IS NOT NULL
        ORDER BY outcome = 'no_statement', ico, file_name""").fetchall()
    rows = ([ico, file, say.term(outcome), say.translate(reason)] for ico, file, outcome, reason in remarks)
    headings = ["IČO", say("File"), say("Outcome"), say("Why")]
    _section(say, say("Documents not loaded, or loaded with a warning"), headings, rows, "documents")

    labels = db.execute("FROM unmatched_labels ORDER BY documents DESC, label").fetchall()
    rows = ([say.term(statement), label, documents] for statement, label, documents in labels)
    headings = [say("Statement"), say("Printed label"), say("Files")]
    _section(say, say("Printed labels that found no line"), headings, rows, "unmatched_labels")


def _show_samples(settings: Settings, ledger: Ledger, say: Language) -> None:
    if sectors := ledger.samples.all().values():
        edition = load_catalogue(settings.home).assumptions.nace_edition
        print_line()
        for sector in sectors:
            print_paragraph(describe_sample(ledger, sector, edition, say))


def _show_insolvency_checks(settings: Settings, ledger: Ledger, say: Language) -> None:
    if counts := Counter(check.status for check in ledger.insolvencies.all()):
        rows = ([standing_name(each, say), counts[each]] for each in Standing if counts[each])
        _section(say, say("Insolvency register"), [say("Outcome"), say("Firms")], rows)
        left, limit = insolvency_budget(settings, ledger).left_today(), settings.justice_limits.per_day
        print_line(say("Requests to the insolvency register left today: {} of {}", say.number(left), say.number(limit)))


def show_status(settings: Settings, say: Language) -> None:
    home = settings.home
    if not home.ledger.exists() and not home.warehouse.exists():
        print_line(say("There is no data in {} yet. Run `rozvaha crawl` or `rozvaha ingest`.", home.folder))
        return
    print_line(say("Data folder: {}", home.folder))
    if home.warehouse.exists():
        with read_warehouse(home) as db:
            print_paragraph(holdings(db, say))
            _show_sectors(db, say)
            _show_documents(db, say)
    else:
        print_paragraph(say("No warehouse has been built yet; `rozvaha build` makes it from what has been fetched."))
    if home.ledger.exists():
        with Ledger(home.ledger) as ledger:
            _show_samples(settings, ledger, say)
            _show_insolvency_checks(settings, ledger, say)
            failures = [(each.ico, each.step, each.message) for each in ledger.crawl.failures()]
            _section(say, say("Failures"), ["IČO", say("Step"), say("Why")], failures)
            left = justice_budget(settings, ledger).left_today()
            blocks = describe_blocks(ledger.crawl, settings.clock.now(), say)
        print_line()
        for block in blocks.values():
            print_paragraph(block)
        print_line(say("Requests left today: {} of {}", say.number(left), say.number(settings.justice_limits.per_day)))
