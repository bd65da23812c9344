"""What the report on one firm and those on many have in common."""

from functools import cached_property, partial

from models.indicator import MONEY_UNITS
from pipelines.reports.html import charts
from pipelines.reports.html.charts import Chart
from pipelines.reports.html.page import Footnotes
from pipelines.reports.subject import Subject
from pipelines.reports.terminal.printing import year_span
from warehouse.database import Record

RANKED = ("roa", "roe", "ebit_margin", "current_ratio", "debt_ratio", "sales_growth", "in05")

_MOST_CHARTS = 12  # four rows of three, which fit a page


class Report:
    def __init__(self, subject: Subject) -> None:
        self.subject, self.language = subject, subject.language
        self.footnotes = Footnotes(subject.language, subject.names_currencies)
        self.panel: dict[str, dict[int, Record]] = {}
        # Beside one firm, the middle half of a handful would pass for the sector's.
        for each in subject.query(f"FROM chosen_panel WHERE NOT thin OR {subject.kind != 'firm'}"):
            self.panel.setdefault(each["indicator"], {})[each["year"]] = each
        self.zones: dict[str, dict[str, Record]] = {}
        for each in subject.query("FROM indicator_zones ORDER BY zone_number"):
            self.zones.setdefault(each["indicator"], {})[each["zone"]] = each

    @cached_property
    def values(self) -> dict[tuple[str, int, str], Record]:
        """Everything for a few firms; for many, only what the ranking shows."""
        is_shown = "true" if self.subject.is_few else f"year = {self.subject.year} AND indicator IN {RANKED}"
        rows = self.subject.query(f"FROM chosen_values WHERE {is_shown}")
        return {(row["ico"], row["year"], row["indicator"]): row for row in rows}

    def series(self, ico: str, name: str) -> dict[int, Record]:
        return {year: row for year in self.subject.years if (row := self.values.get((ico, year, name)))}

    @property
    def charted(self) -> list[Record]:
        ratios = [each for each in self.subject.headline if each["unit"] not in MONEY_UNITS]
        return sorted(ratios, key=lambda each: each["indicator"] not in RANKED)[:_MOST_CHARTS]

    @property
    def bands_rest_on(self) -> str:
        """By years, as a sample or a benchmark file seldom covers all that are charted."""
        years: dict[str, set[int]] = {}
        for indicator in self.charted:
            for year, row in self.panel.get(indicator["indicator"], {}).items():
                if year in self.subject.years:
                    years.setdefault(self.subject.percentiles.rests_on(row), set()).add(year)
        in_order = sorted(years, key=lambda basis: min(years[basis]))
        return "; ".join(f"{basis} ({year_span(list(years[basis])).replace('-', '–')})" for basis in in_order)

    def published(self, reference: Record) -> str:
        unit = self.subject.indicators[reference["indicator"]]["unit"]
        shown = partial(self.language.value, unit=unit, currency=self.subject.panel_currency)
        return self.subject.percentiles.published(reference, shown)

    def _limits_to_draw(self, name: str) -> list[float]:
        """Of an advised range, or of a model's grey zone."""
        zones = self.zones.get(name, {})
        if not zones.keys() & {"advised", "grey"}:
            return []
        return [zone["upper_limit"] for zone in zones.values() if zone["upper_limit"] is not None]

    def over_time(self, indicator: Record, icos: list[str], with_panel: bool = True) -> Chart:
        name = indicator["indicator"]
        panel = self.panel.get(name, {}) if with_panel else {}
        firms = [self.series(ico, name) for ico in icos]
        return charts.over_time(self.language, indicator, self.subject.years, panel, firms, self._limits_to_draw(name))
