"""Views of indicators and comparisons."""

from warehouse.views.view import View

_PANEL = "indicator n p10 p25 median p75 p90 mean aggregate n_ifrs thin"
_RANKING = "indicator value percentile rank n ifrs"
_OVERALL = "rank_sum rank_sum_order score score_order n indicators"


def _peers(table: str) -> str:
    return f"(SELECT *, nace AS peer_group FROM analysis.peer_{table})"


VIEWS = (
    View("indicators", "One row per firm, year and indicator",
        "(SELECT *, panel_value IS NOT NULL AS in_panel FROM analysis.indicators WHERE stands)",
        "ico year indicator value zone note", {
        "in_panel": "Whether the value counts in panels and ranks",
    }),
    View("indicator_catalogue", "One row per indicator", "analysis.catalogue", "indicator", {
        "group": "The part of the analysis it belongs to",
        "english": "Its name in English",
        "czech": "Its name in Czech",
        "formula": "Over standard items and other indicators",
        "unit": "How to show it; a percent is stored as a fraction, and a change in one is shown in percentage points",
        "better": "higher, lower or neither",
        "zones": "From low to high, with their limits",
        "position": "Its order in reports",
        "headline": "True for the main ones, which findings are drawn from",
    }),
    View("model_components", "One row per firm, year, model and component",
        """(SELECT ico, year, model, component, position, weight, value, weight * value AS contribution, note
        FROM analysis.indicators JOIN analysis.components ON indicator = component WHERE stands)""", "ico year", {
        "model": "The model's name",
        "component": "An indicator that its formula names",
        "position": "Its order in the formula",
        "weight": "NULL where it is no plain number, as for IN95's sector weights",
        "value": "The component's value",
        "contribution": "Weight times value",
        "note": "Why the value is missing or approximate",
    }),
    View("horizontal_analysis", "One row per firm, year and known item", "analysis.horizontal",
        "ico year statement item value note", {
        "change": "From the year before",
        "relative_change": "The change over the absolute value of the year before",
        "base_year": "From the settings, or else the item's first known year",
        "change_from_base": "From the base year",
        "relative_change_from_base": "That change over the absolute value of the base year",
    }),
    View("vertical_analysis", "One row per firm, year and known item", "analysis.vertical",
        "ico year statement item value note", {"share": "Of total assets, or in profit and loss of all revenues"}),
    View("findings", "One row per sentence about a firm's year", "analysis.findings", "ico year indicator", {
        "kind": "strength, weakness or caveat",
        "rule": "The rule that gave it",
        "english": "The sentence in English",
        "czech": "The sentence in Czech",
        "position": "Its order in reports",
    }),
    View("sector_panel", "One row per sector, year, size class and indicator; amounts in CZK",
        "analysis.sector_panel", f"nace year size_class {_PANEL}"),
    View("rankings", "One row per firm, sector, year, size class and indicator; amounts in CZK",
        "analysis.rankings", f"ico nace year size_class {_RANKING}"),
    View("overall_rankings", "One row per firm, sector, year and size class: one order from several indicators",
        "analysis.overall", f"ico nace year size_class {_OVERALL}"),
    View("zone_shares", "One row per sector, year, size class, indicator and zone", "analysis.zone_shares",
        "nace year size_class indicator zone n", {"firms": "How many are in the zone", "share": "Their share of n"}),
    View("same_firms_panel", "One row per sector, year, size class and indicator, over firms that have both years",
        "analysis.same_firms", "nace year size_class indicator n median aggregate", {
        "prior_median": "The same firms' median the year before",
        "prior_aggregate": "Their aggregate the year before",
        "median_change": "The median of their changes",
    }),
    View("peer_members", "One row per peer group, firm and year", _peers("members"), "peer_group ico year"),
    View("peer_panel", "One row per peer group, year and indicator", _peers("panel"), f"peer_group year {_PANEL}"),
    View("peer_rankings", "One row per firm, peer group, year and indicator", _peers("rankings"),
        f"ico peer_group year {_RANKING}"),
    View("peer_overall_rankings", "One row per firm, peer group and year", _peers("overall"),
        f"ico peer_group year {_OVERALL}"),
    View("coverage", "One row per sector and year", "analysis.coverage", "nace year", {
        "firms_known": "Known firms of the sector that existed in the year, or have figures for it",
        "firms_with_filing": "Of those, with a filing listed or figures for the year",
        "firms_read": "With figures for the year",
        "firms_with_income_statement": "With a profit and loss statement",
        "firms_doubtful": "With a suspect figure",
    }),
)  # fmt: skip
