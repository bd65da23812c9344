"""The functions that a formula may call."""

import ast
from collections.abc import Callable

from models.errors import InvalidValueError
from models.messages.message import Message
from models.messages.notes import Note
from transform.indicators.formulas.expression import THIS_YEAR, Expression, Lag, combine, compared, describe
from transform.indicators.formulas.scope import Scope
from transform.indicators.formulas.sector_statistics import percentile, statistic

FUNCTIONS = {
    "abs(x), sign(x), ln(x), min(a, b), max(a, b), clamp(x, low, high)": "As usual; unknown if any argument is",
    "positive(x)": "x, or no value if it is zero or negative",
    "prior(x), prior(x, n), change(x)": "x a year before, as this filing prints it; n years before; x less prior(x)",
    "earliest(x), mean(x), stdev(x)": "x in the window's first year; over its known years, of which three are needed",
    "either(a, b, 'note')": "a, or where that has no value b, with the note",
    "unknown('note')": "No value, for this reason",
    "steps(x, a, limit, b, ...)": "a up to the first limit, b over it, and so on",
    "sector(indicator, 'median')": "Of the firm's NACE group in that year; also 'p25', 'p75' and 'aggregate'",
    "percentile(indicator)": "The firm's, in its NACE group",
}

_FEWEST_YEARS = 3  # two years' standard deviation is only their difference

# DuckDB's least and greatest pass over NULL, which would turn unknown into a number.
_PLAIN: dict[tuple[str, int], Callable[..., str]] = {
    ("abs", 1): lambda x: f"abs({x})",
    ("sign", 1): lambda x: f"sign({x})::DOUBLE",
    ("min", 2): lambda a, b: f"if({a} + {b} IS NULL, NULL, least({a}, {b}))",
    ("max", 2): lambda a, b: f"if({a} + {b} IS NULL, NULL, greatest({a}, {b}))",
    ("clamp", 3): lambda x, low, high: f"if({x} + {low} + {high} IS NULL, NULL, least(greatest({x}, {low}), {high}))",
}


def _positive(x: Expression, part: Message) -> Expression:
    return combine(f"if({x.sql} > 0, {x.sql}, NULL)", x).blocked_if(f"{x.sql} <= 0", Note.NOT_POSITIVE.of(part=part))


def _either(first: Expression, second: Expression, note: str) -> Expression:
    taken, missing = f"{first.sql} IS NOT NULL", f"{first.sql} IS NULL"
    both = combine(f"coalesce({first.sql}, {second.sql})", first.optional().only_if(taken), second.only_if(missing))
    return both.noted_if(missing, Note.DECLARED.of(text=note)) if note else both


def _steps(x: Expression, lowest: Expression, *rest: Expression) -> Expression:
    limits, values = rest[::2], rest[1::2]
    unknown = " + ".join(each.sql for each in (x, *limits))
    cases = (
        f"WHEN {compared(x.sql, '>', limit.sql)} THEN {v.sql}"
        for limit, v in zip(limits[::-1], values[::-1], strict=True)
    )
    return combine(f"CASE WHEN {unknown} IS NULL THEN NULL {' '.join(cases)} ELSE {lowest.sql} END", x, lowest, *rest)


def _over_the_window(function: str, years: list[Expression]) -> Expression:
    values = f"[{', '.join(year.sql for year in years)}]"
    known = f"list_count({values})"
    aggregate = {"mean": "list_avg", "stdev": "list_stddev_samp"}[function]
    sql = f"if({years[0].sql} IS NOT NULL AND {known} >= {_FEWEST_YEARS}, try({aggregate}({values})), NULL)"
    result = combine(sql, years[0], *(year.optional() for year in years[1:]))
    result = result.blocked_if(f"{known} < {_FEWEST_YEARS}", Note.TOO_FEW_YEARS.of(years=_FEWEST_YEARS))
    return result.noted_if(f"{known} < {len(years)}", Note.WINDOW_INCOMPLETE.of(years=len(years)))


def _across_years(scope: Scope, function: str, arguments: list[ast.expr], lag: Lag) -> Expression | None:
    window = scope.catalogue.assumptions.window
    match function, arguments:
        case "prior", [x] | [x, ast.Constant(value=1)]:
            return scope.compile(x, lag.year_before())
        case "prior", [x, ast.Constant(value=int(years))] if years > 0:
            return scope.compile(x, lag.back(years))
        case "earliest", [x]:
            return scope.compile(x, lag.back(window - 1))
        case "change", [x]:
            now, before = scope.compile(x, lag), scope.compile(x, lag.year_before())
            return combine(f"({now.sql} - {before.sql})", now, before)
        case (("mean" | "stdev"), [ast.Name(id=name)]):
            return _over_the_window(function, [scope.name(name, lag.back(back)) for back in range(window)])
    return None


def call(scope: Scope, function: str, arguments: list[ast.expr], lag: Lag) -> Expression:
    if found := _across_years(scope, function, arguments, lag):
        return found
    match function, arguments:
        case (("positive" | "ln"), [inner]):
            x = _positive(scope.compile(inner, lag), describe(inner, lag))
            return combine(f"ln({x.sql})", x) if function == "ln" else x
        case "either", [first, second, ast.Constant(value=str(note))]:
            return _either(scope.compile(first, lag), scope.compile(second, lag), note)
        case "unknown", [ast.Constant(value=str(note))]:
            return Expression("NULL::DOUBLE").blocked_if("true", Note.DECLARED.of(text=note))
        case "steps", [_, _, _, _, *more] if len(more) % 2 == 0:
            return _steps(*(scope.compile(argument, lag) for argument in arguments))
        case "sector", [ast.Name(id=name), ast.Constant(value=str(which))] if lag == THIS_YEAR:
            return statistic(scope, name, which)
        case "percentile", [ast.Name(id=name)] if lag == THIS_YEAR:
            return percentile(scope, name)
    if (function, len(arguments)) not in _PLAIN:
        raise InvalidValueError(f"there is no function {function} that takes these {len(arguments)} arguments")
    parts = [scope.compile(argument, lag) for argument in arguments]
    return combine(_PLAIN[function, len(arguments)](*(part.sql for part in parts)), *parts)
