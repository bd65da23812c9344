"""The rows of an IFRS balance sheet: which side each is on, and which item it is."""

from decimal import Decimal

from extract.checks.sums import Cell, Sum
from extract.readers.ifrs.structure import find_sums, headings_over, outermost, with_its_parts
from extract.readers.ifrs.vocabulary import group_named, is_total, item_within, wording
from models.forms import PART_OF_UNPRINTED_TOTAL
from models.statement import Column, Kind, Row

Sides = dict[Kind, list[Row]]

_GRAND_TOTALS = {Kind.ASSETS: "total_assets", Kind.LIABILITIES: "total_equity_and_liabilities"}
_GROUPS = {
    Kind.ASSETS: ("fixed_assets", "current_assets"),
    Kind.LIABILITIES: ("long_term_liabilities", "current_liabilities", "equity"),
}
_TERMS = ("_long_term", "_short_term")  # headings that fit either side, in the order of its groups
_DEBTS = {"long_term_liabilities", "current_liabilities", "liabilities"}
_OF_EITHER_SIDE = ("bilancni suma", "bilanzsumme")
_INDEPENDENT_OF_TERM = {"inventories", "cash", "share_capital", "intangible_assets", "tangible_assets", "_minorities"}


def _side_of(row: Row) -> Kind | None:
    group = row.item or group_named(row.label)
    if wording(row.label) in _OF_EITHER_SIDE or group in _TERMS:
        return None
    if group in ("total_assets", *_GROUPS[Kind.ASSETS]):
        return Kind.ASSETS
    is_share_capital = item_within("equity", row.label) == "share_capital"
    return Kind.LIABILITIES if group_named(row.label) or is_share_capital else None


def _sides(rows: list[Row]) -> Sides:
    """A side ends with its total, or where the other side's first group is named."""
    sides: Sides = {Kind.ASSETS: [], Kind.LIABILITIES: []}
    side = next((found for row in rows if (found := _side_of(row))), Kind.ASSETS)
    if any(item_within("fixed_assets", row.label) in _INDEPENDENT_OF_TERM for row in rows[:3]):
        side = Kind.ASSETS
    for row in rows:
        side = _side_of(row) or side
        sides[side].append(row)
        other = Kind.LIABILITIES if side is Kind.ASSETS else Kind.ASSETS
        is_grand_total = group_named(row.label) in _GRAND_TOTALS.values() and row.amounts
        if is_grand_total and any(above.amounts for above in sides[side][:-1]) and not sides[other]:
            side = other
    return sides


def _group(label: str, kind: Kind) -> str:
    group = group_named(label) or ""
    if group in _TERMS:
        return _GROUPS[kind][_TERMS.index(group)]
    return _GRAND_TOTALS[kind] if group in _GRAND_TOTALS.values() else group


def _is_minority(row: Row) -> bool:
    return any(row.amounts.values()) and item_within("equity", row.label) == "_minorities"


def _unlabelled_total(rows: list[Row], at: int, kind: Kind) -> str:
    """It is named by the groups that it spans, or else by the heading above its first part."""
    inner = with_its_parts(rows, at)[1:]
    spanned = {_group(row.label, kind) or row.item for row in rows[min(inner) : max(inner) + 1]}
    above = next((group for label in headings_over(rows, at) if (group := _group(label, kind))), "")
    groups = {"equity" if group == "_owners_equity" else group for group in spanned | {above}} - {""}
    # In America, what is not current follows the current group's total under no heading.
    long_term, current = _GROUPS[kind][:2]
    is_open_ended = above == current and not any(_group(row.label, kind) == long_term for row in rows)
    if kind is Kind.ASSETS:
        is_last = not any(row.amounts for row in rows[at + 1 :])
        return "total_assets" if groups >= set(_GROUPS[kind]) or (is_open_ended and is_last) else above
    if "equity" in groups and groups & _DEBTS:
        return _GRAND_TOTALS[kind]
    if len(groups & _DEBTS) > 1 or (is_open_ended and any(rows[each].item == current for each in inner)):
        return "liabilities"
    return "equity" if "equity" in groups else above


def _unname_plant(rows: list[Row]) -> None:
    """Beside other long-term assets, a row "fixed assets" is only one of them."""
    for row in rows:
        parts = [rows[at] for at, _ in row.parts]
        if any(not part.item for part in parts):
            for part in (part for part in parts if part.item == "fixed_assets" and not part.parts):
                part.item = "tangible_assets"


def _name_groups(rows: list[Row], kind: Kind) -> None:
    for at, row in enumerate(rows):
        if row.parts and not wording(row.label):
            row.item = _unlabelled_total(rows, at, kind)
        elif row.amounts:
            row.item = _group(row.label, kind) or row.item
        if row.item == "liabilities" and any(rows[inner].item == "equity" for inner in with_its_parts(rows, at)):
            row.item = _GRAND_TOTALS[kind]  # as translations call it
    if any(row.item == "fixed_assets" and not row.parts and not is_total(row) for row in rows):
        _unname_plant(rows)
    # Of two rows with one name, such as equity with and without minorities, the wider is meant.
    for at, row in enumerate(rows):
        for inner in with_its_parts(rows, at)[1:]:
            if rows[inner].item == row.item:
                rows[inner].item = ""
    # Of two that stand apart, one is a copy or a memorandum: the one that goes into a total is meant.
    in_totals = {part for row in rows for part, _ in row.parts}
    seen = set()
    for at in sorted(range(len(rows)), key=lambda at: (at not in in_totals, not rows[at].parts)):
        if (item := rows[at].item) in seen and item != "_memo":
            rows[at].item = ""
        seen.add(item)


