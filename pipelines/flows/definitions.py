"""The flows. Their names and parameters are public, as `rozvaha.flows`; Prefect's UI shows their docstrings."""

from typing import Literal

from prefect import flow
from pydantic import NonNegativeInt, PositiveInt

from models.errors import InvalidValueError, RozvahaError
from models.ico import parse_firm_id, parse_ico
from models.nace import parse_nace
from models.period import parse_years
from pipelines.flows import tasks
from pipelines.flows.crawl_summary import publish_summary
from pipelines.flows.lifetime import tie_run_to_its_schedule
from pipelines.flows.parameters import existing_file, export_path, sector_filter, settings_for
from pipelines.flows.run_log import send_log_to_prefect
from pipelines.flows.run_news import RunNews
from pipelines.jobs.crawl.request import CrawlRequest
from pipelines.jobs.crawl.run import crawl
from pipelines.jobs.upgrade import with_todays_views
from pipelines.jobs.workspace import open_workspace
from pipelines.progress import counted, log
from pipelines.reports.flat import FlatOptions
from pipelines.reports.selection import Selection, holdings
from pipelines.settings.language import default_language
from warehouse.database import read_warehouse


@flow(name="rozvaha-crawl")
def crawl_flow(
    *,
    icos: list[str] | None = None,
    from_file: str | None = None,
    nace: str | None = None,
    nace_edition: Literal[2008, 2025] | None = None,
    regions: list[str] | None = None,
    legal_forms: list[str] | None = None,
    min_staff: NonNegativeInt | None = None,
    max_staff: NonNegativeInt | None = None,
    sample: PositiveInt | None = None,
    order: Literal["sample", "largest"] = "sample",
    res_file: str | None = None,
    years: str | None = None,
    every_other_year: bool = False,
    source: Literal["justice", "portal"] = "justice",
    insolvency: bool = False,
    ignore_robots: bool = False,
    dask: str | None = None,
    exports: list[str] | None = None,
    language: Literal["en", "cs"] | None = None,
    data_folder: str | None = None,
    verbose: bool = False,
) -> None:
    """Fetch firms' statements from the register, read them, and build the analysis.

    Each run goes on where the last one with the same firms, years and source stopped.

    Args:
        icos: Firms, by IČO, such as "26859203".
        from_file: A list of IČOs, or a CSV or XLSX table with an IČO column. Each run reads it again.
        nace: A whole sector, by main activity, such as "16.2".
        nace_edition: The edition of CZ-NACE that `nace` is in. The default is that of the settings.
        regions: Of the sector, only these regions: a part of the name, or a code such as "CZ063".
        legal_forms: Of the sector, only these forms, such as "s.r.o.".
        min_staff: Of the sector, only firms that report at least this many employees.
        max_staff: Of the sector, only firms that report at most this many employees.
        sample: Of the sector, only this many firms. Each pass looks for their new filings.
        order: Of the sector's firms: a random sample wherever it stops, or those with the most staff first.
        res_file: A local copy of the statistical register's dump.
        years: Such as "2021", "2017-2021" or "2017,2019-2021". The default is every year filed.
        every_other_year: Take the years between from the prior columns.
        source: The business register's old site, or its new portal.
        insolvency: Also check each firm in the insolvency register.
        ignore_robots: Go on although robots.txt forbids it. It lifts no rate limit.
        dask: The address of a Dask scheduler, to read on its cluster.
        exports: Files to write at the end: .html, .docx, .xlsx, .csv or .parquet.
        language: Of the exports. The default is ROZVAHA_LANG, or else that of the settings.
        data_folder: The default is ROZVAHA_HOME.
        verbose: Also log each request, each file read and each step of the build.
    """
    tie_run_to_its_schedule()
    send_log_to_prefect(verbose)
    settings = settings_for(data_folder)
    if settings.home.is_demo:
        raise RozvahaError(f"{settings.home.folder} holds the demo's made-up data. Choose another data folder.")
    if not (icos or from_file or nace):
        raise InvalidValueError("Name the firms with icos or from_file, or a sector with nace.")
    sector = None
    if nace:
        sector = sector_filter(settings.home, nace, nace_edition, regions, legal_forms, min_staff, max_staff)
    elif nace_edition or regions or legal_forms or res_file or min_staff is not None or max_staff is not None:
        raise InvalidValueError("regions, legal_forms, the staff limits, nace_edition and res_file need nace.")
    elif sample or order != "sample":
        raise InvalidValueError("sample and order choose among a sector's firms, so they need nace.")
    request = CrawlRequest(
        icos=tuple(parse_ico(ico) for ico in icos or ()),
        from_file=existing_file("from_file", from_file),
        sector=sector,
        res_file=existing_file("res_file", res_file),
        years=tuple(sorted(parse_years(years))) if years else (),
        every_other_year=every_other_year,
        source=source,
        insolvency=insolvency,
        ignore_robots=ignore_robots,
        dask=dask,
        exports=tuple(str(export_path(path)) for path in exports or ()),
        language=language or default_language(settings.home),
        sample=sample,
        order=order,
        is_recurring=sample is not None,
    )
    request.named_firms()  # so that a slip in the list is told before any work

    with open_workspace(settings, dask) as workspace:
        last_old_news = workspace.ledger.news.start_run(request.job)
        result = crawl(workspace, request, tasks.CRAWL_STEPS)
        with read_warehouse(settings.home) as db:
            news = RunNews.of(db, last_old_news, request.language)
            publish_summary(result, holdings(db), request.exports, news.markdown())
        news.emit(request.job)
        workspace.ledger.news.mark_told(request.job)
    workspace.require_all_read()
    if result.has_failed:
        failed_firms = {failure.ico for failure in result.failures}
        raise RozvahaError(
            result.block or f"{counted(len(failed_firms), 'firm')} failed; the rest is loaded. See `rozvaha status`."
        )


