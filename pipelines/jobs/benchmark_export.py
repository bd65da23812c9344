"""The export of a sector as a benchmark file."""

from pathlib import Path

from duckdb import DuckDBPyConnection

from models.errors import InvalidValueError, RozvahaError
from models.indicator import Indicator
from models.nace import format_nace, is_group_or_division
from models.size import THIN_BELOW
from pipelines.progress import log
from pipelines.reports.benchmark_file import (
    PublishedCell,
    published_cells,
    write_benchmark_csv,
    write_benchmark_workbook,
)
from pipelines.reports.language import Language
from pipelines.reports.selection import Selection, holdings
from transform.indicators.catalogue import Catalogue
from warehouse.database import read_warehouse
from warehouse.files import whole_file
from warehouse.home import Home

_DEFAULT_PUBLISHER = "Rozvaha"


def _indicators_that_everyone_has(db: DuckDBPyConnection) -> dict[str, Indicator]:
    """Whoever ingests the file would not know the user's own, or would mean something else by their names."""
    built_in = {each.name: each for each in Catalogue().indicators}
    shared, own = {}, []
    for name, formula, unit in db.execute("SELECT indicator, formula, unit FROM indicator_catalogue").fetchall():
        if name in built_in and (formula, unit) == (built_in[name].formula, built_in[name].unit):
            shared[name] = built_in[name]
        else:
            own.append(name)
    if own:
        log.warning(f"Left out, as only your settings define them so: {', '.join(own)}.")
    return shared


def _warn_of_limits(cells: list[PublishedCell], sector: str) -> None:
    if years := sorted({cell.year for cell in cells if cell.basis == "stored"}):
        log.warning(
            f"For {', '.join(map(str, years))} the file rests on the firms that happen to be stored, which may not be "
            f"typical, and says so. `rozvaha crawl --nace {sector} --sample 300` draws a sample."
        )
    if not any(is_group_or_division(cell.nace) for cell in cells):
        log.warning(f"A firm is compared in its group or division, so {sector} counts only where --nace names it.")


def write_benchmark_file(
    home: Home,
    selection: Selection,
    path: Path,
    language: str = "en",
    czech_excel: bool = False,
    publisher: str | None = None,
) -> None:
    if not selection.sector or selection.icos or selection.group:
        raise InvalidValueError("A benchmark file is of a sector and names no firm: give --nace, not --ico or --group.")
    ending = path.suffix.lower()
    if ending not in (".csv", ".xlsx"):
        raise InvalidValueError(f"{path.name} must end in .csv or .xlsx, as a benchmark file is for `ingest` to read.")
    sector = format_nace(selection.sector)
    publisher = " ".join((publisher or "").split()) or _DEFAULT_PUBLISHER
    with read_warehouse(home) as db:
        cells = list(published_cells(db, selection, _indicators_that_everyone_has(db), publisher, Language(language)))
        if not cells:
            when = "any of those years" if selection.years else "any year"
            raise RozvahaError(
                f"Nothing was written: sector {sector} does not have {THIN_BELOW} trading firms with figures in "
                f"{when}, and fewer could be told apart. `rozvaha crawl --nace {sector} --sample 300` fetches more. "
                f"{holdings(db)}"
            )
    with whole_file(path) as draft:
        if ending == ".csv":
            write_benchmark_csv(cells, draft, czech_excel)
        else:
            write_benchmark_workbook(cells, draft)
    _warn_of_limits(cells, sector)
