"""The schema `store`: the ledger's content, which `warehouse` loads and the analysis starts from."""

from models.tables.columns import (
    BASIS,
    CURRENCY,
    DOCUMENT_ID,
    DOCUMENT_KEY,
    FRAMEWORK,
    ICO,
    INDICATOR,
    ITEM,
    ITEM_AMOUNTS,
    ITEM_MESSAGES,
    LABEL,
    MONTHS,
    NACE,
    PERIOD_END,
    PERIOD_START,
    SET_ID,
    SET_KEY,
    SHA256,
    SIZE_CLASS,
    STATEMENT,
    UNIT,
    YEAR,
)
from models.tables.news import LISTINGS, NEWS_LOG
from models.tables.table import Column, Table

COMPANIES = Table(
    "store.companies",
    "One row per firm",
    (
        ICO,
        Column("name", "VARCHAR", "From ARES, the register, an ingested table or --name; else from its statements"),
        NACE.which_is("Main activity, digits with no dot, as deep as it is known, in the edition of the settings"),
        Column("legal_form", "VARCHAR", "The statistical office's code: 112 s.r.o., 121 a.s."),
        Column("region", "VARCHAR", "The region (kraj) of the seat"),
        Column("staff_category", "VARCHAR", "The statistical office's code for today's number of employees"),
        Column("founded", "DATE", "The day the firm came into being"),
        Column("dissolved", "DATE", "The day it ceased to exist"),
        Column("nace_2008", "VARCHAR", "Main activity in CZ-NACE 2008"),
        Column("nace_2025", "VARCHAR", "Main activity in CZ-NACE 2025"),
        Column("is_foreign", "BOOLEAN", "True for a foreign peer, which has an id of yours in place of an IČO"),
    ),
)

SECTORS = Table(
    "store.sectors",
    "One row per sector, once a sector has been crawled",
    (NACE, Column("name", "VARCHAR", "In Czech, from ARES's code list")),
)

LISTED_SECTORS = Table("store.listed_sectors", "One row per sector whose firms are all known", (NACE,))

FILING_YEARS = Table(
    "store.filing_years", "One row per firm and year that the register lists a filing for", (ICO, YEAR)
)

_SAMPLE_ID = Column("sample_id", "BIGINT", "The same from build to build")
SAMPLE_FILTERS = (
    Column("regions", "VARCHAR", "The regions that the sample was narrowed to, with commas; NULL for all"),
    Column("legal_forms", "VARCHAR", "Likewise the legal forms, by their short names where they have one"),
    Column("min_staff", "INTEGER", "The fewest employees that its firms report; NULL for no limit"),
    Column("max_staff", "INTEGER", "The most"),
)

SAMPLED_SECTORS = Table(
    "store.samples",
    "One row per sector and filters that a crawl has listed, in the edition of the settings",
    (_SAMPLE_ID, NACE, *SAMPLE_FILTERS),
)

SAMPLE_FRAMES = Table(
    "store.sample_frames",
    "One row per sample and firm of its list, visited or not",
    (
        _SAMPLE_ID,
        ICO,
        Column("stratum", "INTEGER", "From 0 for staff not reported to 6 for 250 and more"),
        Column("visited_years", "INTEGER[]", "Those for which its turn has come and its visit has succeeded"),
    ),
)

CORRECTIONS = Table(
    "store.corrections",
    "One row per correction by the user",
    (
        ICO,
        YEAR,
        Column("name", "VARCHAR", "A standard item; statement:line for a printed cell; (document) for one set aside"),
        Column("value", "DOUBLE", "In whole currency units for an item; as printed for a cell"),
        Column("reason", "VARCHAR", "The user's reason"),
        Column("made", "DATE", "The day it was made"),
        SHA256.which_is("The document, for a cell or a document"),
    ),
)

RATES = Table(
    "store.rates",
    "One row per currency and day, from the national bank",
    (CURRENCY, Column("day", "DATE", "The day it is valid for"), Column("rate", "DOUBLE", "Crowns for one unit")),
)

