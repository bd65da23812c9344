"""A firm against its own NACE group, inside a formula. The firms compared are those of the sector's panel."""

import ast
from dataclasses import replace

from models.errors import InvalidValueError
from models.indicator import Indicator
from models.items import ITEMS
from models.messages.notes import Note
from models.size import FEWEST_TO_JUDGE, THIN_BELOW
from transform.indicators.formulas.expression import Expression, parse_formula
from transform.indicators.formulas.remarks import comparable_sql
from transform.indicators.formulas.scope import Scope

_QUANTILES = {"p25": 0.25, "median": 0.5, "p75": 0.75}
_SECTOR = "PARTITION BY sector, year"


def is_flow(part: Expression) -> bool:
    return all(ITEMS[name].is_flow for name, _ in part.inputs)


def _in_crowns(part: Expression) -> str:
    return f"{part.sql} * {'mean_rate' if is_flow(part) else 'closing_rate__0'}"


def ratio_parts(indicator: Indicator, scope: Scope) -> tuple[str, str]:
    """A sector's aggregate is a ratio of sums, to which a firm adds even if its own ratio has no meaning."""
    match parse_formula(indicator.formula):
        case ast.BinOp(op=ast.Div(), left=top, right=ast.Call(func=ast.Name(id="positive"), args=[bottom])):
            pass
        case ast.BinOp(op=ast.Div(), left=top, right=bottom) if indicator.unit != "score":
            pass
        case _:
            return "NULL::DOUBLE", "NULL::DOUBLE"
    if indicator.group == "risk-adjusted" or indicator.unit == "per share":
        return "NULL::DOUBLE", "NULL::DOUBLE"
    return _in_crowns(scope.compile(top)), _in_crowns(scope.compile(bottom))


def _compared(scope: Scope, name: str) -> tuple[Indicator, Expression, str]:
    """The indicator, its value, and the condition on which a firm counts."""
    if not isinstance(indicator := scope.catalogue.by_name.get(name), Indicator):
        raise InvalidValueError(f"{name!r} is not an indicator, so it has no sector statistics")
    value = scope.name(name)
    return indicator, value, f"(stands AND sector IS NOT NULL AND {comparable_sql(indicator, value)})"


def _with_remarks(scope: Scope, name: str, column: str, result: Expression) -> Expression:
    _, value, counts = _compared(scope, name)
    n = scope.column(f"{name}__n", Expression(f"count({value.sql}) FILTER ({counts}) OVER ({_SECTOR})", value.depth))
    if_enough = f"if({n.sql} >= {FEWEST_TO_JUDGE}, {result.sql}, NULL)"
    result = scope.column(column, replace(result, sql=if_enough, depth=max(result.depth, n.depth)))
    result = result.blocked_if("sector IS NULL", Note.NO_SECTOR.of())
    result = result.blocked_if(
        f"sector IS NOT NULL AND {n.sql} < {FEWEST_TO_JUDGE}", Note.TOO_FEW_FIRMS.of(firms=FEWEST_TO_JUDGE)
    )
    return result.noted_if(f"{n.sql} < {THIN_BELOW}", Note.THIN_PANEL.of(firms=THIN_BELOW))


def statistic(scope: Scope, name: str, which: str) -> Expression:
    indicator, value, counts = _compared(scope, name)
    if which == "aggregate":
        parts = ratio_parts(indicator, scope)
        top, bottom = (f"sum({p}) FILTER ({counts} AND isfinite({' + '.join(parts)})) OVER ({_SECTOR})" for p in parts)
        sql = f"{top} / nullif(greatest({bottom}, 0), 0)"
    elif which in _QUANTILES:
        sql = f"quantile_cont({value.sql}, {_QUANTILES[which]}) FILTER ({counts}) OVER ({_SECTOR})"
    else:
        raise InvalidValueError(f"{which!r} is not one of p25, median, p75 and aggregate")
    return _with_remarks(scope, name, f"{name}__{which}", Expression(sql, value.depth))


def percentile(scope: Scope, name: str) -> Expression:
    _, value, counts = _compared(scope, name)
    ranked = f"({counts} AND {value.sql} IS NOT NULL)"
    ordered, whole = f"({_SECTOR}, {ranked} ORDER BY {value.sql})", f"({_SECTOR}, {ranked})"
    sql = f"if({ranked}, 50 * (rank() OVER {ordered} - 1 + count(*) OVER {ordered}) / count(*) OVER {whole}, NULL)"
    result = Expression(sql, value.depth, value.needs, value.may_use, value.blockers, value.caveats)
    result = result.blocked_if(f"sector IS NOT NULL AND NOT {counts}", Note.KEPT_OUT_OF_PANEL.of(indicator=name))
    return _with_remarks(scope, name, f"{name}__percentile", result)
