"""The schema `analysis`, as far as it is about single firms: their figures, indicators and findings."""

from models.tables.columns import (
    BASES,
    CURRENCY,
    FRAMEWORK,
    ICO,
    INDICATOR,
    ITEM,
    ITEM_AMOUNTS,
    ITEM_MESSAGES,
    MONTHS,
    NACE,
    NOTE,
    NOTE_CODES,
    PERIOD_END,
    SET_KEY,
    SHA256,
    STATEMENT,
    VALUE,
    YEAR,
    ZONE,
)
from models.tables.table import Column, Table

# A build replaces a firm's rows together with those of its whole NACE group.
_PARTITION = (
    Column("section", "VARCHAR", "The firm's NACE section"),
    Column("part", "VARCHAR", "Its section and group, such as C162"),
)
_FIRM_YEAR = (
    ICO,
    YEAR,
    FRAMEWORK.which_is("own_czech, own_ifrs, group_czech or group_ifrs; table if only a table has the year"),
    Column(
        "stands", "BOOLEAN", "True for the framework that stands for the firm's year. A group's only for a foreign peer"
    ),
)
_IS_COMPARATIVE = Column(
    "is_comparative",
    "BOOLEAN",
    "False for the year's own figures; true for those of the year before that it is compared with",
)
_FIGURES = (
    PERIOD_END,
    MONTHS,
    CURRENCY,
    Column("closing_rate", "DOUBLE", "Crowns for a unit of the currency at the period's end"),
    Column("is_ifrs", "BOOLEAN", "Whether the figures follow IFRS"),
    *ITEM_AMOUNTS,
    *BASES,
    Column("has_table", "BOOLEAN", "True if an ingested table has figures for the year"),
    Column("suspects", "VARCHAR[]", "The items that rest on a suspect amount"),
    # The views show this one, as DuckDB 1.0 cannot read a column of empty lists.
    Column("suspect_items", "VARCHAR", "The items that rest on a suspect amount, with spaces between them"),
    Column("item_notes", ITEM_MESSAGES, "The notes on its items"),
)

FINANCIALS = Table(
    "analysis.financials",
    "One row per firm, year and framework",
    (
        *_FIRM_YEAR,
        *_FIGURES,
        Column("mean_rate", "DOUBLE", "Crowns for a unit of the currency, on average over the period"),
        Column("rate_source", "VARCHAR", "settings, national bank or shipped table; NULL for crowns"),
        Column("size_class", "VARCHAR", "micro, small, medium or large, by the Accounting Act's limits"),
        Column("is_dormant", "BOOLEAN", "True if the figures show no sales and no staff costs; false also if unknown"),
        NACE.which_is("The firm's main activity"),
        *_PARTITION,
    ),
)

COMPARATIVES = Table(
    "analysis.comparatives",
    "One row per firm, year and framework, with the figures of the year before that it is compared with",
    (*_FIRM_YEAR, *_FIGURES, *_PARTITION),
)

SOURCES = Table(
    "analysis.sources",
    "One row per firm, year, framework and source of its figures",
    (
        *_FIRM_YEAR,
        _IS_COMPARATIVE,
        Column("precedence", "INTEGER", "An item that you have not corrected comes from the lowest that gives it"),
        SET_KEY,
        *_PARTITION,
    ),
)

FIGURE_NOTES = Table(
    "analysis.figure_notes",
    "One row per note on a figure",
    (*_FIRM_YEAR, _IS_COMPARATIVE, ITEM, NOTE, NOTE_CODES, *_PARTITION),
)

RESTATEMENTS = Table(
    "analysis.restatements",
    "One row per figure that the next year's prior column prints differently",
    (
        ICO,
        YEAR,
        FRAMEWORK,
        ITEM,
        Column("filed", "DOUBLE", "In the year's own filing; this is the figure that stands"),
        Column("restated", "DOUBLE", "In the next year's prior column"),
        Column("kind", "VARCHAR", "restatement, unit_error or misreading"),
        SHA256.which_is("The year's own filing"),
        Column("restated_sha256", "VARCHAR", "The next year's filing"),
        *_PARTITION,
    ),
)

HORIZONTAL = Table(
    "analysis.horizontal",
    "One row per firm, year and known item",
    (
        ICO,
        YEAR,
        STATEMENT,
        ITEM,
        VALUE,
        NOTE,
        Column("change", "DOUBLE", "From the year before, as the same filing prints it"),
        Column("relative_change", "DOUBLE", "The change over the absolute value of the year before"),
        Column("base_year", "INTEGER", "From the settings, or else the item's first known year"),
        Column("change_from_base", "DOUBLE", "From the base year"),
        Column("relative_change_from_base", "DOUBLE", "That change over the absolute value of the base year"),
        Column("prior", "DOUBLE", "The figure of the year before that the change is measured from"),
        NOTE_CODES,
    ),
)

VERTICAL = Table(
    "analysis.vertical",
    "One row per firm, year and known item",
    (
        ICO,
        YEAR,
        STATEMENT,
        ITEM,
        VALUE,
        NOTE,
        Column("share", "DOUBLE", "Of total assets, or in profit and loss of all revenues"),
        NOTE_CODES,
    ),
)

