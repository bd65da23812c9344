"""Conditions to SQL: the language of formulas, with words to compare, `not`, `in` and chains of comparisons.

Indicators are worked out from the figures by the build's own compiler. That reads a hundredth of what looking them up
in the view `indicators` would.
"""

import ast
import re
from dataclasses import dataclass, replace
from difflib import SequenceMatcher, get_close_matches
from itertools import pairwise

from models.errors import InvalidValueError
from models.indicator import MONEY_UNITS, Indicator, Term
from models.items import ITEMS, UNSCALED_ITEMS
from models.size import SIZE_CLASSES
from models.sql import literal, literals
from models.text import fold
from pipelines.reports.screening.typed import EXAMPLE, PER_CENT
from transform.findings.verdicts import VERDICTS
from transform.indicators.catalogue import Catalogue
from transform.indicators.formulas.compiler import Compiler
from transform.indicators.formulas.evaluation import needs_a_sector
from transform.indicators.formulas.expression import THIS_YEAR, Expression, Lag, column_of, combine, parse_formula
from transform.indicators.formulas.functions import FUNCTIONS
from transform.indicators.formulas.sector_statistics import is_flow
from transform.indicators.parameters import PARAMETERS
from transform.indicators.queries import LARGEST_VALUE, zone_number

_WORDS = {"verdict": [name for name, _ in VERDICTS], "size_class": list(SIZE_CLASSES)}
_STATISTICS = ("p25", "median", "p75", "aggregate")
_RATE = "{rate}"  # filled in for a comparison as a whole, so that a ratio of two amounts stays what it is


def unit_of_item(name: str) -> str:
    if name == "share_price":
        return "per share"
    return "count" if name in UNSCALED_ITEMS else "amount"


def _suggestion(typed: str, known: list[str]) -> str:
    """The nearest, and any that is as near."""
    nearness = {each: SequenceMatcher(None, each, typed).ratio() for each in get_close_matches(typed, known)}
    nearest = sorted(each for each in nearness if nearness[each] == max(nearness.values()))
    return f" (is it {' or '.join(nearest)}?)" if nearest else ""


def _word(node: ast.expr, known: list[str], what: str) -> str:
    """With or without quotes. What comes back is the declared word, never the typed one."""
    typed = str(node.value) if isinstance(node, ast.Constant) else ast.unparse(node)
    for word in known:
        if fold(word.replace("_", " ")) == fold(typed.replace("_", " ")):
            return word
    raise InvalidValueError(f"{typed[:80]!r} is no {what}{_suggestion(typed, known)}; there are {', '.join(known)}")


@dataclass(frozen=True)
class Value:
    sql: str  # amounts are in crowns
    in_doubt: str  # whether it rests on a suspect amount

    @property
    def trusted(self) -> str:
        return f"if({self.in_doubt}, NULL, {self.sql})"


@dataclass(frozen=True)
class LookUp:
    """A number that cannot be worked out from one firm's figures."""

    indicator: str
    what: str  # value, percentile, or one of the sector's statistics

    @property
    def column(self) -> str:
        return f"looked_up__{self.indicator}__{self.what}"


