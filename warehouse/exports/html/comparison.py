"""The reports on many firms: a sector, or a peer group."""

from functools import cached_property

from warehouse.database import Record
from warehouse.exports import palette
from warehouse.exports.html import charts
from warehouse.exports.html.charts import Chart
from warehouse.exports.html.page import Footnotes
from warehouse.exports.subject import Subject

_RANKED = ("roa", "roe", "ebit_margin", "current_ratio", "debt_ratio", "sales_growth", "in05")
_SIDE_BY_SIDE = len(palette.SERIES)  # firms, at most
_MOST_CHARTS = 12


class Comparison:
    def __init__(self, subject: Subject) -> None:
        self.subject, self.language, self.footnotes = subject, subject.language, Footnotes(subject.language)
        self.panel: dict[str, dict[int, Record]] = {}
        for each in subject.query("FROM chosen_panel"):
            self.panel.setdefault(each["indicator"], {})[each["year"]] = each

    @cached_property
    def values(self) -> dict[tuple[str, int, str], Record]:
        """Everything for a few firms; for many, only what the ranking shows."""
        is_shown = f"year = {self.subject.year} AND indicator IN {_RANKED}" if not self.is_few else "true"
        return {
            (v["ico"], v["year"], v["indicator"]): v for v in self.subject.query(f"FROM chosen_values WHERE {is_shown}")
        }

    @property
    def is_few(self) -> bool:
        return len(self.subject.firms) <= _SIDE_BY_SIDE

    @cached_property
    def firms(self) -> list[Record]:
        """In their overall order."""
        year = self.subject.year
        return self.subject.query(f"""
            SELECT ico, coalesce(name, ico) AS name, size_class, score_order, score, rank_sum, rank_sum_order, n,
                indicators
            FROM chosen_firms SEMI JOIN chosen_values USING (ico)
            LEFT JOIN (SELECT ico, size_class FROM financials WHERE year = {year}) USING (ico)
            LEFT JOIN (SELECT * EXCLUDE (size_class) FROM chosen_overall WHERE year = {year}) USING (ico)
            ORDER BY score_order, name""")

    @property
    def ordered_by(self) -> str:
        names: list[str] = next((firm["indicators"].split() for firm in self.firms if firm["indicators"]), [])
        return ", ".join(self.language.of(self.subject.indicators[name]) for name in names)

    def series(self, ico: str, name: str) -> dict[int, Record]:
        return {year: row for year in self.subject.years if (row := self.values.get((ico, year, name)))}

    @property
    def charted(self) -> list[Record]:
        ratios = [each for each in self.subject.headline if each["unit"] != "amount"]
        return sorted(ratios, key=lambda each: each["indicator"] not in _RANKED)[:_MOST_CHARTS]

    def bands(self) -> list[Chart]:
        charted = (each for each in self.charted if each["indicator"] in self.panel)
        return [charts.over_time(self.language, i, self.subject.years, self.panel[i["indicator"]], []) for i in charted]

    def lines(self) -> list[Chart]:
        panel = self.panel if self.subject.is_part_of_a_sector else {}
        return self._over_time([firm["ico"] for firm in self.firms], panel)

    def _over_time(self, icos: list[str], panel: dict[str, dict[int, Record]]) -> list[Chart]:
        drawn = []
        for each in self.charted:
            firms = [self.series(ico, each["indicator"]) for ico in icos]
            band = panel.get(each["indicator"], {})
            drawn.append(charts.over_time(self.language, each, self.subject.years, band, firms))
        return drawn

    def distributions(self) -> list[Chart]:
        found = self.subject.query(f"""SELECT indicator, list(value) AS spread FROM chosen_values
            WHERE year = {self.subject.year} AND in_panel AND indicator IN {_RANKED} GROUP BY 1""")  # fmt: skip
        spreads = {each["indicator"]: each["spread"] for each in found}
        return [
            charts.distribution(self.language, self.subject.indicators[n], spreads[n]) for n in _RANKED if n in spreads
        ][:6]

    def zone_shares(self) -> list[Chart]:
        rows, drawn = self.subject.query("FROM chosen_zones"), []
        for model in (each for each in self.subject.headline if "grey" in each["zones"]):
            if own := [row for row in rows if row["indicator"] == model["indicator"]]:
                parts = [
                    (colour, {r["year"]: r["share"] for r in own if r["zone"] == zone})
                    for zone, colour in palette.ZONES.items()
                ]
                counts = {row["year"]: row["n"] for row in own}
                drawn.append(charts.shares(self.language, self.language.of(model), self.subject.years, parts, counts))
        return drawn

    def ranking(self) -> dict[str, object]:
        """For the page's script, which draws only the rows on view. A cell is [key, text, small print, note]."""
        say, year = self.language, self.subject.year
        shown = [each for name in _RANKED for each in self.subject.headline if each["indicator"] == name]

        def cell(ico: str, indicator: Record) -> list[object]:
            row = self.values.get((ico, year, indicator["indicator"]))
            shown = self.footnotes.value(row, indicator["unit"])
            place = f"P{row['percentile']:.0f}, n={row['n']}" if row and row["percentile"] is not None else ""
            return [row and row["value"], shown.text, place, shown.number, shown.state]

        rows = [
            [[firm["score_order"], say.number(firm["score_order"])], [firm["name"], firm["name"], firm["ico"]],
             [firm["size_class"], say.note(firm["size_class"])], *(cell(firm["ico"], each) for each in shown)]
            for firm in self.firms
        ]  # fmt: skip
        headings = [say("Order"), say("Firm"), say("Size"), *map(say.of, shown)]
        return {"headings": headings, "rows": rows, "of": say("of")}

    def spread(self, ico: str) -> tuple[float | None, float | None]:
        """The lowest and the highest return on assets."""
        known = [row["value"] for row in self.series(ico, "roa").values() if row["value"] is not None]
        return min(known, default=None), max(known, default=None)
