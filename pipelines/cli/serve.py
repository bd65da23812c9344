"""The command that starts the local app."""

import click

from pipelines.cli.crawl import ignore_robots

_USUAL_PORT = 8765


@click.command()
@click.option("--port", type=click.IntRange(0, 65535), default=_USUAL_PORT, show_default=True, help="0: any free one.")
@click.option("--no-browser", is_flag=True, help="Only say the address.")
@click.option("--lang", "language", type=click.Choice(["en", "cs"]),
              help="Default: ROZVAHA_LANG, else `language` in the settings, else the browser's.")  # fmt: skip
@ignore_robots
def serve(port: int, no_browser: bool, language: str | None, ignore_robots: bool) -> None:
    """Find firms, screen sectors, add files and check numbers in a browser, on this computer only."""
    from pipelines.settings.environment import settings_from_environment
    from pipelines.settings.language import chosen_language
    from pipelines.web import server

    settings = settings_from_environment()
    server.serve(settings, port, language or chosen_language(settings.home), ignore_robots, not no_browser)


COMMANDS = (serve,)
