"""Commands by which the user puts figures right."""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import TYPE_CHECKING

import click

from pipelines.cli.options import AMOUNT, FIRM, UNIT

if TYPE_CHECKING:
    from pipelines.jobs.workspace import Workspace

_DIGITS_OF_A_SHORT_HASH = 12  # enough to name the document in the next command

_reason = click.option("--reason", help="Why; it is kept with the correction.")
_undo = click.option("--undo", is_flag=True, help="Take the correction back.")


@contextmanager
def _correcting(reason: str | None, undo: bool) -> Iterator["Workspace"]:
    from pipelines.jobs.workspace import open_workspace
    from pipelines.settings.environment import settings_from_environment
    from warehouse.database import require_warehouse

    if not undo and not (reason or "").strip():
        raise click.UsageError('Give a reason, such as --reason "misprint; the notes say 405".')
    settings = settings_from_environment()
    require_warehouse(settings.home)
    with open_workspace(settings) as workspace:
        yield workspace
    click.echo("The correction is taken back." if undo else "The correction is saved and the analysis rebuilt.")
    workspace.require_all_renewed()


@click.command(context_settings={"ignore_unknown_options": True})  # so that a value may be negative
@click.argument("ico", type=FIRM)
@click.argument("year", type=int)
@click.argument("name")
@click.argument("value", type=AMOUNT, required=False)
@_reason
@click.option("--unit", type=UNIT, default="1", help="Of an item's VALUE.")
@click.option("--document", help="For a line: the document, if not the one that stands for the year.")
@_undo
def correct(
    ico: str,
    year: int,
    name: str,
    value: Decimal | None,
    reason: str | None,
    unit: int,
    document: str | None,
    undo: bool,
) -> None:
    """Fix a value, with a reason.

    NAME is a standard item such as sales, with VALUE in whole currency units; or a printed line such as income:D.,
    with VALUE as it should have been printed, after which the sums are checked again.
    """
    from pipelines.cli.output.corrections import show_effect
    from pipelines.jobs.corrections.apply import correct_cell, correct_item

    if value is None and not undo:
        raise click.UsageError("Give the right VALUE, or --undo.")
    is_a_line = ":" in name
    if is_a_line and unit != 1:
        raise click.UsageError("A line's VALUE is in the unit of its statement; leave --unit out.")
    amount = None if undo or value is None else value * unit
    with _correcting(reason, undo) as workspace:
        if is_a_line:
            effect = correct_cell(workspace, ico, year, name, amount, reason or "", document)
        else:
            effect = correct_item(workspace, ico, year, name, amount, reason or "")
        show_effect(ico, year, name, effect)


@click.command("set-aside")
@click.argument("document")
@_reason
@_undo
def set_aside_command(document: str, reason: str | None, undo: bool) -> None:
    """Leave a document out of the analysis. DOCUMENT is the start of its hash, its file name or its filing."""
    from pipelines.jobs.corrections.apply import set_aside
    from pipelines.reports.terminal.printing import print_line

    with _correcting(reason, undo) as workspace:
        found = set_aside(workspace, document, None if undo else reason)
        short_hash = found["sha256"][:_DIGITS_OF_A_SHORT_HASH]
        print_line(f"{found['file_name']} ({short_hash}) is {'taken in again' if undo else 'set aside'}.")


COMMANDS = (correct, set_aside_command)
