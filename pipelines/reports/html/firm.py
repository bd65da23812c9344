"""The report on one firm against its sector."""

from dataclasses import dataclass
from functools import cached_property

from models.items import ITEMS
from models.messages.message import messages_from_json
from models.messages.notes import Note
from pipelines.reports import palette
from pipelines.reports.html import charts
from pipelines.reports.html.charts import Chart
from pipelines.reports.html.page import Shown
from pipelines.reports.html.report import Report
from pipelines.reports.percentiles import beyond_a_file
from pipelines.reports.provenance import Provenance
from pipelines.reports.subject import Subject
from warehouse.database import Record

_YEARS_IN_TABLES = 6
_ASSETS = ("fixed_assets", "inventories", "receivables", "cash")
_FINANCING = ("equity", "provisions", "long_term_liabilities", "current_liabilities")
_COLOURS = (palette.BLUE, palette.SKY, palette.ORANGE, palette.VERMILION, palette.PALE_GREY)
_TOTALS = {
    "total_assets", "fixed_assets", "current_assets", "total_equity_and_liabilities", "equity", "liabilities", "sales",
    "operating_result", "ebt", "net_income", "net_cash_flow",
}  # fmt: skip

_ROUNDING = 0.002  # of the total: parts that are each rounded may exceed it by this

Legend = list[tuple[str, str]]  # colours and what they stand for


@dataclass(frozen=True)
class Amount:
    shown: Shown
    source: int = 0  # its number in the list of sources
    page: int | None = None
    printed: str = ""


def _structure_of(figures: Record, items: tuple[str, ...]) -> list[float]:
    """The items' shares of total assets, none counted twice, and then the rest.

    Under IFRS, long-term receivables are inside the fixed assets, and provisions inside the long-term and current
    liabilities. A user's table does not say which rules it follows, but then its parts exceed the total.
    """
    amounts, total = {item: figures[item] or 0 for item in items}, figures["total_assets"]
    overlaps = figures["framework"] == "table" and sum(amounts.values()) > total * (1 + _ROUNDING)
    if "ifrs" in figures["framework"] or overlaps:
        current = figures["short_term_receivables"]
        if current is None:
            current = max((figures["receivables"] or 0) - (figures["long_term_receivables"] or 0), 0)
        amounts |= {"receivables": current, "provisions": 0}
    shares = [amounts[item] / total for item in items]
    return [*shares, round(1 - sum(shares), 9)]


class FirmReport(Report):
    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        self.ico = subject.firms[0]["ico"]
        self.years = [year for year in subject.years if year <= subject.year][-_YEARS_IN_TABLES:]
        financials = subject.query("FROM financials SEMI JOIN chosen_firms USING (ico)")
        self.figures = {each["year"]: each for each in financials}
        self.provenance = Provenance(subject.db, self.ico)
        self.documents = subject.documents()

    def row(self, name: str, year: int | None = None) -> Record | None:
        if year == self.subject.year - 1:
            return self._year_before.get(name)
        return self.values.get((self.ico, year or self.subject.year, name))

    @cached_property
    def _year_before(self) -> dict[str, Record]:
        """Du Pont looks back to it, whether or not it is among the years asked for."""
        rows = self.subject.query(f"""FROM indicators SEMI JOIN chosen_firms USING (ico)
            JOIN (SELECT ico, year, currency FROM financials) USING (ico, year) WHERE year = {self.subject.year - 1}""")
        return {row["indicator"]: row for row in rows}

    def shown(self, name: str, year: int | None = None) -> Shown:
        return self.footnotes.value(self.row(name, year), self.subject.indicators[name]["unit"])

    def has(self, column: str) -> bool:
        """Whether any main indicator has it in the leading year."""
        rows = (self.row(name) for name, indicator in self.subject.indicators.items() if indicator["headline"])
        return any(row and row[column] is not None for row in rows)

    def is_only_bounded(self, row: Record) -> bool:
        return bool(beyond_a_file(row))

    def of_group(self, *groups: str) -> list[Record]:
        return [each for each in self.subject.indicators.values() if each["group"] in groups]

    def is_known(self, indicator: Record) -> bool:
        return any(row["value"] is not None for row in self.series(self.ico, indicator["indicator"]).values())

    def against_the_sector(self) -> list[Chart]:
        return [self.over_time(each, [self.ico]) for each in self.charted]

    def _structure(self, title: str, items: tuple[str, ...], years: list[int]) -> tuple[Chart, Legend]:
        """What is not told apart, as on a micro form, is the rest."""
        of_years = {year: _structure_of(self.figures[year], items) for year in years}
        shares = [{year: of_years[year][at] for year in years} for at in range(len(items) + 1)]
        labels = [self.language.item(item).partition(",")[0] for item in items]
        labels.append(self.language("Other, or not shown apart"))
        parts, legend = [], []
        for colour, label, by_year in zip(_COLOURS, labels, shares, strict=True):
            if any(by_year.values()):
                parts.append((colour, by_year))
                legend.append((colour, label))
        return charts.shares(self.language, title, self.years, parts, {}), legend

    def structures(self) -> list[tuple[Chart, Legend]]:
        years = [year for year in self.years if self.figures[year]["total_assets"]]
        sides = {self.language("Assets"): _ASSETS, self.language("Financing"): _FINANCING}
        return [self._structure(title, items, years) for title, items in sides.items()] if years else []

    def components(self, model: str) -> list[Record]:
        return [each for each in self._components if each["model"] == model]

    @cached_property
    def _components(self) -> list[Record]:
        return self.subject.query("FROM model_weights ORDER BY position")

    def amount(self, item: str, year: int) -> Amount:
        figures = self.figures[year]
        text = self.language.value(figures[item], "amount")
        if figures[item] is None:
            is_filed = self.provenance.origins(year, item, even_unknown=True)
            why = Note.NOT_SHOWN if is_filed else Note.NOT_ANYWHERE
            return Amount(self.footnotes.cell(text, [why.of()], "missing"))
        origin = next(iter(self.provenance.origins(year, item)), None)
        rows = self.provenance.rows_behind(origin) if origin else []
        notes, state = self.provenance.notes(year, item), ""
        if item in (figures["suspect_items"] or "").split():
            doubts = next((row["doubt_codes"] for row in rows if row["doubt_codes"]), None)
            notes, state = [*(messages_from_json(doubts) or [Note.SUSPECT_INPUT.of()]), *notes], "doubtful"
        shown = self.footnotes.cell(text, notes, state)
        if not origin:
            return Amount(shown)
        number = 1 + [each["document_key"] for each in self.documents].index(origin.document["document_key"])
        printed = " + ".join(f"{row['line'] or ''} {row['label']}".strip() for row in rows)
        return Amount(shown, number, next((row["page"] for row in rows), None), printed)

    def statements(self) -> dict[str, list[tuple[str, bool]]]:
        """By statement, the items that are not zero or unknown in every year, and whether each is a total."""
        lines: dict[str, list[tuple[str, bool]]] = {}
        for item in (item for item in ITEMS.values() if item.statement):
            if any(self.figures[year][item.name] for year in self.years):
                lines.setdefault(item.statement, []).append((item.name, item.name in _TOTALS))
        return lines
