"""Rows of an IFRS balance sheet or profit and loss statement, headings included, to statements."""

import re
from dataclasses import replace

from extract.readers.ifrs.structure import find_sums, with_its_parts
from extract.readers.ifrs.vocabulary import group_named, is_total, item_within, wording
from models.forms import IFRS
from models.statement import Header, Kind, Row, Statement
from models.text import fold

_KEYS = {
    "total_assets": "total",
    "total_equity_and_liabilities": "total",
    "operating_result": "operating_result",
    "financial_result": "financial_result",
    "ebt": "result_before_tax",
    "net_income": "net_result",
}
_ASSET_GROUPS = {"total_assets", "fixed_assets", "current_assets"}
_BALANCE_GROUPS = {"fixed_assets", "current_assets", "equity", "long_term_liabilities", "current_liabilities"}
_GRAND_TOTALS = {Kind.ASSETS: "total_assets", Kind.LIABILITIES: "total_equity_and_liabilities"}
_GROUP_ROWS = re.compile(r"nekontrol|mensinov|non.?controlling|minority")
_INDEPENDENT_OF_TERM = {"inventories", "cash", "share_capital", "intangible_assets", "tangible_assets"}


def _side_of(row: Row) -> Kind | None:
    if wording(row.label) == "bilancni suma":
        return None
    if group := row.item or group_named(row.label):
        if group in _ASSET_GROUPS:
            return Kind.ASSETS
        return Kind.LIABILITIES if group_named(row.label) else None
    return Kind.LIABILITIES if item_within("equity", row.label) == "share_capital" else None


def _sides(rows: list[Row]) -> dict[Kind, list[Row]]:
    """A side ends with its total, or where the other side's first group is named."""
    sides: dict[Kind, list[Row]] = {Kind.ASSETS: [], Kind.LIABILITIES: []}
    side = next((found for row in rows if (found := _side_of(row))), Kind.ASSETS)
    for row in rows:
        side = _side_of(row) or side
        sides[side].append(row)
        is_grand_total = group_named(row.label) in _GRAND_TOTALS.values()
        if is_grand_total and row.amounts and any(above.amounts for above in sides[side][:-1]):
            side = Kind.LIABILITIES if side is Kind.ASSETS else Kind.ASSETS
    return sides


def _name_groups(rows: list[Row], kind: Kind) -> None:
    for at, row in enumerate(rows):
        label = row.label
        if not label and row.parts:  # a subtotal with no label belongs to the heading above its first part
            first = min(with_its_parts(rows, at))
            label = rows[first - 1].label if first and not rows[first - 1].amounts else ""
        if row.amounts and (group := group_named(label)):
            row.item = _GRAND_TOTALS[kind] if group in _GRAND_TOTALS.values() else group
    # Of two rows with one name, such as equity with and without minorities, the wider is meant.
    for at, row in enumerate(rows):
        for inner in with_its_parts(rows, at)[1:]:
            if rows[inner].item == row.item:
                rows[inner].item = ""


def _groups_of(rows: list[Row]) -> list[str]:
    """For each row, the group whose total it goes into, or else the one whose heading it stands under."""
    groups = []
    heading = ""
    for row in rows:
        if not row.amounts:
            heading = group_named(row.label) or heading
        groups.append(heading)
        if row.item == heading:
            heading = ""  # the group's total closes it
    for at, row in enumerate(rows):
        if row.item in _BALANCE_GROUPS:
            for member in with_its_parts(rows, at):
                groups[member] = row.item
    return groups


def _item_in_no_group(label: str) -> str:
    """With no split by term, only what does not depend on it can be told."""
    for group in sorted(_BALANCE_GROUPS):
        if (item := item_within(group, label)) in _INDEPENDENT_OF_TERM:
            return item
    return ""


def _name_details(rows: list[Row]) -> None:
    for row, group in zip(rows, _groups_of(rows), strict=True):
        if row.amounts and not row.item:
            row.item = item_within(group, row.label) if group in _BALANCE_GROUPS else _item_in_no_group(row.label)


def _statement(kind: Kind, header: Header, rows: list[Row]) -> Statement:
    """Headings have done their work and go."""
    kept = [at for at, row in enumerate(rows) if row.amounts]
    for row in rows:
        row.key = _KEYS.get(row.item, "")
        row.parts = [(kept.index(at), sign) for at, sign in row.parts]
    return Statement(kind, IFRS, replace(header, ifrs=True), [rows[at] for at in kept])


def shows_a_group(rows: list[Row]) -> bool:
    return any(_GROUP_ROWS.search(fold(row.label)) for row in rows)


def balance_sheet(rows: list[Row], header: Header, is_complete: bool = True) -> list[Statement]:
    statements = []
    for kind, side in _sides(rows).items():
        if any(row.amounts for row in side):
            find_sums(side, has_costs=False, is_complete=is_complete)
            _name_groups(side, kind)
            _name_details(side)
            statements.append(_statement(kind, header, side))
    return statements


def income_statement(rows: list[Row], header: Header, is_complete: bool = True) -> list[Statement]:
    """Up to the net result: what follows it is its attribution, other comprehensive income and earnings per share."""
    seen: set[str] = set()
    for row in (row for row in rows if row.amounts):
        item = row.item or item_within("income", re.sub(r"(?i)z toho.*|attributable.*", "", row.label))
        counts_only_once = is_total(row) or item in ("income_tax", "ebt")
        row.item = "" if item in seen and counts_only_once else item
        seen.add(item)
    end = next((at for at, row in enumerate(rows) if row.item == "net_income"), len(rows))
    find_sums(rows[: end + 1], has_costs=True, is_complete=is_complete)
    for row in rows[end + 1 :]:
        row.item = ""
    _name_total_revenue(rows)
    return [_statement(Kind.INCOME, header, rows)] if any(row.amounts for row in rows) else []


def _name_total_revenue(rows: list[Row]) -> None:
    """A total of revenues is the sales only if no row under it is."""
    for at, row in enumerate(rows):
        inner = [rows[leaf] for leaf in with_its_parts(rows, at)[1:]]
        if row.item == "sales" and any(each.item == "other_operating_revenues" for each in inner):
            row.item = ""
