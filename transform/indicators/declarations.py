"""The catalogue as tables, for ranks and reports to join."""

import ast
import math
from collections.abc import Iterable, Iterator

from duckdb import DuckDBPyConnection

from models.indicator import Indicator
from models.sql import literal
from models.tables.firms import CATALOGUE, MODEL_WEIGHTS, ZONES
from models.tables.table import Table
from transform.indicators.catalogue import Catalogue
from transform.indicators.formulas.expression import parse_formula
from transform.steps import step

Row = dict[str, object]


def _addends(node: ast.expr, scale: float = 1) -> Iterator[tuple[ast.expr, float]]:
    match node:
        case ast.BinOp(op=ast.Add() | ast.Sub() as operator, left=left, right=right):
            yield from _addends(left, scale)
            yield from _addends(right, -scale if isinstance(operator, ast.Sub) else scale)
        case ast.BinOp(op=ast.Div(), left=left, right=ast.Constant(value=int() | float() as divisor)) if divisor:
            yield from _addends(left, scale / divisor)
        case ast.BinOp(op=ast.Mult(), left=ast.Constant(value=int() | float() as weight), right=right):
            yield right, scale * weight
        case ast.BinOp(
            op=ast.Mult(), left=ast.UnaryOp(operand=ast.Constant(value=int() | float() as weight)), right=right
        ):
            yield right, -scale * weight
        case _:
            yield node, scale


def components_of(model: Indicator, catalogue: Catalogue) -> dict[str, float | None]:
    """The indicators that a model names, with their weights where those are plain numbers."""
    components: dict[str, float | None] = {}
    for addend, weight in _addends(parse_formula(model.formula)):
        for node in ast.walk(addend):
            if isinstance(node, ast.Name) and isinstance(catalogue.by_name.get(node.id), Indicator):
                components.setdefault(node.id, weight if node is addend and math.isfinite(weight) else None)
    return components


def _catalogue_rows(catalogue: Catalogue) -> Iterator[Row]:
    for position, indicator in enumerate(catalogue.indicators, start=1):
        yield vars(indicator) | {"indicator": indicator.name, "position": position, "shown_unit": indicator.shown_unit}


def _zone_rows(catalogue: Catalogue) -> Iterator[Row]:
    for indicator in catalogue.indicators:
        lower_limit = None
        for number, band in enumerate(indicator.bands, start=1):
            yield {
                "indicator": indicator.name,
                "zone": band.name,
                "zone_number": number,
                "lower_limit": lower_limit,
                "upper_limit": band.limit,
                "includes_upper_limit": band.includes_limit,
            }
            lower_limit = band.limit


def _weight_rows(catalogue: Catalogue) -> Iterator[Row]:
    for model in (indicator for indicator in catalogue.indicators if indicator.is_model):
        for position, (component, weight) in enumerate(components_of(model, catalogue).items(), start=1):
            yield {"model": model.name, "component": component, "position": position, "weight": weight}


def _value_sql(value: object) -> str:
    """As text, which the column's type then converts."""
    return "NULL" if value is None else literal(str(value))


def _store(db: DuckDBPyConnection, table: Table, rows: Iterable[Row]) -> None:
    values = (f"({', '.join(_value_sql(row[column.name]) for column in table.columns)})" for row in rows)
    db.execute(f"CREATE OR REPLACE TABLE {table.definition}; INSERT INTO {table} VALUES {', '.join(values)}")


@step(reads=[], writes=[CATALOGUE, ZONES, MODEL_WEIGHTS])
def store_declarations(db: DuckDBPyConnection, catalogue: Catalogue) -> None:
    _store(db, CATALOGUE, _catalogue_rows(catalogue))
    _store(db, ZONES, _zone_rows(catalogue))
    _store(db, MODEL_WEIGHTS, _weight_rows(catalogue))
