"""A pool of reader processes with a time and a memory limit for each document.

The standard library's pools cannot end one task, and lose every task when one process dies. pebble can end a task, but
it starts its workers through `multiprocessing`. Tried with version 5.2 and `spawn`, the only start that Windows has:

- a script with no `__main__` guard runs a second time in the worker;
- the worker inherits `sys.path`, and imports the user's own `models.py` in place of ours;
- it cannot start in a daemonic process, which a Dask worker is.

It has no memory limit either, so `reader_process.py` would stay, and only the queue below would go.
"""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from queue import LifoQueue
from typing import Protocol, Self

from models.statement import Reading
from pipelines.jobs.reading.reader_process import Job, ReaderProcess
from pipelines.settings.environment import Settings

__all__ = ["Job", "ReaderPool", "Readers"]


class Readers(Protocol):
    def read(self, jobs: Sequence[Job]) -> Iterator[tuple[int, Reading]]:
        """Each job's position and reading, as they finish."""


class ReaderPool:
    def __init__(self, settings: Settings) -> None:
        self._all = [ReaderProcess(settings.read_seconds, settings.read_megabytes) for _ in range(settings.workers)]
        self._idle: LifoQueue[ReaderProcess] = LifoQueue()  # the last used first, so that few files start few processes
        for reader in self._all:
            self._idle.put(reader)
        self._threads = ThreadPoolExecutor(settings.workers)

    def _read(self, job: Job) -> Reading:
        reader = self._idle.get()
        try:
            return reader.read(job)
        finally:
            self._idle.put(reader)

    def read(self, jobs: Sequence[Job]) -> Iterator[tuple[int, Reading]]:
        positions = {self._threads.submit(self._read, job): position for position, job in enumerate(jobs)}
        for future in as_completed(positions):
            yield positions.pop(future), future.result()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for reader in self._all:
            reader.stop()
