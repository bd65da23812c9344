"""Views of firms, documents and their figures."""

from models.items import ITEMS
from models.printed import PRINTED_COLUMNS
from warehouse.views.view import View

VIEWS = (
    View("companies", "One row per firm", "store.companies", "ico", {
        "name": "From ARES, the register or an ingested table",
        "nace": "Main activity, digits with no dot, as deep as it is known, in the edition of the settings (2008)",
        "legal_form": "The statistical office's code: 112 s.r.o., 121 a.s.",
        "region": "The region (kraj) of the seat",
        "staff_category": "The statistical office's code for today's number of employees",
        "founded": "The day the firm came into being",
        "dissolved": "The day it ceased to exist",
        "nace_2008": "Main activity in CZ-NACE 2008",
        "nace_2025": "Main activity in CZ-NACE 2025",
    }),
    View("sectors", "One row per sector, once a sector has been crawled", "store.sectors", "nace",
        {"name": "In Czech, from ARES's code list"}),
    View("documents", "One row per file and the firm it came for", "store.documents", "sha256 ico", {
        "filing": "The filing's number in the sbírka listin; NULL for an ingested file",
        "source_url": "The filing's page in the register",
        "outcome": "read, no_statement (also an opening balance sheet or a blank form), unsupported, unreadable, "
            "wrong_ico, no_ico, no_period, no_unit, no_currency or set_aside",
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
        "rate_source": "settings, national bank or shipped table; NULL for crowns",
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
)  # fmt: skip
