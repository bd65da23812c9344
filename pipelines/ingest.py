"""Files and folders on disk into the archive and the ledger."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from models.register import Company, Source
from models.statement import Outcome, ReadOptions
from pipelines.disk import files_in, printable
from pipelines.progress import tracked
from pipelines.workspace import Workspace
from warehouse.attribution import Attributed, attribute


@dataclass(frozen=True)
class Ingested:
    path: Path
    found: Attributed


def _describe_firms(workspace: Workspace, found: Attributed, named: Iterable[Company], nace: str | None) -> None:
    icos = {statement.header.ico for statement in found.statements}
    workspace.ledger.companies.save(company for company in named if company.ico in icos)
    workspace.ledger.companies.save(Company(ico, nace=nace) for ico in icos if ico)


def ingest(
    workspace: Workspace, paths: Iterable[Path], options: ReadOptions, ico: str | None = None, nace: str | None = None
) -> list[Ingested]:
    documents = workspace.ledger.documents
    files = list(files_in(paths, workspace.settings.home.folder.resolve()))
    sources: dict[Path, Source] = {}
    results = []
    for path in tracked(files, "Archiving", len(files)):
        try:
            content = path.read_bytes()
        except OSError as error:
            results.append(
                Ingested(path, Attributed(None, Outcome.UNREADABLE, f"It cannot be opened: {error.strerror}."))
            )
            continue
        source = sources[path] = Source(workspace.archive(content), printable(path.name), date.today(), ico or "")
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
        _describe_firms(workspace, found, (Company(firm.ico, firm.name, firm.nace) for firm in reading.firms), nace)
        results.append(Ingested(path, found))
    return results
