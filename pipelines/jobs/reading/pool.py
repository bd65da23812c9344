"""A pool of reader processes with a time and a memory limit for each document.

The standard library's pools cannot end one task, and lose every task when one process dies.
"""

import os
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed, wait
from dataclasses import dataclass
from pathlib import Path
from queue import LifoQueue
from typing import Protocol, Self

import msgspec
import psutil

from models.failure import failed_reading
from models.statement import Reading, ReadOptions
from pipelines.settings.environment import Settings

_ONE_CORE = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


@dataclass(frozen=True)
class Job:
    path: Path
    options: ReadOptions


class Readers(Protocol):
    def read(self, jobs: Sequence[Job]) -> Iterator[tuple[int, Reading]]:
        """Each job's position and reading, as they finish."""


class ReaderProcess:
    """Started at its first document, and again after one that ended it."""

    def __init__(self, seconds: float, megabytes: float) -> None:
        self._seconds, self._megabytes = seconds, megabytes
        self._process: subprocess.Popen[bytes] | None = None

    def read(self, job: Job) -> Reading:
        process = self._process = self._process or subprocess.Popen(
            # -P: a folder named `models` in the user's working directory must not be imported.
            [sys.executable, "-P", "-m", "pipelines.jobs.reading.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | _ONE_CORE,
        )
        deadline, failure = time.monotonic() + self._seconds, None
        with ThreadPoolExecutor(1) as thread:
            answer = thread.submit(self._ask, process, job)
            while not failure and not wait([answer], timeout=0.1).done:
                if failure := self._past_a_limit(process, deadline):
                    process.kill()
        if not failure and answer.result().endswith(b"\n"):
            return msgspec.json.decode(answer.result(), type=Reading)
        self.stop()
        return failure or failed_reading("The reader crashed on this file.")

    @staticmethod
    def _ask(process: subprocess.Popen[bytes], job: Job) -> bytes:
        assert process.stdin is not None
        assert process.stdout is not None
        try:
            process.stdin.write(msgspec.json.encode((os.fsencode(job.path), job.options)) + b"\n")
            process.stdin.flush()
            return process.stdout.readline()
        except (OSError, ValueError):
            return b""

    def _past_a_limit(self, process: subprocess.Popen[bytes], deadline: float) -> Reading | None:
        if time.monotonic() > deadline:
            return failed_reading(f"Reading took over {self._seconds:g} s.", "Raise ROZVAHA_READ_SECONDS")
        try:
            if psutil.Process(process.pid).memory_info().rss > self._megabytes * 2**20:
                return failed_reading(f"Reading took over {self._megabytes:g} MB.", "Raise ROZVAHA_READ_MEGABYTES")
        except psutil.Error:
            pass  # it has just ended, which the answer shows
        return None

    def stop(self) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()
            process.wait()


class ReaderPool:
    def __init__(self, settings: Settings) -> None:
        self._all = [ReaderProcess(settings.read_seconds, settings.read_megabytes) for _ in range(settings.workers)]
        self._idle: LifoQueue[ReaderProcess] = LifoQueue()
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
        positions = {self._threads.submit(self._read, job): at for at, job in enumerate(jobs)}
        for future in as_completed(positions):
            yield positions.pop(future), future.result()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for reader in self._all:
            reader.stop()
