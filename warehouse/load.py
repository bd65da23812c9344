"""Bring the warehouse's store up to date with the ledger. Only documents that changed are loaded again."""

import re
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import msgspec
from duckdb import DuckDBPyConnection

from models.firm_filter import FirmFilter, is_private_person
from models.indicator import Indicator
from models.insolvency import FirmCheck, leading_case
from models.messages.insolvency import standing_in_words
from models.messages.notes import Note
from models.messages.wording import Wording
from models.printed import printed_rows
from models.register import Company, Source
from models.sampling import counted_years
from models.scope import group_witness, opening_witness
from models.statement import FigureSet, PrintedName, Status
from models.tables import store
from models.tables.news import LISTINGS, NEWS_LOG
from models.tables.table import Table
from warehouse.attribution import SET_ASIDE, Attributed, attribute, attribute_benchmark_file
from warehouse.database import Record
from warehouse.ledger import Ledger
from warehouse.ledger.documents import Entry
from warehouse.printed_names import name_records, standing_name
from warehouse.store import append

_DOCUMENTS_AT_ONCE = 500
_READING_ID_BITS = 31  # with a checksum of 32 they fill a BIGINT
_SET_NUMBER_BITS = 32  # a set's id is its document's, followed by its number there
_BY_DOCUMENT = (store.DOCUMENTS, store.ROWS, store.FIGURES, store.REFERENCE_CELLS, store.FAILURES, store.PRINTED_NAMES)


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
        "notes": [
            {"item": figure.item, "message": Note.DECLARED.of(text=figure.note).to_json()}
            for figure in each.figures
            if figure.note
        ],
        **{figure.item: figure.value for figure in each.figures},
    }


def _records(entry: Entry, found: Attributed, version: int) -> Iterator[tuple[Table, Record]]:
    source = entry.source
    rows = [row for statement in found.statements for row in printed_rows(statement)]
    serial = re.search(r"SL(\d{1,6})", source.filing)
    document: Record = {
        "document_key": source.key,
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
        "row_count": len(rows) + len(found.reference_cells) + len(found.failures),
        "suspect_rows": sum(row["status"] == Status.SUSPECT for row in rows),
    }
    yield store.DOCUMENTS, document
    yield from ((store.ROWS, row | {"position": position}) for position, row in enumerate(rows, start=1))
    for number, each in enumerate(found.figure_sets):
        names = {"set_id": entry.id << _SET_NUMBER_BITS | number, "set_key": f"{source.key}:{number:03}"}
        yield store.FIGURES, figure_record(each) | names
    yield from ((store.REFERENCE_CELLS, vars(cell)) for cell in found.reference_cells)
    yield from ((store.FAILURES, {"ico": line.ico, "failed": line.failed}) for line in found.failures)
    yield from ((store.PRINTED_NAMES, record) for record in name_records(found.statements))


@dataclass(frozen=True)
class _Circumstances:
    """All but its reading that decides what a document loads. They can change while its ids stay."""

    set_aside: str | None
    group_witness: str | None
    opening_witness: str | None
    loaded_elsewhere: list[str]

    def version(self, reading_id: int, indicators_checksum: int = 0) -> int:
        """Stored as the reading's id, whose change has a document loaded and its firm analysed again."""
        if not indicators_checksum and not any(vars(self).values()):
            return reading_id
        return zlib.crc32(msgspec.json.encode(self), indicators_checksum) << _READING_ID_BITS | reading_id


def _circumstances(entries: list[Entry], set_aside: dict[str | None, str]) -> dict[int, _Circumstances]:
    firms: dict[str, list[str]] = defaultdict(list)
    for entry in entries:
        if entry.source.ico:
            firms[entry.source.sha256].append(entry.source.ico)

    def of(source: Source) -> _Circumstances:
        elsewhere = [] if source.ico else sorted(firms[source.sha256])
        return _Circumstances(set_aside.get(source.sha256), group_witness(source), opening_witness(source), elsewhere)

    return {entry.id: of(entry.source) for entry in entries}


def _load_documents(db: DuckDBPyConnection, ledger: Ledger, scratch: Path, indicators: Sequence[Indicator]) -> None:
    listed = ledger.documents.entries()
    circumstances = _circumstances(listed, ledger.corrections.set_aside())
    checksum = zlib.crc32(msgspec.json.encode(indicators))  # only a benchmark file's version depends on it
    current = {
        (entry.id, circumstances[entry.id].version(entry.reading_id, each))
        for entry in listed
        for each in (0, checksum)
    }
    loaded = set(db.execute("SELECT document_id, reading_id FROM store.documents").fetchall())
    if stale := [document_id for document_id, _ in loaded - current]:
        for table in _BY_DOCUMENT:
            db.execute(f"DELETE FROM {table} WHERE document_id IN (SELECT unnest([{', '.join(map(str, stale))}]))")
    kept = {document_id for document_id, _ in loaded & current}
    new = [entry for entry in listed if entry.id not in kept]
    for start in range(0, len(new), _DOCUMENTS_AT_ONCE):
        records: dict[Table, list[Record]] = defaultdict(list)
        for entry in new[start : start + _DOCUMENTS_AT_ONCE]:
            if reading := ledger.documents.reading(entry.source.sha256):
                given = circumstances[entry.id]
                if reading.benchmark_lines and not entry.source.filing:  # a firm's filing never speaks for its sector
                    found = attribute_benchmark_file(reading, indicators)
                    version = given.version(entry.reading_id, checksum)
                else:
                    found = attribute(entry.source, reading, given.loaded_elsewhere)
                    version = given.version(entry.reading_id)
                if given.set_aside is not None:
                    found = Attributed(found.ico, SET_ASIDE, given.set_aside)
                for table, record in _records(entry, found, version):
                    records[table].append(record | {"document_id": entry.id})
        for table, batch in records.items():
            append(db, table, batch, scratch)


