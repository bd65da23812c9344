"""Commands that write files to hand on."""

from pathlib import Path

import click

from pipelines.cli.options import FIRM, NACE, YEARS, language
from pipelines.progress import counted

_nace = click.option("--nace", type=NACE, help="A sector, such as 16.2.")
_icos = click.option("--ico", "icos", type=FIRM, multiple=True, help="A firm; repeat it for several.")
_OUTPUT = click.Path(dir_okay=False, path_type=Path)


@click.command()
@_nace
@_icos
@click.option("--group", help="A peer group from the settings.")
@click.option("--years", type=YEARS, help="Default: all.")
@language
@click.option(
    "--shape",
    type=click.Choice(["long", "wide", "benchmark"]),
    default="long",
    show_default=True,
    help="Of CSV and Parquet; benchmark is a sector's percentiles with no firm in them, as .csv or .xlsx.",
)
@click.option("--publisher", help="Who made a benchmark file, for its column `source`.")
@click.option("--czech-excel", is_flag=True, help="CSV with semicolons, decimal commas and a byte-order mark.")
@click.option("-o", "--output", required=True, type=_OUTPUT, help=".html, .docx, .xlsx, .csv or .parquet")
def export(
    nace: str | None,
    icos: tuple[str, ...],
    group: str | None,
    years: frozenset[int] | None,
    language: str,
    shape: str,
    publisher: str | None,
    czech_excel: bool,
    output: Path,
) -> None:
    """Write a report, a workbook or a table for a sector, a peer group, or one firm against its sector."""
    from pipelines.jobs.benchmark_export import write_benchmark_file
    from pipelines.jobs.export import write_export
    from pipelines.jobs.upgrade import with_todays_views
    from pipelines.reports.flat import FlatOptions
    from pipelines.reports.selection import Selection
    from pipelines.settings.environment import settings_from_environment

    names_firms = bool(nace or icos)
    if publisher and shape != "benchmark":
        raise click.UsageError("--publisher goes with --shape benchmark.")
    if shape != "benchmark" and bool(group) == names_firms:
        raise click.UsageError("Say what to export: --nace 16.2, --ico once for each firm, or else --group NAME.")
    selection = Selection(nace, tuple(dict.fromkeys(icos)), years, group)  # each firm once, in the order given
    with with_todays_views(settings_from_environment()) as home:
        if shape == "benchmark":
            write_benchmark_file(home, selection, output, language, czech_excel, publisher)
        else:
            write_export(home, selection, output, language, FlatOptions(shape == "wide", czech_excel))
    click.echo(f"Wrote {output}")


@click.command()
@_nace
@_icos
@language
@click.option("-o", "--output", required=True, type=_OUTPUT, help="An .html file.")
def review(nace: str | None, icos: tuple[str, ...], language: str, output: Path) -> None:
    """Each suspect or repaired row beside its page, with the failing sum and the command that corrects it."""
    from pipelines.jobs.review import write_review
    from pipelines.jobs.upgrade import with_todays_views
    from pipelines.reports.selection import Selection
    from pipelines.settings.environment import settings_from_environment

    if output.suffix.lower() != ".html":
        raise click.UsageError(f"{output.name} must end in .html.")
    with with_todays_views(settings_from_environment()) as home:
        rows = write_review(home, Selection(nace, icos), output, language)
    click.echo(f"Wrote {output} with {counted(rows, 'row')} to review")


COMMANDS = (export, review)
