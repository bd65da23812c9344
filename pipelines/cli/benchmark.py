"""The command that does the whole job for one firm."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from models.errors import InvalidValueError
from models.ico import parse_ico
from pipelines.cli.crawl import FILTERS, fetching_options
from pipelines.cli.options import FIRM, NACE, language, reading_options

if TYPE_CHECKING:
    from pipelines.jobs.benchmark import BenchmarkRequest
    from pipelines.settings.environment import Settings

_USUAL_SAMPLE = 300  # about 25 minutes, and a median within 8 percentile points
_READING_OPTIONS = ("unit", "currency", "year_end", "period_end", "decimal")


def _ico_or_files(targets: tuple[str, ...]) -> tuple[str | None, tuple[Path, ...]]:
    """A number is an IČO even where a folder has that name, which `./` before it then means."""
    icos, files = [], []
    for target in targets:
        try:
            icos.append(parse_ico(target))
        except InvalidValueError as error:
            if not Path(target).exists():
                raise click.UsageError(f"There is no file or folder {target}, and {error}") from error
            files.append(Path(target))
    if len(icos) > 1:
        raise click.UsageError("Name one firm. For several, use `crawl --nace S --sample 300 ICO...` and `export`.")
    if icos and files:
        raise click.UsageError("Give an IČO or files, not both. To say whose the files are, use --ico.")
    return (icos[0] if icos else None), tuple(files)


def _request(settings: "Settings", targets: tuple[str, ...], **options: Any) -> "BenchmarkRequest":
    from models.firm_filter import FirmFilter
    from models.register import Company
    from models.statement import ReadOptions
    from pipelines.jobs.benchmark import BenchmarkRequest
    from pipelines.jobs.crawl.request import CrawlRequest
    from pipelines.jobs.export import check_ending
    from pipelines.settings.settings_file import load_catalogue

    ico, files = _ico_or_files(targets)
    owner, name = options.pop("ico"), options.pop("name")
    reading = {option: options.pop(option) for option in _READING_OPTIONS}
    if ico and (owner or name or any(reading.values())):
        raise click.UsageError("--ico, --name and the options for reading are about files, and none is given.")
    for path in map(Path, options["exports"]):
        check_ending(path)
        if not path.parent.is_dir():  # now, and not after half an hour
            raise click.UsageError(f"There is no folder {path.parent} to write {path.name} into.")
    edition = load_catalogue(settings.home).assumptions.nace_edition
    if int(options.pop("nace_edition") or edition) != edition:
        raise click.UsageError(
            f"Firms are compared in the edition of {edition}; nace_edition in the settings changes that."
        )
    filters = FirmFilter("", edition, **{option: options.pop(option) for option in FILTERS})
    firm = Company(ico or owner or "", name, options.pop("nace"))
    options |= {"years": tuple(sorted(options["years"] or ())), "order": options["order"] or "sample"}
    return BenchmarkRequest(firm, files, ReadOptions(**reading), filters, CrawlRequest(**options))


@click.command()
@click.argument("targets", metavar="ICO | FILE...", nargs=-1, required=True)
@click.option("-o", "--output", "--export", "exports", multiple=True, type=click.Path(dir_okay=False),
              help="The report: .html, or any format of `export`. Repeat it for several.")  # fmt: skip
@language
@click.option("--nace", type=NACE, help="The sector to compare with. Default: the firm's NACE group.")
@click.option("--sample", type=click.IntRange(1), default=_USUAL_SAMPLE, show_default=True, metavar="N",
              help="How many firms of the sector to visit, counting earlier runs.")  # fmt: skip
@fetching_options
@click.option("--dry-run", is_flag=True, help="Only say how long it can take.")
@click.option("--ico", "--id", type=FIRM, help="Whose the files are, if they do not say.")
@click.option("--name", help="The firm's name, for files.")
@reading_options
def benchmark(dry_run: bool, **options: Any) -> None:
    """Compare one firm with its sector: fetch or read its statements, sample the sector, and write the report."""
    from pipelines.cli.output.benchmark_summary import show_benchmark
    from pipelines.cli.output.summaries import show_read_files
    from pipelines.jobs.benchmark import Benchmark
    from pipelines.jobs.crawl.estimate import longest_benchmark
    from pipelines.settings.environment import settings_for_real_data
    from warehouse.ledger import Ledger

    settings = settings_for_real_data()
    request = _request(settings, **options)
    if dry_run:
        with Ledger(settings.home.ledger) as ledger:
            click.echo(longest_benchmark(settings, ledger, request.crawl))
        return
    if not request.crawl.exports:
        raise click.UsageError("Say where to write the report, such as -o firma.html.")
    job = Benchmark(settings, request)
    try:
        job.run()
    finally:
        show_read_files(job.result.ingested)
    show_benchmark(settings.home, request, job.result)
    if job.result.has_failed:
        raise SystemExit(1)


COMMANDS = (benchmark,)
