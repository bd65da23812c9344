"""One reader process, and the limits of time and memory that it is held to."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn, TypeVar

import msgspec
import psutil

from models.failure import failed_reading
from models.statement import Reading, ReadOptions

_ONE_CORE = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_SECONDS_BETWEEN_CHECKS = 0.1  # a file that unpacks without end gains some hundred megabytes in that time
_SECONDS_TO_START = 300  # it takes about one, but far more from a cold disk or under a virus scanner
_BYTES_IN_A_MEGABYTE = 2**20

_Answer = TypeVar("_Answer")


@dataclass(frozen=True)
class Job:
    path: Path
    options: ReadOptions


class _Worker:
    """A process with all its descendants: on Windows a venv's `python.exe` is only a launcher, and its child reads."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            # -P: a `models.py` in the user's working directory must not be imported.
            [sys.executable, "-P", "-m", "pipelines.jobs.reading.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | _ONE_CORE,
        )
        assert self._process.stdin is not None
        assert self._process.stdout is not None
        self._requests, self._answers = self._process.stdin, self._process.stdout
        self._seen: set[psutil.Process] = set()  # remembered, as a child is not found once its launcher has died

    def has_started(self) -> bool:
        """Waits for the empty line that says so. False if the process ends first."""
        try:
            return self._answers.readline().endswith(b"\n")
        except (OSError, ValueError):
            return False

    def ask(self, job: Job) -> Reading | None:
        """None if the process ends before its answer is whole."""
        try:
            self._requests.write(msgspec.json.encode((os.fsencode(job.path), job.options)) + b"\n")
            self._requests.flush()
            answer = self._answers.readline()
        except (OSError, ValueError):
            return None
        return msgspec.json.decode(answer, type=Reading) if answer.endswith(b"\n") else None

    def _tree(self) -> list[psutil.Process]:
        if self._process.poll() is None:  # else its id may be another program's by now
            with suppress(psutil.Error):
                root = psutil.Process(self._process.pid)
                self._seen.update([root, *root.children(recursive=True)])
        return [process for process in list(self._seen) if process.is_running()]

    def megabytes(self) -> float:
        resident = 0
        for process in self._tree():
            with suppress(psutil.Error):  # it has just ended, which the answer shows
                resident += process.memory_info().rss
        return resident / _BYTES_IN_A_MEGABYTE

    def kill(self) -> None:
        for process in self._tree():
            with suppress(psutil.Error):
                process.kill()
        self._process.kill()
        self._process.wait()
        with suppress(OSError):  # a request that was never delivered
            self._requests.close()
        self._answers.close()


class _EndedError(Exception):
    def __init__(self, failure: Reading) -> None:
        self.failure = failure


class ReaderProcess:
    """Started at its first document, and again after one that ended it."""

    def __init__(self, seconds: float, megabytes: float) -> None:
        self.seconds = seconds
        self.megabytes = megabytes
        self._worker: _Worker | None = None

    def read(self, job: Job) -> Reading:
        try:
            worker = self._worker or self._start()
            too_late = failed_reading(f"Reading took over {self.seconds:g} s.", "Raise ROZVAHA_READ_SECONDS")
            return self._within_limits(worker, lambda: worker.ask(job), self.seconds, too_late)
        except _EndedError as ended:
            return ended.failure

    def _start(self) -> _Worker:
        """Apart from the reading, so that a file is not blamed for the time that loading the libraries takes."""
        worker = self._worker = _Worker()
        too_late = failed_reading(f"The reader did not start within {_SECONDS_TO_START} s.")
        self._within_limits(worker, worker.has_started, _SECONDS_TO_START, too_late)
        return worker

    def _within_limits(
        self, worker: _Worker, listen: Callable[[], _Answer | None], seconds: float, too_late: Reading
    ) -> _Answer:
        deadline = time.monotonic() + seconds
        # A thread waits for the answer, as Windows cannot wait for a pipe with a timeout.
        with ThreadPoolExecutor(1) as thread:
            awaited = thread.submit(listen)
            while True:
                is_done = wait([awaited], timeout=_SECONDS_BETWEEN_CHECKS).done
                if time.monotonic() > deadline:
                    self._end(too_late)
                if is_done:
                    break
                if worker.megabytes() > self.megabytes:
                    cause = f"Reading took over {self.megabytes:g} MB."
                    self._end(failed_reading(cause, "Raise ROZVAHA_READ_MEGABYTES"))
        return awaited.result() or self._end(failed_reading("The reader crashed on this file."))

    def _end(self, failure: Reading) -> NoReturn:
        self.stop()
        raise _EndedError(failure)

    def stop(self) -> None:
        worker, self._worker = self._worker, None
        if worker:
            worker.kill()
