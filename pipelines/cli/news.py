"""The command that says what has changed."""

from typing import TYPE_CHECKING

import click

from models.tables.news import KINDS
from pipelines.cli.options import language, output_format

if TYPE_CHECKING:
    from pipelines.jobs.search import Listing


def _show_for_people(listing: "Listing", language: str) -> None:
    from pipelines.reports.language import Language
    from pipelines.reports.terminal.records import show_records

    say = Language(language)
    headings = {"day": say("Day"), "ico": "IČO", "name": say("Firm"), "text": say("What happened")}
    positions = [list(listing.columns).index(name) for name in headings]
    show_records(list(headings.values()), ([row[at] or "" for at in positions] for row in listing.rows), "table")


@click.command()
@click.option("--since", metavar="DATE", help="Such as 2026-03-31, today or yesterday. Default: a week ago.")
@click.option("--group", metavar="NAME", help="Only this peer group of the settings.")
@click.option("--kind", "kinds", type=click.Choice(KINDS), multiple=True, help="Only this kind. May be repeated.")
@language
@output_format
def news(since: str | None, group: str | None, kinds: tuple[str, ...], language: str, output_format: str) -> None:
    """New filings, changed verdicts, restatements, insolvencies and overdue accounts.

    Each is dated by the day on which Rozvaha learned of it.
    """
    from pipelines.jobs import news as job
    from pipelines.reports.terminal.records import show_records
    from pipelines.settings.environment import settings_from_environment

    listing = job.news(settings_from_environment(), since, group, kinds, language)
    if output_format != "table":
        show_records(list(listing.columns), listing.rows, output_format)
    elif listing.rows:
        _show_for_people(listing, language)


COMMANDS = (news,)
