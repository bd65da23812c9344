"""Prefect's command line, which stops when its standard input closes: when its starter says so, or is gone.

The first argument is a lock file, held until the end so that a successor can wait for it. The rest are Prefect's.
"""

import os
import runpy
import signal
import sys
import threading
import time

from filelock import FileLock

_SECONDS_TO_STOP = 10  # the server waits for open connections without a limit, and nobody is left to kill it


def _take_standard_input() -> int:
    """On Windows, a read that waits on standard input would hang every import of a compiled module meanwhile."""
    pipe = os.dup(sys.stdin.fileno())
    os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())
    return pipe


def _ask_the_server_to_stop() -> None:
    if sys.platform == "win32":
        signal.raise_signal(signal.SIGTERM)  # os.kill would end the process there without calling the server's handler
    else:
        os.kill(os.getpid(), signal.SIGTERM)


def _stop_once_closed(pipe: int) -> None:
    os.read(pipe, 1)
    _ask_the_server_to_stop()
    time.sleep(_SECONDS_TO_STOP)
    os._exit(1)


if __name__ == "__main__":
    threading.Thread(target=_stop_once_closed, args=(_take_standard_input(),), daemon=True).start()
    with FileLock(sys.argv.pop(1)):
        runpy.run_module("prefect", run_name="__main__")
