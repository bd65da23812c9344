"""Finished drafts that wait to be published, as Windows lets no file be replaced while a program has it open.

A kept draft is always newer than the warehouse: each build starts from the newest draft, and a draft is published only
after the older ones are gone. Each has a name of its own, so a command that reads one never stands in a build's way.
"""

import time
from pathlib import Path

from filelock import FileLock

from warehouse.files import replace_patiently
from warehouse.home import Home

_SECONDS_TO_PUBLISH = 10  # it takes two looks and a rename; whoever waits longer reads the draft itself


def kept_drafts(home: Home) -> list[Path]:
    """Oldest first."""
    if home.temporary_warehouse:
        return []
    numbered = [path for path in home.unpublished.glob("*.duckdb") if path.stem.isdecimal()]
    return sorted(numbered, key=lambda path: int(path.stem))


def newest_warehouse(home: Home) -> Path:
    """The file with the latest data, published or not."""
    drafts = kept_drafts(home)
    return drafts[-1] if drafts else home.warehouse


def keep_draft(home: Home, draft: Path) -> None:
    # By the clock, so that no name comes twice; and after every other draft, even if the clock was put back.
    number = max([time.time_ns(), *(int(path.stem) + 1 for path in kept_drafts(home))])
    home.unpublished.mkdir(exist_ok=True)
    replace_patiently(draft, home.unpublished / f"{number}.duckdb")


def publishing_lock(home: Home) -> FileLock:
    """Not the writer's lock, as a command that only reads must neither wait for a crawl nor turn one away."""
    return FileLock(home.unpublished / "publishing.lock", timeout=_SECONDS_TO_PUBLISH)


def replace_warehouse(home: Home, draft: Path) -> bool:
    """Returns False, with nothing changed, if another program holds the warehouse or the draft open.

    A client that wrote to the warehouse may have a log beside it. That must not be replayed on the new file, but the
    client needs it as long as the old one stays. So it is moved aside first, and deleted last.
    """
    clients_log = home.warehouse.with_name(f"{home.warehouse.name}.wal")
    log_aside = draft.with_name("client.wal")
    has_log = clients_log.exists()
    if has_log:
        try:
            clients_log.replace(log_aside)
        except PermissionError:
            return False
    try:
        draft.replace(home.warehouse)
    except PermissionError:
        return False
    finally:
        if has_log and draft.exists():
            log_aside.replace(clients_log)
    log_aside.unlink(missing_ok=True)
    return True
