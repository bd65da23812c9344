"""What a screen shows and sorts by."""

import ast
from collections.abc import Iterator
from dataclasses import dataclass

from models.errors import InvalidValueError
from models.indicator import Indicator
from models.items import ITEMS
from pipelines.reports.screening.conditions import Conditions, Value, unit_of_item

_BEST_FIRST = "['sound', 'watch', 'weak', 'critical', 'not_trading']"
_ORDERS = {
    "ico": "ico",
    "name": "strip_accents(lower(name))",
    "nace": "nace",
    "verdict": f"list_position({_BEST_FIRST}, verdict)",
}


@dataclass(frozen=True)
class Shown:
    key: str  # in the rows; also valid as a sort
    english: str
    czech: str
    unit: str  # as `Language.value` takes it, or "text"


@dataclass(frozen=True)
class Column:
    shown: Shown
    value: Value
    order: str  # SQL to sort by


def _labelled(key: str, english: str, czech: str, unit: str, of: Shown | None = None) -> Shown:
    return Shown(key, english.format(of and of.english), czech.format(of and of.czech), unit)


def _of_name(name: str, conditions: Conditions) -> Shown | None:
    if item := ITEMS.get(name):
        return Shown(name, item.english, item.czech, unit_of_item(name))
    if isinstance(indicator := conditions.catalogue.by_name.get(name), Indicator):
        return Shown(name, indicator.english, indicator.czech, indicator.shown_unit)
    if name == "warning_signs":
        return Shown(name, "Warning signs", "Varovné signály", "count")
    return None


def column_for(node: ast.expr, conditions: Conditions) -> Column | None:
    """None for what is no item, indicator, zone or percentile."""
    key = ast.unparse(node)
    match node:
        case ast.Name(id="size_class"):
            order = "list_position(['micro', 'small', 'medium', 'large'], size_class)"
            return Column(Shown(key, "Size", "Velikost", "text"), Value(key, "false"), order)
        case ast.Call(func=ast.Name(id="zone"), args=[ast.Name(id=name)]):
            number, _ = conditions.zone_number(name)
            shown = _labelled(key, "{}: zone", "{}: pásmo", "text", _of_name(name, conditions))
            return Column(shown, conditions.zone(name), number.sql)
        case ast.Call(func=ast.Name(id="percentile"), args=[ast.Name(id=name)]):
            value = conditions.number(node)
            shown = _labelled(key, "{}: percentile", "{}: percentil", "count", _of_name(name, conditions))
            return Column(shown, value, value.sql)
        case ast.Name(id=name) if named := _of_name(name, conditions):
            value = conditions.number(node)
            return Column(named, value, value.sql)
    return None


def columns_named_in(node: ast.AST, conditions: Conditions) -> Iterator[Column]:
    """In the order in which they stand. A zone or a percentile comes after its indicator."""
    for child in ast.iter_child_nodes(node):
        yield from columns_named_in(child, conditions)
    if isinstance(node, ast.expr) and (column := column_for(node, conditions)):
        yield column


def required_column(node: ast.expr, conditions: Conditions) -> Column:
    if column := column_for(node, conditions):
        return column
    conditions.compile(node)  # it tells a misspelt name
    raise InvalidValueError(f"{ast.unparse(node)[:80]!r} is not an item, an indicator, a zone or a percentile")


@dataclass(frozen=True)
class Order:
    key: Value
    descends: bool
    column: Column | None = None  # if it is not among those that every screen has


def order_for(node: ast.expr, conditions: Conditions) -> Order:
    """From `name` or `-name`."""
    descends = False
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        descends, node = True, node.operand
    if isinstance(node, ast.Name) and node.id in _ORDERS:
        return Order(Value(_ORDERS[node.id], "false"), descends)
    column = required_column(node, conditions)
    return Order(Value(column.order, column.value.in_doubt), descends, column)
