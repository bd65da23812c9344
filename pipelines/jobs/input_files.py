"""The files that a user points at."""

from collections.abc import Iterable, Iterator
from pathlib import Path

_LITTER = {"thumbs.db", "desktop.ini", "__macosx"}


def printable(path: Path | str) -> str:
    """File names on disk need not be valid Unicode."""
    return str(path).encode(errors="replace").decode()


def files_in(paths: Iterable[Path], leave_out: Path | None = None) -> Iterator[Path]:
    """Folders are walked without hidden files, Office's lock files and the data folder itself."""
    for path in paths:
        if not path.is_dir():
            yield path
        elif path.resolve() != leave_out:
            children = (c for c in sorted(path.iterdir()) if c.is_file() or (c.is_dir() and not c.is_symlink()))
            wanted = (c for c in children if not c.name.startswith((".", "~$")) and c.name.lower() not in _LITTER)
            yield from files_in(wanted, leave_out)
