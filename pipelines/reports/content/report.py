"""What the report on one firm and those on many have in common."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import cycle

from models.assumptions import Assumptions
from models.indicator import PANEL_CURRENCY, POINTS
from pipelines.reports import palette
from pipelines.reports.content.cells import Footnotes
from pipelines.reports.document import Band, Chart, Charts, Conclusion, Paragraph, Points, Series, SideBySide, Tone
from pipelines.reports.insolvency import told
from pipelines.reports.subject import Subject
from pipelines.reports.terminal.printing import year_span
from warehouse.database import Record

RANKED = ("roa", "roe", "ebit_margin", "current_ratio", "debt_ratio", "sales_growth", "in05")
VERDICT_TONES: dict[str, Tone] = {"sound": "good", "watch": "middling", "weak": "bad", "critical": "bad"}


def charts(*drawn: Chart | None) -> Charts | None:
    kept = [chart for chart in drawn if chart]
    return Charts(kept) if kept else None


def paragraph(*sentences: str | None) -> Paragraph | None:
    return Paragraph(" ".join(filter(None, sentences))) if any(sentences) else None


def aside(*sentences: str | None) -> Paragraph | None:
    return Paragraph(" ".join(filter(None, sentences)), "quiet") if any(sentences) else None


def charted(value: float | None, unit: str) -> float | None:
    """Amounts are drawn in thousands."""
    return value / 1000 if unit == "amount" and value is not None else value


def _naming_once(finding: str, named: set[str]) -> str:
    """Without its closing brackets on whom the firm is compared with, if an earlier finding had the same."""
    peers = re.search(r" \([^()]*CZ-NACE[^()]*\)(?=\.$)", finding)
    if peers and peers[0] in named:
        return finding.replace(peers[0], "")
    named.update([peers[0]] if peers else [])
    return finding


class Report:
    def __init__(self, subject: Subject, assumptions: Assumptions) -> None:
        self.assumptions = assumptions
        self.subject, self.say, self.year = subject, subject.language, subject.year
        self.indicators = subject.indicators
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
        is_shown = "true" if self.subject.is_few else f"year = {self.year} AND indicator IN {RANKED}"
        rows = self.subject.query(f"FROM chosen_values WHERE {is_shown}")
        return {(row["ico"], row["year"], row["indicator"]): row for row in rows}

    def series(self, ico: str, name: str) -> dict[int, Record]:
        return {year: row for year in self.subject.years if (row := self.values.get((ico, year, name)))}

    def label(self, indicator: Record) -> str:
        """It names the currency, unless each amount does."""
        return self.say.label(indicator, None if self.subject.names_currencies else PANEL_CURRENCY)

    @property
    def whom_with(self) -> list[str]:
        return [each for each in self.subject.comparison_sentences if "`" not in each]

    @property
    def how_to_compare(self) -> list[str]:
        """The sentences with a command, which belong with the method rather than in the body."""
        return [each for each in self.subject.comparison_sentences if "`" in each]

    def of_group(self, *groups: str) -> list[Record]:
        return [each for each in self.indicators.values() if each["group"] in groups]

    @cached_property
    def _findings(self) -> list[Record]:
        return self.subject.findings()

    def findings(self, ico: str, kind: str) -> list[str]:
        return [self.say.of(each) for each in self._findings if (each["ico"], each["kind"]) == (ico, kind)]

    def conclusion(self, verdict: Record) -> Conclusion:
        headline, summary, gravity = told(self.subject.db, verdict, self.say)
        return Conclusion(headline, summary, VERDICT_TONES.get(gravity, ""))

    def strengths_and_weaknesses(self, ico: str) -> SideBySide | None:
        lists = (
            Points(self.say("Strengths"), self.findings(ico, "strength"), "good"),
            Points(self.say("Weaknesses"), self.findings(ico, "weakness"), "bad"),
        )
        named: set[str] = set()
        filled = [
            replace(each, points=[_naming_once(text, named) for text in each.points]) for each in lists if each.points
        ]
        return SideBySide(filled) if filled else None

    def caveats(self, caveats: Sequence[str]) -> Points | None:
        return Points(self.say("Caveats"), caveats) if caveats else None

    def bands_rest_on(self, indicators: Sequence[Record], years: Sequence[int]) -> str:
        """By years, as a sample or a benchmark file seldom covers all that are charted."""
        by_basis: dict[str, set[int]] = {}
        for indicator in indicators:
            for year, row in self.panel.get(indicator["indicator"], {}).items():
                if year in years:
                    by_basis.setdefault(self.subject.percentiles.rests_on(row), set()).add(year)
        if not by_basis or self.subject.peer_group:
            return ""
        in_order = sorted(by_basis, key=lambda basis: min(by_basis[basis]))
        spans = (f"{basis} ({year_span(list(by_basis[basis])).replace('-', '–')})" for basis in in_order)
        return self.say("The bands are from {}.", "; ".join(spans))

    def _limits(self, name: str, years: Sequence[int]) -> list[Series]:
        """Of an advised range, or of a model's grey zone."""
        drawn = {
            "advised": (self.say("advised range"), palette.ORANGE),
            "grey": (self.say("limits of the grey zone"), palette.PINK),
        }
        for zone, (label, colour) in drawn.items():
            if limits := self.zones.get(name, {}).get(zone):
                known = [limit for limit in (limits["lower_limit"], limits["upper_limit"]) if limit is not None]
                return [
                    Series("" if at else label, [limit] * len(years), colour, "dots") for at, limit in enumerate(known)
                ]
        return []

    def _line(self, firm: Record, indicator: Record, years: Sequence[int], colour: str) -> Series:
        series = self.series(firm["ico"], indicator["indicator"])
        known = {year: row for year, row in series.items() if row["value"] is not None}
        values = [charted(known[year]["value"], indicator["unit"]) if year in known else None for year in years]
        hollow = frozenset(at for at, year in enumerate(years) if year in known and not known[year]["in_panel"])
        return Series(firm["name"] or firm["ico"], values, colour, hollow=hollow)

    def over_time(
        self, indicator: Record, firms: Sequence[Record], years: Sequence[int], with_panel: bool = True
    ) -> Chart | None:
        """A line for each firm, the median and middle half of those compared, and the advised range."""
        name, unit, years = indicator["indicator"], indicator["unit"], range(years[0], years[-1] + 1)
        panel = self.panel.get(name, {}) if with_panel else {}
        low, median, high = (
            [charted(panel[year][quartile], unit) if year in panel else None for year in years]
            for quartile in ("p25", "median", "p75")
        )
        lines = [self._line(firm, indicator, years, colour) for firm, colour in zip(firms, cycle(palette.SERIES))]
        band = None
        if any(value is not None for value in median):
            lines.append(Series(self.say("median"), median, palette.GREY, "dashes"))
            band = Band(self.say("middle half of the firms"), low, high)
        elif not any(sum(value is not None for value in line.values) > 1 for line in lines):
            return None
        elif self.subject.kind == "firm":
            lines = [replace(line, label="") for line in lines]
        return Chart(
            self.label(indicator),
            [str(year) for year in years],
            [*lines, *self._limits(name, years)],
            is_percent=unit in ("percent", POINTS),
            band=band,
        )