def _position(rows: list[Row], item: str) -> int | None:
    return next((at for at, row in enumerate(rows) if row.item == item), None)


def _settle_equity(rows: list[Row]) -> None:
    """Equity includes the minorities. Net assets equal it, and stand in where it has no total."""
    equity, owners, net_assets = (_position(rows, item) for item in ("equity", "_owners_equity", "_net_assets"))
    minorities = [at for at, row in enumerate(rows) if _is_minority(row) and "liabilit" not in wording(row.label)]
    if equity is not None and rows[equity].parts:
        inside = with_its_parts(rows, equity)
        if max(inside) + 1 in minorities and set(minorities).isdisjoint(inside):
            rows[equity].item, equity = "", None
    if equity is None and not minorities:
        equity = owners
    if equity is not None:
        rows[equity].item = "equity"
    elif net_assets is not None:
        rows[net_assets].item = "equity"


def _groups_of(rows: list[Row], kind: Kind) -> list[str]:
    """For each row, the group whose total it goes into, or else the one whose heading it stands under."""
    groups = []
    heading = ""
    for row in rows:
        if not row.amounts:
            heading = _group(row.label, kind) or heading
        groups.append(heading)
        if row.item == heading:
            heading = ""  # the group's total closes it
    for at, row in enumerate(rows):
        if row.item in _GROUPS[kind]:
            for member in with_its_parts(rows, at):
                groups[member] = row.item
    return groups


def _name_details(rows: list[Row], kind: Kind) -> None:
    for at, (row, group) in enumerate(zip(rows, _groups_of(rows, kind), strict=True)):
        if not row.amounts or row.item:
            continue
        if group in _GROUPS[kind]:
            row.item = item_within(group, row.label or next(iter(headings_over(rows, at)), ""))
        else:  # with no split by term, only what does not depend on it can be told
            items = (item_within(each, row.label) for each in _GROUPS[kind])
            row.item = next((item for item in items if item in _INDEPENDENT_OF_TERM), "")
    cash = [row for row in rows if row.item == "cash"]
    if whole := [row for row in cash if wording(row.label) == "cash and cash equivalents"]:
        for row in cash:
            row.item = "cash" if row is whole[0] else ""


def _tops(rows: list[Row]) -> list[int]:
    """The rows that go into no total."""
    counted = [at for at, row in enumerate(rows) if row.amounts and (row.label or row.parts)]
    return outermost(rows, [at for at in counted if rows[at].item not in ("_memo", "_net_assets")])


def _makes(total: Row, parts: list[tuple[Row, int]]) -> bool:
    return all(
        Sum("", Cell(total, column), tuple(Cell(row, column, sign) for row, sign in parts)).holds
        for column in total.amounts
    )


def _prove_by_net_assets(sides: Sides) -> None:
    """Where assets less liabilities make the equity, the totals that are not printed follow from their parts."""
    rows = sides[Kind.LIABILITIES]
    if (equity := _position(rows, "equity")) is None or _position(rows, _GRAND_TOTALS[Kind.LIABILITIES]) is not None:
        return
    first_of_equity = min(with_its_parts(rows, equity))
    assets = [sides[Kind.ASSETS][at] for at in _tops(sides[Kind.ASSETS])]
    others = [at for at in _tops(rows) if at != equity]
    for debts in ([rows[at] for at in others if at < first_of_equity], [rows[at] for at in others]):
        sign = 1 if sum((row.amounts.get(Column.CURRENT, Decimal(0)) for row in debts), Decimal(0)) < 0 else -1
        if assets and debts and _makes(rows[equity], [(row, 1) for row in assets] + [(row, sign) for row in debts]):
            for row in assets + debts:
                row.key = PART_OF_UNPRINTED_TOTAL
            break
    if (net_assets := _position(rows, "_net_assets")) is not None:
        rows[net_assets].parts = [(equity, 1)]
        rows[net_assets].parts_bind = False


def _find_sums(rows: list[Row], is_complete: bool) -> None:
    """Net assets and the like take in rows of the other side, so they stay out of this side's sums."""
    across = [row for row in rows if row.amounts and group_named(row.label) in ("_memo", "_net_assets")]
    for row in across:
        row.item = "_memo"
    find_sums(rows, has_costs=False, is_complete=is_complete)


def named_sides(rows: list[Row], is_complete: bool) -> Sides:
    sides = _sides(rows)
    for kind, side in sides.items():
        _find_sums(side, is_complete)
        _name_groups(side, kind)
        if kind is Kind.LIABILITIES:
            _settle_equity(side)
        _name_details(side, kind)
    _prove_by_net_assets(sides)
    return sides
