"""`find` and `screen` as plain tables, for the commands and for Python. What a table cannot say goes to the log."""

import tempfile
from dataclasses import dataclass
from pathlib import Path

from models.errors import InvalidValueError, RozvahaError
from models.indicator import MONEY_UNITS, PANEL_CURRENCY
from models.nace import format_nace
from pipelines.jobs.upgrade import read_todays_views
from pipelines.progress import counted, log
from pipelines.reports.finding import find_firms, known_firms, without_label
from pipelines.reports.screening import Screen, Screened, screen
from pipelines.reports.selection import holdings
from pipelines.settings.environment import Settings
from pipelines.settings.settings_file import load_catalogue
from warehouse.database import Record
from warehouse.kept_drafts import newest_warehouse

_OF_A_FIRM = {"ico": str, "name": str, "nace": str, "year": int, "verdict": str}


@dataclass(frozen=True)
class Listing:
    columns: dict[str, type]
    rows: list[list[object]]
    failure: RozvahaError | None = None  # of a part; the rows are the rest


def _in_ares(settings: Settings, text: str) -> tuple[list[Record], bool]:
    """With whether ARES has more."""
    from pipelines.jobs.clients import ares_client  # a search offline is spared its imports
    from warehouse.ledger import Ledger

    with tempfile.TemporaryDirectory() as folder:  # a search makes no data folder
        path = settings.home.ledger if settings.home.ledger.exists() else Path(folder, "ledger.sqlite")
        with Ledger(path) as ledger:
            firms, has_more = ares_client(settings, ledger).search(without_label(text))
    return [{"ico": firm.ico, "name": firm.name, "region": firm.region} for firm in firms], has_more


def _say_of_finding(text: str, found: list[Record], has_more: bool, online: bool) -> None:
    if has_more:
        log.info("More firms match. Give more of the name, or a higher --limit.")
    elif not found and online:
        log.info(f"No firm matches {text!r}, here or in ARES. Try another part of the name, or the IČO.")
    elif not found:
        log.info(f"No firm in the warehouse matches {text!r}. Try a shorter part of the name, or --online to ask ARES.")
    if any(not firm.get("year") for firm in found):
        log.info("A firm with no year has no figures here yet; `rozvaha benchmark ICO -o report.html` fetches them.")


def find(settings: Settings, text: str, online: bool, limit: int) -> Listing:
    """The warehouse's matches, then ARES's; at most `limit` of each."""
    if not any(map(str.isalnum, text)):
        raise InvalidValueError("Give a part of the firm's name, or its IČO.")
    has_warehouse = newest_warehouse(settings.home).exists()
    if not (has_warehouse or online):
        raise RozvahaError(f"There is no warehouse in {settings.home.folder}. Add --online to ask ARES.")
    in_ares: list[Record] = []
    has_more, failure = False, None
    try:
        in_ares, has_more = _in_ares(settings, text) if online else ([], False)
    except RozvahaError as error:
        failure = error
    stored, known = [], {}
    if has_warehouse:
        with read_todays_views(settings) as db:
            stored = find_firms(db, text, limit + 1)
            known = {firm["ico"]: firm for firm in known_firms(db, [firm["ico"] for firm in in_ares[:limit]])}
    found = {firm["ico"]: firm | {"source": "warehouse"} for firm in stored[:limit]}
    for firm in in_ares[:limit]:  # it may be stored under a former name
        found.setdefault(firm["ico"], known.get(firm["ico"], {}) | {"source": "ares"}).update(firm)
    if not failure:
        _say_of_finding(text, list(found.values()), has_more or max(len(stored), len(in_ares)) > limit, online)
    columns = _OF_A_FIRM | ({"region": str, "source": str} if online else {})
    return Listing(columns, [[firm.get(name) for name in columns] for firm in found.values()], failure)


def _say_of_screening(request: Screen, result: Screened) -> None:
    of_sector = f" of sector {format_nace(request.nace[:4])}" if request.nace else ""
    firms = f"{counted(result.total, 'firm')}{of_sector} with figures for {result.year}"
    log.info(f"The condition holds for {result.matched:,} of {firms}." if request.where.strip() else f"{firms}.")
    if request.year is None and len(result.years) > 1:
        why = "the latest year" if result.year == result.years[-1] else "taken because later years have few firms yet"
        log.info(f"{result.year} is {why}; --year chooses among {', '.join(map(str, result.years))}.")
    if result.unknown:
        log.warning(f"Left out: {counted(result.unknown, 'firm')} for which a value it needs is unknown or in doubt.")
    if not result.matched and any(column.unit == "percent" for column in result.columns):
        log.info("Mind that ratios are fractions: ten per cent is 0.1, or 10 %.")
    if len(result.rows) < result.matched:
        log.info(f"--limit shows the first {len(result.rows):,}.")
    if doubtful := sum(len(row["doubtful"]) for row in result.rows):
        log.warning(f"Left empty for resting on a suspect amount: {counted(doubtful, 'value')}. See `rozvaha review`.")
    converted = sum(row["filed_currency"] != PANEL_CURRENCY for row in result.rows)
    if converted and any(column.unit in MONEY_UNITS for column in result.columns):
        log.info(f"Amounts are in {PANEL_CURRENCY}, converted from another currency for {counted(converted, 'firm')}.")
    if odd := sum(row["months"] != 12 for row in result.rows):
        log.warning(f"For {counted(odd, 'firm')} listed, the period is not known to be twelve months.")


def screened(settings: Settings, request: Screen) -> Listing:
    catalogue = load_catalogue(settings.home)
    with read_todays_views(settings) as db:
        result = screen(db, catalogue, request)
        if not result.total:
            of_sector = f" for sector {format_nace(request.nace[:4])}" if request.nace else ""
            in_year = f" in {result.year}" if result.year is not None else ""
            raise RozvahaError(f"There are no figures{of_sector}{in_year}. {holdings(db)}")
    _say_of_screening(request, result)
    return as_listing(result)


def as_listing(result: Screened) -> Listing:
    """A plain table cannot show doubt, so such a value is left empty."""
    columns = _OF_A_FIRM | {column.key: str if column.unit == "text" else float for column in result.columns}
    return Listing(columns, [[None if key in row["doubtful"] else row[key] for key in columns] for row in result.rows])
