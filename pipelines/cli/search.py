"""Commands that look for firms: by name, or by their figures."""

from typing import TYPE_CHECKING

import click

from pipelines.cli.options import NACE, output_format

if TYPE_CHECKING:
    from pipelines.jobs.search import Listing

_LIMIT = click.IntRange(min=1, max=10**9)


def _show(listing: "Listing", output_format: str) -> None:
    from pipelines.reports.terminal.records import show_records

    if listing.rows or output_format != "table":
        show_records(list(listing.columns), listing.rows, output_format)
    if listing.failure:
        raise listing.failure


@click.command()
@click.argument("text", nargs=-1, required=True)
@click.option("--online", is_flag=True, help="Ask ARES too, which knows every living firm.")
@click.option("--limit", type=_LIMIT, metavar="N", default=20, show_default=True, help="At most this many firms.")
@output_format
def find(text: tuple[str, ...], online: bool, limit: int, output_format: str) -> None:
    """Firms by a part of the name, with or without accents, or by IČO."""
    from pipelines.jobs import search
    from pipelines.settings.environment import settings_from_environment

    _show(search.find(settings_from_environment(), " ".join(text), online, limit), output_format)


@click.command()
@click.option("--where", metavar="EXPR", default="", help="The condition, in quotes. Default: every firm.")
@click.option("--nace", type=NACE, help="Only this sector, such as 16.2 or C.")
@click.option("--year", type=int, help="Default: the latest with at least half as many firms as the fullest.")
@click.option("--sort", metavar="NAME", default="", help="Such as roa, or -roa for the highest first. Default: name.")
@click.option("--limit", type=_LIMIT, metavar="N", help="At most this many firms.")
@output_format
def screen(where: str, nace: str | None, year: int | None, sort: str, limit: int | None, output_format: str) -> None:
    """Firms that meet a condition. Amounts are in crowns; unknown meets no condition.

    \b
    rozvaha screen --where "roa > 10 % and debt_ratio < 0.5" --sort -roa
    rozvaha screen --where "sales > 50e6 and verdict in ('weak', 'critical')"
    rozvaha screen --where "zone(in05) == 'safe' and percentile(roa) > 75"

    `rozvaha indicators` lists the indicators' names.
    """
    from pipelines.jobs.search import screened
    from pipelines.reports.screening import Screen
    from pipelines.settings.environment import settings_from_environment

    _show(screened(settings_from_environment(), Screen(where, nace, year, sort, limit=limit)), output_format)


COMMANDS = (find, screen)
