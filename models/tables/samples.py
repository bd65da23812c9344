"""The schema `analysis`, as far as it compares a firm with a whole sector: by a sample, or by a benchmark file."""

from models.tables.columns import DOCUMENT_ID, ICO, INDICATOR, NACE, SIZE_CLASS, VALUE, YEAR
from models.tables.store import REFERENCE_CELLS, SAMPLE_FILTERS
from models.tables.table import Column, Table

_SECTION = Column("section", "VARCHAR", "A build replaces a section's year as a whole")
_SCOPE = Column("scope", "VARCHAR", "The filters that narrow what the sample is about; NULL for the whole sector")
_IS_COMPLETE = Column("is_complete", "BOOLEAN", "True if every listed firm was visited, so that nothing is estimated")
_TRADING_SHARE = Column("trading_share", "DOUBLE", "The share of the visited firms that have figures and trade")
_N = Column("n", "BIGINT", "How many sampled firms have a value")
_P25 = Column("p25", "DOUBLE", "Lower quartile; amounts in CZK")
_MEDIAN = Column("median", "DOUBLE", "Median; amounts in CZK")
_P75 = Column("p75", "DOUBLE", "Upper quartile; amounts in CZK")
_PERCENTILE = (
    Column("percentile", "DOUBLE", "100 × the share of firms with a lower value, and half of those with an equal one"),
    Column("percentile_low", "DOUBLE", "The lower end of its 95 % interval"),
    Column("percentile_high", "DOUBLE", "The upper end"),
)

SAMPLES = Table(
    "analysis.samples",
    "One row per year and sector that a sample covers: the sampled one, and each inside it",
    (
        NACE,
        YEAR,
        Column("sampled_nace", "VARCHAR", "The sector that was crawled"),
        _SCOPE,
        *SAMPLE_FILTERS,
        Column("firms_listed", "BIGINT", "The sector's firms in the statistical register, within the filters"),
        Column("firms_visited", "BIGINT", "Those that were visited for the year, with or without a filing"),
        Column("firms_trading", "BIGINT", "Those of them that have figures and trade, which the estimates are about"),
        _TRADING_SHARE,
        _IS_COMPLETE,
    ),
)

SAMPLE_MEMBERS = Table(
    "analysis.sample_members",
    "One row per sector, year and visited firm of its sample",
    (
        NACE,
        YEAR,
        ICO,
        Column("stratum", "INTEGER", "By staff: 0 not reported, 1 none, 2 up to 9, 3 to 19, 4 to 49, 5 to 249, 6 more"),
        Column("stratum_listed", "BIGINT", "How many firms the stratum has in the sector that was crawled"),
        Column("stratum_visited", "BIGINT", "How many of them were visited for the year"),
        Column("weight", "DOUBLE", "How many firms this one stands for"),
        Column("is_counted", "BOOLEAN", "True if it has figures for the year and trades"),
        _SECTION,
    ),
)

SECTOR_ESTIMATES = Table(
    "analysis.sector_estimates",
    "One row per sampled sector, year, size class and indicator, about the firms that file and trade",
    (
        NACE,
        YEAR,
        SIZE_CLASS,
        INDICATOR,
        _N,
        Column("firms_represented", "DOUBLE", "How many firms of the sector they stand for"),
        _P25,
        _MEDIAN,
        _P75,
        Column("median_low", "DOUBLE", "The lower end of the median's 95 % interval; NULL if too few firms tell"),
        Column("median_high", "DOUBLE", "The upper end"),
        Column("p10", "DOUBLE", "10th percentile"),
        Column("p90", "DOUBLE", "90th percentile"),
        _SCOPE,
        _TRADING_SHARE,
        _IS_COMPLETE,
        _SECTION,
    ),
)

SAMPLE_PERCENTILES = Table(
    "analysis.sample_percentiles",
    "One row per firm, sampled sector, year and indicator, whether the firm is in the sample or not",
    (ICO, NACE, YEAR, INDICATOR, *_PERCENTILE, _SECTION),
)

REFERENCE_PANELS = Table(
    "analysis.reference_panels",
    "One row per source, sector, year, size class and indicator of the benchmark files; amounts in CZK",
    (
        *(column for column in REFERENCE_CELLS.columns if column != DOCUMENT_ID),
        _P25,
        _P75,
        Column("precedence", "BIGINT", "1 for the file that was ingested last"),
    ),
)

_BENCHMARK = (
    ICO,
    YEAR,
    INDICATOR,
    VALUE,
    Column(
        "basis",
        "VARCHAR",
        "sector (visited in full), sample, reference (a benchmark file) or stored (the firms that happen to be in "
        "the warehouse); NULL if nothing can be compared",
    ),
    Column("source", "VARCHAR", "A benchmark file's source, or the filters that narrow a sample"),
    NACE.which_is("The sector that the firm is compared with"),
    _N.which_is("How many firms it is compared with; NULL if a benchmark file does not say"),
    _MEDIAN,
    _PERCENTILE[0].which_is(f"{_PERCENTILE[0].meaning}. Beyond a benchmark file's outermost percentile, that one"),
    _PERCENTILE[1].which_is("The lower end of a sample's 95 % interval; beyond a file's percentiles, a bound"),
    _PERCENTILE[2],
    _P25,
    _P75,
)

SECTOR_BENCHMARKS = Table(
    "analysis.sector_benchmarks",
    "One row per firm, year, indicator and NACE level at which it can be compared: the comparison that stands there",
    _BENCHMARK,
)

BENCHMARKS = Table(
    "analysis.benchmarks",
    "One row per firm, year and indicator that has a value: the comparison that stands, in its group or division",
    _BENCHMARK,
)
