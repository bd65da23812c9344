"""A column that holds one item for many firms or years, as its heading describes it."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from extract.readers.tables.long_columns import bare, item_named
from extract.readers.tables.values import Money, money_named

_YEAR = r"(?P<year>(?:19|20)\d\d)"
_QUARTER = r"(?P<quarter>[1-4]\.? ?Q|Q[1-4])"
_DATES = [
    re.compile(rf"(?<!\d){pattern}(?!\d)", re.IGNORECASE)
    for pattern in (
        rf"{_YEAR}[/ _-]?{_QUARTER}",
        rf"{_QUARTER}[/ _-]?{_YEAR}",
        r"(?:\bk )?(?P<year>\d\d?\. ?\d\d?\. ?\d{4}|\d{4}-\d\d-\d\d|(?:19|20)\d\d/(?:19|20)?\d\d)",
        rf"(?:\b(?:FY|(?:za )?rok) ?)?{_YEAR}",
    )
]
_REMARK = re.compile(r"[(\[](?P<bracketed>[^()\[\]]*)[)\]]|[ ,](?P<last>(?:v|in|tis\.|mil\.) ?[^()\[\]]*)$")


@dataclass(frozen=True)
class StandIn:
    """A database's own item, which means one of ours only in some years."""

    item: str
    first_year: int
    last_year: int | None
    why: str

    def holds_in(self, year: int) -> bool:
        return self.first_year <= year <= (self.last_year or year)


_STAND_INS = {
    "trzbyvykony": StandIn(
        "sales", 2016, None, "before 2016 it also holds the change in own inventory and own work capitalised"
    ),
    "obratvynosy": StandIn(
        "total_revenues",
        2016,
        2023,
        "before 2016 it also holds the change in own inventory, and from 2024 turnover is no longer all revenues",
    ),
}


@dataclass(frozen=True)
class ItemColumn:
    position: int
    label: str  # the heading without its date and unit
    item: str
    year: str = ""  # as the heading writes it; without one, the column is of the row's period
    money: Money = (None, None)
    stand_in: StandIn | None = None

    def with_money(self, money: Money) -> "ItemColumn":
        return replace(self, money=(money[0] or self.money[0], money[1] or self.money[1]))


@lru_cache(maxsize=256)
def is_last_quarter(text: str) -> bool:
    return bool(re.fullmatch(r"(?i)Q?(?:4(?:[.,]0+)?|IV)\.? ?Q?", text))


def _dated(heading: str) -> re.Match[str] | None:
    return next(filter(None, (pattern.search(heading) for pattern in _DATES)), None)


def heads_a_part_of_a_year(heading: str) -> bool:
    quarter = match.groupdict().get("quarter") if (match := _dated(heading)) else None
    return quarter is not None and not is_last_quarter(quarter)


@lru_cache(maxsize=4096)
def item_column(position: int, heading: str) -> ItemColumn | None:
    """Of `Aktiva celkem`, `2022/4Q Aktiva celkem`, `sales_2021` or `Tržby 2021 (tis. Kč)`."""
    if heads_a_part_of_a_year(heading):
        return None
    label, year, money = heading, "", None
    if date := _dated(heading):
        label, year = re.sub(r"\(\s*\)|\[\s*\]", "", heading.replace(date[0], " ")), date["year"]
    if (remark := _REMARK.search(label)) and (money := money_named(remark["bracketed"] or remark["last"] or "")):
        label = label.replace(remark[0], " ")
    label = " ".join(label.split()).strip(" _,-")
    if re.search(r"[\d%]", label):  # a share, an index or a lag, as in "Tržby t-1"
        return None
    stand_in = _STAND_INS.get(bare(label))
    item = stand_in.item if stand_in else item_named(label)
    return ItemColumn(position, label, item, year, money or (None, None), stand_in) if item else None
