"""Running one call in a child interpreter.

Rozvaha's inner packages have names that users give to modules of their own, such as `models` and `extract`, and one
interpreter cannot hold both. A child also leaves no file open, and needs no `__main__` guard in the user's script.
"""

import os
import pickle
import signal
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

from rozvaha._error import Error
from rozvaha._import_path import users_folders_last

_SECONDS_TO_TIDY_UP = 5  # after that the child is killed, which loses nothing that it has stored


def _start(exchange: Path, home: str | None) -> subprocess.Popen[str]:
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join(users_folders_last()),
        "PYTHONIOENCODING": "utf-8:replace",
        "PYTHONUNBUFFERED": "1",
    }
    if home is not None:
        environment["ROZVAHA_HOME"] = home
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "rozvaha._child_main", str(exchange), str(os.getpid())],
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )


def _relay_output(child: subprocess.Popen[str]) -> str:
    """A notebook shows only what passes through `sys.stderr`. Returns the last line."""
    assert child.stdout is not None
    line = ""
    for line in child.stdout:
        print(line, end="", file=sys.stderr, flush=True)
    return line.strip()


def _stop(child: subprocess.Popen[str]) -> None:
    try:
        if sys.platform != "win32":  # which cannot interrupt a single process
            child.send_signal(signal.SIGINT)
            with suppress(subprocess.TimeoutExpired):
                child.communicate(timeout=_SECONDS_TO_TIDY_UP)
    finally:
        child.kill()
        child.wait()


def call_in_child(home: Path | str | None, function: str, *arguments: object) -> Any:
    """The result of that function of `rozvaha._calls`, with `home` as the data folder."""
    try:
        with tempfile.TemporaryDirectory(prefix="rozvaha-", ignore_cleanup_errors=True) as folder:
            exchange = Path(folder)
            (exchange / "call").write_bytes(pickle.dumps((function, arguments)))
            with _start(exchange, None if home is None else str(home)) as child:
                try:
                    last_line = _relay_output(child)
                except BaseException:
                    _stop(child)
                    raise
            if child.returncode != 0:
                raise Error(f"Rozvaha's process ended unexpectedly, with status {child.returncode}. {last_line}")
            with (exchange / "answer").open("rb") as file:
                answer = pickle.load(file)
    except OSError as error:
        raise Error(f"Rozvaha's process could not be run: {error}.") from error
    if isinstance(answer, Error):
        raise answer
    return answer
