"""Which column holds what: gross, correction, current or prior."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import combinations, pairwise
from statistics import median

from extract.readers.layout.headings import Slot
from extract.readers.layout.stacks import Stack
from models.statement import Column, Kind

_LEGAL_ORDER = (Column.GROSS, Column.CORRECTION, Column.CURRENT, Column.PRIOR)

Roles = dict[Column, Stack]


def _netting(roles: Roles) -> float:
    """The share of rows in which gross less correction is net."""
    gross, correction, net = (roles.get(role, Stack(0, 0)) for role in _LEGAL_ORDER[:3])
    rows = [at for at in gross.cells.keys() | net.cells.keys() if gross.amount(at) or net.amount(at)]
    holding = sum(abs(gross.amount(at) - abs(correction.amount(at)) - net.amount(at)) <= 2 for at in rows)
    return holding / len(rows) if rows else 0


def _placements(stacks: list[Stack], slots: list[Slot]) -> Iterator[list[tuple[Stack, Slot]]]:
    for count in range(1, min(len(stacks), len(slots)) + 1):
        for some_stacks in combinations(stacks, count):
            for some_slots in combinations(slots, count):
                yield list(zip(some_stacks, some_slots, strict=True))


def roles_by_slots(stacks: list[Stack], slots: list[Slot]) -> Roles:
    pitch = median(b.centre - a.centre for a, b in pairwise(slot for slot in slots if slot.role)) or 1
    most = max(len(stack.cells) for stack in stacks)
    left_aligned = sum(stack.raggedness for stack in stacks) > 1
    fit = {
        (stack, slot): (1.2 - stack.distance(slot, left_aligned) / pitch) * (0.5 + 0.5 * len(stack.cells) / most)
        for stack in stacks
        for slot in slots
    }

    def roles(placement: list[tuple[Stack, Slot]]) -> Roles:
        return {slot.role: stack for stack, slot in placement if slot.role}

    def score(placement: list[tuple[Stack, Slot]]) -> float:
        found = roles(placement)
        netting = _netting(found) if Column.GROSS in found else 0
        return sum(fit[pair] for pair in placement) + 0.3 * (Column.CURRENT in found) + netting

    return roles(max(_placements(stacks, slots), key=score))


def _is_worked_out(a: Decimal, b: Decimal, result: Decimal, may_be_difference: bool) -> bool:
    percentages = (100 * a / b, 100 * (a - b) / abs(b))
    return (may_be_difference and abs(a - b - result) <= 1) or any(abs(each - result) <= 0.5 for each in percentages)


def _compared_by_a_later_column(stacks: list[Stack], kind: Kind) -> tuple[Stack, Stack] | None:
    """The two periods, if their difference or index is printed too. A difference would pass every sum for a period.

    Among assets a difference is the net amount.
    """
    for a, b, result in combinations(stacks, 3):
        rows = [amounts for at in result.cells if all(amounts := (a.amount(at), b.amount(at), result.amount(at)))]
        fitting = sum(_is_worked_out(*amounts, may_be_difference=kind is not Kind.ASSETS) for amounts in rows)
        if fitting >= max(3, 0.7 * len(rows)):
            return a, b
    return None


def roles_by_order(stacks: list[Stack], kind: Kind) -> Roles:
    """With no headings to go by: the order that the decree prescribes, as far as the arithmetic agrees."""
    gross, correction, current, prior = _LEGAL_ORDER
    if compared := _compared_by_a_later_column(stacks, kind):
        return dict(zip((current, prior), compared, strict=True))
    if kind is Kind.ASSETS:
        for order in (_LEGAL_ORDER, (gross, current, prior), (gross, correction, current), (gross, current)):
            roles = dict(zip(order, stacks[-len(order) :], strict=False))
            if len(roles) == len(order) and _netting(roles) > (0.6 if len(order) > 2 else 0.99):
                return roles
    most = max(len(stack.cells) for stack in stacks)
    full = [stack for stack in stacks if len(stack.cells) >= 0.3 * most]
    return dict(zip((current, prior), full[-2:], strict=False))
