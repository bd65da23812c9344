"""From a standard figure back to the printed rows behind it."""

from dataclasses import dataclass
from datetime import date

from duckdb import DuckDBPyConnection

from models.forms import COMPOSED_UNDER_IFRS, FORMS, IFRS, Form
from models.items import ITEMS
from models.sql import literal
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


def origins(db: DuckDBPyConnection, ico: str, year: int, item: str, even_unknown: bool = False) -> list[Origin]:
    """Where the item is to be had, in the order of precedence that `financials` follows."""
    firm_year = f"ico = {literal(ico)} AND year = {year}"
    found = records(db, f"""
        SELECT d, f.statement, f.basis, f.framework, f.period_end
        FROM (FROM store.figures WHERE {firm_year}) f JOIN store.documents d USING (document_id)
        WHERE (f.{item} IS NOT NULL OR ({even_unknown} AND f.statement = {literal(ITEMS[item].statement)}))
            AND (f.basis = 'table' OR set_id IN (SELECT set_id FROM analysis.sources WHERE {firm_year} AND stands))
        ORDER BY list_position(['current', 'table', 'prior'], f.basis), f.document_id DESC
    """)  # fmt: skip
    if not found and item == "net_income":
        return origins(db, ico, year, "result_in_equity")
    return [Origin(r["d"], r["statement"], r["basis"], r["framework"], r["period_end"], item) for r in found]


def statement_of(db: DuckDBPyConnection, ico: str, origin: Origin) -> list[Record]:
    rows = records(db, f"""
        FROM store.rows WHERE document_id = {origin.document["document_id"]} AND ico = {literal(ico)}
            AND coalesce(statement, '') = {literal(origin.statement)}
            AND coalesce(framework, '') = {literal(origin.framework)}
        ORDER BY position
    """)  # fmt: skip
    ends = sorted({row["period_end"] for row in rows if row["period_end"]})
    end = next(
        end for end in ends if (end > origin.period_end if origin.basis == "prior" else end == origin.period_end)
    )
    return [row for row in rows if row["period_end"] == end]


def _printed_lines(key: str, form: Form, printed: set[str]) -> set[str]:
    if key in printed:
        return {key}
    return {line for term in form.sums.get(key, ()) for line in _printed_lines(term.key, form, printed)}


def rows_behind(rows: list[Record], origin: Origin) -> list[Record]:
    """Empty for a line that is not printed and is zero because the sum around it holds without it."""
    filled = [row for row in rows if row[origin.column] is not None]
    if form := FORMS.get(rows[0]["form"]):
        printed = {row["line"] for row in filled}
        lines = {line for term in form.items[origin.item].terms for line in _printed_lines(term.key, form, printed)}
        return [row for row in filled if row["line"] in lines]
    own = [row for row in filled if row["item"] == origin.item]
    others = COMPOSED_UNDER_IFRS.get(origin.item, ()) if rows[0]["form"] == IFRS else ()
    return own if own and origin.item == "liabilities" else own + [row for row in filled if row["item"] in others]
