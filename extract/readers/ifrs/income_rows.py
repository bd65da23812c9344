"""The rows of an IFRS profit and loss statement: which item each is, by its label and its place in the sums."""

import re
from itertools import pairwise, takewhile

from extract.readers.ifrs.structure import find_sums, headings_over, outermost, with_its_parts
from extract.readers.ifrs.vocabulary import is_cost, is_total, item_within, wording
from models.statement import Row

_AFTER_TAX = ("net_income", "_continuing", "_attributed")
_ONLY_ONCE = ("ebt", "income_tax", "operating_result", "gross_profit", "financial_result")
_NO_SALES = re.compile(r"other|change|capitali|ostatni|jine|zmena|aktivace|sonstige|bestand|eigenleist|of which")
_GAINS = re.compile(r"^finance income|\bgains?\b|^share of (?:profit|result)")
_PLAIN_SALES = re.compile(r"(?:group |net )?(?:revenues?|sales|turnover|trzby|vynosy|umsatzerlose)")


def _positions(rows: list[Row], *items: str) -> list[int]:
    return [at for at, row in enumerate(rows) if row.amounts and row.item in items]


def _any_amount(rows: list[Row], item: str) -> bool:
    return any(any(rows[at].amounts.values()) for at in _positions(rows, item))


def _end_of_results(rows: list[Row]) -> int:
    """Where other comprehensive income or the earnings per share begin."""
    results = _positions(rows, "ebt", "income_tax") or _positions(rows, *_AFTER_TAX) or [len(rows)]
    for at in range(results[0] + 1, len(rows)):
        item = item_within("income", rows[at].label)
        follows_the_tax = rows[at].amounts and rows[at - 1].item == "income_tax"
        if item == "_per_share" or (item == "_comprehensive" and not follows_the_tax):
            return at
    return len(rows)


def _name_by_headings(rows: list[Row]) -> None:
    for at, row in enumerate(rows):
        if row.parts and not wording(row.label) and (headings := headings_over(rows, at)):
            item = item_within("income", headings[0])
            if item == "sales" and all(sign > 0 and not rows[part].parts for part, sign in row.parts):
                is_one_block = all(each.amounts for each in rows[row.parts[0][0] : at])
                has_no_costs = all(amount >= 0 for part, _ in row.parts for amount in rows[part].amounts.values())
                row.item = item if is_one_block and has_no_costs else ""
            elif item in ("income_tax", "financial_result"):
                row.item = item if not _positions(rows[row.parts[0][0] : at], "ebt", *_AFTER_TAX) else ""


def _parts(rows: list[Row], at: int) -> list[Row]:
    return [rows[part] for part, _ in rows[at].parts]


def _after_tax(rows: list[Row]) -> int | None:
    """The first result under the one before tax: by its label, or as that result and the tax together."""
    start = next(iter(_positions(rows, "ebt", "income_tax")), -1)
    for at in range(start + 1, len(rows)):
        row, items = rows[at], [part.item for part in _parts(rows, at)]
        if row.amounts and row.item in ("net_income", "_continuing"):
            return at
        if row.parts_bind and items in (["ebt", "income_tax"], ["ebt", "income_tax", "_discontinued"]):
            return at
    return None


def _is_outside_the_result(row: Row) -> bool:
    return row.item in ("_minorities", "_memo") or bool(item_within("after_the_result", row.label))


def _net_result(rows: list[Row]) -> int | None:
    """Of the whole group, with minorities and discontinued operations."""
    at = _after_tax(rows)
    if at is None:
        is_all_the_owners = not _any_amount(rows, "_minorities")
        return next(iter(_positions(rows, "_attributed")), None) if is_all_the_owners else None
    if not _any_amount(rows[at + 1 :], "_discontinued"):
        for later in _positions(rows, "net_income", "_attributed"):
            inner = with_its_parts(rows, later)
            added = [rows[each] for each in inner[1:] if each > at]
            is_wider = len(rows[later].parts) > 1 and rows[later].parts_bind
            is_named_better = rows[later].item == "net_income" != rows[at].item
            if at in inner and (is_wider or is_named_better) and not any(map(_is_outside_the_result, added)):
                at = later
        return at
    for later in range(at + 1, len(rows)):
        inner = with_its_parts(rows, later)
        if at in inner and any(rows[each].item == "_discontinued" for each in inner):
            return later
    # With no sum of the two, the discontinued operations are a breakdown of this result, or the total is not printed.
    return at if rows[at].item == "net_income" else None


