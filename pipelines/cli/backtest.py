"""The command that tests the scoring models against failures."""

import click

from models.backtest import ALL_SECTORS, HORIZONS
from models.nace import format_nace
from pipelines.cli.options import NACE_OR_ALL, language, output_format


@click.command("backtest")
@click.option("--nace", type=NACE_OR_ALL, default=ALL_SECTORS, help="Only this sector, such as 16.2 or C.")
@click.option(
    "--horizon",
    type=click.IntRange(min(HORIZONS), max(HORIZONS)),
    metavar="YEARS",
    default=min(HORIZONS),
    show_default=True,
    help="How long after a period's end a failure counts.",
)
@output_format
@language
def backtest_command(nace: str, horizon: int, output_format: str, language: str) -> None:
    """How well each scoring model foresaw the failures in the warehouse.

    Failures come from `crawl --insolvency`, or from an ingested table with the columns ico and failed: the day, or
    nothing for a firm that has survived.
    """
    from pipelines.jobs.backtest import as_listing, backtest
    from pipelines.reports.terminal.backtest import show_backtest
    from pipelines.reports.terminal.records import show_records
    from pipelines.settings.environment import settings_from_environment

    result = backtest(settings_from_environment(), nace, horizon, language)
    if output_format == "table":
        say, sector = result.say, result.rows[0]["nace"]
        show_backtest(result, say("All sectors") if sector == ALL_SECTORS else f"CZ-NACE {format_nace(sector)}")
    else:
        listing = as_listing(result)
        show_records(list(listing.columns), listing.rows, output_format)


COMMANDS = (backtest_command,)
