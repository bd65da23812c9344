"""A figure explained: from an indicator down to document, page and printed label."""

from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Literal

from duckdb import DuckDBPyConnection

from models.errors import InvalidValueError
from models.indicator import Indicator, Term
from models.items import ITEMS
from models.messages.notes import Note
from models.printed import plain
from models.sql import literal
from pipelines.reports.language import Language
from pipelines.reports.provenance import Origin, Provenance, key_of
from pipelines.reports.selection import Selection
from transform.indicators.catalogue import Catalogue
from transform.indicators.formulas.compiler import Compiler
from transform.indicators.formulas.expression import THIS_YEAR, declared_column
from warehouse.database import Record, records
from warehouse.home import Home

_UNITLESS = ("employees", "shares")


@dataclass(frozen=True)
class Line:
    depth: int
    text: str
    style: Literal["", "title", "bold", "address"] = ""
    origin: Origin | None = None  # that it names
    row: Record | None = None  # of that origin, if it quotes one


@dataclass
class Explanation:
    db: DuckDBPyConnection
    home: Home
    ico: str
    say: Language

    def __post_init__(self) -> None:
        self.provenance = Provenance(self.db, self.ico)

    def _of_year(self, source: str, year: int, condition: str = "true") -> list[Record]:
        return records(self.db, f"FROM {source} WHERE ico = {literal(self.ico)} AND year = {year} AND {condition}")

    def _in_full(self, value: float) -> str:
        return self.say.number(value, len(plain(value).partition(".")[2]))

    def _row(self, row: Record, column: str) -> str:
        say = self.say
        page = row["page"] and say("page {}", row["page"]) + ":"
        line = "" if say.is_czech and (row["line"] or "").islower() else row["line"]  # a subtotal's name is English
        place = " ".join(filter(None, (page, say.term(row["statement"]), line)))
        label = say('"{}"', row["label"])
        printed = f"{self._in_full(row[column])} × {say.number(row['unit'])}"
        repair = row["first_reading"] and say("first read as {}", row["first_reading"])
        doubt = say.note(row["doubt_codes"]) or row["doubt"]
        return f"{place} {label} = {printed} ({'; '.join(filter(None, (say.term(row['status']), doubt, repair)))})"

    def _origin(self, origin: Origin, rows: list[Record]) -> Iterator[Line]:
        say, document = self.say, origin.document
        bases = {
            "current": say("current column"),
            "prior": say("prior column of the next year's filing"),
            "table": say("ingested table"),
        }
        where = ", ".join(filter(None, (document["file_name"], document["filing"], bases[origin.basis])))
        yield Line(2, say("taken from {}", where), origin=origin)
        for row in rows:
            yield Line(3, self._row(row, origin.column), origin=origin, row=row)
        if not rows:
            yield Line(3, say("not printed, and zero because the sum around it holds without it"))
        for address in filter(None, (document["source_url"], self.home.archive.find(document["sha256"]))):
            yield Line(3, str(address), "address")

    def _restatements(self, name: str, year: int, value: float, unit: str) -> Iterator[Line]:
        say = self.say
        kinds = {"restatement": say("a restatement"), "unit_error": say("unit error"), "misreading": say("misreading")}
        for other in self._of_year("restatements", year, f"item = '{name}'"):
            kind = kinds[other["kind"]]
            if value == other["restated"]:
                yield Line(2, say("the year's own filing prints {} ({})", say.number(other["filed"]) + unit, kind))
            else:
                yield Line(2, say("the next year's filing prints {} ({})", say.number(other["restated"]) + unit, kind))

    def item(self, name: str, year: int, is_comparative: bool = False) -> Iterator[Line]:
        """A comparative figure is the one that the following year is compared with."""
        say = self.say
        table, of_year = ("comparative_financials", year + 1) if is_comparative else ("financials", year)
        figures = next(iter(self._of_year(table, of_year)), None)
        value = figures[name] if figures else None
        called = f"{say.item_name(name)} ({name}) {year}"
        if figures is None or value is None:
            offered = self.provenance.origins(of_year, name, even_unknown=True, comparative=is_comparative)
            if any(origin.basis != "table" for origin in offered):
                yield Line(1, say("{}: unknown; the filed statement does not show it", called))
            else:
                yield Line(1, say("{}: unknown; no statement or table of the period holds it", called))
            return
        unit = "" if name in _UNITLESS else f" {say.currency(figures['currency'])}"
        doubt = f" ({say.term('suspect')})" if name in (figures["suspect_items"] or "").split() else ""
        yield Line(1, f"{called}: {say.number(value, 2 if value % 1 else 0)}{unit}{doubt}", "bold")
        for correction in self._of_year("corrections", year, f"name = '{name}'"):
            yield Line(2, say("corrected on {}: {}. It overrides:", say.day(correction["made"]), correction["reason"]))
        for note in self.provenance.notes(of_year, name, is_comparative):
            if note.code != Note.CORRECTED.code:
                yield Line(2, say("note: {}", say.message(note)))
        for origin in self.provenance.origins(of_year, name, comparative=is_comparative)[:1]:
            yield from self._origin(origin, self.provenance.rows_behind(origin))
        yield from self._restatements(name, year, value, unit)

    def printed_line(self, name: str, year: int) -> Iterator[Line]:
        """`name` is statement:line."""
        statement, _, key = name.partition(":")
        item = next((each.name for each in ITEMS.values() if each.statement == statement), None)
        for origin in self.provenance.origins(year, item, even_unknown=True) if item else []:
            filled = (row for row in self.provenance.statement(origin) if row[origin.column] is not None)
            if rows := [row for row in filled if key_of(row) in (key, f"{key}.")]:
                yield Line(1, rows[0]["label"], "bold")
                yield from self._origin(origin, rows)
                return
        raise InvalidValueError(f"No amount is printed on a line {name} for {year}. `rozvaha parse` shows the lines.")

    def _result(self, declared: Indicator | Term, result: Record | None) -> str:
        """Amounts are in whole units, as are the items that they are made of."""
        say = self.say
        if isinstance(declared, Term):
            return say.translate(declared.english)
        label = declared.czech if say.is_czech else declared.english
        if not result:
            return label
        value, unit, currency = result["value"], result["shown_unit"], result["currency"]
        if unit == "amount" and value is not None:
            shown = f"{say.number(value)} {say.currency(currency)}"
        else:
            shown = say.value(value, unit, currency)
        return f"{label}: {shown} ({say.term(result['zone'])})" if result["zone"] else f"{label}: {shown}"

    def indicator(self, name: str, year: int, catalogue: Catalogue) -> Iterator[Line]:
        compiler = Compiler(catalogue)
        inputs = compiler.name(name).inputs
        source = """indicators JOIN indicator_catalogue USING (indicator)
            JOIN (SELECT ico, year, currency FROM financials) USING (ico, year)"""
        results = {row["indicator"]: row for row in self._of_year(source, year)}
        used = [
            each for each in catalogue.by_name if each != name and declared_column(each, THIS_YEAR) in compiler.columns
        ]
        for each in (name, *used):
            declared, result = catalogue.by_name[each], results.get(each)
            depth = 0 if each == name else 1
            yield Line(depth, self._result(declared, result), "" if depth else "bold")
            yield Line(depth + 1, f"{each} = {declared.formula}")
            if each == name and result and result["note"]:
                yield Line(1, self.say("note: {}", self.say.note(result["note_codes"])))
        yield Line(0, "")
        for item, lag in inputs:
            yield from self.item(item, year - lag.years, lag.is_comparative)

    def documents_set_aside(self) -> Iterator[Line]:
        say = self.say
        for document in records(self.db, f"FROM documents WHERE ico = {literal(self.ico)} AND outcome = 'set_aside'"):
            yield Line(
                1, say("{} ({}) is set aside: {}", document["file_name"], document["sha256"][:12], document["reason"])
            )


def explain(explanation: Explanation, catalogue: Catalogue, year: int, name: str) -> Iterator[Line]:
    is_a_line = ":" in name
    name = name if is_a_line else name.lower()
    if not is_a_line and name not in ITEMS and name not in catalogue.by_name:
        near = get_close_matches(name, [*ITEMS, *catalogue.by_name], n=3)
        hint = f" Is it {' or '.join(near)}?" if near else ""
        raise InvalidValueError(
            f"{name!r} is neither an item nor an indicator.{hint} `rozvaha indicators` lists those."
        )
    db, ico = explanation.db, explanation.ico
    yield from explanation.documents_set_aside()
    selection = Selection(icos=(ico,), years=frozenset({year}))
    selection.require_figures(db)
    _, firm_name, _ = db.execute(selection.firms_sql).fetchall()[0]
    yield Line(0, ", ".join(filter(None, (firm_name, f"IČO {ico}", str(year)))), "title")
    if is_a_line:
        yield from explanation.printed_line(name, year)
    elif name in ITEMS:
        yield from explanation.item(name, year)
    else:
        yield from explanation.indicator(name, year, catalogue)
