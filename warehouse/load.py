"""Bring the warehouse's store up to date with the ledger. Only documents that changed are loaded again."""

import re
import zlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import msgspec
from duckdb import DuckDBPyConnection

from models.printed import printed_rows
from models.register import Source
from models.scope import group_witness
from models.statement import FigureSet, Status
from warehouse.attribution import SET_ASIDE, Attributed, attribute
from warehouse.database import Record
from warehouse.ledger import Ledger
from warehouse.ledger.documents import Entry
from warehouse.store import append

_BATCH = 500
_READING_ID_BITS = 31  # with a checksum of 32 they fill a BIGINT
_BY_DOCUMENT = ("documents", "rows", "figures")


def figure_record(each: FigureSet) -> Record:
    return {
        "ico": each.ico,
        "statement": each.statement,
        "basis": each.basis,
        "currency": each.currency,
        "period_start": each.period.start,
        "period_end": each.period.end,
        "year": each.period.year,
        "months": each.period.months,
        "unit": each.unit,
        "framework": each.framework,
        "scanned": each.scanned,
        "start_is_printed": each.start_is_printed,
        "is_interim": each.is_interim,
        "suspect": [figure.item for figure in each.figures if figure.suspect],
        "given": [figure.item for figure in each.figures],
        "notes": [{"item": figure.item, "note": figure.note} for figure in each.figures if figure.note],
        **{figure.item: figure.value for figure in each.figures},
    }


def _records(entry: Entry, found: Attributed, version: int) -> Iterator[tuple[str, Record]]:
    source = entry.source
    rows = [row for statement in found.statements for row in printed_rows(statement)]
    serial = re.search(r"SL(\d{1,6})", source.filing)
    document: Record = {
        "reading_id": version,
        "sha256": source.sha256,
        "ico": found.ico,
        "filing": source.filing or None,
        "source_url": source.url or None,
        "file_name": source.name,
        "arrived": source.arrived,
        "serial": int(serial[1]) if serial else 0,
        "outcome": found.outcome,
        "reason": found.reason,
        "row_count": len(rows),
        "suspect_rows": sum(row["status"] == Status.SUSPECT for row in rows),
    }
    yield "documents", document
    yield from (("rows", row | {"position": position}) for position, row in enumerate(rows, start=1))
    for number, each in enumerate(found.figure_sets):
        yield "figures", figure_record(each) | {"set_id": entry.id << 32 | number}


@dataclass(frozen=True)
class _Circumstances:
    """All but its reading that decides what a document loads. They can change while its ids stay."""

    set_aside: str | None
    group_witness: str | None
    loaded_elsewhere: list[str]

    def version(self, reading_id: int) -> int:
        """Stored as the reading's id, whose change has a document loaded and its firm analysed again."""
        return zlib.crc32(msgspec.json.encode(self)) << _READING_ID_BITS | reading_id


def _circumstances(entries: list[Entry], set_aside: dict[str | None, str]) -> dict[int, _Circumstances]:
    firms: dict[str, list[str]] = defaultdict(list)
    for entry in entries:
        if entry.source.ico:
            firms[entry.source.sha256].append(entry.source.ico)

    def of(source: Source) -> _Circumstances:
        elsewhere = [] if source.ico else sorted(firms[source.sha256])
        return _Circumstances(set_aside.get(source.sha256), group_witness(source), elsewhere)

    return {entry.id: of(entry.source) for entry in entries}


def _load_documents(db: DuckDBPyConnection, ledger: Ledger, scratch: Path) -> None:
    listed = ledger.documents.entries()
    circumstances = _circumstances(listed, ledger.corrections.set_aside())
    entries = {(entry.id, circumstances[entry.id].version(entry.reading_id)): entry for entry in listed}
    loaded = set(db.execute("SELECT document_id, reading_id FROM store.documents").fetchall())
    if stale := [document_id for document_id, _ in loaded - entries.keys()]:
        for table in _BY_DOCUMENT:
            db.execute(
                f"DELETE FROM store.{table} WHERE document_id IN (SELECT unnest([{', '.join(map(str, stale))}]))"
            )
    new = [entry for key, entry in entries.items() if key not in loaded]
    for start in range(0, len(new), _BATCH):
        records: dict[str, list[Record]] = defaultdict(list)
        for entry in new[start : start + _BATCH]:
            if reading := ledger.documents.reading(entry.source.sha256):
                given = circumstances[entry.id]
                found = attribute(entry.source, reading, given.loaded_elsewhere)
                if given.set_aside is not None:
                    found = Attributed(found.ico, SET_ASIDE, given.set_aside)
                for table, record in _records(entry, found, given.version(entry.reading_id)):
                    records[table].append(record | {"document_id": entry.id})
        for table, batch in records.items():
            append(db, table, batch, scratch)


def load_store(db: DuckDBPyConnection, ledger: Ledger, scratch: Path, nace_edition: int) -> None:
    _load_documents(db, ledger, scratch)
    for table in ("companies", "sectors", "listed_sectors", "filing_years", "corrections"):
        db.execute(f"DELETE FROM store.{table}")
    append(db, "corrections", map(msgspec.to_builtins, ledger.corrections.all()), scratch)
    companies = (msgspec.to_builtins(company) | {"nace_2008": company.nace} for company in ledger.companies.all())
    append(db, "companies", (each | {"nace": each[f"nace_{nace_edition}"]} for each in companies), scratch)
    append(
        db, "sectors", ({"nace": k, "name": v} for k, v in ledger.companies.sector_names(nace_edition).items()), scratch
    )
    append(db, "listed_sectors", ({"nace": nace} for nace in ledger.companies.listed_sectors(nace_edition)), scratch)
    append(db, "filing_years", ({"ico": ico, "year": year} for ico, year in ledger.crawl.filing_years()), scratch)
    db.execute("""INSERT INTO store.companies (ico)
        SELECT DISTINCT ico FROM store.figures ANTI JOIN store.companies USING (ico)""")


def load_rates(db: DuckDBPyConnection, ledger: Ledger, scratch: Path) -> None:
    currencies = db.execute("SELECT DISTINCT currency FROM store.figures WHERE currency <> 'CZK'").fetchall()
    rates = (
        {"currency": code, "day": day, "rate": rate} for (code,) in currencies for day, rate in ledger.rates.of(code)
    )
    db.execute("DELETE FROM store.rates")
    append(db, "rates", rates, scratch)
