"""Days and amounts that a statement can hold. Beyond these, calendar and floating-point arithmetic give out."""

from datetime import date
from decimal import Decimal

from models.errors import InvalidValueError

AMOUNT_DIGITS = 18
_MOST_DECIMALS = 40  # a ratio to anything smaller overflows


def plausible_day(day: date) -> date:
    if not 1900 <= day.year < 2100:
        raise InvalidValueError(f"the year {day.year} is not between 1900 and 2099")
    return day


def plausible_amount(amount: Decimal) -> Decimal:
    if not amount:
        return amount if abs(amount.adjusted()) <= AMOUNT_DIGITS else Decimal(0)
    if not -_MOST_DECIMALS <= amount.adjusted() < AMOUNT_DIGITS:
        raise InvalidValueError(f"{amount:.2e} is too {'large' if amount.adjusted() > 0 else 'small'} for an amount")
    return amount
