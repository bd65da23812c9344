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
from warehouse.attribution import OTHERS_LEFT_OUT, WRONG_ICO, Attributed, attribute, attribute_benchmark_file
from warehouse.ledger.documents import Documents


@dataclass(frozen=True)
class Ingested:
    path: Path
    found: Attributed
    partial: bool = False  # a part of the file could not be read


def _usefulness(found: Attributed) -> tuple[bool, bool]:
    """For comparing: to load any statement counts first, and then to give figures."""
    return bool(found.statements), found.outcome == Outcome.READ


def _is_worse(found: Attributed, earlier: Attributed) -> bool:
    return _usefulness(found) < _usefulness(earlier)


def _best(sources: Iterable[Source], reading: Reading) -> Attributed:
    candidates = (attribute(source, reading) for source in sources)
    return max(candidates, key=lambda found: (_usefulness(found), len(found.statements)))


def _attempt(documents: Documents, source: Source, reading: Reading) -> Attributed:
    """With no IČO given, the file may be known already as a firm's that it does not name itself."""
    return _best([source] if source.ico else [source, *documents.sources(source.sha256)], reading)


def _stored(documents: Documents, sha256: str) -> tuple[Reading, Attributed]:
    reading = documents.reading(sha256)
    assert reading is not None
    return reading, _best(documents.sources(sha256), reading)


def _options_for(documents: Documents, sha256: str, given: ReadOptions) -> ReadOptions:
    """Earlier options stay unless they are given anew, or came with an ingest that was refused."""
    kept = documents.options(sha256)
    if kept == given or kept == ReadOptions():
        return given
    reading, earlier = _stored(documents, sha256)
    if reading.outcome != Outcome.READ or earlier.outcome == WRONG_ICO:
        return given
    given_anew = {name: value for name, value in vars(given).items() if value}
    return replace(kept, **given_anew)


def _apply_options(workspace: Workspace, sources: dict[str, Source], given: ReadOptions) -> dict[str, Attributed]:
    """New options are tried before they are kept. Returns the refusals, whose files stay as they were."""
    documents = workspace.ledger.documents
    refused = {}
    wanted = {sha256: _options_for(documents, sha256, given) for sha256 in sources}
    changed = {sha256: options for sha256, options in wanted.items() if options != documents.options(sha256)}
    for sha256, reading in workspace.read(changed):
        found = _attempt(documents, sources[sha256], reading)
        stored, earlier = _stored(documents, sha256)
        if reading.partial and not stored.partial and earlier.outcome == found.outcome == Outcome.READ:
            # Options that cost rows are wrong options, and must not take away what is loaded.
            found = Attributed(found.ico, Outcome.UNREADABLE, f"With these options it reads worse. {found.reason}")
        is_worse = _is_worse(found, earlier) or bool(stored.benchmark_lines and not reading.benchmark_lines)
        if found.outcome == WRONG_ICO or is_worse or reading.is_worth_retrying:
            refused[sha256] = found
        else:
            documents.set_options(sha256, changed[sha256])
            documents.save_reading(sha256, READER_VERSION, reading)
    return refused


def _with_note_of_what_stays(found: Attributed, held: Attributed) -> Attributed:
    """Says so where the warehouse holds more of the file than this ingest took."""
    if _is_worse(found, held):
        kept = "What was loaded from this file before stays as it was."
        return replace(found, reason=f"{found.reason or ''} {kept}".strip())
    if found.reason and len(found.statements) < len(held.statements):
        return replace(found, reason=found.reason.replace(OTHERS_LEFT_OUT, "Its other firms stay loaded."))
    return found


def _archive_files(
    workspace: Workspace, files: list[Path], options: ReadOptions, ico: str
) -> tuple[dict[Path, Source], list[Ingested]]:
    """The files that are now in the archive, and the results of those that could not be taken."""
    documents = workspace.ledger.documents
    sources = {}
    not_taken = []
    for path in tracked(files, "Archiving", len(files)):
        try:
            content = read_file(path)
        except RefusedError as refusal:
            not_taken.append(Ingested(path, Attributed(None, refusal.outcome, str(refusal))))
            continue
        except OSError as error:
            not_taken.append(Ingested(path, Attributed(None, Outcome.UNREADABLE, _why_it_does_not_open(error))))
            continue
        source = Source(workspace.archive(content), printable(path.name), date.today(), ico)
        sources[path] = source
        if not documents.sources(source.sha256):  # a known file's entries change only once its reading is seen
            documents.set_options(source.sha256, options)
            documents.add(source)
    return sources, not_taken


def _why_it_does_not_open(error: OSError) -> str:
    reason = f"It cannot be opened: {error.strerror}."
    if isinstance(error, PermissionError):  # which is also how Windows reports a file in use
        return f"{reason} If it is open in Excel or another program, close it."
    return reason


def ingest(workspace: Workspace, paths: Iterable[Path], options: ReadOptions, firm: Company) -> list[Ingested]:
    """`firm` is what the user says of the files' owner; its IČO may be empty."""
    documents = workspace.ledger.documents
    files = list(files_in(paths, leave_out=workspace.settings.home.folder.resolve()))
    sources, results = _archive_files(workspace, files, options, firm.ico)
    workspace.read_unread()
    refused = _apply_options(workspace, {source.sha256: source for source in sources.values()}, options)
    icos: set[str] = set()
    named: list[NamedFirm] = []
    for path, source in sources.items():
        if source.sha256 not in refused:
            documents.add(source)
        reading, held = _stored(documents, source.sha256)
        if reading.benchmark_lines and source.sha256 not in refused:
            found = held = attribute_benchmark_file(reading, workspace.catalogue.indicators)
        elif source.sha256 in refused:
            found = refused[source.sha256]
        elif source.ico:
            found = attribute(source, reading)
        else:
            found = held
        taken = {statement.header.ico for statement in found.statements if statement.header.ico}
        icos |= taken
        named += [each for each in reading.firms if each.ico in taken]
        results.append(Ingested(path, _with_note_of_what_stays(found, held), reading.partial))
    describe_firms(workspace.ledger.companies, workspace.catalogue.assumptions.nace_edition, icos, named, firm)
    return results


def has_failed(results: list[Ingested]) -> bool:
    """Notes beside the statements are normal; anything else that was not loaded is a failure."""
    outcomes = {result.found.outcome for result in results}
    if any(result.partial for result in results) or Outcome.READ not in outcomes:
        return True
    return any(outcome not in (Outcome.READ, Outcome.NO_STATEMENT) for outcome in outcomes)
