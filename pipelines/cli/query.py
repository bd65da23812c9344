"""Commands that look at the warehouse and change nothing in it."""

import sys

import click

from pipelines.cli.options import FIRM, NACE, YEARS, language, output_format


@click.command()
@click.argument("ico", type=FIRM)
@click.option("--years", type=YEARS, help="Default: the firm's last five.")
@click.option(
    "--nace", type=NACE, help="The level to compare it at, such as C or 16.24. Default: its group, else its division."
)
@click.option("--all", "everything", is_flag=True, help="Every indicator, not only the main ones.")
@language
def show(ico: str, years: frozenset[int] | None, nace: str | None, everything: bool, language: str) -> None:
    """How a firm is doing: the verdict, its figures and ratios, and its place in its sector."""
    from pipelines.jobs.upgrade import read_todays_views
    from pipelines.reports.language import Language
    from pipelines.reports.selection import Selection
    from pipelines.reports.terminal.firm import show_firm
    from pipelines.settings.environment import settings_from_environment

    with read_todays_views(settings_from_environment()) as db:
        show_firm(db, Selection(nace, (ico,), years), everything, Language(language))


@click.command()
@click.argument("ico", type=FIRM)
@click.argument("year", type=int)
@click.argument("name")
@language
def explain(ico: str, year: int, name: str, language: str) -> None:
    """An indicator, an item or a line such as assets:B.II.: its formula, its inputs, and where each is printed."""
    from pipelines.jobs.upgrade import read_todays_views
    from pipelines.reports import explanation
    from pipelines.reports.language import Language
    from pipelines.reports.terminal.explanation import show_explanation
    from pipelines.settings.environment import settings_from_environment
    from pipelines.settings.settings_file import load_catalogue

    settings = settings_from_environment()
    with read_todays_views(settings) as db:
        of_the_firm = explanation.Explanation(db, settings.home, ico, Language(language))
        show_explanation(explanation.explain(of_the_firm, load_catalogue(settings.home), year, name))


@click.command()
@output_format
def indicators(output_format: str) -> None:
    """The catalogue of indicators, with your own from the settings."""
    from pipelines.reports.terminal.records import show_records
    from pipelines.settings.environment import settings_from_environment
    from pipelines.settings.settings_file import load_catalogue

    fields = ["name", "group", "english", "unit", "better"]
    if output_format != "table":
        fields += ["czech", "formula", "zones"]
    catalogue = load_catalogue(settings_from_environment().home)
    show_records(fields, ([getattr(each, field) for field in fields] for each in catalogue.indicators), output_format)


@click.command()
@language
def status(language: str) -> None:
    """Coverage, doubtful documents, failures and why, and requests left today."""
    from pipelines.cli.output.status import show_status
    from pipelines.reports.language import Language
    from pipelines.settings.environment import settings_from_environment
    from warehouse.database import publish_kept_draft

    settings = settings_from_environment()
    publish_kept_draft(settings.home)
    show_status(settings, Language(language))


def _standard_input() -> str:
    """Its bytes tell the encoding. On Windows, Python would take any pipe to be in the system's code page."""
    from extract.files.sniff import decode_text

    return decode_text(sys.stdin.buffer.read()).replace("\r\n", "\n")


@click.command()
@click.argument("query")
@output_format
def sql(query: str, output_format: str) -> None:
    """Query the warehouse, read-only. A QUERY of - is read from standard input."""
    from pipelines.jobs.user_query import user_query
    from pipelines.reports.terminal.records import show_records
    from pipelines.settings.environment import settings_from_environment
    from warehouse.database import streamed

    if query == "-":
        query = _standard_input()
    with user_query(settings_from_environment().home, query) as result:
        show_records([column[0] for column in result.description], streamed(result), output_format)


COMMANDS = (show, explain, indicators, status, sql)
