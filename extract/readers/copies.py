"""When two statements are copies of one, and when they only claim to be."""

from decimal import Decimal

from extract.checks.sums import ROUNDING
from models.statement import Column, Statement

USUAL_UNIT = 1000  # which the decree prescribes


def identity(statement: Statement) -> tuple[object, ...]:
    header = statement.header
    return header.ico, statement.kind, header.period_end, header.opening, header.framework


def _main_amount(statement: Statement) -> Decimal | None:
    """The total or the net result, in whole currency units."""
    amounts = (row.amounts.get(Column.CURRENT) for row in statement.rows if row.key in ("total", "net_result"))
    amount = next(filter(None, amounts), None)
    return amount and amount * (statement.header.unit or USUAL_UNIT)


def _main_amounts_agree(one: Statement, other: Statement) -> bool | None:
    first, second = _main_amount(one), _main_amount(other)
    if first is None or second is None:
        return None
    return abs(first - second) <= ROUNDING * max(each.header.unit or USUAL_UNIT for each in (one, other))


def agree(one: Statement, other: Statement) -> bool:
    return _main_amounts_agree(one, other) is True


def contradict(one: Statement, other: Statement) -> bool:
    return _main_amounts_agree(one, other) is False


def without_unmarked_copies(statements: list[Statement]) -> list[Statement]:
    """A statement that calls itself the firm's own goes before one that says nothing."""
    own = {identity(statement) for statement in statements if statement.header.separate}
    return [statement for statement in statements if statement.header.separate or identity(statement) not in own]
