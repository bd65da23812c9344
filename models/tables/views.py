"""The public SQL views. Their names, and their columns in this order, are a promise: add new columns at the end."""

from models.items import ITEMS
from models.tables import backtest, benchmarks, firms, news, samples, store
from models.tables.table import Table, View

_ITEMS = " ".join(ITEMS)


def _of(name: str, table: Table, without: str = "") -> View:
    """A view with all of its table's rows, and all of its columns but those named."""
    return View(name, table.about, table, " ".join(c.name for c in table.columns if c.name not in without.split()))


_DOCUMENTS = (
    _of("companies", store.COMPANIES),
    _of("sectors", store.SECTORS),
    _of("documents", store.DOCUMENTS, without="document_id reading_id serial"),
    _of("statement_rows", store.STATEMENT_ROWS),
    _of("figure_sets", store.FIGURE_SETS),
    _of("corrections", store.CORRECTIONS),
    _of("unmatched_labels", store.UNMATCHED_LABELS),
    _of("insolvencies", store.INSOLVENCIES),
    _of("insolvency_checks", store.INSOLVENCY_CHECKS),
)

_FIGURES = (
    View(
        "financials",
        "One row per firm and year; NULL is unknown, never zero",
        firms.FINANCIALS,
        "ico year period_end currency framework closing_rate mean_rate rate_source months size_class "
        f"{_ITEMS} suspect_items assets_basis income_basis has_table is_dormant",
        where="stands",
    ),
    View(
        "comparative_financials",
        "One row per firm and year, with the figures of the year before that it is compared with: "
        "its own filing's prior column, or else those that stand for that year",
        firms.COMPARATIVES,
        f"ico year period_end currency months {_ITEMS} suspect_items",
        where="stands",
    ),
    View(
        "figure_sources",
        "One row per firm, year and source of its figures",
        firms.SOURCES,
        "ico year is_comparative precedence set_key",
        where="stands",
    ),
    View(
        "figure_notes",
        "One row per note on a figure",
        firms.FIGURE_NOTES,
        "ico year is_comparative item note note_codes",
        where="stands",
    ),
    _of("restatements", firms.RESTATEMENTS, without="section part"),
    View(
        "framework_financials",
        "One row per firm, year and framework, group accounts too",
        firms.FINANCIALS,
        f"ico year framework period_end currency stands {_ITEMS}",
    ),
    _of("horizontal_analysis", firms.HORIZONTAL),
    _of("vertical_analysis", firms.VERTICAL),
)

_INDICATORS = (
    View(
        "indicators",
        "One row per firm, year and indicator",
        firms.INDICATORS,
        "ico year indicator value zone note in_panel note_codes panel_value",
        where="stands",
    ),
    View(
        "framework_indicators",
        "One row per firm, year, framework and indicator, to set frameworks side by side",
        firms.INDICATORS,
        "ico year framework indicator value zone note stands note_codes",
    ),
    _of("indicator_catalogue", firms.CATALOGUE),
    _of("indicator_zones", firms.ZONES),
    _of("model_weights", firms.MODEL_WEIGHTS),
    _of("model_components", firms.MODEL_COMPONENTS),
    _of("verdicts", firms.VERDICTS),
    _of("findings", firms.FINDINGS),
    _of("sector_findings", firms.SECTOR_FINDINGS),
    _of("news", news.NEWS),
)

_BENCHMARKS = (
    _of("sector_members", benchmarks.SECTOR_MEMBERS),
    _of("coverage", benchmarks.COVERAGE),
    _of("sector_panel", benchmarks.SECTOR_PANEL, without="section position"),
    _of("rankings", benchmarks.RANKINGS),
    _of("overall_rankings", benchmarks.OVERALL_RANKINGS),
    _of("zone_shares", benchmarks.ZONE_SHARES),
    _of("same_firms_panel", benchmarks.SAME_FIRMS_PANEL),
    _of("samples", samples.SAMPLES),
    _of("sample_members", samples.SAMPLE_MEMBERS, without="section"),
    _of("sector_estimates", samples.SECTOR_ESTIMATES, without="section"),
    _of("reference_panels", samples.REFERENCE_PANELS),
    _of("benchmarks", samples.BENCHMARKS),
    _of("sector_benchmarks", samples.SECTOR_BENCHMARKS),
    _of("peer_members", benchmarks.PEER_MEMBERS),
    _of("peer_panel", benchmarks.PEER_PANEL),
    _of("peer_rankings", benchmarks.PEER_RANKINGS),
    _of("peer_overall_rankings", benchmarks.PEER_OVERALL_RANKINGS),
    _of("peer_zone_shares", benchmarks.PEER_ZONE_SHARES),
)

_BACKTEST = (
    _of("firm_outcomes", backtest.FIRM_OUTCOMES),
    _of("model_backtest", backtest.MODEL_BACKTEST),
    _of("model_roc", backtest.MODEL_ROC),
)

VIEWS = (*_DOCUMENTS, *_FIGURES, *_INDICATORS, *_BENCHMARKS, *_BACKTEST)
