"""Why a value is missing or approximate, and whether it may enter a panel.

Each reason is a condition on a firm's year. It is worked out once, as one bit, for all indicators that share it; the
words are then put together for each pattern of bits that occurs, which are few, and not for each of millions of rows.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from models.indicator import Indicator
from models.items import ITEMS
from transform.indicators.formulas.expression import THIS_YEAR, Expression, Input, Lag, Remark, column_of

_WORD = 63  # bits of a BIGINT
_DAYS_A_YEAR_END_MAY_MOVE = 15  # years of 52 weeks end on a weekday, not on a date
_ABSENT = {
    "assets": "no balance sheet",
    "liabilities": "no balance sheet",
    "income": "no profit and loss statement",
    "cash_flow": "no cash flow statement",
    "equity_changes": "no statement of changes in equity",
}


def _years_back(lag: Lag) -> str:
    return {0: "", 1: " of the year before"}.get(lag.years, f" of {lag.years} years before")


def _is_unknown(need: Input) -> str:
    return f"{column_of(*need)} IS NULL"


def _reasons_for_absence(statement: str, lag: Lag) -> list[Remark]:
    """The first that holds is the reason."""
    has_table = column_of("has_table", lag)
    no_year = (f"{has_table} IS NULL", "no figures for that year, or none in this currency")
    if statement not in _ABSENT:
        return [no_year, ("true", "no statement holds it, so it must come from a table")]
    is_filed = (f"{column_of(f'{statement}_basis', lag)} IS NOT NULL", "not shown in the filed statement")
    return [no_year, is_filed, (has_table, "not in the ingested table"), ("true", _ABSENT[statement])]


def _oddities(value: Expression) -> list[Remark]:
    if not {("cash", THIS_YEAR), ("current_assets", THIS_YEAR)} & set(value.inputs):
        return []
    return [
        ("cash__0 < 0", "cash is negative (an overdraft booked as an asset)"),
        ("current_assets__0 < 0", "current assets are negative"),
    ]


def _doubts(value: Expression) -> list[Remark]:
    doubts = [
        (f"list_contains({column_of('suspects', lag)}, '{name}')", "rests on a suspect amount")
        for name, lag in value.inputs
    ]
    lags = sorted({lag for _, lag in value.inputs})
    for lag in lags:
        has_flows = any(ITEMS[name].is_flow for name, back in value.inputs if back == lag)
        if has_flows or lag.years < lags[-1].years:
            doubts += _odd_length(lag)
        if lag != THIS_YEAR:
            doubts += _unlike_this_year(lag)
    return doubts


def _odd_length(lag: Lag) -> list[Remark]:
    months, has_figures = column_of("months", lag), f"{column_of('period_end', lag)} IS NOT NULL"
    return [
        (f"{months} <> 12", f"the period{_years_back(lag)} is not twelve months"),
        (f"{months} IS NULL AND {has_figures}", f"the period{_years_back(lag)} is of unknown length"),
    ]


def _unlike_this_year(lag: Lag) -> list[Remark]:
    days_apart = f"period_end__0 - {column_of('period_end', lag)}"
    is_shifted = f"months__0 = 12 AND abs({days_apart} - {365 * lag.years}) > {_DAYS_A_YEAR_END_MAY_MOVE}"
    return [
        (f"is_ifrs__0 <> {column_of('is_ifrs', lag)}", "compares a year under IFRS with one under Czech rules"),
        (is_shifted, "the periods compared end in different months"),
    ]


def unfit_if(indicator: Indicator, value: Expression) -> list[str]:
    """The conditions on which the inputs are not fit to be compared with other firms'."""
    return [condition for condition, _ in _doubts(value) + (_oddities(value) if indicator.group == "liquidity" else [])]


def comparable_sql(indicator: Indicator, value: Expression) -> str:
    return f"NOT coalesce({' OR '.join(['false', *unfit_if(indicator, value)])}, false)"


def caveats_of(value: Expression) -> list[Remark]:
    return [*_doubts(value), *_oddities(value), *value.caveats]


def missing_if(value: Expression) -> list[str]:
    sources = dict.fromkeys((ITEMS[name].statement, lag) for name, lag in value.needs)
    reasons = [remark for source in sources for remark in _reasons_for_absence(*source)]
    return [*map(_is_unknown, value.needs), *(condition for condition, _ in (*reasons, *value.blockers))]


def _unknown(needs: Iterable[Input], holding: set[str]) -> list[str]:
    def why(need: Input) -> tuple[Lag, str]:
        reasons = _reasons_for_absence(ITEMS[need[0]].statement, need[1])
        return need[1], next(text for condition, text in reasons if condition in holding)

    unknown = sorted((need for need in needs if _is_unknown(need) in holding), key=why)
    return [
        f"unknown: {', '.join(name for name, _ in group)}{_years_back(lag)} ({reason})"
        for (lag, reason), group in groupby(unknown, key=why)
    ]


def note_for(value: Expression, has_value: bool, holding: set[str]) -> str:
    remarks = caveats_of(value) if has_value else value.blockers
    said = [*_unknown(() if has_value else value.needs, holding), *(text for c, text in remarks if c in holding)]
    return "; ".join(dict.fromkeys(said)) or "the formula has no value for these figures"


@dataclass
class Flags:
    """Conditions, numbered and packed into the columns flags0, flags1 and so on."""

    bits: dict[str, int] = field(default_factory=dict)

    def mask(self, conditions: Iterable[str]) -> int:
        return sum({1 << self.bits.setdefault(condition, len(self.bits)) for condition in conditions})

    @property
    def words(self) -> range:
        return range(len(self.bits) // _WORD + 1)

    def split(self, mask: int) -> list[int]:
        return [mask >> _WORD * word & (1 << _WORD) - 1 for word in self.words]

    def holding(self, words: Sequence[int]) -> set[str]:
        packed = sum(bits << _WORD * word for word, bits in enumerate(words))
        return {condition for condition, bit in self.bits.items() if packed >> bit & 1}

    def columns_sql(self) -> str:
        terms = [f"if({condition}, {1 << bit % _WORD}::BIGINT, 0)" for condition, bit in self.bits.items()]
        packed = (" | ".join(terms[_WORD * word : _WORD * (word + 1)] or ["0::BIGINT"]) for word in self.words)
        return ", ".join(f"{bits} AS flags{word}" for word, bits in enumerate(packed))
