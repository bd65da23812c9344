"""A Prefect server of our own, for operators who have none."""

import os
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import requests

from models.errors import RozvahaError
from pipelines.scheduling import tethered

_USUAL_PORT = 4200
_SECONDS_TO_START = 180


def _free_port() -> int:
    with socket.socket() as probe:
        if os.name == "posix":  # as the server binds; else the last run's closed connections hold the port for a minute
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind(("127.0.0.1", _USUAL_PORT))
        except OSError:
            probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def is_healthy(api: str) -> bool:
    try:
        return requests.get(f"{api.rstrip('/')}/health", timeout=5).status_code < 500
    except requests.RequestException:
        return False


@contextmanager
def local_server(folder: Path) -> Iterator[str]:
    """Yields its address. It listens on loopback only, and keeps its state and its log in `folder`."""
    folder.mkdir(parents=True, exist_ok=True)
    port, log = _free_port(), folder / "server.log"
    address = f"http://127.0.0.1:{port}"
    os.environ.update(PREFECT_HOME=str(folder), PREFECT_API_URL=f"{address}/api")
    os.environ["no_proxy"] = ",".join(filter(None, [os.environ.get("no_proxy"), "127.0.0.1"]))
    command = [sys.executable, "-P", tethered.__file__, "server", "start", "--host", "127.0.0.1", "--port", str(port)]
    with log.open("ab") as output:
        # Apart from our process group, or a signal to the group would stop it before the schedule is paused on it.
        server = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=output, stderr=output, start_new_session=True)
    try:
        deadline = time.monotonic() + _SECONDS_TO_START
        while not is_healthy(f"{address}/api"):
            if server.poll() is not None or time.monotonic() > deadline:
                raise RozvahaError(f"The local Prefect server did not start; see {log}. Or set PREFECT_API_URL.")
            time.sleep(0.5)
        yield address
    finally:
        server.terminate()
        try:
            server.wait(20)
        except subprocess.TimeoutExpired:
            server.kill()
