"""The data folder: where everything lives, and who may write to it."""

import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock, Timeout

from models.errors import BusyError
from warehouse.archive import Archive

_DEMO_MARK = "MADE-UP-DATA.txt"
_HALF_ARCHIVED = re.compile(r"\.draft-\d+-[0-9a-f]{64}(\.\w+)?")


@dataclass(frozen=True)
class Home:
    folder: Path
    temporary_warehouse: Path | None = None  # to be read in place of the folder's own

    @property
    def warehouse(self) -> Path:
        return self.temporary_warehouse or self.folder / "warehouse.duckdb"

    @property
    def settings_file(self) -> Path:
        return self.folder / "settings.toml"

    def answers_file(self, ico: str) -> Path:
        return self.folder / "answers" / f"{ico}.toml"

    @property
    def ledger(self) -> Path:
        return self.folder / "ledger.sqlite"

    @property
    def archive(self) -> Archive:
        return Archive(self.folder / "archive", self.scratch)

    @property
    def firm_list(self) -> Path:
        return self.folder / "cache" / "statistical-register.sqlite"

    @property
    def scratch(self) -> Path:
        """Emptied without a look, so its name is one that no user would give a folder."""
        return self.folder / ".rozvaha-scratch"

    @property
    def unpublished(self) -> Path:
        """Finished drafts, which unlike the scratch folder's outlive the command."""
        return self.folder / ".rozvaha-unpublished"

    @property
    def is_demo(self) -> bool:
        return (self.folder / _DEMO_MARK).exists()

    def mark_as_demo(self) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        notice = "Every firm and figure in this folder is made up by `rozvaha demo`.\n"
        (self.folder / _DEMO_MARK).write_text(notice, encoding="utf-8")

    def _clear_old_scratch(self) -> None:
        """The first release kept drafts in `scratch`. That may be the user's, so only what cannot be theirs goes."""
        old = self.folder / "scratch"
        with suppress(OSError):  # there is no such folder, or more is in it
            if ours := [path for path in old.iterdir() if _HALF_ARCHIVED.fullmatch(path.name)]:
                for path in ours:
                    path.unlink()
                old.rmdir()

    @contextmanager
    def writing(self) -> Iterator[None]:
        """The operating system drops the lock with the process, so a killed run leaves none behind."""
        self.folder.mkdir(parents=True, exist_ok=True)
        lock = FileLock(self.folder / "writer.lock", timeout=0, thread_local=False)
        try:
            lock.acquire()
        except Timeout as error:
            raise BusyError(
                f"Another crawl, ingest or build is writing to {self.folder}. Wait for it to end, or set "
                "ROZVAHA_HOME to another folder. Reading (sql, show, export) works meanwhile."
            ) from error
        try:
            shutil.rmtree(self.scratch, ignore_errors=True)
            self.scratch.mkdir(exist_ok=True)  # on Windows it stays while a file in it is open
            self._clear_old_scratch()
            yield
        finally:
            shutil.rmtree(self.scratch, ignore_errors=True)
            lock.release()
