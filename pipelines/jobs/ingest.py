"""Files and folders on disk into the archive and the ledger."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from extract import READER_VERSION
from extract.files.limits import read_file
from models.register import Company, Source
from models.statement import NamedFirm, Outcome, Reading, ReadOptions, RefusedError
from pipelines.jobs.firm_details import describe_firms
from pipelines.jobs.input_files import files_in, printable
from pipelines.jobs.workspace import Workspace
from pipelines.progress import tracked
from warehouse.attribution import OTHERS_LEFT_OUT, WRONG_ICO, Attributed, attribute
from warehouse.ledger.documents import Documents


@dataclass(frozen=True)
class Ingested:
    path: Path
    found: Attributed
    partial: bool = False  # a part of the file could not be read


def _success(found: Attributed) -> tuple[bool, bool, int]:
    return bool(found.statements), found.outcome == Outcome.READ, len(found.statements)


def _best(sources: Iterable[Source], reading: Reading) -> Attributed:
    return max((attribute(source, reading) for source in sources), key=_success)


def _attempt(documents: Documents, source: Source, reading: Reading) -> Attributed:
    """With no IČO given, the file may be known already as a firm's that it does not name itself."""
    return _best([source] if source.ico else [source, *documents.sources(source.sha256)], reading)


def _stored(documents: Documents, sha256: str) -> tuple[Reading, Attributed]:
    reading = documents.reading(sha256)
    assert reading is not None
    return reading, _best(documents.sources(sha256), reading)


def _options_for(documents: Documents, sha256: str, given: ReadOptions) -> ReadOptions:
    """Earlier options stay unless they are given anew, or came with an ingest that was refused."""
    if (kept := documents.options(sha256)) in (given, ReadOptions()):
        return given
    reading, earlier = _stored(documents, sha256)
    if reading.outcome != Outcome.READ or earlier.outcome == WRONG_ICO:
        return given
    return replace(kept, **{name: value for name, value in vars(given).items() if value})


def _apply_options(workspace: Workspace, sources: dict[str, Source], given: ReadOptions) -> dict[str, Attributed]:
    """New options are tried before they are kept. Returns the refusals, whose files stay as they were."""
    documents, refused = workspace.ledger.documents, {}
    wanted = {sha256: _options_for(documents, sha256, given) for sha256 in sources}
    changed = {sha256: options for sha256, options in wanted.items() if options != documents.options(sha256)}
    for sha256, reading in workspace.read(changed):
        found, (_, earlier) = _attempt(documents, sources[sha256], reading), _stored(documents, sha256)
        if found.outcome == WRONG_ICO or _is_worse(found, earlier) or reading.is_worth_retrying:
            refused[sha256] = found
        else:
            documents.set_options(sha256, changed[sha256])
            documents.save_reading(sha256, READER_VERSION, reading)
    return refused


def _is_worse(found: Attributed, earlier: Attributed) -> bool:
    return _success(found)[:2] < _success(earlier)[:2]


def _beside(found: Attributed, held: Attributed) -> Attributed:
    """Says so where the warehouse holds more of the file than this ingest took."""
    if _is_worse(found, held):
        kept = "What was loaded from this file before stays as it was."
        return replace(found, reason=f"{found.reason or ''} {kept}".strip())
    if found.reason and len(found.statements) < len(held.statements):
        return replace(found, reason=found.reason.replace(OTHERS_LEFT_OUT, "Its other firms stay loaded."))
    return found


def ingest(workspace: Workspace, paths: Iterable[Path], options: ReadOptions, firm: Company) -> list[Ingested]:
    """`firm` is what the user says of the files' owner; its IČO may be empty."""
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
        source = sources[path] = Source(workspace.archive(content), printable(path.name), date.today(), firm.ico)
        if not documents.sources(source.sha256):  # a known file's entries change only once its reading is seen
            documents.set_options(source.sha256, options)
            documents.add(source)
    workspace.read_unread()
    refused = _apply_options(workspace, {source.sha256: source for source in sources.values()}, options)
    icos: set[str] = set()
    named: list[NamedFirm] = []
    for path, source in sources.items():
        if source.sha256 not in refused:
            documents.add(source)
        reading, held = _stored(documents, source.sha256)
        found = refused.get(source.sha256) or (attribute(source, reading) if source.ico else held)
        taken = {statement.header.ico for statement in found.statements if statement.header.ico}
        icos |= taken
        named += [each for each in reading.firms if each.ico in taken]
        results.append(Ingested(path, _beside(found, held), reading.partial))
    describe_firms(workspace.ledger.companies, workspace.catalogue.assumptions.nace_edition, icos, named, firm)
    return results


def has_failed(results: list[Ingested]) -> bool:
    """Notes beside the statements are normal; anything else that was not loaded is a failure."""
    outcomes = {result.found.outcome for result in results}
    if any(result.partial for result in results):
        return True
    return Outcome.READ not in outcomes or bool(outcomes - {Outcome.READ, Outcome.NO_STATEMENT})
