"""From a firm's standard figures back to the printed rows behind them."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from duckdb import DuckDBPyConnection

from models.forms import COMPOSED_UNDER_IFRS, FORMS, IFRS, IMPLIED_UNDER_IFRS, Form
from models.items import ITEMS
from models.messages.message import Message, messages_from_json
from models.messages.notes import Note
from models.sql import literal, literals
from warehouse.database import Record, records


@dataclass(frozen=True)
class Origin:
    """The document and column that a year's statement, or a table's figure, comes from."""

    document: Record
    statement: str
    basis: str
    framework: str
    period_end: date  # of the figure; the document's own is a year later if the basis is its prior column
    item: str  # which differs from the one asked for where another stands in

    @property
    def column(self) -> str:
        return "prior" if self.basis == "prior" else "current"


def key_of(row: Record) -> str:
    """As in the form, where a subtotal with no public name goes by its item."""
    return str(row["line"] or f"_{row['item']}")


def _printed_lines(key: str, form: Form, printed: set[str]) -> set[str]:
    if key in printed:
        return {key}
    return {line for term in form.sums.get(key, ()) for line in _printed_lines(term.key, form, printed)}


@dataclass
class Provenance:
    db: DuckDBPyConnection
    ico: str

    @cached_property
    def _sets(self) -> list[Record]:
        """Everything that was read of the firm, whether it stands or not."""
        query = f"""
            SELECT set_key, documents AS document, year, statement, basis, framework, period_end,
                string_split(items, ' ') AS given
            FROM (FROM figure_sets WHERE ico = {literal(self.ico)}) JOIN documents USING (document_key)
            ORDER BY basis = 'prior', set_key"""
        return records(self.db, query)

    @cached_property
    def _sources(self) -> dict[tuple[int, bool], list[Record]]:
        """By year, and whether they are what it is compared with. In the analysis's own order of precedence."""
        sets = {each["set_key"]: each for each in self._sets}
        query = f"""
            SELECT year, is_comparative, list(set_key ORDER BY precedence)
            FROM figure_sources WHERE ico = {literal(self.ico)} GROUP BY ALL"""
        rows = self.db.execute(query).fetchall()
        return {(year, is_comparative): [sets[set_key] for set_key in ids] for year, is_comparative, ids in rows}

    @cached_property
    def _rows(self) -> list[Record]:
        documents = literals({each["document"]["document_key"] for each in self._sets})
        query = (
            f"FROM statement_rows WHERE document_key IN ({documents}) AND ico = {literal(self.ico)} ORDER BY position"
        )
        return records(self.db, query)

    @cached_property
    def _notes(self) -> list[Record]:
        return records(self.db, f"FROM figure_notes WHERE ico = {literal(self.ico)} ORDER BY note")

    def notes(self, year: int, item: str, comparative: bool = False) -> list[Message]:
        of_the_figure = (
            n for n in self._notes if (n["year"], n["item"], n["is_comparative"]) == (year, item, comparative)
        )
        return [message for note in of_the_figure for message in messages_from_json(note["note_codes"])]

    def origins(
        self, year: int, item: str, even_unknown: bool = False, sha256: str | None = None, comparative: bool = False
    ) -> list[Origin]:
        """Where the item is to be had, the source that stands first; or where it is in one document.

        `comparative` asks for the figure that the year is compared with.
        """
        sets = self._sources.get((year, comparative), [])
        if sha256:
            of_the_year = [each for each in self._sets if each["year"] == year]
            sets = [each for each in (*sets, *of_the_year) if each["document"]["sha256"] == sha256]
        found = [
            Origin(each["document"], each["statement"], each["basis"], each["framework"], each["period_end"], item)
            for each in sets
            if item in each["given"] or (even_unknown and each["statement"] == ITEMS[item].statement)
        ]
        if not found and item == "net_income":
            return self.origins(year, "result_in_equity", sha256=sha256, comparative=comparative)
        return found

    def sole_origin(self, year: int, statement: str) -> Origin | None:
        """Of a whole statement. None if a table or a correction has a say in its items."""
        items = [item.name for item in ITEMS.values() if item.statement == statement]
        origins = [origin for item in items for origin in self.origins(year, item)[:1] if origin.item == item]
        is_corrected = any(
            note.code == Note.CORRECTED.name.lower() for item in items for note in self.notes(year, item)
        )
        documents = {(origin.document["document_key"], origin.basis) for origin in origins}
        return origins[0] if len(documents) == 1 and not is_corrected else None

    def statement(self, origin: Origin) -> list[Record]:
        wanted = (origin.document["document_key"], origin.statement, origin.framework)
        rows = [row for row in self._rows if (row["document_key"], row["statement"], row["framework"] or "") == wanted]
        end = origin.period_end
        if origin.basis == "prior":
            end = min(row["period_end"] for row in rows if row["period_end"] and row["period_end"] > end)
        return [row for row in rows if row["period_end"] == end]

    def rows_behind(self, origin: Origin) -> list[Record]:
        """Empty for a line that is not printed and is zero because the sum around it holds without it."""
        rows = self.statement(origin)
        filled = [row for row in rows if row[origin.column] is not None]
        if form := FORMS.get(rows[0]["form"]):
            printed = set(map(key_of, filled))
            lines = {line for term in form.items[origin.item].terms for line in _printed_lines(term.key, form, printed)}
            return [row for row in filled if key_of(row) in lines]
        own = [row for row in filled if row["item"] == origin.item]
        if rows[0]["form"] != IFRS:
            return own
        others = COMPOSED_UNDER_IFRS.get(origin.item, ())
        if not own and not others:
            others = IMPLIED_UNDER_IFRS.get(origin.item, ())
        if not own and origin.item == "liabilities" and any(row["line"] == "total" for row in filled):
            others = ("total_equity_and_liabilities", "equity")  # the one less the other
        return own + [row for row in filled if row["item"] in others]
