"""Whether the data folder already has what a new sample would give."""

from duckdb import DuckDBPyConnection

from models.firm_filter import FirmFilter
from models.nace import DIVISION_DIGITS, format_nace, lies_in
from models.size import FEWEST_PERCENTILES, THIN_BELOW
from models.sql import literals
from pipelines.jobs.crawl.request import CrawlRequest
from pipelines.jobs.crawl.turns import is_visited
from pipelines.jobs.workspace import Workspace
from pipelines.progress import counted
from warehouse.database import read_warehouse


def _covers(stored: FirmFilter, wanted: FirmFilter) -> bool:
    return lies_in(wanted.nace, stored.nace, stored.edition) and stored == wanted.in_sector(stored.nace).normalised()


def _sample(workspace: Workspace, request: CrawlRequest, wanted: FirmFilter) -> str | None:
    """The sector's own, or a wider sector's of which as many firms are in this one."""
    ledger, now = workspace.ledger, workspace.settings.clock.now()
    inside = {
        firm.ico
        for firm in ledger.companies.all()
        if lies_in(firm.nace_in(wanted.edition), wanted.nace, wanted.edition)
    }
    for stored in ledger.samples.all().values():
        if _covers(stored, wanted):
            listed = [firm for firm in ledger.samples.firms(stored) if firm.ico in inside]
            visited = sum(is_visited(firm, request.years, now) for firm in listed)
            if visited and visited >= min(len(listed), request.sample or len(listed)):
                whose = "" if stored.nace == wanted.nace else f" of {format_nace(wanted.nace)}"
                return f"The stored sample of {stored.in_words()} has {counted(visited, 'firm')}{whose}"
    return None


def _whole_sectors_sample(db: DuckDBPyConnection, nace: str, year: int) -> str | None:
    query = "FROM samples WHERE nace = ? AND year = ? AND scope IS NULL AND firms_trading >= ?"
    if db.execute(query, [nace, year, THIN_BELOW]).fetchall():
        return f"The filters are not applied: a stored sample of all of {format_nace(nace)} goes before a narrower one"
    return None


def _benchmark_file(db: DuckDBPyConnection, levels: list[str], year: int) -> str | None:
    found = db.execute(f"""
        SELECT source, nace FROM reference_panels
        WHERE nace IN ({literals(levels)}) AND year = {year} AND size_class = 'all'
            AND len(percentiles) >= {FEWEST_PERCENTILES} AND coalesce(n >= {THIN_BELOW}, true)
        ORDER BY len(nace) DESC, source""").fetchone()
    return (
        f"The benchmark file from {found[0]} has percentiles of {format_nace(found[1])} for {year}" if found else None
    )


def stored_comparison(workspace: Workspace, request: CrawlRequest, may_widen: bool) -> str | None:
    """What makes this sample needless, in words. With `may_widen`, a file on the sector's division will do."""
    assert request.sector is not None
    wanted, latest = request.sector.normalised(), max(request.years)
    if found := _sample(workspace, request, wanted):
        return found
    with read_warehouse(workspace.settings.home) as db:
        if not wanted.is_whole_sector:
            return _whole_sectors_sample(db, wanted.nace, latest)
        levels = [wanted.nace, wanted.nace[:DIVISION_DIGITS]] if may_widen else [wanted.nace]
        return _benchmark_file(db, levels, latest)
