"""Running a real command under a stopwatch."""

import os
import subprocess
import sys
import time

from warehouse.home import Home


def timed(home: Home, *arguments: object) -> tuple[float, float]:
    """Seconds, and the peak memory in GB."""
    started = time.monotonic()
    command = [sys.executable, "-m", "pipelines", *map(str, arguments)]
    process = subprocess.Popen(command, env=os.environ | {"ROZVAHA_HOME": str(home.folder)}, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{command} failed")
    return time.monotonic() - started, usage.ru_maxrss / 2**20
