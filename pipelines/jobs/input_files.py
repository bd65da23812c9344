"""The files that a user points at."""

from collections.abc import Iterable, Iterator
from pathlib import Path

_SYSTEM_FILES = {
    "thumbs.db",
    "desktop.ini",
    "$recycle.bin",
    "system volume information",
    ".ds_store",
    "__macosx",
    "icon\r",
}
_HIDDEN_OR_OFFICE_LOCK = (".", "~$")


def is_system_file(path: Path) -> bool:
    """What Windows and macOS put into folders unasked."""
    return path.name.lower() in _SYSTEM_FILES


def printable(path: Path | str) -> str:
    """File names on disk need not be valid Unicode."""
    return str(path).encode(errors="replace").decode()


def _is_wanted(child: Path) -> bool:
    if child.name.startswith(_HIDDEN_OR_OFFICE_LOCK) or is_system_file(child):
        return False
    return child.is_file() or (child.is_dir() and not child.is_symlink())  # a link to a folder may lead in a circle


def files_in(paths: Iterable[Path], leave_out: Path | None = None) -> Iterator[Path]:
    """Folders are walked without hidden files, Office's lock files and the data folder itself."""
    for path in paths:
        if not path.is_dir():
            yield path
        elif path.resolve() != leave_out:
            yield from files_in(filter(_is_wanted, sorted(path.iterdir())), leave_out)
