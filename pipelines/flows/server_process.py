"""Prefect's command line, which stops when its standard input closes: that is, when whoever started it is gone.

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


def _stop_at_the_end_of_input() -> None:
    os.read(sys.stdin.fileno(), 1)
    os.kill(os.getpid(), signal.SIGTERM)
    time.sleep(_SECONDS_TO_STOP)
    os._exit(1)


if __name__ == "__main__":
    threading.Thread(target=_stop_at_the_end_of_input, daemon=True).start()
    with FileLock(sys.argv.pop(1)):
        runpy.run_module("prefect", run_name="__main__")
