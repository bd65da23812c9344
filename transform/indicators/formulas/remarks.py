"""Why a value is missing or approximate, and whether it may enter a panel. Each reason is an SQL condition."""

from collections.abc import Iterable
from itertools import groupby

from models.indicator import Indicator
from models.items import ITEMS
from models.messages.message import Message
from models.messages.notes import Note
from models.messages.wording import IN_VIEWS
from transform.indicators.formulas.expression import THIS_YEAR, Expression, Input, Lag, Remark, column_of

_DAYS_A_YEAR_END_MAY_MOVE = 15  # years of 52 weeks end on a weekday, not on a date

_ABSENT = {
    "assets": Note.NO_BALANCE_SHEET,
    "liabilities": Note.NO_BALANCE_SHEET,
    "income": Note.NO_INCOME_STATEMENT,
    "cash_flow": Note.NO_CASH_FLOW_STATEMENT,
    "equity_changes": Note.NO_EQUITY_STATEMENT,
}

# Each for this year, the year before, and an earlier one.
_UNKNOWN = (Note.UNKNOWN, Note.UNKNOWN_YEAR_BEFORE, Note.UNKNOWN_EARLIER)
_ODD_PERIOD = (Note.ODD_PERIOD, Note.ODD_PERIOD_YEAR_BEFORE, Note.ODD_PERIOD_EARLIER)
_UNKNOWN_LENGTH = (Note.UNKNOWN_LENGTH, Note.UNKNOWN_LENGTH_YEAR_BEFORE, Note.UNKNOWN_LENGTH_EARLIER)


def _about_year(lag: Lag, notes: tuple[Note, Note, Note], **values: str | Message) -> Message:
    this_year, year_before, earlier = notes
    if lag.years > 1:
        return earlier.of(years=lag.years, **values)
    return year_before.of(**values) if lag.years else this_year.of(**values)


def _is_unknown(need: Input) -> str:
    return f"{column_of(*need)} IS NULL"


def _reasons_for_absence(statement: str, lag: Lag) -> list[Remark]:
    """The first that holds is the reason."""
    has_table = column_of("has_table", lag)
    no_year = (f"{has_table} IS NULL", Note.NO_COMPARABLE_FIGURES.of())
    if statement not in _ABSENT:
        return [no_year, ("true", Note.ONLY_FROM_A_TABLE.of())]
    is_filed = (f"{column_of(f'{statement}_basis', lag)} IS NOT NULL", Note.NOT_SHOWN.of())
    return [no_year, is_filed, (has_table, Note.NOT_IN_TABLE.of()), ("true", _ABSENT[statement].of())]


def _negative_assets(value: Expression) -> list[Remark]:
    if not {("cash", THIS_YEAR), ("current_assets", THIS_YEAR)} & set(value.inputs):
        return []
    return [("cash__0 < 0", Note.NEGATIVE_CASH.of()), ("current_assets__0 < 0", Note.NEGATIVE_CURRENT_ASSETS.of())]


def _odd_length(lag: Lag) -> list[Remark]:
    months, has_figures = column_of("months", lag), f"{column_of('period_end', lag)} IS NOT NULL"
    return [
        (f"{months} <> 12", _about_year(lag, _ODD_PERIOD)),
        (f"{months} IS NULL AND {has_figures}", _about_year(lag, _UNKNOWN_LENGTH)),
    ]


def _unlike_this_year(lag: Lag) -> list[Remark]:
    days_apart = f"period_end__0 - {column_of('period_end', lag)}"
    is_shifted = f"months__0 = 12 AND abs({days_apart} - {365 * lag.years}) > {_DAYS_A_YEAR_END_MAY_MOVE}"
    return [
        (f"is_ifrs__0 <> {column_of('is_ifrs', lag)}", Note.OTHER_FRAMEWORK.of()),
        (is_shifted, Note.OTHER_YEAR_END.of()),
    ]


def _doubts(value: Expression) -> list[Remark]:
    doubts = [
        (f"list_contains({column_of('suspects', lag)}, '{name}')", Note.SUSPECT_INPUT.of())
        for name, lag in value.inputs
    ]
    lags = sorted({lag for _, lag in value.inputs})
    for lag in lags:
        has_flows = any(ITEMS[name].is_flow for name, its_lag in value.inputs if its_lag == lag)
        is_compared_with_an_earlier_year = lag.years < lags[-1].years
        if has_flows or is_compared_with_an_earlier_year:
            doubts += _odd_length(lag)
        if lag != THIS_YEAR:
            doubts += _unlike_this_year(lag)
    return doubts


def unfit_if(indicator: Indicator, value: Expression) -> list[str]:
    """The conditions on which the inputs are not fit to be compared with other firms'."""
    remarks = _doubts(value)
    if indicator.group == "liquidity":
        remarks += _negative_assets(value)
    return [condition for condition, _ in remarks]


def comparable_sql(indicator: Indicator, value: Expression) -> str:
    return f"NOT coalesce({' OR '.join(['false', *unfit_if(indicator, value)])}, false)"


def caveats_of(value: Expression) -> list[Remark]:
    return [*_doubts(value), *_negative_assets(value), *value.caveats]


def missing_if(value: Expression) -> list[str]:
    sources = dict.fromkeys((ITEMS[name].statement, lag) for name, lag in value.needs)
    reasons = [remark for source in sources for remark in _reasons_for_absence(*source)]
    return [*map(_is_unknown, value.needs), *(condition for condition, _ in (*reasons, *value.blockers))]


def _unknown_inputs(needs: Iterable[Input], holding: set[str]) -> list[Message]:
    """One message for the items that are unknown in the same year for the same reason."""

    def why(need: Input) -> tuple[Lag, Message]:
        name, lag = need
        reasons = _reasons_for_absence(ITEMS[name].statement, lag)
        return lag, next(reason for condition, reason in reasons if condition in holding)

    unknown = [need for need in needs if _is_unknown(need) in holding]
    unknown.sort(key=lambda need: (need[1], IN_VIEWS.message(why(need)[1])))
    return [
        _about_year(lag, _UNKNOWN, items=", ".join(name for name, _ in alike), reason=reason)
        for (lag, reason), alike in groupby(unknown, key=why)
    ]


def messages_for(value: Expression, has_value: bool, holding: set[str]) -> list[Message]:
    """`holding` are the conditions that hold for a firm's year."""
    if has_value:
        return [message for condition, message in caveats_of(value) if condition in holding]
    blockers = [message for condition, message in value.blockers if condition in holding]
    return [*_unknown_inputs(value.needs, holding), *blockers] or [Note.NO_VALUE.of()]
