"""Opening and publishing `warehouse.duckdb`.

A build works on a copy that then takes the file's place in one step. So whoever has the warehouse open never
blocks a crawl and never sees half a load. Where the system does not let an open file be replaced, the draft is kept:
Rozvaha reads it in the warehouse's place, and the first command that finds the warehouse free publishes it.
"""

import logging
import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import duckdb
import psutil
from duckdb import DuckDBPyConnection

from models.errors import HeldOpenError, RozvahaError
from models.sql import literal
from warehouse.files import duckdb_misreads, replace_patiently, sync_to_disk, within_duckdbs_reach
from warehouse.home import Home
from warehouse.kept_drafts import keep_draft, kept_drafts, newest_warehouse, publishing_lock, replace_warehouse
from warehouse.ledger.schema import format_version
from warehouse.store import LAYOUT, create_store

log = logging.getLogger("rozvaha.warehouse")

_STORAGE = "v1.0.0"  # so that every 1.x client opens the file
_ROWS_AT_ONCE = 10_000
_MOST_MEMORY_IN_BYTES = 4 * 2**30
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


class _DamagedError(RozvahaError):
    def __init__(self, path: Path, cause: Exception) -> None:
        super().__init__(f"{path} cannot be opened ({cause}). Delete it and run `rozvaha build`.")


@dataclass(frozen=True)
class _Format:
    """The one row of `store.format`."""

    version: int
    layout: str
    ledger: str  # the identity of the ledger that it was made from
    built_at: int = 0  # nanoseconds since 1970; the first release did not record it


def _format(db: DuckDBPyConnection, home: Home) -> _Format | None:
    try:
        row = records(db, "FROM store.format")[0]
    except duckdb.CatalogException:
        return None
    if row["version"] > format_version():
        raise RozvahaError(
            f"{home.warehouse} has data format {row['version']}, which is newer than this Rozvaha. Upgrade it."
        )
    return _Format(row["version"], row["layout"], row["ledger"], row.get("built_at", 0))


def _is_todays(found: _Format | None) -> bool:
    return found is not None and (found.version, found.layout) == (format_version(), LAYOUT)


def require_warehouse(home: Home) -> None:
    publish_kept_draft(home)
    if not newest_warehouse(home).exists():
        way_on = "Run `rozvaha build`" if home.ledger.exists() else "Run `rozvaha crawl` or `rozvaha ingest` first"
        raise RozvahaError(
            f"There is no warehouse in {home.folder}. {way_on}, or set ROZVAHA_HOME to your data folder."
        )


def _copy(path: Path, copy: Path) -> None:
    try:
        shutil.copyfile(path, copy)
    except PermissionError as error:
        if error.filename == str(copy):
            raise
        raise HeldOpenError(
            f"{path} cannot be read: another program holds it open for writing, or you may not read it. "
            "Close it there, or open it read-only (`duckdb -readonly`)."
        ) from error


def _attach_read_only(db: DuckDBPyConnection, path: Path, copy: Path) -> None:
    if not duckdb_misreads(path):
        with suppress(duckdb.Error):
            _attach(db, path, "READ_ONLY")
            return
    # DuckDB's own shell opens a file for writing, which locks readers out. The error is in the system's language,
    # so it is a copy that tells a locked file from a damaged one.
    _copy(path, copy)
    try:
        _attach(db, copy, "READ_ONLY")
    except duckdb.Error as error:
        raise _DamagedError(path, error) from error


@contextmanager
def _read_file(path: Path) -> Iterator[DuckDBPyConnection]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, _connect() as db:
        db.execute(f"SET temp_directory = {literal(str(Path(folder, 'spill')))}")
        _attach_read_only(db, path, Path(folder, "copy.duckdb"))
        yield db


@contextmanager
def read_warehouse(home: Home, sandboxed: bool = False) -> Iterator[DuckDBPyConnection]:
    """`sandboxed` also shuts out the file system, for queries that the user wrote."""
    require_warehouse(home)
    with ExitStack() as stack:
        try:
            db = stack.enter_context(_read_file(newest_warehouse(home)))
        except FileNotFoundError:  # a kept draft, which another command has just published
            db = stack.enter_context(_read_file(newest_warehouse(home)))
        _format(db, home)
        if sandboxed:
            db.execute(_LOCKED_DOWN)
        yield db


def _prepare(db: DuckDBPyConnection, home: Home, ledger_id: str) -> None:
    earlier = _format(db, home) or _Format(format_version(), LAYOUT, ledger_id)
    if earlier.ledger != ledger_id:
        raise _of_another_ledger(home)
    if earlier.layout != LAYOUT:
        db.execute("DROP SCHEMA IF EXISTS analysis CASCADE; DROP SCHEMA store CASCADE")
    create_store(db)
    built_at = max(time.time_ns(), earlier.built_at + 1)  # later than what it is built on, whatever the clock says
    db.execute(f"""CREATE OR REPLACE TABLE store.format AS
        SELECT {format_version()} AS version, {literal(LAYOUT)} AS layout, {literal(ledger_id)} AS ledger,
            {built_at} AS built_at""")