@flow(name="rozvaha-build")
def build_flow(
    *, reparse: bool = False, dask: str | None = None, data_folder: str | None = None, verbose: bool = False
) -> None:
    """Build the analysis again, as after an upgrade or a change of settings.

    Args:
        reparse: First read every archived file again.
        dask: The address of a Dask scheduler, to read on its cluster.
        data_folder: The default is ROZVAHA_HOME.
        verbose: Also log each file read and each step of the build.
    """
    send_log_to_prefect(verbose)
    settings = settings_for(data_folder)
    if not settings.home.ledger.exists():
        raise RozvahaError(f"There is no data in {settings.home.folder}. Crawl or ingest first.")
    with open_workspace(settings, dask) as workspace:
        if reparse:
            workspace.ledger.documents.outdate_readings()
        tasks.read_and_go_on(workspace)
        tasks.load(workspace)
        tasks.build(workspace, everything=True)
    with read_warehouse(settings.home) as db:
        log.info(holdings(db))
    workspace.require_all_read()


@flow(name="rozvaha-export")
def export_flow(
    output: str,
    *,
    nace: str | None = None,
    icos: list[str] | None = None,
    group: str | None = None,
    years: str | None = None,
    language: Literal["en", "cs"] | None = None,
    shape: Literal["long", "wide", "benchmark"] = "long",
    publisher: str | None = None,
    czech_excel: bool = False,
    data_folder: str | None = None,
    verbose: bool = False,
) -> None:
    """Write a report, a workbook or a table for a sector, a peer group or named firms.

    Args:
        output: The file to write: .html, .docx, .xlsx, .csv or .parquet.
        nace: A sector, such as "16.2"; with `icos`, the sector to compare with.
        icos: Firms, by IČO or by your own id of a foreign peer.
        group: A peer group from the settings, in place of `nace` and `icos`.
        years: Such as "2021" or "2017-2021". The default is all.
        language: Of the export. The default is ROZVAHA_LANG, or else that of the settings.
        shape: Of CSV and Parquet; benchmark is a sector's percentiles with no firm in them.
        publisher: Who made a benchmark file, for its column `source`.
        czech_excel: CSV with semicolons, decimal commas and a byte-order mark.
        data_folder: The default is ROZVAHA_HOME.
        verbose: Also log debug lines.
    """
    send_log_to_prefect(verbose)
    if bool(group) == bool(nace or icos):
        raise InvalidValueError("Say what to export: nace, icos, or else group.")
    path = export_path(output)
    selection = Selection(
        nace=parse_nace(nace) if nace else None,
        icos=tuple(dict.fromkeys(parse_firm_id(ico) for ico in icos or ())),
        years=parse_years(years) if years else None,
        group=group,
    )
    settings = settings_for(data_folder)
    chosen = language or default_language(settings.home)
    with with_todays_views(settings) as home:
        if shape == "benchmark":
            tasks.export_benchmark_file(home, selection, path, chosen, czech_excel, publisher)
        else:
            tasks.export_selection(home, selection, path, chosen, FlatOptions(shape == "wide", czech_excel))
