"""The columns that several tables share."""

from models.items import ITEMS, STATEMENTS
from models.tables.table import Column

ICO = Column("ico", "VARCHAR", "The firm's IČO, eight characters; or your own id for a foreign peer")
YEAR = Column("year", "INTEGER", "The calendar year that holds most of the period's months, the later one on a tie")
PERIOD_START = Column("period_start", "DATE", "The period's first day")
PERIOD_END = Column("period_end", "DATE", "The period's last day")
MONTHS = Column("months", "INTEGER", "The period's length; NULL where no filing tells it")
CURRENCY = Column("currency", "VARCHAR", "ISO code")
UNIT = Column("unit", "INTEGER", "1, 1000 or 1000000; in an IFRS report also 100000, 10000000 or 1000000000")
FRAMEWORK = Column("framework", "VARCHAR", "own_czech, own_ifrs, group_czech or group_ifrs")
NACE = Column("nace", "VARCHAR", "CZ-NACE sector: a section's letter, or two to four digits with no dot")
SIZE_CLASS = Column("size_class", "VARCHAR", "micro, small, medium, large, or all")

SHA256 = Column("sha256", "VARCHAR", "The file's hash, and its name in the archive")
DOCUMENT_ID = Column("document_id", "BIGINT", "Rises in the order in which the documents came")
DOCUMENT_KEY = Column("document_key", "VARCHAR", "Joins a row of documents")
SET_ID = Column("set_id", "BIGINT", "The document's id, followed by the set's number there")
SET_KEY = Column("set_key", "VARCHAR", "Joins a row of figure_sets")
STATEMENT = Column("statement", "VARCHAR", "assets, liabilities, income, cash_flow or equity_changes")
BASIS = Column("basis", "VARCHAR", "current or prior for a statement's column; table for a table that you ingested")
ITEM = Column("item", "VARCHAR", "The standard item's name")
LABEL = Column("label", "VARCHAR", "As printed")
ITEM_AMOUNTS = tuple(Column(item.name, "DOUBLE", f"{item.english} ({item.czech})") for item in ITEMS.values())
ITEM_MESSAGES = "STRUCT(item VARCHAR, message VARCHAR)[]"  # each message as JSON
BASES = tuple(
    Column(
        f"{statement}_basis",
        "VARCHAR",
        f"The column that the statement `{statement}` comes from: current, or prior (the next filing); NULL if none",
    )
    for statement in STATEMENTS
)

INDICATOR = Column("indicator", "VARCHAR", "The indicator's name; see indicator_catalogue")
VALUE = Column("value", "DOUBLE", "Ratios are fractions; amounts are whole currency units")
ZONE = Column("zone", "VARCHAR", "A model's zone, or a ratio's place against its advised range")
NOTE = Column("note", "VARCHAR", "Why a value is missing or approximate, in English")
NOTE_CODES = Column("note_codes", "VARCHAR", "The same as a JSON list of codes with values; see the notes' reference")
