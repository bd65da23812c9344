"""Writing a file whole or not at all, and at a path that DuckDB takes as it is."""

import os
import re
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from models.errors import HeldOpenError, InvalidValueError

_PAUSES_IN_SECONDS = (0.05, 0.15, 0.5)  # a virus scanner or an indexer holds a new file for a moment
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com[1-9]|lpt[1-9]) *(\..*)?", re.IGNORECASE)
_WINDOWS_FORBIDDEN_SIGN = re.compile(r'[<>:"|?*]')


def sync_to_disk(path: Path) -> None:
    with path.open("rb+") as written:  # Windows syncs only a file that is open for writing
        os.fsync(written.fileno())


def replace_patiently(source: Path, target: Path) -> None:
    for pause in _PAUSES_IN_SECONDS:
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause)
    source.replace(target)


def _check_windows_name(name: str) -> None:
    """There `con.csv` is the console, and `a:b.csv` a hidden part of the file `a`."""
    if _WINDOWS_DEVICE.fullmatch(name):
        raise InvalidValueError(f"Windows keeps the name {name} for a device. Give the file another name.")
    if sign := _WINDOWS_FORBIDDEN_SIGN.search(name):
        raise InvalidValueError(f"Windows allows no {sign[0]} in a file's name. Give {name} another name.")


@contextmanager
def whole_file(path: Path, drafts: Path | None = None) -> Iterator[Path]:
    """Yields a draft to write, which replaces `path` only if the block succeeds."""
    if sys.platform == "win32":
        _check_windows_name(path.name)
    path.parent.mkdir(parents=True, exist_ok=True)
    # Absolute, as DuckDB would take a leading `~` or `s3:` for another place.
    draft = (drafts or path.parent).absolute() / f".draft-{os.getpid()}-{path.name}"
    try:
        yield draft
        sync_to_disk(draft)
        try:
            replace_patiently(draft, path)
        except PermissionError as error:
            if not path.exists():
                raise
            raise HeldOpenError(
                f"{path} cannot be replaced: it is open in Excel or another program, or it is read-only. "
                "Close it, or give another name, and run the command again."
            ) from error
    finally:
        with suppress(OSError):  # on Windows a writer that failed may still hold it, and its error is the one to tell
            draft.unlink()


def duckdb_misreads(path: Path) -> bool:
    """It takes `?` for the start of an address's query and a backslash for a separator, and has no escape for them."""
    return any("?" in part or "\\" in part for part in path.parts[1:])


@contextmanager
def within_duckdbs_reach(path: Path) -> Iterator[Path]:
    """The file itself; or, where DuckDB would misread its path, a temporary copy that is then copied back."""
    if not duckdb_misreads(path):
        yield path
        return
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / path.name
        if path.exists():
            shutil.copyfile(path, copy)
        yield copy
        shutil.copyfile(copy, path)
