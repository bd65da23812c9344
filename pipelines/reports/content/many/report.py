"""The firms of a sector or a peer group, as the sections of their report ask for them."""

from functools import cached_property

from models.assumptions import DEFAULT_WEIGHTS
from models.indicator import MONEY_UNITS
from pipelines.reports.content.report import RANKED, Report
from pipelines.reports.insolvency import checks_of
from warehouse.database import Record

_MOST_CHARTS = 12  # four rows of three, which fit a page


class Comparison(Report):
    @cached_property
    def firms(self) -> list[Record]:
        """In their overall order, with the leading year's verdict if they have figures for it."""
        verdicts = self.subject.verdicts(with_summaries=False)
        firms = self.subject.query(f"""
            SELECT ico, coalesce(name, ico) AS name, size_class, score_order, score, rank_sum, n, indicators, crowns
            FROM chosen_firms SEMI JOIN chosen_values USING (ico)
            LEFT JOIN (
                SELECT ico, size_class,
                    CASE WHEN NOT list_contains(string_split(coalesce(suspect_items, ''), ' '), 'sales')
                        THEN sales * mean_rate END AS crowns
                FROM financials WHERE year = {self.year}
            ) USING (ico)
            LEFT JOIN (FROM chosen_overall WHERE year = {self.year}) USING (ico)
            ORDER BY score_order, name""")
        return [firm | {"verdict": verdicts.get(firm["ico"])} for firm in firms]

    @cached_property
    def insolvency_checks(self) -> dict[str, Record]:
        return checks_of(self.subject.db, (firm["ico"] for firm in self.firms))

    @property
    def charted(self) -> list[Record]:
        ratios = [each for each in self.subject.headline if each["unit"] not in MONEY_UNITS]
        return sorted(ratios, key=lambda each: each["indicator"] not in RANKED)[:_MOST_CHARTS]

    @property
    def ranked(self) -> list[Record]:
        return [each for name in RANKED for each in self.subject.headline if each["indicator"] == name]

    @property
    def is_a_few_peers(self) -> bool:
        return self.subject.kind == "peers" and self.subject.is_few

    @property
    def ordered_by(self) -> list[str]:
        return next((firm["indicators"].split() for firm in self.firms if firm["indicators"]), [])

    @property
    def left_out_of_the_order(self) -> list[str]:
        wanted = self.assumptions.overall_weights or DEFAULT_WEIGHTS
        return [name for name in wanted if self.ordered_by and name in self.indicators.keys() - self.ordered_by]

    @property
    def how_firms_are_ordered(self) -> str:
        if not self.ordered_by:
            return ""
        listed = ", ".join(self.say.of(self.indicators[name]) for name in self.ordered_by)
        return self.say("The order is by standard scores, among the trading firms that have all of: {}.", listed)
