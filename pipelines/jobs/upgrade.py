"""Looking at a data folder that an older release built, before `build` has brought it up to date."""

import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path

from duckdb import DuckDBPyConnection

from models.errors import RozvahaError
from pipelines.progress import log
from pipelines.settings.environment import Settings
from warehouse.database import has_todays_views, is_of_an_older_release, read_warehouse
from warehouse.home import Home


def _build_a_copy(settings: Settings, copy: Home) -> None:
    from pipelines.jobs.workspace import open_workspace  # a look at a current warehouse is spared its imports

    home = settings.home
    with closing(sqlite3.connect(home.ledger)) as ledger, closing(sqlite3.connect(copy.ledger)) as ledger_copy:
        ledger.backup(ledger_copy)
    if home.settings_file.exists():
        shutil.copyfile(home.settings_file, copy.settings_file)
    with open_workspace(replace(settings, home=copy)) as workspace:
        workspace.load(fetches_rates=False)
        workspace.build()


@contextmanager
def with_todays_views(settings: Settings) -> Iterator[Home]:
    """The data folder; with a temporary warehouse if its own lacks today's views, as looking never changes it."""
    home = settings.home
    if not is_of_an_older_release(home):
        yield home
        return
    if not home.ledger.exists():
        raise RozvahaError(
            f"{home.warehouse} was built by an older Rozvaha, and {home.ledger.name} is not beside it to build it "
            "again from. Restore the ledger; until then `rozvaha sql` reads the warehouse as it is."
        )
    log.warning(
        "This warehouse was built by an older Rozvaha, so a temporary one is made. `rozvaha build` saves that wait."
    )
    with tempfile.TemporaryDirectory() as folder:
        copy = Home(Path(folder))
        _build_a_copy(settings, copy)
        yield replace(home, temporary_warehouse=copy.warehouse)


@contextmanager
def read_todays_views(settings: Settings) -> Iterator[DuckDBPyConnection]:
    """As `with_todays_views`, for one look: a current warehouse is opened only once."""
    with read_warehouse(settings.home) as db:
        if has_todays_views(db, settings.home):
            yield db
            return
    with with_todays_views(settings) as home, read_warehouse(home) as db:
        yield db
