"""Compute every indicator for every firm and year."""

from duckdb import DuckDBPyConnection

from models.indicator import Indicator
from models.items import STATEMENTS
from models.sql import literal
from transform.indicators.catalogue import Catalogue
from transform.indicators.compiler import Compiler
from transform.indicators.expression import column_of, compared
from transform.indicators.in_sector import in_crowns, ratio_parts
from transform.indicators.notes import comparable_sql, note_sql
from transform.indicators.parameters import load_parameters

_ABOUT_THE_YEAR = (
    "framework", "months", "has_table", "suspects", "item_notes", "closing_rate", "tax_rate", "risk_free_rate",
    *(f"{name}_basis" for name in STATEMENTS),
)  # fmt: skip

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
    years = "(FROM analysis.financials LEFT JOIN by_year USING (year))"
    joins = (
        f"""LEFT JOIN {years} f{lag} ON f{lag}.ico = f0.ico AND f{lag}.year = f0.year - {lag}
            AND f{lag}.currency = f0.currency AND if(f0.stands, f{lag}.stands, f{lag}.framework = f0.framework)"""
        for lag in lags[1:]
    )
    columns = ", ".join(f"f{lag}.{name} AS {column_of(name, lag)}" for name, lag in sorted(inputs))
    return f"""SELECT f0.ico, f0.year, f0.framework, f0.stands, f0.mean_rate, c.nace[:3] AS sector,
            d.* EXCLUDE (division), {columns}
        FROM {years} f0 LEFT JOIN store.companies c ON c.ico = f0.ico
        JOIN by_division d ON d.division = if(c.nace[:2] BETWEEN '01' AND '99', c.nace[:2], 'default')
        {" ".join(joins)}"""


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
        f"WHEN {compared(value, '<=' if band.includes_limit else '<', f'({band.limit})')} THEN {literal(band.name)}"
        for band in lower
    )
    return f"CASE {' '.join(cases)} WHEN {value} IS NOT NULL THEN {literal(last.name)} END"


def _rows(indicator: Indicator, compiler: Compiler) -> str:
    computed = compiler.name(indicator.name)
    numerator, denominator = ratio_parts(indicator, compiler)
    is_money = indicator.unit in ("amount", "per share")
    return f"""
    SELECT ico, year, framework, stands, {literal(indicator.name)}, value, {_zone(indicator, "value")}, note,
        if(comparable AND isfinite(in_crowns), in_crowns + 0.0, NULL),
        if(comparable AND isfinite(numerator + denominator), numerator, NULL),
        if(comparable AND isfinite(numerator + denominator), denominator, NULL)
    FROM (
        SELECT ico, year, framework, stands, if(isfinite({computed.sql}), {computed.sql} + 0.0, NULL) AS value,
            {note_sql(computed)} AS note, stands AND {comparable_sql(indicator, computed)} AS comparable,
            {in_crowns(computed) if is_money else computed.sql} AS in_crowns,
            ({numerator})::DOUBLE AS numerator, ({denominator})::DOUBLE AS denominator
        FROM indicator_values
    )"""


def build_indicators(db: DuckDBPyConnection, catalogue: Catalogue) -> None:
    load_parameters(db, catalogue.assumptions)
    compiler = Compiler(catalogue)
    inserts = [f"INSERT INTO analysis.indicators {_rows(indicator, compiler)}" for indicator in catalogue.indicators]
    db.execute(f"CREATE OR REPLACE TEMP TABLE indicator_values AS {_values(compiler)} ORDER BY ico, year")
    db.execute(_TABLE)
    for insert in inserts:
        db.execute(insert)
