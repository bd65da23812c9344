"""One reader process, and the limits of time and memory that it is held to."""

import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import msgspec
import psutil

from models.failure import failed_reading
from models.statement import Reading, ReadOptions

_ONE_CORE = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_SECONDS_BETWEEN_CHECKS = 0.1  # a file that unpacks without end gains some hundred megabytes in that time
_BYTES_IN_A_MEGABYTE = 2**20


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


class ReaderProcess:
    """Started at its first document, and again after one that ended it."""

    def __init__(self, seconds: float, megabytes: float) -> None:
        self.seconds = seconds
        self.megabytes = megabytes
        self._worker: _Worker | None = None

    def read(self, job: Job) -> Reading:
        worker = self._worker = self._worker or _Worker()
        deadline = time.monotonic() + self.seconds
        # A thread waits for the answer, as Windows cannot wait for a pipe with a timeout.
        with ThreadPoolExecutor(1) as thread:
            answer = thread.submit(worker.ask, job)
            while not wait([answer], timeout=_SECONDS_BETWEEN_CHECKS).done:
                if failure := self._past_a_limit(worker, deadline):
                    self.stop()
                    return failure
        if reading := answer.result():
            return reading
        self.stop()
        return failed_reading("The reader crashed on this file.")

    def _past_a_limit(self, worker: _Worker, deadline: float) -> Reading | None:
        if time.monotonic() > deadline:
            return failed_reading(f"Reading took over {self.seconds:g} s.", "Raise ROZVAHA_READ_SECONDS")
        if worker.megabytes() > self.megabytes:
            return failed_reading(f"Reading took over {self.megabytes:g} MB.", "Raise ROZVAHA_READ_MEGABYTES")
        return None

    def stop(self) -> None:
        worker, self._worker = self._worker, None
        if worker:
            worker.kill()
