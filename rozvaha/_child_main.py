"""The child interpreter: it answers one call, and never outlives its caller."""

import os
import pickle
import signal
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

import psutil

from models.errors import RozvahaError
from pipelines.progress import log_to_standard_error
from rozvaha import _calls
from rozvaha._error import Error

_SECONDS_BETWEEN_LOOKS = 0.5


def _interrupt_once(*_: object) -> None:
    """Ctrl+C comes from the terminal and again from the caller. The second must not break off the tidying up."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    raise KeyboardInterrupt


def _end_after(caller_id: int) -> None:
    """A crawl left behind by a restarted notebook would keep the data folder locked for days."""
    with suppress(psutil.NoSuchProcess):
        caller = psutil.Process(caller_id)
        while caller.is_running() and caller.status() != psutil.STATUS_ZOMBIE:
            time.sleep(_SECONDS_BETWEEN_LOOKS)
    os.kill(os.getpid(), signal.SIGINT)


def _answer(exchange: Path) -> None:
    function, arguments = pickle.loads((exchange / "call").read_bytes())
    try:
        answer = getattr(_calls, function)(*arguments)
    except Error as error:
        answer = error
    except RozvahaError as error:
        answer = Error(str(error))
    with (exchange / "answer").open("wb") as file:
        pickle.dump(answer, file, pickle.HIGHEST_PROTOCOL)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, _interrupt_once)
    threading.Thread(target=_end_after, args=(int(sys.argv[2]),), daemon=True).start()
    log_to_standard_error()
    _answer(Path(sys.argv[1]))
