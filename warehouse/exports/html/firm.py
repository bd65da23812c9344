"""The report on one firm against its sector."""

from dataclasses import dataclass
from functools import cached_property

from models.items import ITEMS
from warehouse.database import Record
from warehouse.exports import palette
from warehouse.exports.html import charts
from warehouse.exports.html.charts import Chart
from warehouse.exports.html.comparison import Comparison
from warehouse.exports.html.page import Shown
from warehouse.exports.subject import Subject
from warehouse.provenance import Provenance

_YEARS_IN_TABLES = 6
_STRUCTURES = {
    "Assets": ("fixed_assets", "inventories", "receivables", "cash"),
    "Financing": ("equity", "provisions", "long_term_liabilities", "current_liabilities"),
}
_COLOURS = (palette.BLUE, palette.SKY, palette.ORANGE, palette.VERMILION)
_TOTALS = {
    "total_assets", "fixed_assets", "current_assets", "total_equity_and_liabilities", "equity", "liabilities", "sales",
    "operating_result", "ebt", "net_income", "net_cash_flow",
}  # fmt: skip


@dataclass(frozen=True)
class Amount:
    shown: Shown
    source: int = 0  # its number in the list of sources
    page: int | None = None
    printed: str = ""


class FirmReport(Comparison):
    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        self.ico = subject.firms[0]["ico"]
        self.years = [year for year in subject.years if year <= subject.year][-_YEARS_IN_TABLES:]
        self.figures = {
            each["year"]: each for each in subject.query("FROM financials SEMI JOIN chosen_firms USING (ico)")
        }
        self.provenance = Provenance(subject.db, self.ico)
        self.documents = subject.documents()

    def row(self, name: str, year: int | None = None) -> Record | None:
        return self.values.get((self.ico, year or self.subject.year, name))

    def shown(self, name: str, year: int | None = None) -> Shown:
        return self.footnotes.value(self.row(name, year), self.subject.indicators[name]["unit"])

    def of_group(self, *groups: str) -> list[Record]:
        return [each for each in self.subject.indicators.values() if each["group"] in groups]

    def is_known(self, indicator: Record) -> bool:
        return any(row["value"] is not None for row in self.series(self.ico, indicator["indicator"]).values())

    def against_the_sector(self) -> list[Chart]:
        return self._over_time([self.ico], self.panel)

    def _apart(self, item: str, year: int) -> float:
        """Under IFRS, provisions are inside the long-term and current liabilities."""
        is_inside = item == "provisions" and "ifrs" in self.figures[year]["framework"]
        return 0 if is_inside else self.figures[year][item] or 0

    def structures(self) -> list[tuple[Chart, list[tuple[str, str]]]]:
        """Each with its legend. What is not told apart, as on a micro form, is the rest."""
        totals = {year: self.figures[year]["total_assets"] for year in self.years if self.figures[year]["total_assets"]}
        drawn = []
        for title, items in _STRUCTURES.items() if totals else ():
            parts = {item: {y: self._apart(item, y) / total for y, total in totals.items()} for item in items}
            rest = {year: 1 - sum(part[year] for part in parts.values()) for year in totals}
            named = [
                (colour, self.language.item(item).partition(",")[0], parts[item])
                for item, colour in zip(items, _COLOURS, strict=True)
            ]
            named = [
                each
                for each in (*named, (palette.PALE_GREY, self.language("Other, or not shown apart"), rest))
                if any(each[2].values())
            ]
            chart = charts.shares(self.language, self.language(title), self.years, [(c, s) for c, _, s in named], {})
            drawn.append((chart, [(colour, label) for colour, label, _ in named]))
        return drawn

    def components(self, model: str) -> list[Record]:
        return [each for each in self._components if each["model"] == model]

    @cached_property
    def _components(self) -> list[Record]:
        return self.subject.query("FROM analysis.components ORDER BY position")

    def amount(self, item: str, year: int) -> Amount:
        figures = self.figures[year]
        text = self.language.value(figures[item], "amount")
        if figures[item] is None:
            is_filed = self.provenance.origins(year, item, even_unknown=True)
            return Amount(
                self.footnotes.cell(
                    text, "not shown in the filed statement" if is_filed else "not in any statement or table", "missing"
                )
            )
        origin = next(iter(self.provenance.origins(year, item)), None)
        rows = self.provenance.rows_behind(origin) if origin else []
        is_suspect = item in (figures["suspect_items"] or "").split()
        doubts = [row["doubt"] for row in rows if row["doubt"]][:1] or ["rests on a suspect amount"]
        notes = [*doubts * is_suspect, *self.provenance.notes(year, item)]
        shown = self.footnotes.cell(text, "; ".join(notes), "doubtful" * is_suspect)
        if not origin:
            return Amount(shown)
        number = 1 + [each["document_id"] for each in self.documents].index(origin.document["document_id"])
        printed = " + ".join(f"{row['line'] or ''} {row['label']}".strip() for row in rows)
        return Amount(shown, number, next((row["page"] for row in rows), None), printed)

    def statements(self) -> dict[str, list[tuple[str, bool]]]:
        """By statement, the items that are not zero or unknown in every year, and whether each is a total."""
        lines: dict[str, list[tuple[str, bool]]] = {}
        for item in (item for item in ITEMS.values() if item.statement):
            if any(self.figures[year][item.name] for year in self.years):
                lines.setdefault(item.statement, []).append((item.name, item.name in _TOTALS))
        return lines
