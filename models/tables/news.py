"""What we have learned of the firms, and when."""

from models.tables.columns import ICO, YEAR
from models.tables.table import Column, Table

# The gravest first, which is their order within a day.
KINDS = (
    "insolvency_declared", "insolvency_petitioned", "verdict", "overdue", "restatement", "insolvency_ended", "filing",
)  # fmt: skip

_DAY = Column("day", "DATE", "The day on which we learned of it")
_ICO = ICO.which_is("The firm; NULL for a table of many firms, which is told once")
_WHAT = (
    Column("kind", "VARCHAR", f"One of {', '.join(KINDS)}"),
    YEAR.which_is("The year of the accounts that it is about, if any"),
    Column("english", "VARCHAR", "What happened, in English"),
    Column("czech", "VARCHAR", "The same in Czech"),
    Column(
        "subject",
        "VARCHAR",
        "The new verdict, the case's number without its senate, the filing's number, or the hash of an ingested "
        "or a restating file; empty for overdue accounts",
    ),
    Column("url", "VARCHAR", "The filing's or the case's page in its register"),
    Column("number", "BIGINT", "Rises with each piece of news, so a script can ask for all after the last it saw"),
)

NEWS_LOG = Table(
    "store.news_log",
    "One row per thing that a build has noticed. One with no words is not news, but what later news is measured from",
    (_DAY, _ICO, *_WHAT),
)

NEWS = Table(
    "store.news",
    "One row per piece of news, as it was told on its day",
    (_DAY, _ICO, Column("name", "VARCHAR", "The firm's name today"), *_WHAT),
)

LISTINGS = Table(
    "store.listings",
    "One row per firm that ARES knows and whose list of filings a crawl has looked at",
    (
        ICO,
        Column("day", "DATE", "Of the last look"),
        Column("last_label", "INTEGER", "The latest year that a filing was labelled with; NULL if there was none"),
        Column("last_arrival", "DATE", "When the latest filing with a year reached the court"),
    ),
)
