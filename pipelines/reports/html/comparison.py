"""The reports on many firms: a sector, or a peer group."""

from functools import cached_property

from models.messages.notes import Note
from models.size import THIN_BELOW
from pipelines.reports import palette
from pipelines.reports.html import charts
from pipelines.reports.html.charts import Chart
from pipelines.reports.html.page import Shown
from pipelines.reports.html.report import RANKED, Report
from warehouse.database import Record

_MOST_DISTRIBUTIONS = 6


class Comparison(Report):
    @cached_property
    def firms(self) -> list[Record]:
        """In their overall order."""
        year = self.subject.year
        return self.subject.query(f"""
            SELECT ico, coalesce(name, ico) AS name, size_class, score_order, score, rank_sum, n, indicators
            FROM chosen_firms SEMI JOIN chosen_values USING (ico)
            LEFT JOIN (SELECT ico, size_class FROM financials WHERE year = {year}) USING (ico)
            LEFT JOIN (FROM chosen_overall WHERE year = {year}) USING (ico)
            ORDER BY score_order, name""")

    @property
    def ordered_by(self) -> str:
        names: list[str] = next((firm["indicators"].split() for firm in self.firms if firm["indicators"]), [])
        return ", ".join(self.language.of(self.subject.indicators[name]) for name in names)

    def panel_size(self, panel: Record) -> Shown:
        notes = [Note.THIN_PANEL.of(firms=THIN_BELOW)] if panel["thin"] else []
        return self.footnotes.cell(self.language.number(panel["n"]), notes)

    def place(self, row: Record | None) -> str:
        if not row or row["percentile"] is None:
            return ""
        percentile = f"P{self.subject.percentiles.in_figures(row)}"
        return f"{percentile}, n={row['n']}" if row["n"] else percentile

    @property
    def quartiles(self) -> list[Record]:
        """Of the main indicators in the leading year."""
        return [row for row in self.subject.main_panel if row["year"] == self.subject.year]

    def bands(self) -> list[Chart]:
        return [self.over_time(each, []) for each in self.charted if each["indicator"] in self.panel]

    def lines(self) -> list[Chart]:
        icos = [firm["ico"] for firm in self.firms]
        return [self.over_time(each, icos, with_panel=self.subject.is_part_of_a_sector) for each in self.charted]

    def distributions(self) -> list[Chart]:
        found = self.subject.query(f"""
            SELECT indicator, list(value) AS spread FROM chosen_values
            WHERE year = {self.subject.year} AND in_panel AND indicator IN {RANKED} GROUP BY 1""")
        spreads = {each["indicator"]: each["spread"] for each in found}
        names = [name for name in RANKED if name in spreads][:_MOST_DISTRIBUTIONS]
        return [charts.distribution(self.language, self.subject.indicators[name], spreads[name]) for name in names]

    def zone_shares(self) -> list[Chart]:
        rows, drawn = self.subject.query("FROM chosen_zones"), []
        for model in (each for each in self.subject.headline if "grey" in self.zones.get(each["indicator"], {})):
            if own := [row for row in rows if row["indicator"] == model["indicator"]]:
                parts = [
                    (colour, {r["year"]: r["share"] for r in own if r["zone"] == zone})
                    for zone, colour in palette.ZONES.items()
                ]
                counts = {row["year"]: row["n"] for row in own}
                drawn.append(charts.shares(self.language, self.language.of(model), self.subject.years, parts, counts))
        return drawn

    def ranking(self) -> dict[str, object]:
        """For the script that draws the rows on view. A cell is [sort key, text, small print, note, state]."""
        say, year = self.language, self.subject.year
        shown = [each for name in RANKED for each in self.subject.headline if each["indicator"] == name]

        def cell(ico: str, indicator: Record) -> list[object]:
            row = self.values.get((ico, year, indicator["indicator"]))
            value = self.footnotes.value(row, indicator["unit"])
            return [row and row["value"], value.text, self.place(row), value.number, value.state]

        rows = [
            [[firm["score_order"], say.number(firm["score_order"])], [firm["name"], firm["name"], firm["ico"]],
             [firm["size_class"], say.term(firm["size_class"])], *(cell(firm["ico"], each) for each in shown)]
            for firm in self.firms
        ]  # fmt: skip
        headings = [say("Order"), say("Firm"), say("Size"), *map(say.of, shown)]
        return {"headings": headings, "rows": rows, "of": say("of")}

    def roa_range(self, ico: str) -> tuple[float | None, float | None]:
        known = [row["value"] for row in self.series(ico, "roa").values() if row["value"] is not None]
        return min(known, default=None), max(known, default=None)
