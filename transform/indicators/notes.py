"""The SQL that says why a value is missing or approximate, and whether it may enter a panel."""

from itertools import groupby

from models.indicator import Indicator
from models.items import ITEMS
from models.sql import literal, literals
from transform.indicators.expression import Expression, Input, Remark, column_of

_ABSENT = {
    "assets": "no balance sheet",
    "liabilities": "no balance sheet",
    "income": "no profit and loss statement",
    "cash_flow": "no cash flow statement",
    "equity_changes": "no statement of changes in equity",
}


def _said(remarks: list[Remark]) -> list[str]:
    conditions: dict[str, list[str]] = {}
    for condition, text in dict.fromkeys(remarks):
        conditions.setdefault(text, []).append(f"({condition})")
    return [f"CASE WHEN {' OR '.join(each)} THEN {literal(text)} END" for text, each in conditions.items()]


def _years_back(lag: int) -> str:
    return {0: "", 1: " of the year before"}.get(lag, f" of {lag} years before")


def _why_absent(statement: str, lag: int) -> str:
    has_table = column_of("has_table", lag)
    if statement not in _ABSENT:
        return "'no statement holds it; ingest it in a table'"
    return f"""CASE WHEN {has_table} IS NULL THEN 'no figures for that year, or none in this currency'
        WHEN {column_of(f"{statement}_basis", lag)} IS NOT NULL THEN 'not shown in the filed statement'
        WHEN {has_table} THEN 'not in the ingested table' ELSE '{_ABSENT[statement]}' END"""


def _unknown(needs: tuple[Input, ...]) -> list[str]:
    def source(need: Input) -> tuple[int, str]:
        return need[1], ITEMS[need[0]].statement

    phrases = []
    for (lag, statement), group in groupby(sorted(needs, key=source), key=source):
        names = ", ".join(_said([(f"{column_of(name, lag)} IS NULL", name) for name, _ in group]))
        rest = f"'{_years_back(lag)} (' || {_why_absent(statement, lag)} || ')'"
        phrases.append(f"'unknown: ' || nullif(concat_ws(', ', {names}), '') || {rest}")
    return phrases


def _by_lag(value: Expression) -> dict[int, list[str]]:
    lags: dict[int, list[str]] = {}
    for name, lag in value.inputs:
        lags.setdefault(lag, []).append(name)
    return lags


def _oddities(value: Expression) -> list[Remark]:
    if not {("cash", 0), ("current_assets", 0)} & set(value.inputs):
        return []
    return [
        ("cash__0 < 0", "cash is negative (an overdraft booked as an asset)"),
        ("current_assets__0 < 0", "current assets are negative"),
    ]


def _doubts(value: Expression) -> list[Remark]:
    lags = _by_lag(value)
    doubts = [
        (f"list_has_any({column_of('suspects', lag)}, [{literals(names)}])", "rests on a suspect amount")
        for lag, names in lags.items()
    ]
    for lag, names in lags.items():
        if any(ITEMS[name].is_flow for name in names) or lag < max(lags):
            doubts.append((f"{column_of('months', lag)} <> 12", f"the period{_years_back(lag)} is not twelve months"))
        if lag:
            is_ifrs = [f"({column_of('framework', each)} LIKE '%ifrs')" for each in (0, lag)]
            doubts.append((" <> ".join(is_ifrs), "compares a year under IFRS with one under Czech rules"))
    return doubts


def note_sql(value: Expression) -> str:
    """Never NULL where the value is."""
    missing = ", ".join(["NULL", *_unknown(value.needs), *_said(list(value.blockers))])
    item_notes = (
        f"""nullif(array_to_string(list_sort(list_distinct([
            noted.note FOR noted IN {column_of("item_notes", lag)} IF noted.item IN ({literals(names)})
        ])), '; '), '')"""
        for lag, names in _by_lag(value).items()
    )
    caveats = ", ".join(["NULL", *_said([*_doubts(value), *_oddities(value), *value.caveats]), *item_notes])
    return f"""CASE WHEN isfinite({value.sql}) THEN nullif(concat_ws('; ', {caveats}), '')
        ELSE coalesce(nullif(concat_ws('; ', {missing}), ''), 'the formula has no value for these figures') END"""


def comparable_sql(indicator: Indicator, value: Expression) -> str:
    """Whether the inputs are fit to be compared with other firms'."""
    unfit = _doubts(value) + (_oddities(value) if indicator.group == "liquidity" else [])
    return f"NOT coalesce({' OR '.join(['false', *(condition for condition, _ in unfit)])}, false)"