DOCUMENTS = Table(
    "store.documents",
    "One row per file and the firm it came for",
    (
        SHA256,
        ICO,
        Column("filing", "VARCHAR", "The filing's number in the sbírka listin; NULL for an ingested file"),
        Column("source_url", "VARCHAR", "The filing's page in the register"),
        Column(
            "outcome",
            "VARCHAR",
            "read, no_statement (also an opening balance sheet or a blank form), unsupported, unreadable, "
            "wrong_ico, no_ico, no_period, no_unit, no_currency or set_aside",
        ),
        Column("reason", "VARCHAR", "Why nothing was loaded, or a warning about what was"),
        Column("file_name", "VARCHAR", "As the register or the disk named it"),
        Column("arrived", "DATE", "The day it reached the court, or was ingested"),
        Column("row_count", "INTEGER", "Rows read from it"),
        Column("suspect_rows", "INTEGER", "Rows whose status is suspect"),
        DOCUMENT_KEY,
        DOCUMENT_ID,
        Column("reading_id", "BIGINT", "Changes whenever what the document gives may have changed"),
        Column("serial", "INTEGER", "The filing's place in the firm's court file; 0 for an ingested file"),
    ),
)

PRINTED_NAMES = Table(
    "store.printed_names",
    "One row per statement that names its firm",
    (
        DOCUMENT_ID,
        ICO,
        PERIOD_END,
        Column("name", "VARCHAR", "As printed"),
        Column("scanned", "BOOLEAN", "True if it was read by OCR"),
    ),
)

_PRINTED_ROW = (
    Column("page", "INTEGER", "Counted from 1; NULL for XML and tables"),
    ICO,
    PERIOD_END,
    STATEMENT,
    Column("line", "VARCHAR", "The full statutory marking in the document's edition, or the name of a total or result"),
    ITEM,
    LABEL,
    Column("current", "DOUBLE", "As printed, in the row's unit; for assets the net column"),
    Column("prior", "DOUBLE", "As printed for the period before, in the row's unit"),
    Column("gross", "DOUBLE", "Assets only, as printed"),
    Column("correction", "DOUBLE", "Assets only, as printed, with or without a minus"),
    UNIT,
    CURRENCY,
    Column("status", "VARCHAR", "verified, repaired, unchecked or suspect"),
    Column("marking", "VARCHAR", "As printed"),
    Column("form", "VARCHAR", "The form and the year of its edition"),
    FRAMEWORK,
    Column("heading", "VARCHAR", "The heading of a table's year column"),
    Column("doubt", "VARCHAR", "Why the row is suspect"),
    Column("first_reading", "VARCHAR", "What a repaired cell was first read as"),
)
PRINTED_COLUMNS = tuple(column.name for column in _PRINTED_ROW)  # also those of `parse`

_LOADED_ROW = (
    *_PRINTED_ROW,
    Column("position", "INTEGER", "The row's order in the document"),
    Column("doubt_codes", "VARCHAR", "The doubt as a JSON list of codes with values; see the notes' reference"),
)

ROWS = Table(
    "store.rows",
    "One row per printed row",
    (*_LOADED_ROW, DOCUMENT_ID, Column("is_known", "BOOLEAN", "Whether it found a line, an item or a sum")),
)

FIGURES = Table(
    "store.figures",
    "One row per column of a statement, or year of a table, with the standard items that it gives",
    (
        SET_ID,
        SET_KEY,
        DOCUMENT_ID,
        ICO,
        STATEMENT,
        BASIS,
        CURRENCY,
        FRAMEWORK.which_is("Empty for a table of standard items, which suits any"),
        PERIOD_START,
        PERIOD_END,
        YEAR,
        MONTHS.which_is("Twelve where no start is printed"),
        Column("start_is_printed", "BOOLEAN", "Whether the statement prints the start of its own period"),
        Column("is_interim", "BOOLEAN", "Whether it calls itself an interim statement"),
        UNIT.which_is("To which the amounts were rounded"),
        Column("scanned", "BOOLEAN", "Whether it was read by OCR"),
        *ITEM_AMOUNTS,
        Column("given", "VARCHAR[]", "The items that are known"),
        Column("suspect", "VARCHAR[]", "Those that rest on a suspect amount"),
        Column("notes", ITEM_MESSAGES, "On items that are approximate"),
    ),
)

