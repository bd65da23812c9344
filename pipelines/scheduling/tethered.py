"""Prefect's command line, which stops when its standard input closes: that is, when whoever started it is gone."""

import os
import runpy
import signal
import sys
import threading


def _stop_at_the_end_of_input() -> None:
    os.read(sys.stdin.fileno(), 1)
    os.kill(os.getpid(), signal.SIGTERM)


if __name__ == "__main__":
    threading.Thread(target=_stop_at_the_end_of_input, daemon=True).start()
    runpy.run_module("prefect", run_name="__main__")
