"""Formulas to SQL, together with every reason why a value may be missing or approximate.

A formula is parsed as arithmetic and never run. Only known names and plain numbers reach the SQL.
"""

import ast
import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from models.errors import InvalidValueError
from models.items import ITEMS
from transform.indicators.catalogue import Catalogue

Input = tuple[str, int]  # a standard item, and how many years back
Remark = tuple[str, str]  # an SQL condition, and what to say where it holds

_ARITHMETIC = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*"}
_COMPARISONS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "=", ast.NotEq: "<>"}


@dataclass(frozen=True)
class Expression:
    sql: str
    depth: int = 0  # layers of named columns beneath it
    needs: tuple[Input, ...] = ()
    may_use: tuple[Input, ...] = ()
    blockers: tuple[Remark, ...] = ()  # why there is no value
    caveats: tuple[Remark, ...] = ()  # why the value is approximate

    @property
    def inputs(self) -> tuple[Input, ...]:
        return tuple(dict.fromkeys(self.needs + self.may_use))

    def blocked_if(self, condition: str, text: str) -> "Expression":
        return replace(self, blockers=(*self.blockers, (condition, text)))


def combine(sql: str, *parts: Expression) -> Expression:
    def union(name: str) -> tuple[tuple[str, object], ...]:
        return tuple(dict.fromkeys(each for part in parts for each in getattr(part, name)))

    merged = {name: union(name) for name in ("needs", "may_use", "blockers", "caveats")}
    return Expression(sql, max((part.depth for part in parts), default=0), **merged)  # type: ignore[arg-type]


def column_of(name: str, lag: int) -> str:
    return f"{name}__{lag}"


def parse_formula(formula: str) -> ast.expr:
    try:
        return ast.parse(formula.strip(), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        raise InvalidValueError(f"{formula[:80]!r} is not arithmetic") from error


def _describe(node: ast.expr, lag: int) -> str:
    while isinstance(node, ast.Call) and ast.unparse(node.func) in ("abs", "positive"):
        node = node.args[0]
    return ast.unparse(node) + " of an earlier year" * bool(lag)


@dataclass
class Compiler:
    catalogue: Catalogue
    columns: dict[str, Expression] = field(default_factory=dict)  # each declared name is computed once
    _open: list[str] = field(default_factory=list)

    def name(self, name: str, lag: int = 0) -> Expression:
        if name in ITEMS:
            return Expression(column_of(name, lag), needs=((name, lag),))
        if name not in self.catalogue.by_name:
            raise InvalidValueError(f"{name!r} is neither a standard item nor an indicator")
        if name in self._open:
            raise InvalidValueError(f"{name!r} is defined by itself")
        column = column_of(name, lag)
        if column not in self.columns:
            self._open.append(name)
            self.columns[column] = self.compile(parse_formula(self.catalogue.by_name[name].formula), lag)
            self._open.pop()
        return replace(self.columns[column], sql=column, depth=self.columns[column].depth + 1)

    def compile(self, node: ast.expr, lag: int = 0) -> Expression:
        match node:
            case ast.Constant(value=int() | float() as number) if abs(number) < 1e30 and math.isfinite(number):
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
                return combine(f"CASE {when.sql} WHEN true THEN {a.sql} WHEN false THEN {b.sql} END", when, a, b)
            case ast.Call(func=ast.Name(id=function), args=arguments, keywords=[]):
                return self._call(function, arguments, lag)
        raise InvalidValueError(f"{ast.unparse(node)[:80]!r} is not allowed in a formula")

    def _binary(self, node: ast.BinOp, lag: int) -> Expression:
        a, b = self.compile(node.left, lag), self.compile(node.right, lag)
        if isinstance(node.op, ast.Div):
            quotient = combine(f"({a.sql} / nullif({b.sql}, 0))", a, b)
            return quotient.blocked_if(f"{b.sql} = 0", f"the denominator ({_describe(node.right, lag)}) is zero")
        if isinstance(node.op, ast.Pow):
            return combine(f"pow({a.sql}, {b.sql})", a, b)
        if type(node.op) not in _ARITHMETIC:
            raise InvalidValueError(f"{ast.unparse(node)[:80]!r} uses an operator other than + - * / **")
        return combine(f"({a.sql} {_ARITHMETIC[type(node.op)]} {b.sql})", a, b)

    def _condition(self, node: ast.expr, lag: int) -> Expression:
        match node:
            case ast.Compare(left=left, ops=[operator], comparators=[right]) if type(operator) in _COMPARISONS:
                a, b = self.compile(left, lag), self.compile(right, lag)
                # Rounded, so that a ratio that is exactly at a limit is not put past it by binary fractions.
                return combine(f"(round({a.sql} - {b.sql}, 12) {_COMPARISONS[type(operator)]} 0)", a, b)
            case ast.BoolOp(op=operator, values=values):
                parts = [self._condition(value, lag) for value in values]
                word = " AND " if isinstance(operator, ast.And) else " OR "
                return combine(f"({word.join(part.sql for part in parts)})", *parts)
        raise InvalidValueError(f"{ast.unparse(node)[:80]!r} is not a comparison")

    def _call(self, function: str, arguments: list[ast.expr], lag: int) -> Expression:
        match function, arguments:
            case "prior", [inner]:
                return self.compile(inner, lag + 1)
            case "positive", [inner]:
                x = self.compile(inner, lag)
                kept = combine(f"if({x.sql} > 0, {x.sql}, NULL)", x)
                return kept.blocked_if(f"{x.sql} <= 0", f"{_describe(inner, lag)} is not positive")
            case "either", [first, second, ast.Constant(value=str(note))]:
                return _either(self.compile(first, lag), self.compile(second, lag), note)
        if (function, len(arguments)) not in _FUNCTIONS:
            raise InvalidValueError(f"there is no function {function} of {len(arguments)} arguments")
        parts = [self.compile(argument, lag) for argument in arguments]
        return combine(_FUNCTIONS[function, len(arguments)](*(part.sql for part in parts)), *parts)


def _either(first: Expression, second: Expression, note: str) -> Expression:
    optional = Expression("", first.depth, may_use=first.inputs, caveats=first.caveats)
    both = combine(f"coalesce({first.sql}, {second.sql})", optional, second)
    return replace(both, caveats=(*both.caveats, (f"{first.sql} IS NULL", note))) if note else both


# DuckDB's least and greatest pass over NULL, which would turn unknown into a number.
_FUNCTIONS: dict[tuple[str, int], Callable[..., str]] = {
    ("abs", 1): lambda x: f"abs({x})",
    ("sign", 1): lambda x: f"sign({x})::DOUBLE",
    ("min", 2): lambda a, b: f"if({a} + {b} IS NULL, NULL, least({a}, {b}))",
    ("max", 2): lambda a, b: f"if({a} + {b} IS NULL, NULL, greatest({a}, {b}))",
    ("clamp", 3): lambda x, low, high: f"if({x} + {low} + {high} IS NULL, NULL, least(greatest({x}, {low}), {high}))",
}
