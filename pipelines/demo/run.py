"""The demo: the real crawler, readers and analysis against the stand-in register."""

import os
import shlex
import sys
from dataclasses import replace
from pathlib import Path

from models.errors import HeldOpenError, RozvahaError
from models.firm_filter import FirmFilter
from models.register import Company
from models.statement import ReadOptions
from pipelines.demo.large_sector import large_sector, write_list_of_firms
from pipelines.demo.register import StandInRegister
from pipelines.demo.register_html import MadeUpFirm
from pipelines.demo.sector import YEARS, made_up_sector
from pipelines.jobs.benchmark import Benchmark, BenchmarkRequest
from pipelines.jobs.crawl.request import CrawlRequest
from pipelines.jobs.crawl.run import crawl
from pipelines.jobs.export import write_export
from pipelines.jobs.input_files import is_system_file
from pipelines.jobs.workspace import open_workspace
from pipelines.progress import log
from pipelines.reports.selection import Selection
from pipelines.reports.terminal.firm import show_percentiles
from pipelines.reports.terminal.printing import print_line
from pipelines.reports.terminal.ranking import show_ranking
from pipelines.settings.environment import Settings, settings_from_environment
from warehouse.database import read_warehouse
from warehouse.home import Home
from warehouse.kept_drafts import kept_drafts

_SMALL_SECTOR, _LARGE_SECTOR = "162", "310"
_SAMPLE = 100
_LIST_OF_FIRMS = "list-of-firms.csv"
_FIRM_REPORT = "firma.html"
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
    show, serve = f"rozvaha show {ico}", "rozvaha serve"
    if sys.platform == "win32":
        quoted = str(folder).replace("'", "''")
        return [
            "Next, in PowerShell:",
            f"  $env:ROZVAHA_HOME = '{quoted}'; {show}",
            "or in the Command Prompt:",
            f'  set "ROZVAHA_HOME={folder}" && {show}',
            f"Then, to open it all in a browser: {serve}",
        ]
    home = f"ROZVAHA_HOME={shlex.quote(str(folder))}"
    return [f"Next:      {home} {show}", f"Browser:   {home} {serve}"]


def _crawl_the_small_sector(settings: Settings, firms: list[MadeUpFirm]) -> int:
    """Returns how many filings were fetched."""
    with open_workspace(settings) as workspace:
        names = dict.fromkeys((_SMALL_SECTOR, _LARGE_SECTOR), "(made-up firms)")
        workspace.ledger.companies.save_sector_names(2008, names)
        workspace.ledger.companies.mark_listed(2008, _SMALL_SECTOR)
        result = crawl(workspace, CrawlRequest(tuple(firm.ico for firm in firms), years=tuple(YEARS), insolvency=True))
    if result.failures or result.stopped:
        raise RozvahaError(f"The demo's crawl failed: {result.stopped or result.failures[0].message}")
    if workspace.unread:
        raise RozvahaError(f"The demo's files could not be read. {next(iter(workspace.unread.values()))}")
    for name in _EXPORTS.values():
        write_export(settings.home, Selection(_SMALL_SECTOR), settings.home.folder / name)
    return result.filings_fetched


def _benchmark_the_first(settings: Settings, firms: list[MadeUpFirm]) -> None:
    folder = settings.home.folder
    write_list_of_firms(firms, folder / _LIST_OF_FIRMS)
    sampling = CrawlRequest(
        res_file=str(folder / _LIST_OF_FIRMS), sample=_SAMPLE, exports=(str(folder / _FIRM_REPORT),)
    )
    job = Benchmark(settings, BenchmarkRequest(Company(firms[0].ico), (), ReadOptions(), FirmFilter(""), sampling))
    job.run()
    if job.result.has_failed:
        raise RozvahaError(f"The demo's benchmark failed. {job.result.stopped or 'See the messages above.'}")


def run_demo(folder: Path) -> None:
    home = Home(folder.absolute())
    _start_afresh(home)
    os.environ["no_proxy"] = "127.0.0.1"  # a company's proxy cannot reach this machine's loopback
    log.info("Making up two sectors and their filings, and crawling them from a stand-in register on loopback.")
    small, large = made_up_sector(), large_sector()
    ico = large[0].ico
    with StandInRegister([*small, *large]) as register:
        settings = register.settings(replace(settings_from_environment(), home=home))
        filings = _crawl_the_small_sector(settings, small)
        log.info(f"Now as: rozvaha benchmark {ico} --sample {_SAMPLE} -o {_FIRM_REPORT}")
        _benchmark_the_first(settings, large)
    with read_warehouse(home) as db:
        print_line(f"Made-up sector 16.2, {YEARS[-1]}: {len(small)} firms, {filings} filings, one a scan", "bold")
        show_ranking(db, _SMALL_SECTOR, YEARS[-1])
        print_line()
        print_line(f"{large[0].name} against made-up sector 31.0, which has {len(large)} firms", "bold")
        show_percentiles(db, ico, YEARS[-1])
    print_line()
    print_line(f"Warehouse: {home.warehouse}")
    for what, name in ({"Benchmark": _FIRM_REPORT} | _EXPORTS).items():
        print_line(f"{what + ':':10} {home.folder / name}")
    for line in next_steps(folder, ico):
        print_line(line)
