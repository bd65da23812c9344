"""The exports that a crawl writes at its end: of the firms that it was for, as far as they have figures yet."""

from dataclasses import replace
from pathlib import Path

from models.errors import RozvahaError
from pipelines.jobs.crawl.request import CrawlRequest
from pipelines.jobs.export import write_export
from pipelines.progress import log
from pipelines.reports.selection import Selection, holdings
from pipelines.settings.settings_file import load_catalogue
from warehouse.database import read_warehouse
from warehouse.firm_list import FirmList
from warehouse.home import Home


def _selection(home: Home, request: CrawlRequest) -> Selection:
    sector = request.sector
    # In the other edition the same code may be another sector, or none.
    nace = sector.nace if sector and sector.edition == load_catalogue(home).assumptions.nace_edition else None
    everyone = Selection(nace, years=frozenset(request.years) or None)
    if nace and sector and sector.is_whole_sector:
        return everyone
    asked = request.named_firms()
    if sector:
        with FirmList(home.firm_list) as firms:
            asked += [firm.ico for firm in firms.find(sector)]
    with read_warehouse(home) as db:
        found = replace(everyone, icos=tuple(asked)).with_figures(db).intersection(asked)
        if sector and not found:
            raise RozvahaError(f"No firm that fits the filters has figures, so nothing was exported. {holdings(db)}")
    # If no named firm has figures, the export refuses them by name and says why.
    return replace(everyone, icos=tuple(sorted(found) or asked))


def write_final_export(home: Home, request: CrawlRequest, path: Path) -> None:
    write_export(home, _selection(home, request), path, request.language)
    log.info(f"Wrote {path}")