def _of_another_ledger(home: Home) -> RozvahaError:
    return RozvahaError(
        f"{home.warehouse} was not made from the {home.ledger.name} beside it, so building would lose its data. "
        "Restore the ledger, or move the warehouse away."
    )


def _draft(home: Home) -> Path:
    return home.scratch / "draft.duckdb"


def start_draft(home: Home) -> None:
    """Needs `home.writing()`."""
    for leftover in home.scratch.glob(f"{_draft(home).name}*"):
        leftover.unlink()
    publish_kept_draft(home)
    try:
        _copy(newest_warehouse(home), _draft(home))
    except FileNotFoundError:  # there is none yet, or another command has just published the kept draft
        if home.warehouse.exists():
            _copy(home.warehouse, _draft(home))
    except HeldOpenError:
        _draft(home).unlink(missing_ok=True)  # everything is then loaded from the ledger, which only takes longer


@contextmanager
def _open_draft(home: Home) -> Iterator[DuckDBPyConnection]:
    with within_duckdbs_reach(_draft(home)) as draft, _connect() as db:
        db.execute(f"SET temp_directory = {literal(str(draft.with_name('spill')))}")
        # Left alone, DuckDB fills four fifths of the machine's memory with pages that it will not read again.
        half_the_machine = psutil.virtual_memory().total // 2
        db.execute(f"SET memory_limit = '{min(_MOST_MEMORY_IN_BYTES, half_the_machine)} bytes'")
        try:
            _attach(db, draft, f"STORAGE_VERSION '{_STORAGE}'")
        except duckdb.Error as error:
            raise _DamagedError(newest_warehouse(home), error) from error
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


def has_todays_views(db: DuckDBPyConnection, home: Home) -> bool:
    return _is_todays(_format(db, home))


def is_of_an_older_release(home: Home) -> bool:
    if not newest_warehouse(home).exists():
        return False
    with read_warehouse(home) as db:
        return not has_todays_views(db, home)


def _write_draft_anew(home: Home) -> None:
    """Deleted rows linger in a file's free blocks, and what a migration has erased must not."""
    anew = home.scratch / "anew.duckdb"
    anew.unlink(missing_ok=True)
    with within_duckdbs_reach(anew) as target, _open_draft(home) as db:
        db.execute(f"ATTACH {literal(str(target))} AS anew (STORAGE_VERSION '{_STORAGE}')")
        db.execute("COPY FROM DATABASE warehouse TO anew; CHECKPOINT anew")
    replace_patiently(anew, _draft(home))


def _format_of_file(path: Path, home: Home) -> _Format | None:
    """None if there is nothing in it to lose."""
    try:
        with _read_file(path) as db:
            return _format(db, home)
    except (FileNotFoundError, _DamagedError):
        return None


def _is_newer(draft: _Format | None, published: _Format | None) -> bool:
    """A draft can be overtaken only from outside, as when a backup or another machine's warehouse is copied in."""
    if draft is None:
        return False
    return published is None or (draft.ledger == published.ledger and draft.built_at > published.built_at)


def publish_kept_draft(home: Home) -> None:
    """If there is one, and the warehouse is free by now. Any command may do this, with no need of `home.writing()`."""
    if not kept_drafts(home):
        return
    # Whatever stands in the way, be it a client or a read-only folder, the draft stays and is read where it is.
    with suppress(OSError, HeldOpenError), publishing_lock(home):
        drafts = kept_drafts(home)
        if not drafts:
            return
        *older, newest = drafts
        for draft in older:
            draft.unlink()
        if not _is_newer(_format_of_file(newest, home), _format_of_file(home.warehouse, home)):
            newest.unlink()
            log.warning(
                f"The draft that waited for {home.warehouse} was dropped, as it is damaged or the warehouse has been "
                "replaced since. `rozvaha build` brings the warehouse up to date."
            )
        elif replace_warehouse(home, newest):
            log.info(f"{home.warehouse} is free again, so the draft that waited for it is now published.")


def publish_draft(home: Home) -> None:
    draft, is_held = _draft(home), False
    try:
        published = _format_of_file(home.warehouse, home)
    except HeldOpenError:
        published, is_held = None, True
    if home.warehouse.exists() and not _is_todays(published):
        _write_draft_anew(home)
    sync_to_disk(draft)
    # A draft that was started while the warehouse could not be read has not been checked against it yet.
    built = _format_of_file(draft, home)
    if published and built and published.ledger != built.ledger:
        raise _of_another_ledger(home)
    if not is_held and not kept_drafts(home) and replace_warehouse(home, draft):
        return
    keep_draft(home, draft)
    publish_kept_draft(home)
    if kept_drafts(home):
        log.warning(
            f"{home.warehouse} is held open by another program, so the new data are kept as a draft, and nothing is "
            "lost. Rozvaha's commands show them already. Close that program: the next command, such as "
            "`rozvaha status`, publishes the draft."
        )