_POSITION = Column("position", "SMALLINT", "Its order in reports")

CATALOGUE = Table(
    "analysis.catalogue",
    "One row per indicator",
    (
        INDICATOR,
        Column("group", "VARCHAR", "The part of the analysis it belongs to"),
        Column("english", "VARCHAR", "Its name in English"),
        Column("czech", "VARCHAR", "Its name in Czech"),
        Column("formula", "VARCHAR", "Over standard items and other indicators"),
        Column("unit", "VARCHAR", "What it measures; a percent is stored as a fraction"),
        Column("better", "VARCHAR", "higher, lower or neither"),
        Column("zones", "VARCHAR", "From low to high, with their limits; see indicator_zones"),
        _POSITION,
        Column("headline", "BOOLEAN", "True for the main ones, which reports show first"),
        Column("shown_unit", "VARCHAR", "The unit, except that a change in a percent is in percentage points"),
    ),
)

ZONES = Table(
    "analysis.zones",
    "One row per indicator and zone",
    (
        INDICATOR,
        ZONE,
        Column("zone_number", "TINYINT", "1 for the zone of the lowest values"),
        Column("lower_limit", "DOUBLE", "NULL for the lowest zone"),
        Column("upper_limit", "DOUBLE", "NULL for the highest zone"),
        Column("includes_upper_limit", "BOOLEAN", "Whether a value at that limit is in this zone, or in the next"),
    ),
)

_COMPONENT = (
    Column("model", "VARCHAR", "The model's name"),
    Column("component", "VARCHAR", "An indicator that its formula names"),
    Column("position", "INTEGER", "Its order in the formula"),
    Column("weight", "DOUBLE", "NULL where it is no plain number, as for IN95's sector weights"),
)

MODEL_WEIGHTS = Table("analysis.model_weights", "One row per model and component", _COMPONENT)

INDICATORS = Table(
    "analysis.indicators",
    "One row per firm, year, framework and indicator",
    (
        *_FIRM_YEAR,
        INDICATOR,
        VALUE,
        ZONE,
        NOTE,
        NOTE_CODES,
        Column("in_panel", "BOOLEAN", "Whether the value counts in panels and ranks"),
        Column("panel_value", "DOUBLE", "The value as it is compared, with amounts in crowns"),
        Column("numerator", "DOUBLE", "What the firm adds to the top of a sector's aggregate, in crowns"),
        Column("denominator", "DOUBLE", "And to its bottom"),
    ),
)

MODEL_COMPONENTS = Table(
    "analysis.model_components",
    "One row per firm, year, model and component",
    (
        ICO,
        YEAR,
        *_COMPONENT,
        VALUE.which_is("The component's value"),
        Column("contribution", "DOUBLE", "Weight times value"),
        NOTE,
        NOTE_CODES,
    ),
)

_FINDING = (
    ICO,
    YEAR,
    INDICATOR,
    Column("kind", "VARCHAR", "strength, weakness or caveat"),
    Column("rule", "VARCHAR", "The rule that gave it, which is the sentence's code"),
    Column("english", "VARCHAR", "The sentence in English"),
    Column("czech", "VARCHAR", "The sentence in Czech"),
    Column("position", "INTEGER", "Its order in reports: the weightiest first, and caveats last"),
    Column("facts", "MAP(VARCHAR, VARCHAR)", "The values that the sentence is made from, by name"),
    Column("theme", "VARCHAR", "growth, profitability, liquidity, debt, efficiency or cash; NULL for a caveat"),
)

FINDINGS = Table("analysis.findings", "One row per sentence about a firm's year", _FINDING)

NO_SECTOR = "none"

SECTOR_FINDINGS = Table(
    "analysis.sector_findings",
    "A firm's findings once for each NACE level that it is in, with its place at that level",
    (NACE.which_is(f"The sector that the firm is placed in; {NO_SECTOR} for its findings with no place"), *_FINDING),
)

VERDICTS = Table(
    "analysis.verdicts",
    "One row per firm and year: a reading of its accounts by stated rules, not a credit rating",
    (
        ICO,
        YEAR,
        Column("verdict", "VARCHAR", "unknown, critical, not_trading, weak, watch or sound"),
        Column("warning_signs", "INTEGER", "How many there are"),
        Column("english", "VARCHAR", "How the firm is doing, in at most five sentences"),
        Column("czech", "VARCHAR", "The same in Czech"),
        Column("signs", "VARCHAR", "The warning signs' codes, with spaces between them; NULL if there is none"),
        Column("headline_english", "VARCHAR", "The verdict in a few words"),
        Column("headline_czech", "VARCHAR", "The same in Czech"),
        Column("insolvency", "VARCHAR", "As status in insolvency_checks; only in a Czech firm's latest year"),
        Column("accounts_verdict", "VARCHAR", "The verdict by the accounts alone, without the insolvency register"),
    ),
)
