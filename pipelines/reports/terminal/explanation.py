"""What `explain` prints: from an indicator down to document, page and printed label."""

from dataclasses import dataclass
from difflib import get_close_matches

from duckdb import DuckDBPyConnection

from models.errors import InvalidValueError
from models.items import ITEMS
from models.messages.notes import Note
from models.messages.wording import IN_VIEWS
from models.printed import plain
from models.sql import literal
from pipelines.reports.provenance import Origin, Provenance
from pipelines.reports.selection import Selection
from pipelines.reports.terminal.printing import amount, indicator_value, print_line
from transform.indicators.catalogue import Catalogue
from transform.indicators.formulas.compiler import Compiler
from transform.indicators.formulas.expression import THIS_YEAR, declared_column
from warehouse.database import Record, records
from warehouse.home import Home

_BASES = {"current": "current column", "prior": "prior column of the next year's filing", "table": "ingested table"}


@dataclass
class Explanation:
    db: DuckDBPyConnection
    home: Home
    ico: str

    def __post_init__(self) -> None:
        self.provenance = Provenance(self.db, self.ico)

    def _of_year(self, source: str, year: int, condition: str = "true") -> list[Record]:
        return records(self.db, f"FROM {source} WHERE ico = {literal(self.ico)} AND year = {year} AND {condition}")

    def _origin(self, origin: Origin) -> None:
        document = origin.document
        where = ", ".join(filter(None, (document["file_name"], document["filing"], _BASES[origin.basis])))
        print_line(f"    from {where}")
        rows = self.provenance.rows_behind(origin)
        for row in rows:
            place = " ".join(filter(None, (row["page"] and f"page {row['page']}:", row["statement"], row["line"])))
            printed = f"{plain(row[origin.column])} × {row['unit']}"
            repair = row["first_reading"] and f"was {row['first_reading']}"
            remarks = "; ".join(filter(None, (row["status"], row["doubt"], repair)))
            print_line(f'      {place} "{row["label"]}" = {printed} ({remarks})')
        if not rows:
            print_line("      not printed, and zero because the sum around it holds without it")
        for address in filter(None, (document["source_url"], self.home.archive.find(document["sha256"]))):
            print_line(f"      {address}", "dim")

    def item(self, name: str, year: int, is_comparative: bool = False) -> None:
        """A comparative figure is the one that the following year is compared with."""
        table, of_year = ("comparative_financials", year + 1) if is_comparative else ("financials", year)
        figures = next(iter(self._of_year(table, of_year)), None)
        value = figures[name] if figures else None
        if figures is None or value is None:
            offered = self.provenance.origins(of_year, name, even_unknown=True, comparative=is_comparative)
            has_statement = any(origin.basis != "table" for origin in offered)
            why = (
                "the filed statement does not show it"
                if has_statement
                else "no statement or table of the period holds it"
            )
            print_line(f"  {name} {year}: unknown; {why}")
            return
        unit = "" if name in ("employees", "shares") else figures["currency"]
        doubt = " (suspect)" if name in (figures["suspect_items"] or "").split() else ""
        print_line(f"  {name} {year}: {amount(value, 2 if value % 1 else 0)} {unit}{doubt}", "bold")
        for correction in self._of_year("corrections", year, f"name = '{name}'"):
            print_line(f"    corrected on {correction['made']}: {correction['reason']}. It overrides:")
        for note in self.provenance.notes(of_year, name, is_comparative):
            if note.code != Note.CORRECTED.code:
                print_line(f"    note: {IN_VIEWS.message(note)}")
        for origin in self.provenance.origins(of_year, name, comparative=is_comparative)[:1]:
            self._origin(origin)
        for other in self._of_year("restatements", year, f"item = '{name}'"):
            kind = other["kind"].replace("_", " ")
            if value == other["restated"]:
                print_line(f"    the year's own filing prints {amount(other['filed'])} ({kind})")
            else:
                print_line(f"    the next year's filing prints {amount(other['restated'])} ({kind})")

    def indicator(self, name: str, year: int, catalogue: Catalogue) -> None:
        compiler = Compiler(catalogue)
        inputs = compiler.name(name).inputs
        rows = self._of_year("indicators JOIN indicator_catalogue USING (indicator)", year)
        results = {row["indicator"]: row for row in rows}
        used = [
            each for each in catalogue.by_name if each != name and declared_column(each, THIS_YEAR) in compiler.columns
        ]
        for each in (name, *used):
            declared, result = catalogue.by_name[each], results.get(each)
            shown = f": {indicator_value(result['value'], result['shown_unit'], in_thousands=False)}" if result else ""
            zone = f" ({result['zone']})" if result and result["zone"] else ""
            indent, style = ("", "bold") if each == name else ("  ", "")
            print_line(f"{indent}{declared.english}{shown}{zone}", style)
            print_line(f"{indent}  {each} = {declared.formula}")
            if each == name and result and result["note"]:
                print_line(f"  note: {result['note']}")
        print_line()
        for item, lag in inputs:
            self.item(item, year - lag.years, lag.is_comparative)

    def documents_set_aside(self) -> None:
        query = f"FROM documents WHERE ico = {literal(self.ico)} AND outcome = 'set_aside'"
        for document in records(self.db, query):
            print_line(f"  {document['file_name']} ({document['sha256'][:12]}) is set aside: {document['reason']}")


def explain(db: DuckDBPyConnection, home: Home, catalogue: Catalogue, ico: str, year: int, name: str) -> None:
    if name not in ITEMS and name not in catalogue.by_name:
        near = get_close_matches(name, [*ITEMS, *catalogue.by_name], n=3)
        hint = f" Is it {' or '.join(near)}?" if near else ""
        raise InvalidValueError(
            f"{name!r} is neither an item nor an indicator.{hint} `rozvaha indicators` lists those."
        )
    explanation = Explanation(db, home, ico)
    explanation.documents_set_aside()
    selection = Selection(icos=(ico,), years=frozenset({year}))
    selection.require_figures(db)
    _, firm_name, _ = db.execute(selection.firms_sql).fetchall()[0]
    print_line(f"{firm_name or 'Firm'}, IČO {ico}, {year}")
    if name in ITEMS:
        explanation.item(name, year)
    else:
        explanation.indicator(name, year, catalogue)
