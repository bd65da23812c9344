"""The `rozvaha` command. Each command imports what it needs when it runs, so that `--help` stays quick."""

import errno
import gc
import io
import os
import sqlite3
import sys

import click

from models.errors import InvalidValueError, RozvahaError
from pipelines.cli import answers, backtest, benchmark, correct, crawl, export, ingest, news, query, search, serve
from pipelines.progress import log_to_standard_error

_VERBOSE_HELP = "Also log each request, file and step, with times."
# Large tables make millions of objects and no cycles, so collecting as often as Python would only takes time.
_NEW_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def _become_verbose(_context: click.Context, _option: click.Parameter, is_given: bool) -> None:
    if is_given:
        log_to_standard_error(verbose=True)


class _Commands(click.Group):
    def add_command(self, cmd: click.Command, name: str | None = None) -> None:
        """Every command takes --verbose, so that it may stand after the command's name as well as before it."""
        cmd.params.append(
            click.Option(
                ["-v", "--verbose"], is_flag=True, expose_value=False, callback=_become_verbose, help=_VERBOSE_HELP
            )
        )
        super().add_command(cmd, name)

    def list_commands(self, _: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, context: click.Context) -> object:
        try:
            return super().invoke(context)
        except InvalidValueError as error:
            raise click.UsageError(str(error)) from error
        except RozvahaError as error:
            raise click.ClickException(str(error)) from error
        except Exception as error:
            if _is_closed_pipe(error):
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
                return None
            is_storage = isinstance(error, OSError | sqlite3.DatabaseError) or _is_duckdb_storage_error(error)
            if not is_storage:
                raise
            raise click.ClickException(
                f"Reading or writing failed: {error}. Check the free space and the permissions, then run the same "
                "command again; what was stored before is intact."
            ) from error


def _is_closed_pipe(error: Exception) -> bool:
    """As after `| head`. Windows calls it an invalid argument, of no file."""
    is_invalid_argument = isinstance(error, OSError) and error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (os.name == "nt" and is_invalid_argument)


def _is_duckdb_storage_error(error: Exception) -> bool:
    import duckdb

    return isinstance(error, duckdb.OperationalError | duckdb.FatalException)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="rozvaha")
@click.option("-v", "--verbose", is_flag=True, help=_VERBOSE_HELP)
def rozvaha(verbose: bool) -> None:
    """Czech companies' financial statements: from the business register to sector percentiles in DuckDB.

    Data lives in ROZVAHA_HOME (default ./rozvaha-data). To see the whole job offline, run `rozvaha demo`.
    """
    log_to_standard_error(verbose)


for command in (
    *benchmark.COMMANDS,
    *ingest.COMMANDS,
    *crawl.COMMANDS,
    *serve.COMMANDS,
    *search.COMMANDS,
    *news.COMMANDS,
    *query.COMMANDS,
    *backtest.COMMANDS,
    *export.COMMANDS,
    *answers.COMMANDS,
    *correct.COMMANDS,
):
    rozvaha.add_command(command)


def main() -> None:
    gc.set_threshold(_NEW_OBJECTS_BETWEEN_COLLECTIONS)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    rozvaha(prog_name="rozvaha")
