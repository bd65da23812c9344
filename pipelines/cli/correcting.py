"""Commands by which the user puts figures right."""

from collections.abc import Callable
from decimal import Decimal
from typing import TYPE_CHECKING

import click

from pipelines.cli.options import AMOUNT, FIRM, UNIT

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

    from warehouse.ledger.corrections import Correction

_reason = click.option("--reason", help="Why; it is kept with the correction.")
_undo = click.option("--undo", is_flag=True, help="Take the correction back.")


def _apply(make: Callable[["DuckDBPyConnection"], "Correction"], reason: str | None, undo: bool) -> None:
    from pipelines.settings import settings_from_environment
    from pipelines.workspace import open_workspace
    from warehouse.database import read_warehouse

    if not undo and not (reason or "").strip():
        raise click.UsageError('Give a reason, such as --reason "misprint; the notes say 405".')
    settings = settings_from_environment()
    with read_warehouse(settings.home) as db:
        correction = make(db)
    with open_workspace(settings) as workspace:
        if not undo:
            workspace.ledger.corrections.save(correction)
        elif not workspace.ledger.corrections.remove(correction):
            raise click.ClickException("There is no such correction. See: rozvaha sql 'FROM corrections'")
        workspace.read_unread()
        workspace.publish()
    click.echo("The correction is taken back." if undo else "The correction is saved and the analysis rebuilt.")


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
    from pipelines.correct import cell_correction, item_correction

    if value is None and not undo:
        raise click.UsageError("Give the right VALUE, or --undo.")
    if ":" in name and unit != 1:
        raise click.UsageError("A line's VALUE is in the unit of its statement; leave --unit out.")
    amount, why = value or Decimal(0), reason or ""
    if ":" in name:
        _apply(lambda db: cell_correction(db, ico, year, name, amount, why, document), reason, undo)
    else:
        _apply(lambda db: item_correction(db, ico, year, name, amount * unit, why), reason, undo)


@click.command("set-aside")
@click.argument("document")
@_reason
@_undo
def set_aside(document: str, reason: str | None, undo: bool) -> None:
    """Leave a document out of the analysis. DOCUMENT is the start of its hash, its file name or its filing."""
    from pipelines.correct import setting_aside

    _apply(lambda db: setting_aside(db, document, reason or ""), reason, undo)


COMMANDS = (correct, set_aside)
