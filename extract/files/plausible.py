"""Days and amounts that a statement can hold. Beyond these, calendar and floating-point arithmetic give out."""

from datetime import date
from decimal import Decimal

from models.errors import InvalidValueError

AMOUNT_DIGITS = 18
_MOST_DECIMALS = 40  # a ratio to anything smaller overflows
_FIRST_YEAR, _LAST_YEAR = 1900, 2099


def plausible_day(day: date) -> date:
    if not _FIRST_YEAR <= day.year <= _LAST_YEAR:
        raise InvalidValueError(f"the year {day.year} is not between {_FIRST_YEAR} and {_LAST_YEAR}")
    return day


def plausible_amount(amount: Decimal) -> Decimal:
    if not amount:
        return amount if abs(amount.adjusted()) <= AMOUNT_DIGITS else Decimal(0)
    if not -_MOST_DECIMALS <= amount.adjusted() < AMOUNT_DIGITS:
        raise InvalidValueError(f"{amount:.2e} is too {'large' if amount.adjusted() > 0 else 'small'} for an amount")
    return amount
