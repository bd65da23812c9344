"""Which column holds what: gross, correction, current or prior."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import combinations, pairwise
from statistics import median

from extract.checks.sums import ROUNDING
from extract.readers.layout.headings import ColumnHeading
from extract.readers.layout.number_columns import NumberColumn
from models.statement import Column, Kind

_LEGAL_ORDER = (Column.GROSS, Column.CORRECTION, Column.CURRENT, Column.PRIOR)
_DIFFERENCE_ROUNDING = 1  # units
_PERCENTAGE_ROUNDING = 0.5  # percentage points

# The score of pairing columns with headings. These and the shares below were tuned on real and generated filings.
_FIT_RIGHT_UNDER_HEADING = 1.2  # less one for each column's width of distance
_BASE_WEIGHT, _FULLNESS_WEIGHT = 0.5, 0.5  # a nearly empty column counts half as much as the fullest
_CURRENT_COLUMN_BONUS = 0.3
_LEFT_ALIGNED = 1  # points of raggedness, over all columns

_FEWEST_COMPARED_ROWS, _COMPARED_SHARE = 3, 0.7  # that make a column a difference or an index
_NETTING_SHARE = 0.6  # of the rows
_NETTING_SHARE_OF_TWO_COLUMNS = 0.99  # two periods can be alike in many rows too
_FULL_COLUMN_SHARE = 0.3  # of the fullest column's cells

Roles = dict[Column, NumberColumn]
Pairing = list[tuple[NumberColumn, ColumnHeading]]


def _netting_share(roles: Roles) -> float:
    """The share of rows in which gross less correction is net."""
    empty = NumberColumn(0, 0)
    gross, correction, net = (roles.get(role, empty) for role in (Column.GROSS, Column.CORRECTION, Column.CURRENT))
    rows = [at for at in gross.cells.keys() | net.cells.keys() if gross.amount(at) or net.amount(at)]
    differences = (gross.amount(at) - abs(correction.amount(at)) - net.amount(at) for at in rows)
    holding = sum(1 for difference in differences if abs(difference) <= ROUNDING)
    return holding / len(rows) if rows else 0


def _pairings(columns: list[NumberColumn], headings: list[ColumnHeading]) -> Iterator[Pairing]:
    for count in range(1, min(len(columns), len(headings)) + 1):
        for some_columns in combinations(columns, count):
            for some_headings in combinations(headings, count):
                yield list(zip(some_columns, some_headings, strict=True))


def roles_by_headings(columns: list[NumberColumn], headings: list[ColumnHeading]) -> Roles:
    """The pairing, in order, that puts full columns nearest to their headings and makes gross less correction net."""
    centres = [heading.centre for heading in headings if heading.role]
    column_width = median(following - centre for centre, following in pairwise(centres)) or 1
    most_cells = max(len(column.cells) for column in columns)
    left_aligned = sum(column.raggedness for column in columns) > _LEFT_ALIGNED
    fit = {}
    for column in columns:
        weight = _BASE_WEIGHT + _FULLNESS_WEIGHT * len(column.cells) / most_cells
        for heading in headings:
            nearness = _FIT_RIGHT_UNDER_HEADING - column.distance(heading, left_aligned) / column_width
            fit[column, heading] = nearness * weight

    def roles_in(pairing: Pairing) -> Roles:
        return {heading.role: column for column, heading in pairing if heading.role}

    def score(pairing: Pairing) -> float:
        roles = roles_in(pairing)
        total = sum(fit[pair] for pair in pairing)
        if Column.CURRENT in roles:
            total += _CURRENT_COLUMN_BONUS
        if Column.GROSS in roles:
            total += _netting_share(roles)
        return total

    return roles_in(max(_pairings(columns, headings), key=score))


def _is_worked_out(current: Decimal, prior: Decimal, result: Decimal, may_be_difference: bool) -> bool:
    if may_be_difference and abs(current - prior - result) <= _DIFFERENCE_ROUNDING:
        return True
    index, growth = 100 * current / prior, 100 * (current - prior) / abs(prior)
    return any(abs(percentage - result) <= _PERCENTAGE_ROUNDING for percentage in (index, growth))


def _compared_by_a_later_column(columns: list[NumberColumn], kind: Kind) -> tuple[NumberColumn, NumberColumn] | None:
    """The two periods, if their difference or index is printed too. A difference would pass every sum for a period.

    Among assets a difference is the net amount.
    """
    may_be_difference = kind is not Kind.ASSETS
    for current, prior, result in combinations(columns, 3):
        rows = [(current.amount(at), prior.amount(at), result.amount(at)) for at in result.cells]
        filled = [amounts for amounts in rows if all(amounts)]
        fitting = sum(1 for amounts in filled if _is_worked_out(*amounts, may_be_difference))
        if fitting >= max(_FEWEST_COMPARED_ROWS, _COMPARED_SHARE * len(filled)):
            return current, prior
    return None


def roles_by_order(columns: list[NumberColumn], kind: Kind) -> Roles:
    """With no headings to go by: the order that the decree prescribes, as far as the arithmetic agrees."""
    gross, correction, current, prior = _LEGAL_ORDER
    if compared := _compared_by_a_later_column(columns, kind):
        return dict(zip((current, prior), compared, strict=True))
    if kind is Kind.ASSETS:
        for order in (_LEGAL_ORDER, (gross, current, prior), (gross, correction, current), (gross, current)):
            roles = dict(zip(order, columns[-len(order) :], strict=False))
            needed = _NETTING_SHARE_OF_TWO_COLUMNS if len(order) == 2 else _NETTING_SHARE
            if len(roles) == len(order) and _netting_share(roles) > needed:
                return roles
    most = max(len(column.cells) for column in columns)
    full = [column for column in columns if len(column.cells) >= _FULL_COLUMN_SHARE * most]
    return dict(zip((current, prior), full[-2:], strict=False))
