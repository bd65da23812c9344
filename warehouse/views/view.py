"""How a public view is declared, with the meanings of the columns that several share."""

from dataclasses import dataclass, field

_MEANINGS = {
    "ico": "The firm's IČO, eight characters",
    "year": "The calendar year that holds most of the period's months, the later one on a tie",
    "period_end": "The period's last day",
    "nace": "CZ-NACE sector: a section's letter, or two to four digits with no dot",
    "size_class": "micro, small, medium, large, or all",
    "indicator": "The indicator's name; see indicator_catalogue",
    "value": "Ratios are fractions; amounts are whole currency units",
    "n": "How many firms are compared",
    "currency": "ISO code",
    "sha256": "The file's hash, and its name in the archive",
    "item": "The standard item's name",
    "page": "Counted from 1; NULL for XML and tables",
    "statement": "assets, liabilities, income, cash_flow or equity_changes",
    "line": "The full statutory marking in the document's edition, or the name of a total or result",
    "label": "As printed",
    "peer_group": "The group's name in the settings",
    "p10": "10th percentile, by linear interpolation",
    "p25": "Lower quartile",
    "median": "Median",
    "p75": "Upper quartile",
    "p90": "90th percentile",
    "mean": "Arithmetic mean of the firms' values",
    "aggregate": "The ratio of sums over firms that have both parts; NULL for what is not a ratio",
    "n_ifrs": "How many of the firms report under IFRS",
    "thin": "True where fewer than ten firms are compared",
    "percentile": "100 × (firms with a lower value + half of those with an equal one) / n",
    "rank": "1 is the best by the indicator's direction; ties share a rank",
    "ifrs": "True if the firm reports under IFRS",
    "zone": "A model's zone, or a ratio's place against its advised range",
    "note": "Why a value is missing or approximate",
    "rank_sum": "The sum of the firm's ranks, among the firms that have all the chosen indicators",
    "rank_sum_order": "1 for the lowest sum",
    "score": "The weighted mean of its standard scores, each signed so that higher is better",
    "indicators": "The indicators that the order is made from",
    "score_order": "1 for the highest score",
    "current": "As printed, in the row's unit; for assets the net column",
    "prior": "As printed for the period before, in the row's unit",
    "gross": "Assets only, as printed",
    "correction": "Assets only, as printed, with or without a minus",
    "unit": "1, 1000 or 1000000",
    "status": "verified, repaired, unchecked or suspect",
    "marking": "As printed",
    "form": "The form and the year of its edition",
    "framework": "own_czech, own_ifrs, group_czech or group_ifrs",
    "heading": "The heading of a table's year column",
    "doubt": "Why the row is suspect",
    "first_reading": "What a repaired cell was first read as",
}


@dataclass(frozen=True)
class View:
    name: str
    about: str
    source: str
    columns: str  # names, apart from those that have a meaning of their own here
    own: dict[str, str] = field(default_factory=dict)

    @property
    def meanings(self) -> dict[str, str]:
        return {name: self.own.get(name) or _MEANINGS[name] for name in (*self.columns.split(), *self.own)}
