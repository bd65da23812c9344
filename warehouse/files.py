"""Writing a file whole or not at all, and at a path that DuckDB takes as it is."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def whole_file(path: Path, drafts: Path | None = None) -> Iterator[Path]:
    """Yields a draft to write, which replaces `path` only if the block succeeds."""
    path.parent.mkdir(parents=True, exist_ok=True)
    # Absolute, as DuckDB would take a leading `~` or `s3:` for another place.
    draft = (drafts or path.parent).absolute() / f".draft-{os.getpid()}-{path.name}"
    try:
        yield draft
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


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
