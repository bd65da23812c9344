"""What keeps a schedule's processes in step: none outlives the schedule, and none depends on its terminal."""

import multiprocessing
import os
import select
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
_OUTPUTS = (1, 2)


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


def end_with_the_schedule() -> None:
    """For a run. As an orphan it would keep the data folder locked against the runs of the next schedule."""
    if schedule := multiprocessing.parent_process():
        threading.Thread(target=_end_after, args=(schedule,), daemon=True).start()


def _discard_once_closed(output: int) -> None:
    watch, closed = select.poll(), select.POLLHUP | select.POLLERR
    watch.register(output, closed)
    if any(event & closed for _, event in watch.poll()):
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), output)


def outlast_closed_output() -> None:
    """Writing to a closed terminal or pipe is an error, which would fail a run or break off a shutdown."""
    if hasattr(select, "poll"):  # not on Windows
        for output in _OUTPUTS:
            threading.Thread(target=_discard_once_closed, args=(output,), daemon=True).start()
