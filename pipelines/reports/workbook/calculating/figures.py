"""What a firm's formulas start from: its figures from the views, and the settings that hold for it."""

from collections.abc import Sequence
from functools import partial

from models.items import ITEMS
from models.sql import literal
from pipelines.reports.subject import Subject
from pipelines.reports.workbook.calculating.grid import Year
from transform.indicators.catalogue import Catalogue
from transform.indicators.formulas.compiler import Compiler
from transform.indicators.formulas.evaluation import evaluate
from transform.indicators.formulas.expression import THIS_YEAR, Lag
from transform.indicators.parameters import load_parameters


class Figures:
    def __init__(self, subject: Subject, catalogue: Catalogue) -> None:
        self.catalogue, self.compiler, self._db = catalogue, Compiler(catalogue), subject.db
        self.of_the_firm = f"ico = {literal(subject.firms[0]['ico'])}"
        self._years = {Year(row["year"]): row for row in subject.query(f"FROM financials WHERE {self.of_the_firm}")}
        for row in subject.query(f"FROM comparative_financials WHERE {self.of_the_firm}"):
            before = self._years.get(Year(row["year"] - 1))
            rate = before["closing_rate"] if before and before["currency"] == row["currency"] else None
            self._years[Year(row["year"] - 1, is_comparative=True)] = row | {"closing_rate": rate}
        load_parameters(subject.db, catalogue.assumptions)
        self._rates = {row["year"]: row for row in subject.query("FROM scratch_by_year")}
        nace = subject.query(f"SELECT nace FROM companies WHERE {self.of_the_firm}")[0]["nace"] or ""
        division = nace[:2] if len(nace) > 1 else "default"
        (self._settings,) = subject.query(f"FROM scratch_by_division WHERE division = {literal(division)}")
        self._settings |= {name: getattr(catalogue.assumptions, name) for name in ("days", "default_interest_rate")}

    def currency(self, year: Year) -> str | None:
        return self._years[year]["currency"] if year in self._years else None

    def can_be_compared(self, year: Year, other: Year) -> bool:
        return other in self._years and self.currency(year) == self.currency(other)

    def value(self, name: str, year: Year) -> float | None:
        """Of a standard item or a parameter."""
        sources = (self._years.get(year, {}), self._rates.get(year.number, {}), self._settings)
        return next((source[name] for source in sources if name in source), None)

    def _seen_from(self, year: Year, name: str, lag: Lag) -> float | None:
        return self.value(name, year.at(lag)) if self.can_be_compared(year, year.at(lag)) else None

    def _inputs(self, name: str) -> Sequence[tuple[str, Lag]]:
        return self.compiler.name(name).inputs

    def is_suspect(self, name: str, year: Year) -> bool:
        """Whether it is a suspect item, or rests on one."""
        return any(
            item in (self._years.get(year.at(lag), {}).get("suspect_items") or "").split()
            for item, lag in self._inputs(name)
        )

    def column_for(self, name: str, year: Year) -> Year:
        """A comparative needs a cell of its own only where it rests on a figure that is not the standing one."""
        if not year.is_comparative or not self.can_be_compared(year, year.standing):
            return year
        items = (item for item, lag in self._inputs(name) if lag == THIS_YEAR)
        return (
            year if any(self.value(item, year) != self.value(item, year.standing) for item in items) else year.standing
        )

    def items_with(self, years: Sequence[int], *, zeros: bool) -> set[str]:
        """Those that are known in any of the years, or in what they are compared with."""
        columns = [each for year in years for each in (Year(year), Year(year - 1, is_comparative=True))]
        unwanted = (None,) if zeros else (None, 0)
        return {item for item in ITEMS if any(self.value(item, year) not in unwanted for year in columns)}

    def calculate(self, names: Sequence[str]) -> dict[Year, dict[str, float | None]]:
        """No view has the terms, or the indicators of a restated year."""
        years = [partial(self._seen_from, year) for year in self._years]
        return dict(zip(self._years, evaluate(self._db, Compiler(self.catalogue), names, years), strict=True))
