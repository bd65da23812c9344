"""Changes to the data. Each is one of the commands, run in a process of its own, which the user can watch and stop."""

import os
import re
import secrets
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from threading import Lock

from models.errors import BusyError
from pipelines.progress import log
from pipelines.settings.environment import named_settings_file
from warehouse.home import Home

FILES = "files"  # in a command's working folder
UNSEEN_REPORT = "unseen.html"  # `benchmark` must write one, but the app shows its own

_LINES_SHOWN = 200
_SECONDS_TO_WIND_UP = 20
_FOR_A_TERMINAL = re.compile(rf"^Usage:|^Try '|^Aborted!|Ctrl-C|`ingest --nace`|{re.escape(UNSEEN_REPORT)}")
_FOLDER_OF_A_FILE = re.compile(rf"\b{FILES}[/\\]\d+[/\\]")


@dataclass
class Call:
    command: str
    options: Mapping[str, str] = field(default_factory=dict)  # one that is empty is left out
    arguments: Sequence[str] = ()
    flags: Sequence[str] = ()

    @property
    def words(self) -> list[str]:
        """Written so that nothing typed into a form can pass for an option."""
        options = (f"--{name}={value}" for name, value in self.options.items() if value)
        return [self.command, *options, *(f"--{flag}" for flag in self.flags), "--", *self.arguments]


@dataclass
class Run:
    key: str
    call: Call
    ico: str  # of the firm that it is about, if it is known
    hashes: Sequence[str]  # of the files that it was given
    output: Path
    process: subprocess.Popen[bytes]
    started: float = field(default_factory=time.monotonic)
    was_stopped: bool = False

    @property
    def is_running(self) -> bool:
        return self.process.poll() is None

    @property
    def has_succeeded(self) -> bool:
        return self.process.poll() == 0

    @property
    def seconds(self) -> int:
        return round(time.monotonic() - self.started)

    @property
    def lines(self) -> list[str]:
        text = self.output.read_text("utf-8", errors="replace")
        if self.was_stopped:  # while Python was still starting, it tells where
            text = re.split("Traceback|Fatal Python error", text)[0]
        lines = _FOLDER_OF_A_FILE.sub("", text).splitlines()
        return [line for line in lines if line.strip() and not _FOR_A_TERMINAL.search(line)][-_LINES_SHOWN:]

    def has_said(self, words: str) -> bool:
        return words in " ".join(self.lines)

    def stop(self) -> None:
        """As Ctrl-C does. Asked again, or on Windows, it kills the command, which loses nothing that was stored."""
        if not self.is_running:
            return
        if sys.platform == "win32" or self.was_stopped:
            self.process.kill()
        else:
            self.process.send_signal(signal.SIGINT)
        self.was_stopped = True


def _environment(home: Home) -> dict[str, str]:
    settings = {"ROZVAHA_SETTINGS": str(path.absolute())} if (path := named_settings_file()) else {}
    return os.environ | settings | {"ROZVAHA_HOME": str(home.folder), "PYTHONUNBUFFERED": "1"}


class Runs:
    def __init__(self, home: Home, folder: Path) -> None:
        self._home, self._folder, self._lock = home, folder, Lock()
        self.by_key: dict[str, Run] = {}

    @property
    def running(self) -> Run | None:
        return next((run for run in list(self.by_key.values()) if run.is_running), None)

    def start(self, call: Call, ico: str = "", put_files: Callable[[Path], Sequence[str]] = lambda _: ()) -> Run:
        """`put_files` fills the folder FILES, and returns the files' hashes."""
        with self._lock:
            if self.running:
                raise BusyError
            with self._home.writing():  # to hear of another writer now, and not from the command
                pass
            key, files = secrets.token_hex(4), self._folder / FILES
            shutil.rmtree(files, ignore_errors=True)
            files.mkdir(exist_ok=True)
            hashes, output = put_files(files), self._folder / f"{key}.txt"
            with output.open("wb") as written:
                process = subprocess.Popen(
                    [sys.executable, "-P", "-m", "pipelines", *call.words],
                    cwd=self._folder,
                    env=_environment(self._home),
                    stdin=subprocess.DEVNULL,
                    stdout=written,
                    stderr=subprocess.STDOUT,
                    start_new_session=True,  # so that Ctrl-C in the terminal reaches it once, through `close`
                )
            self.by_key[key] = Run(key, call, ico, hashes, output, process)
            return self.by_key[key]

    def close(self) -> None:
        while run := self.running:
            with suppress(subprocess.TimeoutExpired, KeyboardInterrupt):
                run.stop()
                log.info("Stopping the running job. Ctrl-C again ends it at once; what it has stored is kept.")
                run.process.wait(_SECONDS_TO_WIND_UP)
