"""Formulas to SQL. A formula is parsed as arithmetic and never run; only known names and plain numbers get through."""

import ast
from dataclasses import dataclass, field, replace
from difflib import get_close_matches

from models.errors import InvalidValueError
from models.indicator import Indicator
from models.items import ITEMS
from models.messages.notes import Note
from transform.indicators.catalogue import Catalogue
from transform.indicators.formulas.expression import (
    THIS_YEAR,
    Expression,
    Lag,
    column_of,
    combine,
    compared,
    declared_column,
    describe,
    parse_formula,
)
from transform.indicators.formulas.functions import call
from transform.indicators.parameters import MAY_BE_MISSING, PARAMETERS

_ARITHMETIC = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*"}
_COMPARISONS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "=", ast.NotEq: "<>"}

# Bounds on what a user's formula may ask for.
_FURTHEST_BACK = 12  # years; each is one more join
_LARGEST_NUMBER = 1e30
_MOST_ZONES = 100  # a zone's number is stored in one byte


@dataclass
class Compiler:
    catalogue: Catalogue
    columns: dict[str, Expression] = field(default_factory=dict)  # each declared name is computed once
    lags: set[Lag] = field(default_factory=set)  # the years that any formula reads
    _open: list[str] = field(default_factory=list)

    def name(self, name: str, lag: Lag = THIS_YEAR) -> Expression:
        if lag.years > _FURTHEST_BACK:
            raise InvalidValueError(f"it looks more than {_FURTHEST_BACK} years back")
        self.lags.add(lag)
        if name in ITEMS:
            return Expression(column_of(name, lag), needs=((name, lag),))
        if name in PARAMETERS:
            return self._parameter(name, lag)
        if name not in self.catalogue.by_name:
            near = "".join(
                f" (is it {each}?)" for each in get_close_matches(name, [*ITEMS, *self.catalogue.by_name], n=1)
            )
            raise InvalidValueError(f"{name!r} is neither a standard item nor an indicator{near}")
        if name in self._open:
            raise InvalidValueError(f"{name!r} is defined by itself")
        if (column := declared_column(name, lag)) not in self.columns:
            self._open.append(name)
            self.columns[column] = self.compile(parse_formula(self.catalogue.by_name[name].formula), lag)
            self._open.pop()
        return self.column(column, self.columns[column])

    def column(self, name: str, expression: Expression) -> Expression:
        """Computed in a layer of its own, and referred to by name."""
        self.columns.setdefault(name, expression)
        return replace(expression, sql=name, depth=expression.depth + 1)

    def in_layers(self, query: str) -> str:
        """The query's columns, and over them every named one."""
        for depth in sorted({column.depth for column in self.columns.values()}):
            layer = (f"{column.sql} AS {name}" for name, column in self.columns.items() if column.depth == depth)
            query = f"SELECT *, {', '.join(layer)} FROM ({query})"
        return query

    def _parameter(self, name: str, lag: Lag) -> Expression:
        if name in ("days", "window", "default_interest_rate"):
            return Expression(f"{float(getattr(self.catalogue.assumptions, name))}::DOUBLE")
        if name in MAY_BE_MISSING:
            return Expression(column_of(name, lag)).blocked_if(
                f"{column_of(name, lag)} IS NULL", MAY_BE_MISSING[name].of()
            )
        if name == "minimum_business_premium":
            return Expression(name).noted_if("business_premium_is_unset", Note.NO_BUSINESS_PREMIUM.of())
        return Expression(name).noted_if("in95_misprinted", Note.MISPRINTED_WEIGHTS.of())

    def compile(self, node: ast.expr, lag: Lag = THIS_YEAR) -> Expression:
        match node:
            case ast.Constant(value=int() | float() as number) if abs(number) < _LARGEST_NUMBER:
                return Expression(f"{float(number)!r}::DOUBLE")
            case ast.Name(id=name):
                return self.name(name, lag)
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                inner = self.compile(operand, lag)
                return combine(f"(-{inner.sql})", inner)
            case ast.BinOp():
                return self._binary(node, lag)
            case ast.IfExp(test=test, body=body, orelse=otherwise):
                when, a, b = self._condition(test, lag), self.compile(body, lag), self.compile(otherwise, lag)
                sql = f"CASE {when.sql} WHEN true THEN {a.sql} WHEN false THEN {b.sql} END"
                return combine(sql, when, a.only_if(when.sql), b.only_if(f"NOT {when.sql}"))
            case ast.Call(func=ast.Name(id=function), args=arguments, keywords=[]):
                return call(self, function, arguments, lag)
        raise InvalidValueError(f"{ast.unparse(node)[:80]!r} is not allowed in a formula")

    def _binary(self, node: ast.BinOp, lag: Lag) -> Expression:
        a, b = self.compile(node.left, lag), self.compile(node.right, lag)
        if isinstance(node.op, ast.Div):
            quotient = combine(f"({a.sql} / nullif({b.sql}, 0))", a, b)
            if isinstance(node.right, ast.Constant) and node.right.value:
                return quotient
            return quotient.blocked_if(f"{b.sql} = 0", Note.ZERO_DENOMINATOR.of(part=describe(node.right, lag)))
        if isinstance(node.op, ast.Pow):
            return combine(f"try(nullif(pow({a.sql}, {b.sql}), 'nan'::DOUBLE))", a, b)
        if type(node.op) not in _ARITHMETIC:
            raise InvalidValueError(f"{ast.unparse(node)[:80]!r} uses an operator other than + - * / **")
        return combine(f"({a.sql} {_ARITHMETIC[type(node.op)]} {b.sql})", a, b)

    def _condition(self, node: ast.expr, lag: Lag) -> Expression:
        match node:
            case ast.Compare(left=left, ops=[operator], comparators=[right]) if type(operator) in _COMPARISONS:
                a, b = self.compile(left, lag), self.compile(right, lag)
                return combine(compared(a.sql, _COMPARISONS[type(operator)], b.sql), a, b)
            case ast.BoolOp(op=operator, values=values):
                parts = [self._condition(value, lag) for value in values]
                word = " AND " if isinstance(operator, ast.And) else " OR "
                return combine(f"({word.join(part.sql for part in parts)})", *parts)
        raise InvalidValueError(f"{ast.unparse(node)[:80]!r} is not a comparison")


def _check_zones(indicator: Indicator) -> None:
    if len(indicator.bands) > _MOST_ZONES:
        raise InvalidValueError(f"it has more than {_MOST_ZONES} zones")
    if any(abs(band.limit or 0) >= _LARGEST_NUMBER for band in indicator.bands):
        raise InvalidValueError(f"a zone's limit is beyond {_LARGEST_NUMBER:g}")


def check_formulas(catalogue: Catalogue) -> None:
    """The user's own, so that a slip is told before any work is done."""
    own = {each.name: each for each in catalogue.indicators if each.name in catalogue.assumptions.indicators}
    for name, indicator in own.items():
        try:
            Compiler(catalogue).name(name)
            _check_zones(indicator)
        except RecursionError as error:
            raise InvalidValueError(f"indicator {name}: the formula is nested too deeply") from error
        except InvalidValueError as error:
            raise InvalidValueError(f"indicator {name}: {error}") from error