def _name_result_before_tax(rows: list[Row]) -> None:
    """Whatever its label, it is the subtotal that the tax is taken from."""
    if _positions(rows, "ebt"):
        return
    for at in _positions(rows, *_AFTER_TAX):
        parts = _parts(rows, at)
        if len(parts) == 2 and parts[1].item == "income_tax" and parts[0].parts:
            parts[0].item = "ebt"
            return


def _has_unknown_revenues(rows: list[Row]) -> bool:
    """Among the first rows, so that those which are known may be only a part of the sales."""
    filled = (row for row in rows if row.amounts)
    first = takewhile(lambda row: not (row.parts or is_cost(row)) and min(row.amounts.values()) >= 0, filled)
    return any(not row.item and not _NO_SALES.search(wording(row.label)) for row in first)


def _settle_sales(rows: list[Row]) -> None:
    """A total of revenues is the sales only if it holds no other income, and a breakdown is not counted again."""
    for at in _positions(rows, "sales"):
        inner = {rows[each].item for each in with_its_parts(rows, at)[1:]}
        is_net_of_costs = "sales" in inner and any(map(is_cost, _parts(rows, at)))
        has_gains = "sales" in inner and any(_GAINS.search(wording(part.label)) for part in _parts(rows, at))
        if "other_operating_revenues" in inner or is_net_of_costs or has_gains:
            rows[at].item = ""
    sales = outermost(rows, _positions(rows, "sales"))
    plain = [at for at in sales if _PLAIN_SALES.fullmatch(wording(rows[at].label)) or is_total(rows[at])]
    totals = {part: at for at, row in enumerate(rows) for part, _ in row.parts}
    kept = plain[:1] or [at for at in sales if totals.get(at) == totals.get(sales[0])]
    if not plain and _has_unknown_revenues(rows):
        kept = []
    for at in set(sales) - set(kept):
        for inner_row in with_its_parts(rows, at):
            rows[inner_row].item = ""


def _drop_repeats(rows: list[Row]) -> None:
    """An analysis of the result prints rows again; a row inside a total of its name stays, and is counted once."""
    for item in _ONLY_ONCE:
        for at in outermost(rows, _positions(rows, item))[1:]:
            rows[at].item = ""
    for at in _positions(rows, "ebt")[:-1]:
        if at not in outermost(rows, _positions(rows, "ebt")):
            rows[at].item = ""
    first_result = next(iter(_positions(rows, "ebt")), len(rows))
    for row in rows[first_result + 1 :]:
        if row.item not in ("income_tax", "net_income"):
            row.item = ""


def name_income_rows(rows: list[Row], is_complete: bool) -> None:
    """Up to the net result: what follows it is its attribution, other comprehensive income and earnings per share."""
    for row in rows:
        if row.amounts and not row.item:
            row.item = item_within("income", row.label)
        if wording(row.label).startswith("attributable to"):
            row.item = row.item or "_memo"
    for heading, row in pairwise(rows):
        is_discontinued = not heading.amounts and item_within("income", heading.label) == "_discontinued"
        if is_discontinued and row.item == "net_income":
            row.item = "_discontinued"
    results = rows[: _end_of_results(rows)]
    find_sums(results, has_costs=True, is_complete=is_complete)
    _name_by_headings(results)
    _name_result_before_tax(results)
    net = _net_result(results)
    for at, row in enumerate(rows):
        if at > (len(results) - 1 if net is None else net):
            row.item, row.parts = "", []
        elif at == net or row.item == "net_income":
            row.item = "net_income" if at == net else ""
    _settle_sales(results)
    _drop_repeats(results)
