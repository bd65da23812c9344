"""Corrections: of a standard item, of a printed cell, or of a whole document."""

import re
from datetime import date
from decimal import Decimal

from duckdb import DuckDBPyConnection

from models.errors import InvalidValueError, RozvahaError
from models.forms import FORMS
from models.items import ITEMS
from models.sql import literal
from models.statement import Column, Kind, RowFix
from warehouse.database import Record, records
from warehouse.ledger.corrections import WHOLE_DOCUMENT, Correction
from warehouse.provenance import Provenance
from warehouse.selection import Selection


def find_document(db: DuckDBPyConnection, name: str) -> Record:
    """By the start of its hash, its file name or its filing number."""
    by_hash = f"starts_with(sha256, {literal(name.lower())})" if re.fullmatch(r"[0-9a-fA-F]{6,64}", name) else "false"
    found = records(db, f"FROM store.documents WHERE {by_hash} OR {literal(name)} IN (file_name, filing)")
    if len({document["sha256"] for document in found}) == 1:
        return found[0]
    if not found:
        raise RozvahaError(
            f"No document has {name} as its hash, file name or filing. See: rozvaha sql 'FROM documents'"
        )
    listed = "".join(f"\n  {d['sha256'][:12]}  {d['ico'] or ''}  {d['file_name']}" for d in found[:10])
    raise RozvahaError(f"{name} fits several documents; give the start of one's hash:{listed}")


def setting_aside(db: DuckDBPyConnection, document: str, reason: str) -> Correction:
    return Correction(None, None, WHOLE_DOCUMENT, None, reason, date.today(), find_document(db, document)["sha256"])


def item_correction(db: DuckDBPyConnection, ico: str, year: int, item: str, value: Decimal, reason: str) -> Correction:
    if item not in ITEMS:
        raise InvalidValueError(f"{item!r} is neither a standard item, such as sales, nor a line, such as income:D.")
    Selection(icos=(ico,), years=frozenset({year})).require_figures(db)
    return Correction(ico, year, item, float(value), reason, date.today())


def _printed_statement(
    db: DuckDBPyConnection, ico: str, year: int, kind: str, document: str | None
) -> tuple[str, list[Record], str]:
    """The document's hash, the statement's rows, and the column that holds the year."""
    provenance, any_item = Provenance(db, ico), next(item.name for item in ITEMS.values() if item.statement == kind)
    sha256 = find_document(db, document)["sha256"] if document else None
    candidates = provenance.origins(year, any_item, even_unknown=True, sha256=sha256)
    if not candidates:
        raise RozvahaError(f"No {kind.replace('_', ' ')} statement of {ico} is loaded for {year}.")
    return candidates[0].document["sha256"], provenance.statement(candidates[0]), candidates[0].column


def cell_correction(
    db: DuckDBPyConnection, ico: str, year: int, name: str, value: Decimal, reason: str, document: str | None
) -> Correction:
    """`name` is statement:line, with :gross or :correction for those columns."""
    kind, _, line = name.partition(":")
    side = ""
    if line.endswith((":gross", ":correction")):
        line, _, side = line.rpartition(":")
    if kind not in tuple(Kind) or not kind:
        raise InvalidValueError(
            f"{kind!r} is not a statement: assets, liabilities, income, cash_flow or equity_changes."
        )
    sha256, rows, column = _printed_statement(db, ico, year, kind, document)
    form = FORMS.get(rows[0]["form"])
    known = {row["line"] for row in rows} | {row["label"] for row in rows} | set(form.by_key if form else ())
    line = line if line in known else f"{line}."
    if line not in known:
        raise RozvahaError(
            f"The statement has no line or label {line[:-1]!r}. `rozvaha explain` and `parse` show its rows."
        )
    framework = rows[0]["framework"] or "own_czech"
    fix = RowFix(Kind(kind), rows[0]["period_end"], framework, line, Column(side or column), value, reason)
    cell = f"{kind}:{line}:{side}" if side else f"{kind}:{line}"
    return Correction(ico, year, cell, float(value), reason, date.today(), sha256, fix)
