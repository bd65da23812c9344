"""Reading files without storing anything."""

from collections.abc import Iterable
from pathlib import Path

from models.statement import Reading, ReadOptions
from pipelines.jobs.input_files import files_in, printable
from pipelines.jobs.reading.pool import Job, ReaderPool
from pipelines.progress import tracked
from pipelines.settings.environment import Settings


def parse_files(settings: Settings, paths: Iterable[Path], options: ReadOptions) -> list[tuple[str, Reading]]:
    jobs = [Job(path, options) for path in files_in(paths)]
    with ReaderPool(settings) as readers:
        readings = dict(tracked(readers.read(jobs), "Reading", len(jobs)))
    return [(printable(job.path), readings[position]) for position, job in enumerate(jobs)]
