"""The rows of an IFRS cash flow statement: the totals of its three activities, and the cash that they change."""

import re

from extract.readers.ifrs.structure import find_sums, headings_over, outermost, with_its_parts
from extract.readers.ifrs.vocabulary import CASH_FLOWS, item_within, wording
from models.statement import Row

_OPERATING, _INVESTING, _ = CASH_FLOWS


def _name_by_place(rows: list[Row]) -> None:
    """A sum that ends an activity is its total, with no label or with one such as "cash from operations"."""
    for at, row in enumerate(rows):
        following = rows[at + 1].label if at + 1 < len(rows) else ""
        if row.item == "_from_operations" and item_within("cash_flow", following) in CASH_FLOWS[1:]:
            row.item = _OPERATING
        elif row.parts and not wording(row.label):
            items = [item_within("cash_flow", heading) for heading in headings_over(rows, at)]
            activity = next((item for item in items if item in CASH_FLOWS), "")
            spanned = {item_within("cash_flow", each.label) for each in rows[min(with_its_parts(rows, at)) : at]}
            ends_it = activity != _OPERATING or item_within("cash_flow", following) in CASH_FLOWS
            if ends_it and spanned & set(CASH_FLOWS) <= {activity}:
                row.item = activity


def _name_by_the_change_in_cash(rows: list[Row]) -> None:
    """Whatever its label, the operating total is the sum that the other two activities are added to."""
    named = {at for at, row in enumerate(rows) if row.item == _OPERATING}
    for row in rows:
        if tuple(rows[at].item for at, _ in row.parts[1:3]) == CASH_FLOWS[1:]:
            first = row.parts[0][0]
            is_own_measure = re.search(r"\b(?:before|after|free)\b", wording(rows[first].label))
            if rows[first].parts and named <= set(with_its_parts(rows, first)) and not is_own_measure:
                rows[first].item = _OPERATING


def _keep_one(rows: list[Row], item: str) -> None:
    """The widest, and of those the one that goes into the change in cash; a reconciliation prints it again."""
    named = [at for at, row in enumerate(rows) if row.item == item]
    in_totals = {part for row in rows for part, _ in row.parts}
    kept = min(outermost(rows, named), key=lambda at: at not in in_totals, default=None)
    for at in named:
        rows[at].item = item if at == kept else ""


def _drop_partial_totals(rows: list[Row]) -> None:
    """Those of continuing operations alone, and an operating total that more rows of the activity are added to."""
    has_discontinued = any(row.item == "_discontinued" and any(row.amounts.values()) for row in rows)
    headings = (at for at, row in enumerate(rows) if not row.amounts)
    investing = next((at for at in headings if item_within("cash_flow", rows[at].label) == _INVESTING), 0)
    for at, row in enumerate(rows):
        words = wording(row.label)
        if row.item in CASH_FLOWS and has_discontinued and "continuing" in words and "discontinued" not in words:
            row.item = ""
        if row.item == _OPERATING and any(at in with_its_parts(rows, wider) for wider in range(at + 1, investing)):
            row.item = ""


def name_cash_flow_rows(rows: list[Row]) -> None:
    for row in rows:
        if row.amounts:
            row.item = item_within("cash_flow", row.label)
    # Its totals take in rows by many customs, so one that fails in both years accuses none, and stays unproven.
    find_sums(rows, has_costs=False, is_complete=False)
    _name_by_place(rows)
    _name_by_the_change_in_cash(rows)
    _drop_partial_totals(rows)
    for item in (*CASH_FLOWS, "net_cash_flow", "opening_cash", "closing_cash"):
        _keep_one(rows, item)
