"""Commands that bring statements in."""

from pathlib import Path
from typing import Any

import click

from pipelines.cli.options import EXISTING, FIRM, NACE, output_format, reading_options


@click.command()
@click.option("--folder", type=click.Path(path_type=Path), default="rozvaha-demo", show_default=True)
def demo(folder: Path) -> None:
    """The whole job offline, on a made-up sector, in a folder of its own."""
    from pipelines.demo.run import run_demo

    run_demo(folder)


@click.command("ingest")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=EXISTING)
@click.option("--ico", "--id", type=FIRM, help="Whose files they are: an IČO, or your own id for a foreign peer.")
@click.option("--name", help="The firm's name.")
@click.option("--nace", type=NACE, help="The firms' main activity, such as 16.24.")
@reading_options
def ingest_command(
    paths: tuple[Path, ...], ico: str | None, name: str | None, nace: str | None, **options: Any
) -> None:
    """Read statements, tables, benchmark files and tables of failures, and build the analysis."""
    from models.register import Company
    from models.statement import ReadOptions
    from pipelines.cli.output.summaries import show_ingest
    from pipelines.jobs.ingest import has_failed, ingest
    from pipelines.jobs.workspace import open_workspace
    from pipelines.settings.environment import settings_for_real_data

    settings = settings_for_real_data()
    with open_workspace(settings) as workspace:
        results = ingest(workspace, paths, ReadOptions(**options), Company(ico or "", name, nace))
        if not results:
            raise click.ClickException(f"There are no files in {', '.join(map(str, paths))}.")
        workspace.read_unread()  # a corrected file that has gained an owner
        workspace.publish()
    show_ingest(settings.home, results)
    workspace.require_all_renewed()
    if has_failed(results):
        raise SystemExit(1)


@click.command()
@click.argument("paths", metavar="FILE...", nargs=-1, required=True, type=EXISTING)
@output_format
@reading_options
def parse(paths: tuple[Path, ...], output_format: str, **options: Any) -> None:
    """Read files and print their rows. Stores nothing."""
    from models.statement import ReadOptions
    from pipelines.cli.output.readings import show_readings
    from pipelines.jobs.parse import parse_files
    from pipelines.settings.environment import settings_from_environment

    readings = parse_files(settings_from_environment(), paths, ReadOptions(**options))
    show_readings(readings, output_format)
    if not readings or any(
        reading.partial or not (reading.statements or reading.benchmark_lines or reading.failure_lines)
        for _, reading in readings
    ):
        raise SystemExit(1)


@click.command()
@click.option("--reparse", is_flag=True, help="First read every archived file again.")
@click.option("--dask", metavar="ADDRESS", help="Read on this Dask cluster.")
def build(reparse: bool, dask: str | None) -> None:
    """Build the analysis again."""
    from pipelines.cli.output.summaries import show_holdings
    from pipelines.jobs.workspace import open_workspace
    from pipelines.settings.environment import settings_from_environment

    settings = settings_from_environment()
    if not settings.home.ledger.exists():
        raise click.ClickException(
            f"There is no data in {settings.home.folder}. Run `rozvaha crawl` or `rozvaha ingest` first."
        )
    with open_workspace(settings, dask) as workspace:
        if reparse:
            workspace.ledger.documents.outdate_readings()
        workspace.read_unread()
        workspace.publish(everything=True)
    show_holdings(settings.home)
    workspace.require_all_read()


COMMANDS = (demo, ingest_command, parse, build)
