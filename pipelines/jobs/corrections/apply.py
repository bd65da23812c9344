"""Corrections: of a standard item, of a printed cell, or of a whole document. Each says what it changed."""

import re
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from duckdb import DuckDBPyConnection

from extract import READER_VERSION
from models.errors import InvalidValueError, RozvahaError
from models.failure import may_replace
from models.items import ITEMS
from models.sql import literal
from models.statement import Outcome, RowFix
from pipelines.jobs.corrections.cells import amount_in, corrections_of, find_cell, is_same_cell, parse_cell_name
from pipelines.jobs.workspace import Workspace
from pipelines.reports.selection import Selection
from warehouse.database import Record, read_warehouse, records
from warehouse.ledger.corrections import WHOLE_DOCUMENT, Correction

_DOCUMENTS_LISTED = 10
_NO_SUCH_CORRECTION = "There is no such correction. See: rozvaha sql 'FROM corrections'"


@dataclass(frozen=True)
class CellChange:
    name: str
    file_name: str
    old: Decimal | None
    new: Decimal | None


@dataclass(frozen=True)
class Effect:
    """The firm's row of `financials` before and after, which is empty if the year has no figures."""

    before: Record
    after: Record
    cell: CellChange | None = None


def _documents_named(db: DuckDBPyConnection, name: str) -> list[Record]:
    """The entries of one file, by the start of its hash, its file name or its filing number."""
    by_hash = f"starts_with(sha256, {literal(name.lower())})" if re.fullmatch(r"[0-9a-fA-F]{6,64}", name) else "false"
    found = records(db, f"FROM store.documents WHERE {by_hash} OR {literal(name)} IN (file_name, filing)")
    if len({document["sha256"] for document in found}) == 1:
        return found
    if not found:
        raise RozvahaError(
            f"No document has {name} as its hash, file name or filing. See: rozvaha sql 'FROM documents'"
        )
    listed = "".join(f"\n  {d['sha256'][:12]}  {d['ico'] or ''}  {d['file_name']}" for d in found[:_DOCUMENTS_LISTED])
    raise RozvahaError(f"{name} fits several documents; give the start of one's hash:{listed}")


def _figures_of(workspace: Workspace, ico: str, year: int) -> Record:
    with read_warehouse(workspace.settings.home) as db:
        return next(iter(records(db, f"FROM financials WHERE ico = {literal(ico)} AND year = {year}")), {})


def _stored(workspace: Workspace, ico: str | None, year: int | None, name: str, sha256: str | None) -> list[Correction]:
    stored = workspace.ledger.corrections.all(sha256)
    found = [each for each in stored if (each.ico, each.year, each.name) == (ico, year, name)]
    if not found:
        raise RozvahaError(_NO_SUCH_CORRECTION)
    return found


def correct_item(workspace: Workspace, ico: str, year: int, item: str, value: Decimal | None, reason: str) -> Effect:
    """With no value, the correction is taken back."""
    if item not in ITEMS:
        raise InvalidValueError(f"{item!r} is neither a standard item, such as sales, nor a line, such as income:D.")
    workspace.catch_up()
    before = _figures_of(workspace, ico, year)
    if value is None:
        workspace.ledger.corrections.change(_stored(workspace, ico, year, item, None))
    else:
        with read_warehouse(workspace.settings.home) as db:
            Selection(icos=(ico,), years=frozenset({year})).require_figures(db)
        workspace.ledger.corrections.change([], Correction(ico, year, item, float(value), reason, date.today()))
    workspace.publish()
    return Effect(before, _figures_of(workspace, ico, year))


def _change_cell(
    workspace: Workspace, sha256: str, fix: RowFix, removed: list[Correction], added: Correction | None
) -> tuple[Decimal | None, Decimal | None]:
    """The old and the new amount. The file is read first, so that a correction is stored only if it takes effect."""
    ledger = workspace.ledger
    earlier = ledger.documents.reading(sha256)
    kept = [each for each in ledger.corrections.all(sha256) if each not in removed]
    reading = workspace.read_with(sha256, [*kept, added] if added else kept)
    if not may_replace(reading, earlier) or (added and amount_in(reading, fix) != fix.amount):
        why = "Its row was not found." if reading.outcome is Outcome.READ else reading.reason
        raise RozvahaError(f"Nothing was changed, as the document could not be read again. {why} Then repeat this.")
    ledger.corrections.change(removed, added)
    ledger.documents.save_reading(sha256, READER_VERSION, reading)
    return amount_in(earlier, fix), amount_in(reading, fix)


def correct_cell(
    workspace: Workspace, ico: str, year: int, name: str, value: Decimal | None, reason: str, document: str | None
) -> Effect:
    """With no value, the correction is taken back."""
    workspace.catch_up()
    ledger, before, added = workspace.ledger, _figures_of(workspace, ico, year), None
    with read_warehouse(workspace.settings.home) as db:
        cell = parse_cell_name(ico, year, name, _documents_named(db, document)[0]["sha256"] if document else None)
        if value is not None:
            sha256, fix = find_cell(db, ledger, cell, value, reason)
            added = Correction(ico, year, cell.text(fix.line), float(value), reason, date.today(), sha256, fix)
            reading, stored = ledger.documents.reading(sha256), ledger.corrections.all(sha256)
            removed = [each for each in stored if each.fix and is_same_cell(each.fix, fix, reading)]
        elif (removed := corrections_of(db, ledger, cell)) and removed[0].sha256 and removed[0].fix:
            sha256, fix = removed[0].sha256, removed[0].fix
        else:
            raise RozvahaError(_NO_SUCH_CORRECTION)
    old, new = _change_cell(workspace, sha256, fix, removed, added)
    workspace.publish()
    sources = ledger.documents.sources(sha256)
    file_name = next((source.name for source in sources if source.ico == ico), sources[0].name)
    return Effect(before, _figures_of(workspace, ico, year), CellChange(cell.text(fix.line), file_name, old, new))


def _require_no_other_owner(db: DuckDBPyConnection, name: str, named: list[Record]) -> None:
    """A file is set aside for all, and one firm may have filed another's by mistake."""
    sha256, meant = named[0]["sha256"], {each["document_id"] for each in named}
    loaded = records(db, f"FROM store.documents WHERE sha256 = {literal(sha256)} AND outcome = '{Outcome.READ}'")
    if others := [each for each in loaded if each["document_id"] not in meant]:
        owners = ", ".join(each["ico"] or "the firms that it names" for each in others)
        raise RozvahaError(
            f"The same file as {name} is also loaded for {owners}, and would be left out there too. "
            f"If you mean that, name it by its hash: {sha256[:12]}"
        )


def set_aside(workspace: Workspace, name: str, reason: str | None) -> Record:
    """With no reason, the document is taken in again. Returns the document."""
    with read_warehouse(workspace.settings.home) as db:
        named = _documents_named(db, name)
        if reason:
            _require_no_other_owner(db, name, named)
    sha256, corrections = named[0]["sha256"], workspace.ledger.corrections
    if reason:
        corrections.change([], Correction(None, None, WHOLE_DOCUMENT, None, reason, date.today(), sha256))
    else:
        corrections.change(_stored(workspace, None, None, WHOLE_DOCUMENT, sha256))
    workspace.read_unread()
    workspace.publish()
    return named[0]
