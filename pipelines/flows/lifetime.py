"""What keeps a schedule's processes in step: none outlives the schedule, and none depends on its terminal."""

import multiprocessing
import os
import select
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from multiprocessing.process import BaseProcess
from pathlib import Path

import psutil
from filelock import FileLock, Timeout

from models.errors import RozvahaError
from pipelines.progress import log

_SECONDS_TO_MAKE_WAY = 60  # a schedule that is stopping gives its run 30 seconds, and then its server 20
_OUTPUTS = (1, 2)  # the file descriptors of standard output and standard error
_RUN_OF_A_SCHEDULE = "_ROZVAHA_RUN_OF_A_SCHEDULE"


def schedule_lock(folder: Path, name: str) -> Path:
    """Held for as long as the schedule of that name is served."""
    return folder / f"schedule-{name}.lock"


@contextmanager
def taking_over(lock_file: Path, holder: str) -> Iterator[None]:
    """Holds the lock, once a predecessor has ended. The operating system drops it however its holder ends."""
    lock = FileLock(lock_file)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        log.info(f"Waiting up to {_SECONDS_TO_MAKE_WAY} s for {holder} to stop.")
        try:
            lock.acquire(timeout=_SECONDS_TO_MAKE_WAY)
        except Timeout as error:
            raise RozvahaError(f"Cannot start while {holder} is running. Stop it first.") from error
    try:
        yield
    finally:
        lock.release()


def _end_after(schedule: BaseProcess) -> None:
    schedule.join()
    for reader in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            reader.kill()
    os._exit(1)  # at once: a crawl is safe to kill, and a tidy exit would wait for a server that may be gone


def mark_runs_as_scheduled() -> None:
    """For `schedule`, whose runs inherit its environment."""
    os.environ[_RUN_OF_A_SCHEDULE] = "1"


def tie_run_to_its_schedule() -> None:
    """As an orphan, a run would keep the data folder locked against the runs of the next schedule.

    A run that `schedule` did not start is left alone: its process is the user's.
    """
    schedule = multiprocessing.parent_process()
    if schedule and _RUN_OF_A_SCHEDULE in os.environ:
        threading.Thread(target=_end_after, args=(schedule,), daemon=True).start()
        outlast_closed_output()


def _discard_once_closed(output: int) -> None:
    if sys.platform == "win32":  # it has no poll, and a closed console ends the process anyway
        return
    closed = select.POLLHUP | select.POLLERR
    watch = select.poll()
    watch.register(output, closed)
    if any(event & closed for _, event in watch.poll()):
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), output)


def outlast_closed_output() -> None:
    """Writing to a closed terminal or pipe is an error, which would fail a run or break off a shutdown."""
    for output in _OUTPUTS:
        threading.Thread(target=_discard_once_closed, args=(output,), daemon=True).start()
