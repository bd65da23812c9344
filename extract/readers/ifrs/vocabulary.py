"""IFRS labels, in Czech and English, and the standard items that they mean. The first pattern that fits wins."""

import re

from models.resources import read_table
from models.statement import Row
from models.text import fold

_TOTAL_WORDS = re.compile(r"\b(?:celkem|celkov[aey]|total|uhrn\w*|soucet)\b")


def _patterns() -> dict[str, dict[str, str]]:
    rows = read_table("forms/ifrs.tsv")
    result = next(row["pattern"] for row in rows if row["within"] == "macro")
    patterns: dict[str, dict[str, str]] = {}
    for row in (row for row in rows if row["within"] != "macro"):
        patterns.setdefault(row["within"], {})[row["item"]] = row["pattern"].replace("<result>", result)
    return patterns


# `groups` fit whole labels. The rest fit the start of a label within a group, or within profit and loss.
PATTERNS = _patterns()

_TOTAL_ITEMS = {"ebt", "net_income", "operating_result", "gross_profit", "financial_result"}
_COST = re.compile(
    r"naklad|spotreb|odpis|\bdane?\b|nakup|opravk|snizeni hodnoty|sluzby|mzdy|material|energie"
    r"|expense|\bcosts?\b|depreci|amorti|impairment|\btax(es|ation)?\b(?<!before tax)|services|wages|purchase|used"
)


def wording(label: str) -> str:
    """The label's words alone, without "total", signs and numbers."""
    return " ".join(re.findall(r"[a-z]{2,}|\ba\b|\bz\b", _TOTAL_WORDS.sub("", fold(label))))


def group_named(label: str) -> str | None:
    return next((item for item, pattern in PATTERNS["groups"].items() if re.fullmatch(pattern, wording(label))), None)


def item_within(group: str, label: str) -> str:
    patterns = PATTERNS.get(group, {})
    return next((item for item, pattern in patterns.items() if re.match(pattern, wording(label))), "")


def is_known(label: str) -> bool:
    return bool(group_named(label) or any(item_within(group, label) for group in PATTERNS if group != "groups"))


def is_total(row: Row) -> bool:
    """Whether the label says that the row is a sum. One with no label can be nothing else."""
    return (
        not row.label
        or row.item in _TOTAL_ITEMS
        or bool(_TOTAL_WORDS.search(fold(row.label)) or group_named(row.label))
    )


def is_cost(row: Row) -> bool:
    return row.item not in _TOTAL_ITEMS and row.item != "sales" and bool(_COST.search(fold(row.label)))
