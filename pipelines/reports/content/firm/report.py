"""One firm's figures, as the sections of its report ask for them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from models.assumptions import Assumptions
from models.items import ITEMS
from models.messages.message import messages_from_json, messages_to_json
from models.messages.notes import Note
from models.sql import literal
from pipelines.reports.content.report import Report
from pipelines.reports.document import About, Cell, Chart, Column, Row, Source, Table
from pipelines.reports.provenance import Origin, Provenance
from pipelines.reports.subject import Subject
from warehouse.database import Record

_YEARS_SHOWN = 6  # more do not fit across a page
_NEGLIGIBLE = 0.001  # of total assets
_OVER_AN_ITEM = ("_turnover", "_cover")  # endings of the ratios that a negligible balance blows up


class FirmReport(Report):
    def __init__(self, subject: Subject, assumptions: Assumptions) -> None:
        super().__init__(subject, assumptions)
        self.firm = subject.firms[0]
        self.ico: str = self.firm["ico"]
        self.years = [year for year in subject.years if year <= subject.year][-_YEARS_SHOWN:]
        self.figures = {each["year"]: each for each in self.own("financials")}
        self.currency: str = self.figures[self.year]["currency"]
        self.provenance = Provenance(subject.db, self.ico)

    def own(self, view: str) -> list[Record]:
        return self.subject.query(f"FROM {view} WHERE ico = {literal(self.ico)}")

    def row(self, name: str, year: int | None = None) -> Record | None:
        """Without its value, if that is over next to nothing."""
        row = self.values.get((self.ico, year or self.year, name))
        if row and row["value"] is not None and name.endswith(_OVER_AN_ITEM):
            figures, item = self.figures[row["year"]], self.indicators[name]["formula"].rpartition(" / ")[2]
            is_balance = item in ITEMS and not ITEMS[item].is_flow and figures[item] is not None
            if is_balance and abs(figures[item]) < _NEGLIGIBLE * abs(figures["total_assets"] or 0):
                return row | {"value": None, "note_codes": messages_to_json([Note.NEGLIGIBLE_DIVISOR.of(item=item)])}
        return row

    def trusted(self, name: str, year: int | None = None) -> float | None:
        """An indicator's value, by default in the leading year, if a sentence may rest on it."""
        row = self.row(name, year)
        return row["value"] if row and row["in_panel"] else None

    def is_suspect(self, item: str, year: int) -> bool:
        return item in (self.figures[year]["suspect_items"] or "").split()

    @property
    def has_filings(self) -> bool:
        return any(self.figures[year]["framework"] != "table" for year in self.years)

    @cached_property
    def restated(self) -> dict[int, dict[str, Record]]:
        """By year and item, without the amounts that are in doubt in either filing."""
        doubted = {
            each["year"] - 1: (each["suspect_items"] or "").split() for each in self.own("comparative_financials")
        }
        by_year: dict[int, dict[str, Record]] = {}
        for row in self.own("restatements"):
            year, item = row["year"], row["item"]
            stands = year in self.figures and row["framework"] == self.figures[year]["framework"]
            if (
                row["kind"] == "restatement"
                and stands
                and not (self.is_suspect(item, year) or item in doubted.get(year, ()))
            ):
                by_year.setdefault(year, {})[item] = row
        return dict(sorted(by_year.items()))

    @cached_property
    def much_restated_years(self) -> list[int]:
        """By the limit in the settings."""
        if not self.restated:
            return []  # the view is slow to plan
        query = f"SELECT DISTINCT year FROM findings WHERE ico = {literal(self.ico)} AND rule = 'restatement'"
        return sorted(self.restated.keys() & {each["year"] for each in self.subject.query(query)})

    def years_with(self, *indicators: Record) -> list[int]:
        """In which any of them has a value."""
        rows = (self.row(each["indicator"], year) for each in indicators for year in self.years)
        return sorted({row["year"] for row in rows if row and row["value"] is not None})

    def is_known(self, indicator: Record) -> bool:
        return bool(self.years_with(indicator))

    def items_of(self, statement: str) -> list[str]:
        """Those that are not zero or unknown in every year."""
        names = (item.name for item in ITEMS.values() if item.statement == statement)
        return [name for name in names if any(self.figures[year][name] for year in self.years)]

    def money(self, amount: float) -> str:
        return self.say.money(amount, self.currency)

    @property
    def has_one_currency(self) -> bool:
        return all(self.figures[year]["currency"] == self.currency for year in self.years)

    def in_thousands(self, caption: str) -> str:
        unit = self.say.thousands_of(self.currency) if self.has_one_currency else self.say("thousands")
        return f"{caption} ({unit})"

    def heading(self, year: int) -> str:
        """With what sets the year apart from the others."""
        figures, say = self.figures[year], self.say
        is_odd = figures["months"] not in (12, None)
        remarks = (
            "" if self.has_one_currency else say.currency(figures["currency"]),
            say.counted("{} month", "{} months", figures["months"]) if is_odd else "",
        )
        return f"{year} ({', '.join(filter(None, remarks))})" if any(remarks) else str(year)

    def year_columns(self, years: Sequence[int] | None = None) -> list[Column]:
        return [Column(self.heading(year)) for year in years or self.years]

    def shown(self, name: str, year: int | None = None, with_zone: bool = False) -> Cell:
        return self.footnotes.value(self.row(name, year), self.indicators[name]["unit"], with_zone)

    def by_year(self, indicator: Record, years: Sequence[int] | None = None, with_zone: bool = False) -> Row:
        label = self.say.label(indicator, self.currency if self.has_one_currency else None)
        return Row(
            [Cell(label), *(self.shown(indicator["indicator"], year, with_zone) for year in years or self.years)]
        )

    def table(self, caption: str, names: Sequence[str], totals: Sequence[str] = ()) -> Table | None:
        """Without the indicators and the years that have no value."""
        indicators = [self.indicators[name] for name in names if self.is_known(self.indicators[name])]
        years = self.years_with(*indicators)
        rows = [
            Row(self.by_year(each, years).cells, "total" if each["indicator"] in totals else "") for each in indicators
        ]
        return Table(caption, [Column("", "label"), *self.year_columns(years)], rows) if rows else None

    def chart(self, indicator: Record) -> Chart | None:
        return self.over_time(indicator, [self.firm], self.years) if self.is_known(indicator) else None

    @cached_property
    def documents(self) -> list[Record]:
        return self.subject.documents()

    def source(self, origin: Origin, rows: Sequence[Record]) -> Source:
        number = 1 + [each["document_key"] for each in self.documents].index(origin.document["document_key"])
        printed = " + ".join(f"{row['line'] or ''} {row['label']}".strip() for row in rows)
        return Source(number, next((row["page"] for row in rows), None), printed)

    def amount(self, item: str, year: int, with_source: bool = False) -> Cell:
        value = self.figures[year][item]
        text = self.say.value(value, "amount")
        if value is None:
            is_filed = self.provenance.origins(year, item, even_unknown=True)
            return self.footnotes.cell(text, [(Note.NOT_SHOWN if is_filed else Note.NOT_ANYWHERE).of()], "missing")
        origin = next(iter(self.provenance.origins(year, item)), None)
        rows = self.provenance.rows_behind(origin) if origin else []
        notes = self.provenance.notes(year, item)
        if self.is_suspect(item, year):
            doubts = messages_from_json(next((row["doubt_codes"] for row in rows if row["doubt_codes"]), None))
            cell = self.footnotes.cell(text, [*(doubts or [Note.SUSPECT_INPUT.of()]), *notes], "doubtful")
        else:
            cell = self.footnotes.cell(text, notes)
        source = self.source(origin, rows) if origin and with_source else None
        return replace(cell, source=source, about=About(self.ico, year, item))
