"""A file that names no firm may be loaded for several, and each one's corrections must stay its own."""

from dataclasses import replace

from models.statement import Outcome, Reading
from pipelines.jobs.reading.pool import Job, Readers
from warehouse.ledger.documents import READ_FOR_EACH_OWNER


def needs_a_reading_each(job: Job, reading: Reading, owners: list[str]) -> bool:
    names_no_firm = reading.outcome is Outcome.READ and not any(each.header.ico for each in reading.statements)
    return bool(job.options.fixes) and len(owners) > 1 and names_no_firm


def read_for_each(readers: Readers, job: Job, owners: list[str]) -> Reading:
    """As if the file held every owner's statements, each with that owner's corrections."""
    jobs = [
        Job(job.path, replace(job.options, fixes=tuple(fix for fix in job.options.fixes if fix.ico == ico)))
        for ico in owners
    ]
    readings = dict(readers.read(jobs))
    whole = Reading(Outcome.READ, warnings=[READ_FOR_EACH_OWNER])
    for position, ico in enumerate(owners):
        reading = readings[position]
        if reading.outcome is not Outcome.READ:
            return reading
        whole.statements += [replace(each, header=replace(each.header, ico=ico)) for each in reading.statements]
        whole.figure_sets += [replace(each, ico=ico) for each in reading.figure_sets]
        whole.warnings += [warning for warning in reading.warnings if warning not in whole.warnings]
    return whole