REFERENCE_CELLS = Table(
    "store.reference_cells",
    "One row per line of a benchmark file",
    (
        Column("source", "VARCHAR", "Who made the figures, as the file says"),
        NACE,
        YEAR,
        SIZE_CLASS,
        INDICATOR,
        Column("n", "BIGINT", "How many firms they are from; NULL if the file does not say"),
        Column("median", "DOUBLE", "Median"),
        Column("mean", "DOUBLE", "Arithmetic mean of the firms' values"),
        Column("aggregate", "DOUBLE", "The ratio of sums"),
        Column("percentiles", "DOUBLE[]", "Which the file gives, rising, with 50 for the median; NULL if none"),
        Column("percentile_values", "DOUBLE[]", "Their values, in the same order"),
        DOCUMENT_ID,
    ),
)

FAILURES = Table(
    "store.failures",
    "One row per firm in a table of failures",
    (ICO, Column("failed", "DATE", "NULL if it had survived until the table was ingested"), DOCUMENT_ID),
)

INSOLVENCIES = Table(
    "store.insolvencies",
    "One row per firm and case in the insolvency register, kept after the register has forgotten it",
    (
        ICO,
        Column("case_number", "VARCHAR", "The court's file number, such as 60 INS 1234/2024"),
        Column("state", "VARCHAR", "The register's own text, such as KONKURS"),
        Column("declared", "DATE", "The day the declaration of insolvency became final; NULL if none or not given"),
        Column("ended", "DATE", "The day the case ended; NULL if it runs, or the register gives no day"),
        Column("url", "VARCHAR", "The case's page in the register"),
        Column("checked", "DATE", "The last day on which a check found it listed"),
        Column("status", "VARCHAR", "petitioned, declared or ended; a quashed or mistaken case is ended"),
        Column("was_declared", "BOOLEAN", "True even if no day is known; false for a petition, quashed or mistaken"),
        Column("first_seen", "DATE", "The day a check first found it"),
        Column("status_since", "DATE", "The day a check first found its present status"),
    ),
)

INSOLVENCY_CHECKS = Table(
    "store.insolvency_checks",
    "One row per firm that the insolvency register was asked about",
    (
        ICO,
        Column("checked", "DATE", "The day of the last check that succeeded; NULL if none has"),
        Column("failed", "DATE", "The day of a later check that failed"),
        Column("status", "VARCHAR", "declared, petitioned or ended, by its gravest case; no_case; or not_checked"),
        Column("case_number", "VARCHAR", "That case, which joins a row of insolvencies"),
        Column("english", "VARCHAR", "All of that in one sentence"),
        Column("czech", "VARCHAR", "The same in Czech"),
    ),
)

LOADED = (
    COMPANIES, SECTORS, LISTED_SECTORS, SAMPLED_SECTORS, SAMPLE_FRAMES, FILING_YEARS, CORRECTIONS, RATES,
    DOCUMENTS, ROWS, FIGURES, REFERENCE_CELLS, PRINTED_NAMES, INSOLVENCIES, INSOLVENCY_CHECKS,
    LISTINGS, NEWS_LOG, FAILURES,
)  # fmt: skip

# These three are queries over the loaded tables.

STATEMENT_ROWS = Table(
    "store.statement_rows",
    "One row per printed row",
    (SHA256, Column("file", "VARCHAR", "The file's name"), *_LOADED_ROW, DOCUMENT_KEY),
)

FIGURE_SETS = Table(
    "store.figure_sets",
    "One row per column of a statement, or year of a table, that was read, whether it stands or not",
    (
        SET_KEY,
        DOCUMENT_KEY,
        ICO,
        YEAR.which_is("As the document alone shows it; the firm's other filings may move it"),
        PERIOD_END,
        STATEMENT,
        BASIS,
        FRAMEWORK.which_is("As in statement_rows; empty for a table of standard items"),
        Column("items", "VARCHAR", "The standard items that it gives, with spaces between them"),
    ),
)

UNMATCHED_LABELS = Table(
    "store.unmatched_labels",
    "One row per printed label that has amounts and found no line or item",
    (STATEMENT, LABEL, Column("documents", "BIGINT", "In how many documents")),
)
