"""A Prefect server of our own, for operators who have none."""

import os
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from http import HTTPStatus
from pathlib import Path

import psutil
import requests

from models.errors import RozvahaError
from pipelines.flows import server_process
from pipelines.flows.lifetime import taking_over

_USUAL_PORT = 4200
_SECONDS_TO_START = 180  # a first start makes the server's database, which is slow on a busy machine
_SECONDS_TO_STOP = 20  # twice what the server gives itself
_SECONDS_TO_ANSWER = 5
_SECONDS_BETWEEN_LOOKS = 0.5


def _free_port() -> int:
    with socket.socket() as probe:
        # As the server binds, or the last run's closed connections would hold the port for a minute.
        # On Windows the option would let us bind a port that is in use.
        if sys.platform != "win32":
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind(("127.0.0.1", _USUAL_PORT))
        except OSError:
            probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def is_healthy(api: str) -> bool:
    """A server that wants a password first counts as healthy."""
    try:
        reply = requests.get(f"{api.rstrip('/')}/health", timeout=_SECONDS_TO_ANSWER)
    except requests.RequestException:
        return False
    return reply.status_code < HTTPStatus.INTERNAL_SERVER_ERROR


def _listens(server: subprocess.Popen[bytes], port: int) -> bool:
    """An answer on the port is no proof: it may come from the server of a schedule started at the same moment."""
    try:
        process = psutil.Process(server.pid)
        return any(
            connection.status == psutil.CONN_LISTEN and connection.laddr.port == port
            for each in (process, *process.children(recursive=True))
            for connection in each.net_connections("tcp")
        )
    except psutil.Error:
        return False


def _start_apart(command: list[str], log: Path) -> subprocess.Popen[bytes]:
    """Outside our process group, or Ctrl-C would stop the server before the schedule is paused on it."""
    with log.open("ab") as output:
        if sys.platform == "win32":
            new_group = subprocess.CREATE_NEW_PROCESS_GROUP
            return subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=output, stderr=output, creationflags=new_group
            )
        return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=output, stderr=output, start_new_session=True)


def _stop(server: subprocess.Popen[bytes]) -> None:
    """By closing its input, as Windows has no signal that lets another process end tidily."""
    assert server.stdin is not None
    server.stdin.close()
    try:
        server.wait(_SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        server.kill()
        server.wait()


@contextmanager
def _started(port: int, lock: Path, log: Path) -> Iterator[bool]:
    """Yields whether the server came up."""
    api = os.environ["PREFECT_API_URL"] = f"http://127.0.0.1:{port}/api"
    arguments = ["server", "start", "--host", "127.0.0.1", "--port", str(port)]
    command = [sys.executable, "-P", server_process.__file__, str(lock), *arguments]
    server = _start_apart(command, log)
    try:
        deadline = time.monotonic() + _SECONDS_TO_START
        is_up = False
        while not is_up and server.poll() is None and time.monotonic() < deadline:
            time.sleep(_SECONDS_BETWEEN_LOOKS)
            is_up = _listens(server, port) and is_healthy(api)
        yield is_up
    finally:
        _stop(server)


@contextmanager
def local_server(folder: Path, schedule: str) -> Iterator[str]:
    """Yields its address. It listens on loopback only, and keeps its state and its log in `folder`."""
    lock, log = folder / f"server-{schedule}.lock", folder / "server.log"
    os.environ["PREFECT_HOME"] = str(folder)
    os.environ["no_proxy"] = ",".join(filter(None, [os.environ.get("no_proxy"), "127.0.0.1"]))
    # The server of a schedule that was killed a moment ago may still have the port and the database.
    with taking_over(lock, "this schedule's last Prefect server"):
        port = _free_port()
    while True:
        with _started(port, lock, log) as is_up:
            if is_up:
                yield f"http://127.0.0.1:{port}"
                return
        tried, port = port, _free_port()
        was_taken_meanwhile = tried == _USUAL_PORT and port != _USUAL_PORT
        if not was_taken_meanwhile:
            raise RozvahaError(f"The local Prefect server did not start; see {log}. Or set PREFECT_API_URL.")
