"""Compute every indicator for every firm and year."""

import ast

from duckdb import DuckDBPyConnection

from models.indicator import Indicator
from models.items import ITEMS, STATEMENTS
from models.sql import literal, literals
from transform.indicators.catalogue import Catalogue
from transform.indicators.compiler import Compiler, Expression, column_of, parse_formula
from transform.indicators.notes import comparable_sql, note_sql

_ABOUT_THE_YEAR = (
    "framework",
    "months",
    "has_table",
    "suspects",
    "item_notes",
    *(f"{name}_basis" for name in STATEMENTS),
)

_TABLE = """
CREATE OR REPLACE TABLE analysis.indicators (
    ico VARCHAR, year INTEGER, framework VARCHAR, stands BOOLEAN,
    indicator VARCHAR, value DOUBLE, zone VARCHAR, note VARCHAR,
    -- What panels and ranks take, in CZK; NULL where the inputs are not fit for comparison.
    panel_value DOUBLE, numerator DOUBLE, denominator DOUBLE
)
"""


def _inputs(compiler: Compiler) -> str:
    """Each firm's year beside the earlier years that formulas look back to."""
    inputs = {each for column in compiler.columns.values() for each in column.inputs}
    inputs |= {("cash", 0), ("current_assets", 0)}
    lags = range(max(lag for _, lag in inputs) + 1)
    inputs |= {(name, lag) for name in _ABOUT_THE_YEAR for lag in lags}
    joins = (
        f"LEFT JOIN analysis.financials f{lag} "
        f"ON f{lag}.ico = f0.ico AND f{lag}.year = f0.year - {lag} AND f{lag}.currency = f0.currency "
        f"AND if(f0.stands, f{lag}.stands, f{lag}.framework = f0.framework)"
        for lag in lags[1:]
    )
    columns = ", ".join(f"f{lag}.{name} AS {column_of(name, lag)}" for name, lag in sorted(inputs))
    return f"""SELECT f0.ico, f0.year, f0.framework, f0.stands, f0.closing_rate, f0.mean_rate, {columns}
        FROM analysis.financials f0 {" ".join(joins)}"""


def _values(compiler: Compiler) -> str:
    query = _inputs(compiler)
    for depth in sorted({column.depth for column in compiler.columns.values()}):
        layer = (f"{column.sql} AS {name}" for name, column in compiler.columns.items() if column.depth == depth)
        query = f"SELECT *, {', '.join(layer)} FROM ({query})"
    return query


def _zone(indicator: Indicator, value: str) -> str:
    if not indicator.bands:
        return "NULL"
    *lower, last = indicator.bands
    cases = (
        f"WHEN round({value}, 12) {'<=' if band.includes_limit else '<'} {band.limit} THEN {literal(band.name)}"
        for band in lower
    )
    return f"CASE {' '.join(cases)} WHEN {value} IS NOT NULL THEN {literal(last.name)} END"


def _in_crowns(part: Expression) -> str:
    is_flow = all(ITEMS[name].is_flow for name, _ in part.inputs)
    return f"{part.sql} * {'mean_rate' if is_flow else 'closing_rate'}"


def _ratio_parts(indicator: Indicator, compiler: Compiler) -> tuple[str, str]:
    """A sector's aggregate is a ratio of sums, to which a firm adds even if its own ratio has no meaning."""
    match parse_formula(indicator.formula):
        case ast.BinOp(op=ast.Div(), left=top, right=ast.Call(func=ast.Name(id="positive"), args=[bottom])):
            pass
        case ast.BinOp(op=ast.Div(), left=top, right=bottom) if indicator.unit != "score":
            pass
        case _:
            return "NULL", "NULL"
    return _in_crowns(compiler.compile(top)), _in_crowns(compiler.compile(bottom))


def _rows(indicator: Indicator, compiler: Compiler) -> str:
    computed = compiler.name(indicator.name)
    numerator, denominator = _ratio_parts(indicator, compiler)
    is_money = indicator.unit in ("amount", "per share")
    return f"""
    SELECT ico, year, framework, stands, {literal(indicator.name)}, value, {_zone(indicator, "value")}, note,
        if(comparable AND isfinite(in_crowns), in_crowns + 0.0, NULL),
        if(comparable AND isfinite(numerator + denominator), numerator, NULL),
        if(comparable AND isfinite(numerator + denominator), denominator, NULL)
    FROM (
        SELECT ico, year, framework, stands, if(isfinite({computed.sql}), {computed.sql} + 0.0, NULL) AS value,
            {note_sql(computed)} AS note, stands AND {comparable_sql(indicator, computed)} AS comparable,
            {_in_crowns(computed) if is_money else computed.sql} AS in_crowns,
            ({numerator})::DOUBLE AS numerator, ({denominator})::DOUBLE AS denominator
        FROM indicator_values
    )"""


def build_indicators(db: DuckDBPyConnection, catalogue: Catalogue) -> None:
    compiler = Compiler(catalogue)
    inserts = [f"INSERT INTO analysis.indicators {_rows(indicator, compiler)}" for indicator in catalogue.indicators]
    db.execute(f"CREATE OR REPLACE TEMP TABLE indicator_values AS {_values(compiler)} ORDER BY ico, year")
    db.execute(_TABLE)
    for insert in inserts:
        db.execute(insert)
    db.execute("""CREATE OR REPLACE TABLE analysis.catalogue (position INTEGER, indicator VARCHAR, "group" VARCHAR,
        english VARCHAR, czech VARCHAR, formula VARCHAR, unit VARCHAR, better VARCHAR, zones VARCHAR)""")
    declared = (
        (i.name, i.group, i.english, i.czech, i.formula, i.unit, i.better, i.zones) for i in catalogue.indicators
    )
    rows = (f"({position}, {literals(texts)})" for position, texts in enumerate(declared, start=1))
    db.execute(f"INSERT INTO analysis.catalogue VALUES {', '.join(rows)}")