class Conditions(Compiler):
    """It compiles what the user typed. `declared` compiles the catalogue's formulas, in the firm's own currency."""

    def __init__(self, catalogue: Catalogue) -> None:
        super().__init__(catalogue)
        self.declared = Compiler(catalogue, self.columns, self.lags)
        self.look_ups: dict[LookUp, None] = {}
        self.inputs: set[tuple[str, Lag]] = set()
        self._parameters: set[str] = set()
        self._per_cent = 0.01

    def uses(self, parameter: str) -> bool:
        """By its column's name."""
        return parameter in self._parameters or any(parameter in column.sql for column in self.columns.values())

    def indicator(self, name: str) -> Indicator:
        if isinstance(found := self.catalogue.by_name.get(name), Indicator):
            return found
        if name in ITEMS:
            raise InvalidValueError(f"{name!r} is an item, and only indicators have zones, percentiles and sectors")
        names = [each.name for each in self.catalogue.indicators]
        raise InvalidValueError(f"{name!r} is not an indicator{_suggestion(name, names)}")

    def _looked_up(self, name: str, what: str) -> Expression:
        look_up = LookUp(self.indicator(name).name, what)
        self.look_ups[look_up] = None
        return Expression(look_up.column)

    def _as_filed(self, name: str, lag: Lag) -> Expression:
        if not needs_a_sector(name, self.catalogue):
            return self.declared.name(name, lag)
        if lag != THIS_YEAR:
            raise InvalidValueError(f"{name} rests on the sector, so it can be asked of the screened year only")
        inputs = Compiler(self.catalogue).name(name).inputs
        self.lags |= {its_lag for _, its_lag in inputs}
        return replace(self._looked_up(name, "value"), needs=inputs)

    def name(self, name: str, lag: Lag = THIS_YEAR) -> Expression:
        if name == "closing_rate":
            raise InvalidValueError("amounts are in crowns already, so leave closing_rate out")
        declared = self.catalogue.by_name.get(name)
        if isinstance(declared, Term):  # it has no unit, but its parts have
            return self.compile(parse_formula(declared.formula), lag)
        if not (declared or name in ITEMS or name in PARAMETERS):
            return self._about_the_firm(name, lag)
        value = self._as_filed(name, lag)
        if name in PARAMETERS:
            self._parameters.add(value.sql)
        unit = declared.unit if declared else unit_of_item(name) if name in ITEMS else ""
        return combine(f"({value.sql} * {_RATE})", value) if unit in MONEY_UNITS else value

    def _about_the_firm(self, name: str, lag: Lag) -> Expression:
        if name == "warning_signs" and lag == THIS_YEAR:
            return Expression("warning_signs::DOUBLE")
        if name in _WORDS:
            raise InvalidValueError(f"{name} is a word, to compare as in {name} == '{_WORDS[name][-1]}'")
        if name in ("nace", "year"):
            raise InvalidValueError(f"{name} is chosen beside the condition, as with --{name}")
        near = _suggestion(name, [*ITEMS, *self.catalogue.by_name, *_WORDS, "warning_signs"])
        raise InvalidValueError(f"{name!r} is neither a standard item nor an indicator{near}")

    def compile(self, node: ast.expr, lag: Lag = THIS_YEAR) -> Expression:
        match node:
            case ast.Call(func=ast.Name(id=function), args=[ast.Constant(value=int() | float()) as number]) if (
                function == PER_CENT
            ):
                return Expression(f"({super().compile(number).sql} * {self._per_cent}::DOUBLE)")
            case ast.Call(func=ast.Name(id="percentile"), args=[ast.Name(id=name)], keywords=[]) if lag == THIS_YEAR:
                return self._looked_up(name, "percentile")
            case ast.Call(func=ast.Name(id="sector"), args=[ast.Name(id=name), which]) if lag == THIS_YEAR:
                return self._looked_up(name, _word(which, list(_STATISTICS), "statistic of a sector"))
            case ast.Call(func=ast.Name(id="zone")):
                raise InvalidValueError("a zone is a word, to compare as in zone(in05) == 'safe'")
            case ast.Call(func=ast.Name(id=function)) if near := _misspelt_function(function):
                raise InvalidValueError(f"there is no function {function}{near}")
        return super().compile(node, lag)

    def _in_doubt(self, expression: Expression) -> str:
        self.inputs |= set(expression.inputs)
        tests = [f"contains({column_of('suspects', lag)}, ' {item} ')" for item, lag in expression.inputs]
        return f"coalesce({' OR '.join(tests)}, false)" if tests else "false"

    def value(self, expression: Expression) -> Value:
        sql = expression.sql.replace(
            _RATE, "mean_rate" if is_flow(expression) else column_of("closing_rate", THIS_YEAR)
        )
        return Value(sql, self._in_doubt(expression))

    def number(self, node: ast.expr) -> Value:
        value = self.value(self.compile(node))
        return replace(value, sql=f"if(abs({value.sql}) < {LARGEST_VALUE}, {value.sql} + 0.0, NULL)")

    def zone_number(self, name: str) -> tuple[Value, list[str]]:
        """From 1, with the zones' names."""
        if not (indicator := self.indicator(name)).bands:
            zoned = ", ".join(each.name for each in self.catalogue.indicators if each.zones)
            raise InvalidValueError(f"{name} has no zones; these have: {zoned}")
        score = self.value(self._as_filed(name, THIS_YEAR))
        number = f"if(abs({score.sql}) < {LARGEST_VALUE}, {zone_number(indicator, score.sql)}, NULL)"
        return replace(score, sql=number), [band.name for band in indicator.bands]

    def zone(self, name: str) -> Value:
        number, zones = self.zone_number(name)
        return replace(number, sql=f"[{literals(zones)}][{number.sql}]")

    def _is_one_of(self, subject: ast.expr, options: list[ast.expr], lag: Lag) -> Expression | None:
        """None if the subject is a number."""
        has_words = any(isinstance(each, ast.Constant) and isinstance(each.value, str) for each in options)
        match subject:
            case ast.Name(id=name) if name in _WORDS:
                sql, words = name, [_word(each, _WORDS[name], name.replace("_", " ")) for each in options]
                if "unknown" not in words:  # that verdict is no answer, unless it is what is asked for
                    sql = f"nullif({name}, 'unknown')"
            case ast.Call(func=ast.Name(id="zone"), args=[ast.Name(id=name)]) | ast.Name(id=name) if (
                isinstance(subject, ast.Call) or has_words
            ):
                self.name(name)  # so that a misspelt `verdict` is told as that
                sql, zones = self.zone(name).trusted, [band.name for band in self.indicator(name).bands]
                words = [_word(each, zones, f"zone of {name}") for each in options]
            case _:
                return None
        if lag != THIS_YEAR:
            raise InvalidValueError(f"{ast.unparse(subject)} can be asked of the screened year only")
        return Expression(f"({sql} IN ({', '.join(map(literal, words))}))")

    def _of_numbers(self, left: ast.expr, operator: ast.cmpop, right: ast.expr, lag: Lag) -> Expression:
        comparison = ast.Compare(left, [operator], [right])
        has_percentile = any(isinstance(each, ast.Name) and each.id == "percentile" for each in ast.walk(comparison))
        outer, self._per_cent = self._per_cent, 1 if has_percentile else 0.01
        compared = super()._condition(comparison, lag)
        difference = self.compile(ast.BinOp(left, ast.Sub(), right), lag)
        self._per_cent = outer
        finite = combine(f"if(abs({difference.sql}) < {LARGEST_VALUE}, {compared.sql}, NULL)", compared)
        return replace(finite, sql=self.value(finite).trusted)

    def _comparison(self, left: ast.expr, operator: ast.cmpop, right: ast.expr, lag: Lag) -> Expression:
        if isinstance(operator, ast.In | ast.NotIn):
            options = right.elts if isinstance(right, ast.Tuple | ast.List | ast.Set) else [right]
            if not options:
                raise InvalidValueError("the list after `in` is empty")
            equal: list[ast.expr] = [ast.Compare(left, [ast.Eq()], [each]) for each in options]
            found = self._is_one_of(left, options, lag) or self._condition(ast.BoolOp(ast.Or(), equal), lag)
        elif isinstance(operator, ast.Eq | ast.NotEq) and (
            of_words := self._is_one_of(left, [right], lag) or self._is_one_of(right, [left], lag)
        ):
            found = of_words
        else:
            return self._of_numbers(left, operator, right, lag)
        return combine(f"(NOT {found.sql})", found) if isinstance(operator, ast.NotIn | ast.NotEq) else found

    def _condition(self, node: ast.expr, lag: Lag) -> Expression:
        match node:
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                inner = self._condition(operand, lag)
                return combine(f"(NOT {inner.sql})", inner)
            case ast.Compare(left=first, ops=operators, comparators=rest):
                pairs = zip(pairwise([first, *rest]), operators, strict=True)
                parts = [self._comparison(left, operator, right, lag) for (left, right), operator in pairs]
                return combine(f"({' AND '.join(part.sql for part in parts)})", *parts)
            case ast.BoolOp():
                return super()._condition(node, lag)
        raise InvalidValueError(f"{ast.unparse(node)[:80]!r} is not a comparison; a condition looks like {EXAMPLE}")

    def condition(self, node: ast.expr) -> str:
        """True, false, or NULL where the figures do not decide it."""
        return self._condition(node, THIS_YEAR).sql


def _misspelt_function(function: str) -> str:
    known = ["zone", *re.findall(r"(\w+)\(", " ".join(FUNCTIONS))]
    return "" if function in known else _suggestion(function, known)
