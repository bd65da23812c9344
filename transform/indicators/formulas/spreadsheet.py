"""Formulas to a spreadsheet's, with the meaning that `compiler.py` gives them in SQL.

Only functions that both Excel 2016 and LibreOffice have are used.
"""

import ast
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from models.indicator import Band
from transform.indicators.formulas.expression import THIS_YEAR, Lag
from transform.indicators.formulas.functions import _FEWEST_YEARS
from transform.indicators.formulas.spreadsheet_parts import (
    NOTHING,
    Part,
    Rank,
    alike,
    as_number,
    choice,
    guarded,
    in_scale,
    made_of,
    number,
    or_else,
    quoted,
)

_COMPARISONS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "=", ast.NotEq: "<>"}

# Excel takes a file with a formula beyond these for a damaged one.
_LONGEST_FORMULA = 8000
_LONGEST_TEXT = 255
_DEEPEST_NESTING = 64


class NoSpreadsheetFormulaError(Exception):
    """It needs other firms' figures, or is more than a cell can hold."""


def _fitting(formula: str) -> str:
    texts = re.compile(r'"(?:[^"]|"")*"')
    depths = accumulate((sign == "(") - (sign == ")") for sign in texts.sub("", formula))
    is_too_long = len(formula) > _LONGEST_FORMULA or any(len(text) > _LONGEST_TEXT for text in texts.findall(formula))
    if is_too_long or max(depths, default=0) > _DEEPEST_NESTING:
        raise NoSpreadsheetFormulaError
    return formula


def _sum(a: Part, sign: str, b: Part) -> Part:
    scale, (a, b) = alike(a, b)
    return made_of(f"{a.text}{sign}{b.within(Rank.PRODUCT)}", a, b, rank=Rank.SUM, scale=scale)


def _product(a: Part, b: Part) -> Part:
    left = a.text if a.constant is not None else a.within(Rank.PRODUCT)
    scale = (a.scale or 0) + (b.scale or 0)
    return made_of(f"{left}*{b.within(Rank.PRODUCT)}", a, b, rank=Rank.PRODUCT, scale=scale)


def _quotient(a: Part, b: Part) -> Part:
    may_be_zero = not b.constant and f"{b.text}>0" not in b.tests
    if b.is_cell and may_be_zero:
        b = replace(b, counted=())  # dividing by an empty cell is an error already
    text, scale = f"{a.within(Rank.PRODUCT)}/{b.within(Rank.POWER)}", (a.scale or 0) - (b.scale or 0)
    return made_of(text, a, b, rank=Rank.PRODUCT, scale=scale, may_fail=may_be_zero)


def _power(a: Part, b: Part) -> Part:
    a, b = in_scale(a, 0), in_scale(b, 0)
    return made_of(f"{a.within(Rank.ATOM)}^{b.within(Rank.ATOM)}", a, b, rank=Rank.POWER, may_fail=True)


_ARITHMETIC: dict[type, Callable[[Part, Part], Part]] = {
    ast.Add: lambda a, b: _sum(a, "+", b),
    ast.Sub: lambda a, b: _sum(a, "-", b),
    ast.Mult: _product,
    ast.Div: _quotient,
    ast.Pow: _power,
}


def _compared(a: Part, operator: str, b: Part) -> Part:
    """Rounded as in SQL, so that binary fractions do not push a ratio that is exactly at a limit past it."""
    _, (a, b) = alike(a, b)
    if all(part.constant is not None or (part.is_cell and part.counted) for part in (a, b)):
        return made_of(f"{a.text}{operator}{b.text}", a, b)
    if b.constant is None:
        a, b = _sum(a, "-", b), number(0)
    return made_of(f"ROUND({a.text},12){operator}{b.text}", a)


def _joined(is_and: bool, conditions: list[Part]) -> Part:
    """As in SQL, one condition can decide although another is unknown."""
    function, undecided = ("AND", "TRUE") if is_and else ("OR", "FALSE")
    hopeful = [each for each in conditions if not each.is_hopeless]
    if not hopeful:
        return NOTHING
    by_the_known = f"{function}({','.join(or_else(each, undecided) for each in hopeful)})"
    whole = made_of(f"{function}({','.join(each.text for each in conditions)})", *conditions)
    by_all = "NA()" if whole.is_hopeless else guarded(whole, "NA()")
    return Part(f"IF({by_the_known},{by_all},FALSE)" if is_and else f"IF({by_the_known},TRUE,{by_all})", may_fail=True)


def _first_that_holds(conditions: list[Part], values: list[Part]) -> Part:
    """The last value is for where none holds."""
    scale, values = alike(*values)
    text = guarded(values[-1])
    for condition, value in zip(conditions[::-1], values[-2::-1], strict=True):
        text = f"IF({condition.text},{guarded(value)},{text})"
    return choice(text, conditions, values, scale)


def _positive(x: Part) -> Part:
    x = as_number(x)
    # AND works out its test even where COUNT has failed, and arithmetic on the mark is an error.
    return replace(x, tests=(*x.tests, f"{x.text}>0"), constant=None, may_fail=x.may_fail or not x.is_cell)


