"""Reading files without storing anything."""

from collections.abc import Iterable
from pathlib import Path

from models.statement import Outcome, Reading, ReadOptions
from pipelines.jobs.input_files import files_in, printable
from pipelines.jobs.reading.pool import Job, ReaderPool
from pipelines.progress import counted, log, tracked
from pipelines.settings.environment import Settings
from pipelines.settings.settings_file import load_catalogue
from warehouse.attribution import attribute_benchmark_file


def _checked(reading: Reading, settings: Settings) -> Reading:
    """A benchmark file is refused as `ingest` would refuse it."""
    if not reading.benchmark_lines:
        return reading
    found = attribute_benchmark_file(reading, load_catalogue(settings.home).indicators)
    return reading if found.reference_cells else Reading(Outcome.UNREADABLE, found.reason)


def parse_files(settings: Settings, paths: Iterable[Path], options: ReadOptions) -> list[tuple[str, Reading]]:
    jobs = [Job(path, options) for path in files_in(paths)]
    readings = {}
    with ReaderPool(settings) as readers:
        for position, reading in tracked(readers.read(jobs), "Reading", len(jobs)):
            log.debug(f"Read {jobs[position].path}: {reading.outcome}, {counted(len(reading.statements), 'statement')}")
            readings[position] = _checked(reading, settings)
    return [(printable(job.path), readings[position]) for position, job in enumerate(jobs)]
