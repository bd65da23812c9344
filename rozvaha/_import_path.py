"""A module search path on which a user's own `models.py` does not stand in for Rozvaha's `models`."""

import sys
from importlib.machinery import PathFinder
from pathlib import Path

_INNER_PACKAGES = ("models", "extract", "transform", "warehouse", "pipelines")
_INSTALLED_IN = Path(__file__).absolute().parents[1]


def _is_the_users(folder: Path) -> bool:
    if folder.resolve() == _INSTALLED_IN.resolve():
        return False
    # Not only the working directory: a script's folder is on the path too, and editors add the project's.
    return folder == Path.cwd() or any(PathFinder.find_spec(name, [str(folder)]) for name in _INNER_PACKAGES)


def users_folders_last() -> list[str]:
    """All of `sys.path`, as Rozvaha and its libraries may have been found in a folder added at run time."""
    folders = dict.fromkeys([*(Path(entry).absolute() for entry in sys.path), _INSTALLED_IN])
    return [str(folder) for folder in sorted(folders, key=_is_the_users)]
