"""Finding the one printed cell that a correction names."""

from dataclasses import dataclass, replace
from decimal import Decimal

from duckdb import DuckDBPyConnection

from extract.checks.corrections import lacking_the_line, rows_named
from models.errors import InvalidValueError, RozvahaError
from models.items import ITEMS
from models.printed import plain
from models.statement import Column, Kind, Reading, Row, RowFix
from pipelines.reports.provenance import Origin, Provenance
from warehouse.ledger import Ledger
from warehouse.ledger.corrections import Correction

_SIDES = (Column.GROSS, Column.CORRECTION)


@dataclass(frozen=True)
class CellName:
    ico: str
    year: int
    kind: Kind
    line: str
    side: Column | None
    sha256: str | None  # if the user names the document

    @property
    def spellings(self) -> tuple[str, str]:
        """A marking's last dot may be left out."""
        return self.line, f"{self.line}."

    def text(self, line: str) -> str:
        return f"{self.kind}:{line}:{self.side}" if self.side else f"{self.kind}:{line}"


def parse_cell_name(ico: str, year: int, name: str, sha256: str | None) -> CellName:
    """`name` is statement:line, with :gross or :correction for those columns."""
    kind, _, line = name.partition(":")
    if kind not in tuple(Kind) or not kind:
        raise InvalidValueError(
            f"{kind!r} is not a statement: assets, liabilities, income, cash_flow or equity_changes."
        )
    before, colon, last = line.rpartition(":")
    if not colon or last not in _SIDES:
        return CellName(ico, year, Kind(kind), line, None, sha256)
    if kind != Kind.ASSETS:
        raise InvalidValueError(f"Only assets have a column :{last}. Leave it out.")
    return CellName(ico, year, Kind(kind), before, Column(last), sha256)


def _rows(fix: RowFix, reading: Reading | None) -> list[Row]:
    return rows_named(fix, reading.statements) if reading else []


def amount_in(reading: Reading | None, fix: RowFix) -> Decimal | None:
    rows = _rows(fix, reading)
    return rows[0].amounts.get(fix.column) if rows else None


def is_same_cell(one: RowFix, other: RowFix, reading: Reading | None) -> bool:
    """A row can be named by its line and by its label."""
    ones, others = _rows(one, reading), _rows(other, reading)
    return (one.ico, one.column) == (other.ico, other.column) and bool(ones and others) and ones[0] is others[0]


def _origins(provenance: Provenance, cell: CellName) -> list[Origin]:
    any_item = next(item.name for item in ITEMS.values() if item.statement == cell.kind)
    return provenance.origins(cell.year, any_item, even_unknown=True, sha256=cell.sha256)


def _require_one(cell: CellName, fix: RowFix, rows: list[Row]) -> None:
    if len(rows) < 2:
        return
    lines, choices = [row.line for row in rows], []
    for place, row in enumerate(rows, start=1):
        name = row.line if row.line and lines.count(row.line) == 1 else f"{fix.line}#{place}"
        choices.append(f"\n  {cell.text(name)}  is {plain(row.amounts.get(fix.column)) or 'empty'}")
    raise RozvahaError(f"{len(rows)} rows are named {fix.line!r}. Name one of them:{''.join(choices)}")


def find_cell(
    db: DuckDBPyConnection, ledger: Ledger, cell: CellName, value: Decimal, reason: str
) -> tuple[str, RowFix]:
    """The hash of the first document in the order of precedence that has the line, and the change to it."""
    provenance = Provenance(db, cell.ico)
    if not (origins := _origins(provenance, cell)):
        raise RozvahaError(f"No {cell.kind.replace('_', ' ')} statement of {cell.ico} is loaded for {cell.year}.")
    for origin in origins:
        sha256, printed = origin.document["sha256"], provenance.statement(origin)[0]
        reading = ledger.documents.reading(sha256)
        statements = reading.statements if reading else []
        column, framework = cell.side or Column(origin.column), printed["framework"] or ""
        if not any(statement.header.consolidated for statement in statements):
            # It may be loaded as the group's on the word of its name or label, of which its reading knows nothing.
            framework = framework.replace("group", "own")
        for line in cell.spellings:
            fix = RowFix(cell.kind, printed["period_end"], framework, line, column, value, reason, cell.ico)
            if not (rows := rows_named(fix, statements)) and not lacking_the_line(fix, statements):
                continue
            if cell.side and origin.column == Column.PRIOR:
                raise RozvahaError(
                    f"The assets of {cell.year} come from the next year's prior column, which prints only the net "
                    f"amount. Leave :{cell.side} out."
                )
            _require_one(cell, fix, rows)
            return sha256, fix
    raise RozvahaError(
        f"The statement has no line or label {cell.line!r}. `rozvaha explain` and `parse` show its rows."
    )


def _corrects(correction: Correction, cell: CellName, ledger: Ledger) -> bool:
    fix, sha256 = correction.fix, correction.sha256
    if not fix or not sha256 or (correction.ico, correction.year, fix.statement) != (cell.ico, cell.year, cell.kind):
        return False
    if cell.sha256 not in (None, sha256) or cell.side != (fix.column if fix.column in _SIDES else None):
        return False
    reading = ledger.documents.reading(sha256)
    return fix.line in cell.spellings or any(
        is_same_cell(fix, replace(fix, line=line), reading) for line in cell.spellings
    )


def corrections_of(db: DuckDBPyConnection, ledger: Ledger, cell: CellName) -> list[Correction]:
    """Those of one document: the one that stands, or else the only one that has any."""
    found = [each for each in ledger.corrections.all() if _corrects(each, cell, ledger)]
    hashes = {str(each.sha256) for each in found}
    if len(hashes) < 2:
        return found
    for origin in _origins(Provenance(db, cell.ico), cell):
        if origin.document["sha256"] in hashes:
            return [each for each in found if each.sha256 == origin.document["sha256"]]
    listed = ", ".join(sorted(sha256[:12] for sha256 in hashes))
    raise RozvahaError(f"The cell is corrected in several documents. Give one with --document: {listed}.")
