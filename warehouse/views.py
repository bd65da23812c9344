"""The public SQL views. Their names and columns are a promise; the schemas behind them are not."""

from dataclasses import dataclass, field

from duckdb import DuckDBPyConnection

from models.items import ITEMS
from models.printed import PRINTED_COLUMNS
from models.sql import literal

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


VIEWS = (
    View("companies", "One row per firm", "store.companies", "ico", {
        "name": "From ARES, the register or an ingested table",
        "nace": "Main activity in CZ-NACE 2008, digits with no dot, as deep as it is known",
        "legal_form": "The statistical office's code: 112 s.r.o., 121 a.s.",
        "region": "The region (kraj) of the seat",
        "staff_category": "The statistical office's code for today's number of employees",
        "founded": "The day the firm came into being",
        "nace_2025": "Main activity in CZ-NACE 2025",
    }),
    View("documents", "One row per file and the firm it came for", "store.documents", "sha256 ico", {
        "filing": "The filing's number in the sbírka listin; NULL for an ingested file",
        "source_url": "The filing's page in the register",
        "outcome": "read, no_statement, unsupported, unreadable, wrong_ico, no_ico, no_period, no_unit or set_aside",
        "reason": "Why nothing was loaded, or a warning about what was",
        "file_name": "As the register or the disk named it",
        "arrived": "The day it reached the court, or was ingested",
        "row_count": "Rows read from it",
        "suspect_rows": "Rows whose status is suspect",
    }),
    View(
        "statement_rows", "One row per printed row",
        "(SELECT r.*, d.sha256, d.file_name AS file FROM store.rows r JOIN store.documents d USING (document_id))",
        f"sha256 file {' '.join(PRINTED_COLUMNS)}",
        {"file": "The file's name", "position": "The row's order in the document"},
    ),
    View("financials", "One row per firm and year; NULL is unknown, never zero",
        "(FROM analysis.financials WHERE stands)", "ico year period_end currency", {
        "framework": "own_czech or own_ifrs; table if only a table has the year; group_* only for a foreign peer",
        "closing_rate": "Crowns for a unit of the currency at the period's end",
        "mean_rate": "The same on average over the period",
        "rate_source": "national bank or shipped table; NULL for crowns",
        "months": "The period's length",
        "size_class": "micro, small, medium or large, by the Accounting Act's limits",
        **{item.name: f"{item.english} ({item.czech})" for item in ITEMS.values()},
        "suspect_items": "The items that rest on a suspect amount, with spaces between them",
        "assets_basis": "The column the assets come from: current, or prior (the next year's filing); NULL if none",
        "income_basis": "The same for the profit and loss statement",
        "has_table": "True if an ingested table has figures for the year",
    }),
    View("restatements", "One row per figure that the next year's prior column prints differently",
        "analysis.restatements", "ico year framework item", {
        "filed": "In the year's own filing; this is the figure that stands",
        "restated": "In the next year's prior column",
        "kind": "restatement, unit_error or misreading",
        "sha256": "The year's own filing",
        "restated_sha256": "The next year's filing",
    }),
    View("indicators", "One row per firm, year and indicator",
        "(SELECT *, panel_value IS NOT NULL AS in_panel FROM analysis.indicators WHERE stands)",
        "ico year indicator value", {
        "zone": "A model's zone, or a ratio's place against its advised range",
        "note": "Why the value is missing or approximate",
        "in_panel": "Whether the value counts in panels and ranks",
    }),
    View("indicator_catalogue", "One row per indicator", "analysis.catalogue", "indicator", {
        "group": "The part of the analysis it belongs to",
        "english": "Its name in English",
        "czech": "Its name in Czech",
        "formula": "Over standard items and other indicators",
        "unit": "How to show it; a percent is stored as a fraction",
        "better": "higher, lower or neither",
        "zones": "From low to high, with their limits",
        "position": "Its order in reports",
    }),
    View("sector_panel", "One row per sector, year, size class and indicator; amounts in CZK",
        "analysis.sector_panel", "nace year size_class indicator n", {
        "p10": "10th percentile, by linear interpolation",
        "p25": "Lower quartile",
        "median": "Median",
        "p75": "Upper quartile",
        "p90": "90th percentile",
        "mean": "Arithmetic mean of the firms' values",
        "aggregate": "The ratio of sums over firms that have both parts; NULL for what is not a ratio",
        "n_ifrs": "How many of the firms report under IFRS",
        "thin": "True where fewer than ten firms are compared",
    }),
    View("rankings", "One row per firm, sector, year, size class and indicator; amounts in CZK",
        "analysis.rankings", "ico nace year size_class indicator value percentile rank n", {
        "percentile": "100 × (firms with a lower value + half of those with an equal one) / n",
        "rank": "1 is the best by the indicator's direction; ties share a rank",
        "ifrs": "True if the firm reports under IFRS",
    }),
    View("framework_financials", "One row per firm, year and framework, group accounts too", "analysis.financials",
        "ico year framework period_end currency", {
        "stands": "True for the row that is in financials",
        **{item.name: f"{item.english} ({item.czech})" for item in ITEMS.values()},
    }),
    View("framework_indicators", "One row per firm, year, framework and indicator, to set frameworks side by side",
        "analysis.indicators", "ico year framework indicator value", {
        "zone": "As in indicators",
        "note": "As in indicators",
        "stands": "True for the row that is in indicators",
    }),
    View("corrections", "One row per correction by the user", "store.corrections", "ico year", {
        "name": "A standard item; statement:line for a printed cell; (document) for one that is set aside",
        "value": "In whole currency units for an item; as printed for a cell",
        "reason": "The user's reason",
        "made": "The day it was made",
        "sha256": "The document, for a cell or a document",
    }),
    View("unmatched_labels", "One row per printed label that has amounts and found no line or item",
        """(SELECT statement, label, count(DISTINCT document_id) AS documents FROM store.rows
        WHERE NOT is_known AND label <> '' GROUP BY ALL ORDER BY documents DESC, label)""", "statement label", {
        "documents": "In how many documents",
    }),
    View("coverage", "One row per sector and year", "analysis.coverage", "nace year", {
        "firms_known": "Firms of the sector that the warehouse knows of",
        "firms_with_filing": "Of those, with a filing listed or figures for the year",
        "firms_read": "With figures for the year",
        "firms_with_income_statement": "With a profit and loss statement",
        "firms_doubtful": "With a suspect figure",
    }),
)  # fmt: skip


def create_views(db: DuckDBPyConnection) -> None:
    for view in VIEWS:
        columns = ", ".join(f'"{name}"' for name in view.meanings)
        comments = (f'COMMENT ON COLUMN {view.name}."{n}" IS {literal(text)}' for n, text in view.meanings.items())
        db.execute(f"CREATE OR REPLACE VIEW {view.name} AS SELECT {columns} FROM {view.source}")
        db.execute("; ".join([f"COMMENT ON VIEW {view.name} IS {literal(view.about)}", *comments]))
