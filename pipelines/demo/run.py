"""The demo: the real crawler, readers and analysis against the stand-in register."""

import os
import shlex
import sys
from dataclasses import replace
from pathlib import Path

from models.errors import HeldOpenError, RozvahaError
from pipelines.demo.register import StandInRegister
from pipelines.demo.sector import YEARS, made_up_sector
from pipelines.jobs.crawl.request import CrawlRequest
from pipelines.jobs.crawl.run import crawl
from pipelines.jobs.export import write_export
from pipelines.jobs.input_files import is_system_file
from pipelines.jobs.workspace import open_workspace
from pipelines.progress import log
from pipelines.reports.selection import Selection
from pipelines.reports.terminal.printing import print_line
from pipelines.reports.terminal.ranking import show_ranking
from pipelines.settings.environment import settings_from_environment
from warehouse.database import read_warehouse
from warehouse.home import Home
from warehouse.kept_drafts import kept_drafts

_SECTOR = "162"
_SQLITE_ENDINGS = ("", "-wal", "-shm", "-journal")
_EXPORTS = {"Report": "sector-16.2.html", "Workbook": "sector-16.2.xlsx", "Table": "sector-16.2.csv"}


def _start_afresh(home: Home) -> None:
    """Only in a folder that the demo made, and only what the demo made there."""
    holds_files = home.folder.exists() and not all(map(is_system_file, home.folder.iterdir()))
    if holds_files and not home.is_demo:
        raise RozvahaError(f"{home.folder} holds other files. Give the demo an empty folder with --folder.")
    home.mark_as_demo()
    ledger_files = [Path(f"{home.ledger}{ending}") for ending in _SQLITE_ENDINGS]
    with home.writing():
        for path in (home.warehouse, *kept_drafts(home), *ledger_files):
            try:
                path.unlink(missing_ok=True)
            except PermissionError as error:
                raise HeldOpenError(
                    f"{path} is held open by another program, so the demo cannot start afresh. "
                    "Close it, or give the demo another folder with --folder."
                ) from error
        home.archive.remove_originals()


def next_steps(folder: Path, ico: str) -> list[str]:
    """Windows has two shells, and a program cannot tell for sure which one started it."""
    show = f"rozvaha show {ico}"
    if sys.platform == "win32":
        quoted = str(folder).replace("'", "''")
        return [
            "Next, in PowerShell:",
            f"  $env:ROZVAHA_HOME = '{quoted}'; {show}",
            "or in the Command Prompt:",
            f'  set "ROZVAHA_HOME={folder}" && {show}',
        ]
    return [f"Next:      ROZVAHA_HOME={shlex.quote(str(folder))} {show}"]


def run_demo(folder: Path) -> None:
    home = Home(folder.absolute())
    _start_afresh(home)
    os.environ["no_proxy"] = "127.0.0.1"  # a company's proxy cannot reach this machine's loopback
    log.info(
        "Making up 25 firms of CZ-NACE 16.2 and their filings, and crawling them from a stand-in register on loopback."
    )
    firms = made_up_sector()
    with StandInRegister(firms) as register:
        settings = register.settings(replace(settings_from_environment(), home=home))
        with open_workspace(settings) as workspace:
            workspace.ledger.companies.save_sector_names(2008, {_SECTOR: "(made-up firms)"})
            workspace.ledger.companies.mark_listed(2008, _SECTOR)
            result = crawl(workspace, CrawlRequest(tuple(firm.ico for firm in firms), years=tuple(YEARS)))
    if result.failures or result.stopped:
        raise RozvahaError(f"The demo's crawl failed: {result.stopped or result.failures[0].message}")
    if workspace.unread:
        raise RozvahaError(f"The demo's files could not be read. {next(iter(workspace.unread.values()))}")
    for name in _EXPORTS.values():
        write_export(home, Selection(_SECTOR), home.folder / name)
    print_line(
        f"Made-up sector 16.2, {YEARS[-1]}: {len(firms)} firms, {result.filings_fetched} filings, one a scan",
        "bold",
    )
    with read_warehouse(home) as db:
        show_ranking(db, _SECTOR, YEARS[-1])
    print_line()
    print_line(f"Warehouse: {home.warehouse}")
    for what, name in _EXPORTS.items():
        print_line(f"{what + ':':10} {home.folder / name}")
    for line in next_steps(folder, firms[0].ico):
        print_line(line)
