"""Files and folders on disk into the archive and the ledger."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from extract.limits import read_file
from models.register import Company, Source
from models.statement import Outcome, ReadOptions, RefusedError
from pipelines.disk import files_in, printable
from pipelines.progress import tracked
from pipelines.workspace import Workspace
from warehouse.attribution import Attributed, attribute


@dataclass(frozen=True)
class Ingested:
    path: Path
    found: Attributed


def _describe_firms(workspace: Workspace, found: Attributed, named: Iterable[Company], told: Company) -> None:
    icos = {statement.header.ico for statement in found.statements}
    companies = [
        *(company for company in named if company.ico in icos),
        *(replace(told, ico=ico) for ico in icos if ico),
    ]
    if workspace.catalogue.assumptions.nace_edition == 2025:
        companies = [replace(company, nace=None, nace_2025=company.nace) for company in companies]
    workspace.ledger.companies.save(companies)


def ingest(workspace: Workspace, paths: Iterable[Path], options: ReadOptions, firm: Company) -> list[Ingested]:
    """`firm` is what the user says of the files' owner; its IČO may be empty."""
    ico = firm.ico
    documents = workspace.ledger.documents
    files = list(files_in(paths, workspace.settings.home.folder.resolve()))
    sources: dict[Path, Source] = {}
    results = []
    for path in tracked(files, "Archiving", len(files)):
        try:
            content = read_file(path)
        except RefusedError as refusal:
            results.append(Ingested(path, Attributed(None, refusal.outcome, str(refusal))))
            continue
        except OSError as error:
            reason = f"It cannot be opened: {error.strerror}."
            results.append(Ingested(path, Attributed(None, Outcome.UNREADABLE, reason)))
            continue
        source = sources[path] = Source(workspace.archive(content), printable(path.name), date.today(), ico)
        documents.add(source)
        documents.set_options(source.sha256, options)
    workspace.read_unread()
    for path, source in sources.items():
        reading = documents.reading(source.sha256)
        assert reading is not None
        # The file may be known already, as a firm's that it does not name itself.
        known = [entry.source for entry in documents.entries(source.sha256) if not ico]
        attempts = [attribute(each, reading) for each in known or [source]]
        found = next((each for each in attempts if each.outcome == Outcome.READ), attempts[0])
        _describe_firms(workspace, found, (Company(each.ico, each.name, each.nace) for each in reading.firms), firm)
        results.append(Ingested(path, found))
    return results


def has_failed(results: list[Ingested]) -> bool:
    """Notes beside the statements are normal; anything else that was not loaded is a failure."""
    outcomes = {result.found.outcome for result in results}
    return Outcome.READ not in outcomes or bool(outcomes - {Outcome.READ, Outcome.NO_STATEMENT})
