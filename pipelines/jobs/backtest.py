"""`backtest`, for the command and for Python."""

from models.backtest import ALL_SECTORS
from models.errors import RozvahaError
from models.nace import format_nace
from models.tables.backtest import MODEL_BACKTEST
from pipelines.jobs.search import Listing
from pipelines.jobs.upgrade import read_todays_views
from pipelines.progress import log
from pipelines.reports.backtest import Backtest, backtest_of
from pipelines.reports.language import Language
from pipelines.reports.selection import Selection
from pipelines.settings.environment import Settings

_TYPES = {"VARCHAR": str, "INTEGER": int, "BIGINT": int, "DOUBLE": float, "BOOLEAN": bool}


def backtest(settings: Settings, nace: str, horizon: int, language: str) -> Backtest:
    sector = Selection(nace).sector or ALL_SECTORS
    with read_todays_views(settings) as db:
        result = backtest_of(db, sector, horizon, Language(language))
        if not result.rows and sector != ALL_SECTORS:
            Selection(sector).require_figures(db)
    if not result.rows:
        of_sector = "" if sector == ALL_SECTORS else f" of sector {format_nace(sector)}"
        raise RozvahaError(
            f"No firm{of_sector} is known to have failed or survived. Run `rozvaha crawl` with --insolvency, or "
            "ingest a table with the columns ico and failed: the day, or nothing for a survivor."
        )
    return result


def as_listing(result: Backtest) -> Listing:
    """The view's rows. What they cannot say goes to the log."""
    if not result.tested:
        log.warning(result.why_no_figures)
    elif result.is_thin:
        log.warning(result.thin_note)
    log.info(" ".join(result.limits))
    columns: dict[str, type] = {column.name: _TYPES[column.type] for column in MODEL_BACKTEST.columns}
    return Listing(columns, [[row[name] for name in columns] for row in result.rows])
