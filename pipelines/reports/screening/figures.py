"""The SQL that gives a row per firm with every column that compiled conditions refer to."""

from models.size import FEWEST_TO_JUDGE
from models.sql import literal
from pipelines.reports.screening.conditions import Conditions, LookUp
from transform.indicators.formulas.expression import THIS_YEAR, Lag, column_of
from transform.indicators.parameters import PARAMETERS, by_division_sql, by_year_sql

_OF_THE_DIVISION = [name for name in PARAMETERS if name.startswith(("in95_", "minimum_"))]


def _figures(conditions: Conditions, year: int, lag: Lag) -> str:
    """Of one year, as the screened year sees it."""
    items = sorted({item for item, its_lag in conditions.inputs if its_lag == lag})
    columns = {item: item for item in items} | {"suspects": "' ' || suspect_items || ' '"}
    source = f"financials WHERE year = {year - lag.years}"
    if lag.is_comparative:
        rates = f"SELECT ico, currency, closing_rate FROM {source}"
        source = f"comparative_financials LEFT JOIN ({rates}) USING (ico, currency) WHERE year = {year - lag.years + 1}"
    if conditions.uses(column_of("closing_rate", lag)) or lag == THIS_YEAR:
        columns["closing_rate"] = "closing_rate"
    elif lag.is_comparative:
        source = f"comparative_financials WHERE year = {year - lag.years + 1}"
    for rate in ("tax_rate", "risk_free_rate"):
        if conditions.uses(column_of(rate, lag)):
            by_year = by_year_sql(conditions.catalogue.assumptions)
            columns[rate] = f"(SELECT {rate} FROM ({by_year}) rates WHERE rates.year = {year - lag.years})"
    named = ", ".join(f"{sql} AS {column_of(name, lag)}" for name, sql in columns.items())
    return f"SELECT ico, currency, {'mean_rate, months, size_class, ' * (lag == THIS_YEAR)}{named} FROM {source}"


def _join(look_up: LookUp, year: int) -> str:
    chosen = f"year = {year} AND indicator = {literal(look_up.indicator)}"
    if view := {"value": "indicators", "percentile": "benchmarks"}.get(look_up.what):
        return f"LEFT JOIN (SELECT ico, {look_up.what} AS {look_up.column} FROM {view} WHERE {chosen}) USING (ico)"
    return f"""LEFT JOIN (
        SELECT nace AS nace_group, {look_up.what} AS {look_up.column} FROM sector_panel
        WHERE {chosen} AND size_class = 'all' AND n >= {FEWEST_TO_JUDGE}
    ) USING (nace_group)"""


def firms_sql(conditions: Conditions, year: int, in_sector: str) -> str:
    """Call it once all is compiled. `in_sector` is a condition on `ico`."""
    joins = [
        f"LEFT JOIN ({_figures(conditions, year, lag)}) USING (ico, currency)"
        for lag in sorted(conditions.lags - {THIS_YEAR})
    ]
    joins += [_join(look_up, year) for look_up in conditions.look_ups]
    if any(map(conditions.uses, _OF_THE_DIVISION)):
        joins.append(f"LEFT JOIN ({by_division_sql(conditions.catalogue.assumptions)}) USING (division)")
    query = f"""
        FROM (FROM ({_figures(conditions, year, THIS_YEAR)}) WHERE {in_sector})
        LEFT JOIN (
            SELECT ico, name, nace, nace[:3] AS nace_group, if(len(nace) > 1, nace[:2], 'default') AS division
            FROM companies
        ) USING (ico)
        LEFT JOIN (SELECT ico, verdict, warning_signs FROM verdicts WHERE year = {year}) USING (ico)
        {" ".join(joins)}"""
    return conditions.in_layers(query)
