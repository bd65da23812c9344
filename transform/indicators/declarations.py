"""The catalogue as tables, for ranks and reports to join."""

import ast
import math
from collections.abc import Iterator

from duckdb import DuckDBPyConnection

from models.indicator import Indicator, shown_unit
from models.sql import literal, literals
from transform.indicators.catalogue import Catalogue
from transform.indicators.formulas.expression import parse_formula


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


def store_declarations(db: DuckDBPyConnection, catalogue: Catalogue) -> None:
    declared = (
        f"({at}, {i.headline}, "
        f"{literals((i.name, i.group, i.english, i.czech, i.formula, i.unit, i.better, i.zones))}, "
        f"{literal(shown_unit(vars(i)))}, "
        f"[{literals(band.name for band in i.bands)}])"
        for at, i in enumerate(catalogue.indicators, start=1)
    )
    components = (
        f"({literals((model.name, name))}, {at}, {'NULL' if weight is None else weight})"
        for model in catalogue.indicators
        if model.is_model
        for at, (name, weight) in enumerate(components_of(model, catalogue).items(), start=1)
    )
    db.execute(f"""
        CREATE OR REPLACE TABLE analysis.catalogue (
            position SMALLINT, headline BOOLEAN, indicator VARCHAR, "group" VARCHAR, english VARCHAR, czech VARCHAR,
            formula VARCHAR, unit VARCHAR, better VARCHAR, zones VARCHAR, shown_unit VARCHAR, zone_names VARCHAR[]
        );
        INSERT INTO analysis.catalogue VALUES {", ".join(declared)};
        CREATE OR REPLACE TABLE analysis.components (model VARCHAR, component VARCHAR, position INTEGER, weight DOUBLE);
        INSERT INTO analysis.components VALUES {", ".join(components)};
    """)