def _company_record(company: Company, nace_edition: int) -> Record:
    return vars(company) | {
        "nace": company.nace_in(nace_edition),
        "nace_2008": company.nace,
        "is_foreign": not company.ico.isdecimal(),  # a peer's id starts with a letter
    }


def _printed_names(db: DuckDBPyConnection) -> dict[str, list[PrintedName]]:
    """Each firm's, the latest first."""
    names = defaultdict(list)
    for ico, name, scanned in db.execute("""
        SELECT n.ico, name, scanned FROM store.printed_names n JOIN store.documents USING (document_id)
        ORDER BY period_end DESC NULLS LAST, scanned, arrived DESC, serial DESC, document_key, name""").fetchall():
        names[ico].append(PrintedName(name, scanned))
    return names


def _companies(db: DuckDBPyConnection, ledger: Ledger) -> list[Company]:
    """Those that were described, and those that are known only by their figures."""
    companies = {company.ico: company for company in ledger.companies.all()}
    for (ico,) in db.execute("SELECT DISTINCT ico FROM store.figures ORDER BY ico").fetchall():
        companies.setdefault(ico, Company(ico))
    for ico, printed in _printed_names(db).items():
        company = companies.get(ico)
        if company and not company.name and not is_private_person(company.legal_form or ""):
            companies[ico] = replace(company, name=standing_name(printed))
    return list(companies.values())


def _sample_record(sample_id: int, sector: FirmFilter) -> Record:
    return {
        "sample_id": sample_id,
        "nace": sector.nace,
        "regions": ", ".join(sector.regions) or None,
        "legal_forms": ", ".join(sector.legal_form_names) or None,
        "min_staff": sector.min_staff,
        "max_staff": sector.max_staff,
    }


def _frame_records(ledger: Ledger, samples: dict[int, FirmFilter]) -> Iterator[Record]:
    for sample_id, sector in samples.items():
        firms = ledger.samples.firms(sector)
        years = counted_years(firms)
        for firm in firms:
            yield {"sample_id": sample_id, "ico": firm.ico, "stratum": firm.stratum, "visited_years": years[firm.ico]}


def _case_records(checks: Iterable[FirmCheck]) -> Iterator[Record]:
    for check in checks:
        for known in check.cases:
            yield vars(known.case) | vars(known) | {"ico": check.ico, "case_number": known.case.number}


def _check_record(check: FirmCheck) -> Record:
    leading = leading_case(check.cases)
    return {
        "ico": check.ico,
        "checked": check.checked,
        "failed": check.failed,
        "status": check.status,
        "case_number": leading and leading.case.number,
        "english": standing_in_words(check, Wording("en")),
        "czech": standing_in_words(check, Wording("cs")),
    }


def load_store(
    db: DuckDBPyConnection, ledger: Ledger, scratch: Path, nace_edition: int, indicators: Sequence[Indicator]
) -> None:
    _load_documents(db, ledger, scratch, indicators)
    sector_names = ledger.companies.sector_names(nace_edition)
    samples = {number: sector for number, sector in ledger.samples.all().items() if sector.edition == nace_edition}
    checks = ledger.insolvencies.all()
    loaded_whole: dict[Table, Iterable[Record]] = {
        store.COMPANIES: (_company_record(company, nace_edition) for company in _companies(db, ledger)),
        store.SECTORS: ({"nace": nace, "name": name} for nace, name in sector_names.items()),
        store.LISTED_SECTORS: ({"nace": nace} for nace in ledger.companies.listed_sectors(nace_edition)),
        store.SAMPLED_SECTORS: (_sample_record(number, sector) for number, sector in samples.items()),
        store.SAMPLE_FRAMES: _frame_records(ledger, samples),
        store.FILING_YEARS: ({"ico": ico, "year": year} for ico, year in ledger.crawl.filing_years()),
        LISTINGS: map(vars, ledger.crawl.listings()),
        store.CORRECTIONS: map(msgspec.to_builtins, ledger.corrections.all()),
        store.INSOLVENCIES: _case_records(checks),
        store.INSOLVENCY_CHECKS: map(_check_record, checks),
    }
    for table, records in loaded_whole.items():
        db.execute(f"DELETE FROM {table}")
        append(db, table, records, scratch)


def load_news(db: DuckDBPyConnection, ledger: Ledger, scratch: Path) -> None:
    """Only the log's new rows, as the old ones never change."""
    db.execute(f"DELETE FROM {NEWS_LOG} WHERE number > {ledger.news.last_number()}")  # a ledger from a backup
    ((loaded,),) = db.execute(f"SELECT coalesce(max(number), 0) FROM {NEWS_LOG}").fetchall()
    append(db, NEWS_LOG, ledger.news.after(loaded), scratch)


def load_rates(db: DuckDBPyConnection, ledger: Ledger, scratch: Path) -> None:
    currencies = db.execute("SELECT DISTINCT currency FROM store.figures WHERE currency <> 'CZK'").fetchall()
    rates = (
        {"currency": code, "day": day, "rate": rate} for (code,) in currencies for day, rate in ledger.rates.of(code)
    )
    db.execute("DELETE FROM store.rates")
    append(db, store.RATES, rates, scratch)
