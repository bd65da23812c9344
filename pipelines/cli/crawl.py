"""Commands that go to the registers."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from pipelines.cli.options import ICO, LEGAL_FORM, NACE, REGION, YEARS, F, language
from pipelines.progress import log

if TYPE_CHECKING:
    from pipelines.jobs.crawl.request import CrawlRequest
    from pipelines.settings.environment import Settings

FILTERS = ("regions", "legal_forms", "min_staff", "max_staff")
_FILE = click.Path(exists=True, dir_okay=False, resolve_path=True)
ignore_robots = click.option(
    "--ignore-robots", is_flag=True, help="Go on although robots.txt forbids it. Lifts no rate limit."
)


def _with_options(command: F, *options: Callable[[F], F]) -> F:
    for option in reversed(options):
        command = option(command)
    return command


def fetching_options(command: F) -> F:
    """Which of a sector's firms and years, and how to fetch and read them."""
    return _with_options(
        command,
        click.option("--nace-edition", type=click.Choice(["2008", "2025"]),
                     help="Default: that of the settings, 2008."),
        click.option("--region", "regions", type=REGION, multiple=True, help="Of the sector, only these regions."),
        click.option("--legal-form", "legal_forms", type=LEGAL_FORM, multiple=True, help="Only these, such as s.r.o."),
        click.option("--min-staff", type=click.IntRange(0), help="Only firms that report at least this many."),
        click.option("--max-staff", type=click.IntRange(0), help="Only firms that report at most this many."),
        click.option("--order", type=click.Choice(["sample", "largest"]),
                     help="Default: sample, a random sample wherever it stops. Or the most staff first."),
        click.option("--res-file", type=_FILE, help="A local copy of the statistical register's dump."),
        click.option("--years", type=YEARS, help="Such as 2017-2021. Default: every year filed."),
        click.option("--every-other-year", is_flag=True, help="Take the years between from prior columns."),
        click.option("--source", type=click.Choice(["justice", "portal"]), default="justice", show_default=True),
        click.option("--insolvency", is_flag=True, help="Also check each firm in the insolvency register."),
        ignore_robots,
        click.option("--dask", metavar="ADDRESS", help="Read on this Dask cluster."),
    )  # fmt: skip


def _crawl_options(command: F) -> F:
    return _with_options(
        command,
        click.argument("icos", metavar="[ICO]...", nargs=-1, type=ICO),
        click.option("--from-file", type=_FILE, help="A list or table of IČOs."),
        click.option("--nace", type=NACE, help="A whole sector, by main activity."),
        click.option("--sample", type=click.IntRange(1), metavar="N",
                     help="Stop once N firms of the sector are visited, counting earlier runs."),
        fetching_options,
        click.option("-o", "--export", "exports", multiple=True, type=click.Path(dir_okay=False, resolve_path=True),
                     help="Write this export at the end; repeat it for several."),
        language,
    )  # fmt: skip


def _request(settings: "Settings", nace: str | None, nace_edition: str | None, **options: Any) -> "CrawlRequest":
    from models.firm_filter import FirmFilter
    from pipelines.jobs.crawl.request import CrawlRequest
    from pipelines.jobs.export import check_ending
    from pipelines.settings.settings_file import load_catalogue

    filters = {name: options.pop(name) for name in FILTERS}
    if not (nace or options["icos"] or options["from_file"]):
        raise click.UsageError("Name at least one IČO, a list of them with --from-file, or a sector with --nace.")
    for_a_sector = (*filters.values(), nace_edition, options["res_file"])
    if not nace and any(value not in (None, ()) for value in for_a_sector):
        raise click.UsageError("--region, --legal-form, the staff limits, --nace-edition and --res-file need --nace.")
    if not nace and (options["sample"] or options["order"]):
        raise click.UsageError("--sample and --order choose among a sector's firms, so they need --nace.")
    options["order"] = options["order"] or "sample"
    for path in options["exports"]:
        check_ending(Path(path))
    of_panels = load_catalogue(settings.home).assumptions.nace_edition
    edition = int(nace_edition or of_panels)
    if edition != of_panels:
        log.warning(f"Panels stay in the edition of {of_panels}; nace_edition in the settings changes that.")
    options["years"] = tuple(sorted(options["years"] or ()))
    request = CrawlRequest(sector=FirmFilter(nace, edition, **filters) if nace else None, **options)
    request.named_firms()  # so that a slip in the list is told before any work
    return request


@click.command()
@_crawl_options
@click.option("--dry-run", is_flag=True, help="Only say how many firms, requests and minutes, and what margin.")
def crawl(dry_run: bool, **options: Any) -> None:
    """Fetch firms' statements from the register, read them, and build the analysis."""
    from pipelines.cli.output.summaries import show_crawl, show_estimate
    from pipelines.jobs.crawl import run
    from pipelines.jobs.crawl.estimate import estimate
    from pipelines.jobs.workspace import open_workspace
    from pipelines.settings.environment import settings_for_real_data
    from warehouse.ledger import Ledger

    settings = settings_for_real_data()
    request = _request(settings, **options)
    if dry_run:
        with Ledger(settings.home.ledger) as ledger:
            show_estimate(estimate(settings, ledger, request), request)
        return
    with open_workspace(settings, request.dask) as workspace:
        result = run.crawl(workspace, request)
    show_crawl(settings.home, result)
    workspace.require_all_read()
    if result.has_failed:
        raise SystemExit(1)


@click.command()
@click.option("--cron", required=True, metavar="EXPR", help="In Prague's time, such as '0 3 * * *'.")
@_crawl_options
def schedule(cron: str, **options: Any) -> None:
    """Crawl on a schedule, with Prefect, until stopped."""
    from pipelines.flows.schedule import serve_schedule
    from pipelines.settings.environment import settings_for_real_data

    settings = settings_for_real_data()
    serve_schedule(settings, _request(settings, is_recurring=options["sample"] is not None, **options), cron)


@click.command()
@ignore_robots
def doctor(ignore_robots: bool) -> None:
    """In a few requests: is each service reachable, and does it still look as expected?"""
    from pipelines.jobs.doctor import examine
    from pipelines.reports.terminal.printing import print_line
    from pipelines.settings.environment import settings_from_environment
    from warehouse.ledger import Ledger

    settings = settings_from_environment()
    has_failed = False
    with Ledger(settings.home.ledger) as ledger:
        for diagnosis in examine(settings, ledger, ignore_robots):
            print_line(f"{diagnosis.verdict:6}  {diagnosis.subject}: {diagnosis.detail}")
            if diagnosis.verdict == "FAILED":
                has_failed = True
    if has_failed:
        raise SystemExit(1)


COMMANDS = (crawl, schedule, doctor)
