"""Running the app on loopback."""

import signal
import socket
import sys
import tempfile
import webbrowser
from contextlib import closing, suppress
from pathlib import Path
from threading import Thread

import uvicorn

from models.errors import RozvahaError
from pipelines.jobs.upgrade import with_todays_views
from pipelines.settings.environment import Settings
from pipelines.web.app import create_app
from pipelines.web.guard import LOOPBACK
from pipelines.web.runs import Runs
from pipelines.web.visit import Site

_SECONDS_FOR_OPEN_REQUESTS = 3


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, port))
    except OSError as error:
        raise RozvahaError(
            f"Port {port} cannot be used: {error.strerror}. If Rozvaha runs there already, open "
            f"http://{LOOPBACK}:{port}/; else choose another with --port."
        ) from error


def _end_in_good_order() -> None:
    """Also when killed, or when the terminal is closed: a running job is stopped, and uploads are removed."""
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    if sys.platform != "win32" and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # as `nohup` sets it
        signal.signal(signal.SIGHUP, lambda *_: signal.raise_signal(signal.SIGTERM))


def serve(settings: Settings, port: int, language: str | None, ignores_robots: bool, opens_browser: bool) -> None:
    """Until Ctrl-C. Port 0 is any that is free."""
    listening = _listen(port)
    _end_in_good_order()
    with (
        listening,
        with_todays_views(settings) as stand_in,
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        closing(Runs(settings.home, Path(folder))) as runs,
        suppress(KeyboardInterrupt),
    ):
        app = create_app(Site(settings.home, stand_in, runs, language, ignores_robots))
        start = f"http://{LOOPBACK}:{listening.getsockname()[1]}/"
        print(f"Rozvaha shows {settings.home.folder} at {start} until you press Ctrl-C.", flush=True)
        if opens_browser:
            Thread(target=webbrowser.open, args=[start], daemon=True).start()
        options = uvicorn.Config(app, log_level="warning", timeout_graceful_shutdown=_SECONDS_FOR_OPEN_REQUESTS)
        uvicorn.Server(options).run([listening])
