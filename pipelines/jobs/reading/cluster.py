"""Reading on a Dask cluster. A file's bytes travel with its task, so the workers need no shared disk."""

import tempfile
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

import msgspec

from extract import READER_VERSION
from models.errors import RozvahaError
from models.failure import failed_reading
from models.statement import Reading, ReadOptions
from pipelines.jobs.reading.reader_process import Job, ReaderProcess
from pipelines.settings.environment import Settings, turn_off_prefect_telemetry

_TASKS_A_THREAD = 2  # one being read, and the next on its way
_on_the_worker = threading.local()


def _this_threads_reader(seconds: float, megabytes: float) -> ReaderProcess:
    """It is kept from one task to the next, as starting it takes longer than reading most files."""
    reader: ReaderProcess | None = getattr(_on_the_worker, "reader", None)
    if reader and (reader.seconds, reader.megabytes) == (seconds, megabytes):
        return reader
    if reader:
        reader.stop()
    reader = _on_the_worker.reader = ReaderProcess(seconds, megabytes)
    return reader


def read_on_a_worker(content: bytes, options: ReadOptions, version: int, seconds: float, megabytes: float) -> bytes:
    """In a process of its own there too, so that the limits hold and a bad file cannot take the worker down."""
    if version != READER_VERSION:
        raise RozvahaError("A Dask worker has another version of Rozvaha's reader. Install the same on all.")
    # On Windows, a reader that has just been killed may hold the file a moment longer.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder) / "document"
        path.write_bytes(content)
        return msgspec.json.encode(_this_threads_reader(seconds, megabytes).read(Job(path, options)))


class ClusterReaders:
    def __init__(self, client: Any, settings: Settings) -> None:
        self._client = client
        self._limits = (settings.read_seconds, settings.read_megabytes)

    def read(self, jobs: Sequence[Job]) -> Iterator[tuple[int, Reading]]:
        from distributed import KilledWorker, as_completed

        waiting = enumerate(jobs)
        positions = {}
        running = as_completed(loop=self._client.loop)

        def submit(count: int) -> None:
            for position, job in islice(waiting, count):
                arguments = (job.path.read_bytes(), job.options, READER_VERSION, *self._limits)
                future = self._client.submit(read_on_a_worker, *arguments, pure=False)
                positions[future] = position
                running.add(future)

        # Only a few files at a time, as each is held in the scheduler's memory until it is read.
        submit(_TASKS_A_THREAD * max(1, sum(self._client.nthreads().values())))
        for future in running:
            try:
                reading = msgspec.json.decode(future.result(), type=Reading)
            except KilledWorker:
                reading = failed_reading("Several Dask workers died on this file.")
            except Exception as error:
                raise RozvahaError(f"Reading on the Dask cluster failed: {error!r}. What was read is kept.") from error
            yield positions.pop(future), reading
            submit(1)


@contextmanager
def cluster_readers(address: str, settings: Settings) -> Iterator[ClusterReaders]:
    turn_off_prefect_telemetry()
    try:
        from prefect_dask import DaskTaskRunner
    except ImportError as error:
        raise RozvahaError("--dask needs the extra: install Rozvaha with [dask], here and on the workers.") from error
    with ExitStack() as stack:
        try:
            runner = DaskTaskRunner(address=address, client_kwargs={"timeout": settings.timeout})
            client = stack.enter_context(runner).client
            client.wait_for_workers(1, timeout=settings.timeout)
        except (OSError, ValueError, TimeoutError) as error:
            raise RozvahaError(f"No Dask scheduler with a worker answers at {address} ({error}).") from error
        yield ClusterReaders(client, settings)
