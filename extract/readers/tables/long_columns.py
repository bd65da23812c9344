"""The heading of a long table: which column holds what."""

import re
from functools import lru_cache

from extract.readers.tables.grid import GridRow
from extract.readers.tables.periods import PERIOD_HEADINGS
from models.items import ITEMS
from models.text import fold

_HEADINGS = {
    "ico": ("ico", "ic", "id"),
    "name": ("name", "nazev", "firma", "company", "spolecnost", "nazevsubjektu", "nazevfirmy", "obchodnifirma"),
    "nace": ("hlavninacekod", "nacekod", "kodnace", "nacecode", "nace", "cznace", "hlavninace", "sector", "odvetvi"),
    "year": ("year", "rok", "obdobi", "period"),
    "item": ("item", "polozka", "ukazatel"),
    "value": ("value", "hodnota", "castka", "amount"),
    "unit": ("unit", "jednotka", "jednotky"),
    "quarter": ("quarter", "ctvrtleti", "kvartal"),
    "consolidated": ("consolidated", "konsolidace", "konsolidovano", "konsolidovana"),
    "currency": ("currency", "mena"),
    **PERIOD_HEADINGS,
}
_FIELDS = {heading: field for field, headings in _HEADINGS.items() for heading in headings}


def bare(text: str) -> str:
    return re.sub(r"[^a-z]", "", fold(text))


_ITEM_NAMES = {
    bare(name): item.name
    for item in ITEMS.values()
    for name in (item.czech, item.english, item.english.partition(",")[0])
} | {bare(name): name for name in ITEMS}


@lru_cache(maxsize=4096)
def item_named(text: str) -> str | None:
    """The standard item with this name, or this Czech or English label."""
    return _ITEM_NAMES.get(bare(text).replace("hospodarskyvysledek", "vysledekhospodareni"))  # its name until 2002


def heads_six_digit_nace(cell: str) -> bool:
    return bare(cell) == "hlavninacekod"


def _heading(cell: str) -> str:
    """Without its remark, as in "value (EUR)". With a date, as in "do 31.12.2021", it is a title."""
    name = re.sub(r"\(.*| (v|in) .*", "", cell)
    is_dated = _FIELDS.get(bare(name)) in PERIOD_HEADINGS and any(map(str.isdecimal, name))
    return "" if is_dated else bare(name)


def field_named(cell: str) -> str | None:
    return _FIELDS.get(_heading(cell))


def columns_of(row: GridRow) -> dict[str, int]:
    """Of several columns for one field, that whose heading is listed first."""
    names = list(map(_heading, row.cells))
    columns: dict[str, int] = {}
    for field, headings in _HEADINGS.items():
        for heading in headings:
            if heading in names:
                columns.setdefault(field, names.index(heading))
    return columns
