"""The schema `analysis`, as far as it compares firms: in NACE sectors, and in the user's peer groups."""

from models.tables.columns import ICO, INDICATOR, NACE, SIZE_CLASS, VALUE, YEAR, ZONE
from models.tables.table import Column, Table

_SECTOR_CELL = (NACE, YEAR, SIZE_CLASS)
_PEER_GROUP = Column("peer_group", "VARCHAR", "The group's name in the settings")

_N = Column("n", "BIGINT", "How many firms are compared")
_MEDIAN = Column("median", "DOUBLE", "Median")
_AGGREGATE = Column(
    "aggregate", "DOUBLE", "The ratio of sums over firms that have both parts; NULL for what is not a ratio"
)

_PANEL = (
    INDICATOR,
    _N,
    Column("p10", "DOUBLE", "10th percentile, by linear interpolation"),
    Column("p25", "DOUBLE", "Lower quartile"),
    _MEDIAN,
    Column("p75", "DOUBLE", "Upper quartile"),
    Column("p90", "DOUBLE", "90th percentile"),
    Column("mean", "DOUBLE", "Arithmetic mean of the firms' values"),
    _AGGREGATE,
    Column("n_ifrs", "BIGINT", "How many of the firms report under IFRS"),
    Column("thin", "BOOLEAN", "True where fewer than ten firms are compared"),
)
_RANKING = (
    INDICATOR,
    VALUE,
    Column("percentile", "DOUBLE", "100 × (firms with a lower value + half of those with an equal one) / n"),
    Column("rank", "BIGINT", "1 is the best by the indicator's direction; ties share a rank"),
    _N,
    Column("ifrs", "BOOLEAN", "True if the firm reports under IFRS"),
)
_OVERALL = (
    Column("rank_sum", "BIGINT", "The sum of the firm's ranks, among the firms that have all the chosen indicators"),
    Column("rank_sum_order", "BIGINT", "1 for the lowest sum"),
    Column("score", "DOUBLE", "The weighted mean of its standard scores, each signed so that higher is better"),
    Column("score_order", "BIGINT", "1 for the highest score"),
    _N,
    Column("indicators", "VARCHAR", "The indicators that the order is made from"),
)
_ZONE_SHARE = (
    INDICATOR,
    ZONE,
    _N,
    Column("firms", "BIGINT", "How many are in the zone"),
    Column("share", "DOUBLE", "Their share of n"),
)

SECTOR_MEMBERS = Table("analysis.members", "One row per firm and each NACE level that it is in", (ICO, NACE))

SECTOR_PANEL = Table(
    "analysis.sector_panel",
    "One row per sector, year, size class and indicator; amounts in CZK",
    (
        *_SECTOR_CELL,
        *_PANEL,
        Column("section", "VARCHAR", "A build replaces a section's year as a whole"),
        Column("position", "SMALLINT", "The indicator's, in the catalogue"),
    ),
)

RANKINGS = Table(
    "analysis.rankings",
    "One row per firm, sector, year, size class and indicator; amounts in CZK",
    (ICO, *_SECTOR_CELL, *_RANKING),
)

OVERALL_RANKINGS = Table(
    "analysis.overall_rankings",
    "One row per firm, sector, year and size class: one order from several indicators",
    (ICO, *_SECTOR_CELL, *_OVERALL),
)

ZONE_SHARES = Table(
    "analysis.zone_shares", "One row per sector, year, size class, indicator and zone", (*_SECTOR_CELL, *_ZONE_SHARE)
)

SAME_FIRMS_PANEL = Table(
    "analysis.same_firms_panel",
    "One row per sector, year, size class and indicator, over firms that have both years",
    (
        *_SECTOR_CELL,
        INDICATOR,
        _N,
        _MEDIAN,
        _AGGREGATE,
        Column("prior_median", "DOUBLE", "The same firms' median the year before"),
        Column("prior_aggregate", "DOUBLE", "Their aggregate the year before"),
        Column("median_change", "DOUBLE", "The median of their changes"),
    ),
)

COVERAGE = Table(
    "analysis.coverage",
    "One row per sector and year",
    (
        NACE,
        YEAR,
        Column("firms_known", "BIGINT", "Known firms of the sector that existed in the year, or have figures for it"),
        Column("firms_with_filing", "BIGINT", "Of those, with a filing listed or figures for the year"),
        Column("firms_read", "BIGINT", "With figures for the year"),
        Column("firms_with_income_statement", "BIGINT", "With a profit and loss statement"),
        Column("firms_doubtful", "BIGINT", "With a suspect figure"),
        Column("is_listed", "BOOLEAN", "True if the sector was listed in full, so that all of its firms are known"),
    ),
)

PEER_MEMBERS = Table("analysis.peer_members", "One row per peer group, firm and year", (_PEER_GROUP, ICO, YEAR))

PEER_PANEL = Table("analysis.peer_panel", "One row per peer group, year and indicator", (_PEER_GROUP, YEAR, *_PANEL))

PEER_RANKINGS = Table(
    "analysis.peer_rankings", "One row per firm, peer group, year and indicator", (ICO, _PEER_GROUP, YEAR, *_RANKING)
)

PEER_OVERALL_RANKINGS = Table(
    "analysis.peer_overall_rankings", "One row per firm, peer group and year", (ICO, _PEER_GROUP, YEAR, *_OVERALL)
)

PEER_ZONE_SHARES = Table(
    "analysis.peer_zone_shares", "One row per peer group, year, indicator and zone", (_PEER_GROUP, YEAR, *_ZONE_SHARE)
)