def _either(first: Part, second: Part) -> Part:
    if first.is_hopeless:
        return second
    if or_else(as_number(first)) == first.text:  # it is always known
        return first
    scale, (first, second) = alike(first, second)
    return choice(or_else(as_number(first), guarded(second)), [], [second], scale)


def _extreme(function: str, a: Part, b: Part) -> Part:
    scale, (a, b) = alike(as_number(a), as_number(b))
    return made_of(f"{function}({a.text},{b.text})", a, b, scale=scale)


def _over_the_window(function: str, years: list[Part]) -> Part:
    """COUNT, AVERAGE and STDEV pass over the years that are unknown."""
    cells, now = ",".join(year.text for year in years if not year.is_hopeless), as_number(years[0])
    whole = made_of(f"{'AVERAGE' if function == 'mean' else 'STDEV'}({cells})", now, scale=now.scale)
    return replace(whole, tests=(f"COUNT({cells})>={_FEWEST_YEARS}",))


def _plain_call(function: str, arguments: list[Part]) -> Part:
    match function, arguments:
        case "positive", [x]:
            return _positive(x)
        case "ln", [x]:
            x = in_scale(x, 0)
            return made_of(f"LN({x.text})", x, may_fail=True)
        case "abs", [x]:
            return made_of(f"ABS({x.text})", x, scale=x.scale)
        case "sign", [x]:
            return made_of(f"SIGN({x.text})", x)
        case (("min" | "max"), [a, b]):
            return _extreme(function.upper(), a, b)
        case "clamp", [x, low, high]:
            return _extreme("MIN", _extreme("MAX", x, low), high)
        case "steps", [x, lowest, *rest]:
            return _first_that_holds([_compared(x, ">", limit) for limit in rest[-2::-2]], [*rest[::-2], lowest])
    raise NoSpreadsheetFormulaError


@dataclass(frozen=True)
class Translator:
    cell: Callable[[str, Lag], Part]  # where a name's value stands
    window: int

    def formula(self, node: ast.expr, scale: int) -> str | None:
        """For a cell that holds the value divided by 10 ** scale. None if no input could give it a value."""
        part = in_scale(self.part(node), scale)
        return None if part.is_hopeless else _fitting(f"={or_else(part)}")

    def part(self, node: ast.expr, lag: Lag = THIS_YEAR) -> Part:
        part = self._translate(node, lag)
        _fitting(part.text)  # early, as nested functions repeat their arguments
        return NOTHING if part.is_hopeless else part

    def _translate(self, node: ast.expr, lag: Lag) -> Part:
        match node:
            case ast.Constant(value=int() | float() as value):
                return number(value)
            case ast.Name(id="window"):
                return number(self.window)  # it decides which cells are read, so no cell can set it
            case ast.Name(id=name):
                return self.cell(name, lag)
            case ast.UnaryOp(operand=operand):
                x = self.part(operand, lag)
                if x.constant is not None:
                    return number(-x.constant)
                return made_of(f"-{x.within(Rank.ATOM)}", x, rank=Rank.SUM, scale=x.scale)
            case ast.BinOp(left=left, op=operator, right=right):
                return _ARITHMETIC[type(operator)](self.part(left, lag), self.part(right, lag))
            case ast.Compare(left=left, ops=[operator], comparators=[right]):
                return _compared(self.part(left, lag), _COMPARISONS[type(operator)], self.part(right, lag))
            case ast.BoolOp(op=operator, values=values):
                return _joined(isinstance(operator, ast.And), [self.part(value, lag) for value in values])
            case ast.IfExp(test=test, body=body, orelse=otherwise):
                return _first_that_holds([self.part(test, lag)], [self.part(body, lag), self.part(otherwise, lag)])
            case ast.Call(func=ast.Name(id=function), args=arguments):
                return self._call(function, arguments, lag)
        raise NoSpreadsheetFormulaError

    def _call(self, function: str, arguments: list[ast.expr], lag: Lag) -> Part:
        match function, arguments:
            case "prior", [x] | [x, ast.Constant(value=1)]:
                return self.part(x, lag.year_before())
            case "prior", [x, ast.Constant(value=int(years))]:
                return self.part(x, lag.back(years))
            case "earliest", [x]:
                return self.part(x, lag.back(self.window - 1))
            case "change", [x]:
                return _sum(self.part(x, lag), "-", self.part(x, lag.year_before()))
            case (("mean" | "stdev"), [x]):
                return _over_the_window(function, [self.part(x, lag.back(back)) for back in range(self.window)])
            case "either", [first, second, _]:
                return _either(self.part(first, lag), self.part(second, lag))
            case "unknown", _:
                return NOTHING
        return _plain_call(function, [self.part(argument, lag) for argument in arguments])


def zone_formula(value: Part, bands: Sequence[Band], names: Sequence[str]) -> str:
    limits = [_compared(value, "<=" if band.includes_limit else "<", number(band.limit or 0)) for band in bands[:-1]]
    zones = [Part(quoted(name), scale=None) for name in names]
    return _fitting(f"={or_else(_first_that_holds(limits, zones))}")
