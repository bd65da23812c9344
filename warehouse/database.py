"""Opening and publishing `warehouse.duckdb`.

A build works on a copy that then takes the file's place in one step. So whoever has the warehouse open never
blocks a crawl and never sees half a load.
"""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import duckdb
import psutil
from duckdb import DuckDBPyConnection

from models.errors import RozvahaError
from models.sql import literal
from warehouse.files import duckdb_misreads, within_duckdbs_reach
from warehouse.home import Home
from warehouse.ledger.schema import format_version
from warehouse.store import LAYOUT, create_store

_STORAGE = "v1.0.0"  # so that every 1.x client opens the file
_ROWS_AT_ONCE = 10_000
_MOST_MEMORY = 4 * 2**30
_OFFLINE = "SET autoinstall_known_extensions = false; SET autoload_known_extensions = false"
_LOCKED_DOWN = "SET enable_external_access = false; SET lock_configuration = true"


Record = dict[str, Any]


def records(db: DuckDBPyConnection, query: str) -> list[Record]:
    result = db.execute(query)
    names = [column[0] for column in result.description]
    return [dict(zip(names, row, strict=True)) for row in result.fetchall()]


def streamed(result: DuckDBPyConnection) -> Iterator[tuple[Any, ...]]:
    while batch := result.fetchmany(_ROWS_AT_ONCE):
        yield from batch


def _attach(db: DuckDBPyConnection, path: Path, option: str) -> None:
    db.execute(f"ATTACH {literal(str(path))} AS warehouse ({option}); USE warehouse")


def _connect() -> DuckDBPyConnection:
    db = duckdb.connect()
    db.execute(f"{_OFFLINE}; SET enable_progress_bar = false")
    return db


def _damaged(home: Home, error: Exception) -> RozvahaError:
    return RozvahaError(f"{home.warehouse} cannot be opened ({error}). Delete it and run `rozvaha build`.")


def _format(db: DuckDBPyConnection, home: Home) -> tuple[str, str] | None:
    """The store's layout and the ledger it was made from."""
    try:
        version, layout, ledger = db.execute("SELECT version, layout, ledger FROM store.format").fetchall()[0]
    except duckdb.CatalogException:
        return None
    if version > format_version():
        raise RozvahaError(f"{home.warehouse} has data format {version}, which is newer than this Rozvaha. Upgrade it.")
    return layout, ledger


def require_warehouse(home: Home) -> None:
    if not home.warehouse.exists():
        way_on = "Run `rozvaha build`" if home.ledger.exists() else "Run `rozvaha crawl` or `rozvaha ingest` first"
        raise RozvahaError(
            f"There is no warehouse in {home.folder}. {way_on}, or set ROZVAHA_HOME to your data folder."
        )


@contextmanager
def read_warehouse(home: Home, sandboxed: bool = False) -> Iterator[DuckDBPyConnection]:
    """`sandboxed` also shuts out the file system, for queries that the user wrote."""
    require_warehouse(home)
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        db = stack.enter_context(_connect())
        db.execute(f"SET temp_directory = {literal(str(folder / 'spill'))}")
        copy = folder / "copy.duckdb"
        try:
            path = shutil.copyfile(home.warehouse, copy) if duckdb_misreads(home.warehouse) else home.warehouse
            _attach(db, path, "READ_ONLY")
        except duckdb.Error as error:
            if not any(word in str(error).lower() for word in ("lock", "already", "another process")):
                raise _damaged(home, error) from error
            # DuckDB's own shell opens a file for writing, which locks readers out.
            _attach(db, shutil.copyfile(home.warehouse, copy), "READ_ONLY")
        _format(db, home)
        if sandboxed:
            db.execute(_LOCKED_DOWN)
        yield db


def _prepare(db: DuckDBPyConnection, home: Home, ledger_id: str) -> None:
    layout, made_from = _format(db, home) or (LAYOUT, ledger_id)
    if made_from != ledger_id:
        raise RozvahaError(
            f"{home.warehouse} was not made from the {home.ledger.name} beside it, so building would lose its data. "
            "Restore the ledger, or move the warehouse away."
        )
    if layout != LAYOUT:
        db.execute("DROP SCHEMA IF EXISTS analysis CASCADE; DROP SCHEMA store CASCADE")
    create_store(db)
    db.execute(f"""CREATE OR REPLACE TABLE store.format AS
        SELECT {format_version()} AS version, {literal(LAYOUT)} AS layout, {literal(ledger_id)} AS ledger""")


def _draft(home: Home) -> Path:
    return home.scratch / "draft.duckdb"


def start_draft(home: Home) -> None:
    """Needs `home.writing()`."""
    for leftover in home.scratch.glob(f"{_draft(home).name}*"):
        leftover.unlink()
    if home.warehouse.exists():
        shutil.copyfile(home.warehouse, _draft(home))


@contextmanager
def _open_draft(home: Home) -> Iterator[DuckDBPyConnection]:
    with within_duckdbs_reach(_draft(home)) as draft, _connect() as db:
        db.execute(f"SET temp_directory = {literal(str(draft.with_name('spill')))}")
        # Left alone, DuckDB fills four fifths of the machine's memory with pages that it will not read again.
        db.execute(f"SET memory_limit = '{min(_MOST_MEMORY, psutil.virtual_memory().total // 2)} bytes'")
        try:
            _attach(db, draft, f"STORAGE_VERSION '{_STORAGE}'")
        except duckdb.Error as error:
            raise _damaged(home, error) from error
        yield db


@contextmanager
def change_draft(home: Home, ledger_id: str) -> Iterator[DuckDBPyConnection]:
    """In a transaction, so that a step that failed can be tried again."""
    with _open_draft(home) as db:
        _prepare(db, home, ledger_id)
        db.begin()
        yield db
        db.commit()
        db.execute("CHECKPOINT warehouse")


def is_of_an_older_release(home: Home) -> bool:
    if not home.warehouse.exists():
        return False
    with read_warehouse(home) as db:
        query = "SELECT version, layout FROM store.format"
        return _format(db, home) is None or db.execute(query).fetchone() != (format_version(), LAYOUT)


def _write_draft_anew(home: Home) -> None:
    """Deleted rows linger in a file's free blocks, and what a migration has erased must not."""
    anew = home.scratch / "anew.duckdb"
    anew.unlink(missing_ok=True)
    with within_duckdbs_reach(anew) as target, _open_draft(home) as db:
        db.execute(f"ATTACH {literal(str(target))} AS anew (STORAGE_VERSION '{_STORAGE}')")
        db.execute("COPY FROM DATABASE warehouse TO anew; CHECKPOINT anew")
    anew.replace(_draft(home))


def publish_draft(home: Home) -> None:
    if is_of_an_older_release(home):
        _write_draft_anew(home)
    with _draft(home).open("rb+") as written:
        os.fsync(written.fileno())
    # A client that wrote to the old file may have left its log, which must not be replayed on the new one.
    home.warehouse.with_name(f"{home.warehouse.name}.wal").unlink(missing_ok=True)
    try:
        _draft(home).replace(home.warehouse)
    except PermissionError as error:
        raise RozvahaError(
            f"{home.warehouse} is held open by another program. Close it and run `rozvaha build`."
        ) from error
