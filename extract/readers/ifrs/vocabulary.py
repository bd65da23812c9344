"""IFRS labels in English, Czech and German, and the standard items that they mean.

`models/forms/ifrs.tsv` has the patterns, and the first that fits wins. Those of `groups` fit a whole label; the rest
fit the start of one within a group or a statement. An item that starts with an underscore only helps to find others.
"""

import re
from functools import cache, lru_cache

from models.resources import read_table
from models.statement import Row
from models.text import fold

_TOTAL_WORDS = re.compile(
    r"\b(?:celkem|celkov[aey]|(?:in |sub-? ?)?totals?(?: of)?|^sum(?: of)?|uhrn\w*|(?:mezi)?soucet"
    r"|(?:zwischen)?summe(?: der)?|(?:ins)?gesamt)\b"
)
_ASIDES = re.compile(
    r"\((?:notes?\b|pozn|bod\b|restated)[^)]*\)?|\((?:[a-z]|[ivx]+)(?: ?[-+=] ?(?:[a-z]|[ivx]+))*\)"
    r"|^(?:[a-z]|[ivx]+)[.)] "
)
# A ligature is often followed by a stray space, or has no letters in the font's map.
_BROKEN_LIGATURE = re.compile(r"(?<=f[il]) (?=[a-z])|(?<=f)(?<!\bof) (?=its?\b|inan|ixed|lows?\b|icit|f\b)")
_LOST_LIGATURE = re.compile(r"(?<=pro)\? ?(?=t)|(?<=bene)\? ?(?=t)|(?<=de)\? ?(?=cit)|\? ?(?=nan|xed)|(\? ?(?=ow))")
# With the breakdown in the notes; or meaning only the plant, or a part of the tax.
_MAY_BE_ONE_ROW = re.compile(r"creditors|fixed assets|current$")
_MACRO = re.compile(r"<[a-z]+>")

RESULTS = {"ebt", "net_income", "operating_result", "gross_profit", "_continuing"}
CASH_FLOWS = ("operating_cash_flow", "investing_cash_flow", "financing_cash_flow")
_TOTAL_ITEMS = {*RESULTS, *CASH_FLOWS, "net_cash_flow", "_attributed"}
_COST = re.compile(
    r"naklad|spotreb|odpis|\bdane?\b|nakup|opravk|snizeni hodnoty|sluzby|mzdy|material|energie"
    r"|expense|\bcosts?\b|depreci|amorti|impairment|\btax(es|ation)?\b(?<!before tax)|services|wages|purchase|used"
    r"|charges|^(research|selling|sales and marketing|general and admin)|aufw[ae]nd|kosten|abschreib|steuern"
)


@cache
def _table() -> dict[str, list[tuple[str, str]]]:
    table: dict[str, list[tuple[str, str]]] = {}
    for row in read_table("forms/ifrs.tsv"):
        table.setdefault(row["within"], []).append((row["item"], row["pattern"]))
    return table


def _expanded(pattern: str) -> str:
    def alternatives(macro: re.Match[str]) -> str:
        return f"(?:{'|'.join(_expanded(each) for name, each in _table()['macro'] if name == macro[0])})"

    return _MACRO.sub(alternatives, pattern)


@cache
def patterns_within(group: str) -> list[tuple[str, re.Pattern[str]]]:
    return [(item, re.compile(_expanded(pattern))) for item, pattern in _table().get(group, ())]


def plain(text: str) -> str:
    """Folded, with its ligatures mended."""
    text = _BROKEN_LIGATURE.sub("", fold(text).replace("ß", "ss"))
    return _LOST_LIGATURE.sub(lambda lost: "fl" if lost[1] else "fi", text)


@lru_cache(maxsize=4096)
def wording(label: str) -> str:
    """The label's words alone, without "total", signs, numbers and references to notes."""
    text = _TOTAL_WORDS.sub("", _ASIDES.sub("", plain(label))).replace("&", " and ")
    return " ".join(re.findall(r"[a-z]{2,}|\ba\b|\bz\b", text))


@lru_cache(maxsize=4096)
def group_named(label: str) -> str | None:
    return next((item for item, pattern in patterns_within("groups") if pattern.fullmatch(wording(label))), None)


def item_within(group: str, label: str) -> str:
    return next((item for item, pattern in patterns_within(group) if pattern.match(wording(label))), "")


def is_item(name: str | None) -> bool:
    return bool(name) and not str(name).startswith("_")


@lru_cache(maxsize=4096)
def is_known(label: str) -> bool:
    """As an item of the balance sheet, or of profit and loss."""
    groups = (group for group in _table() if group not in ("macro", "titles", "groups", "cash_flow"))
    return is_item(group_named(label)) or any(is_item(item_within(group, label)) for group in groups)


def says_total(label: str) -> bool:
    return bool(_TOTAL_WORDS.search(fold(label)))


def is_total(row: Row) -> bool:
    """Whether the label says that the row is a sum. One with no label can be nothing else."""
    names_a_group = group_named(row.label) and not _MAY_BE_ONE_ROW.match(wording(row.label))
    return not row.label or row.item in _TOTAL_ITEMS or says_total(row.label) or bool(names_a_group)


def is_cost(row: Row) -> bool:
    return row.item not in _TOTAL_ITEMS and row.item != "sales" and bool(_COST.search(fold(row.label)))
