"""The standard items: the names under which figures from every edition of the forms are compared."""

from dataclasses import dataclass

from models.resources import read_table

# A table's unit ("thousands") applies to sums of money, not to these.
UNSCALED_ITEMS = frozenset({"employees", "shares", "share_price"})


@dataclass(frozen=True)
class Item:
    name: str
    statement: str  # empty for what no statement holds
    english: str
    czech: str

    @property
    def is_flow(self) -> bool:
        """Whether it builds up over the period, and so depends on the period's length."""
        return self.statement in ("income", "cash_flow") or self.name in ("result_in_equity", "dividends")


ITEMS = {row["name"]: Item(**row) for row in read_table("data/items.tsv")}
STATEMENTS = tuple(dict.fromkeys(item.statement for item in ITEMS.values() if item.statement))
