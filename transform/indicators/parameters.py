"""Rates and weights that formulas use: shipped tables, with the user's settings over them."""

from duckdb import DuckDBPyConnection

from models.assumptions import Assumptions
from models.errors import InvalidValueError
from models.messages.notes import Note
from models.nace import DIVISIONS
from models.resources import read_table

PARAMETERS = {
    "days": "The days in a year",
    "window": "The years over which compound growth and risk-adjusted performance are taken",
    "default_interest_rate": "Grünwald's rate for a firm with no bank loans",
    "tax_rate": "The year's company tax rate",
    "risk_free_rate": "The year's ten-year government bond yield",
    "closing_rate": "Crowns for a unit of the statement's currency",
    "minimum_business_premium": "The sector's lowest business risk premium",
    "in95_v1": "The sector's weight in IN95",
    "in95_v3": "The same",
    "in95_v4": "The same",
    "in95_v6": "The same",
}
MAY_BE_MISSING = {
    "tax_rate": Note.NO_TAX_RATE,
    "risk_free_rate": Note.NO_RISK_FREE_RATE,
    "closing_rate": Note.NO_EXCHANGE_RATE,
}


def _by_year(assumptions: Assumptions) -> str:
    shipped = read_table("data/yearly_rates.tsv")
    tax, riskless = (
        {int(row["year"]): float(row[name]) for row in shipped if row[name]} | own
        for name, own in (("tax_rate", assumptions.tax_rate), ("risk_free_rate", assumptions.risk_free_rate))
    )
    return ", ".join(f"({y}, {tax.get(y, 'NULL')}, {riskless.get(y, 'NULL')})" for y in sorted({*tax, *riskless}))


def check_divisions(assumptions: Assumptions) -> None:
    named = {*assumptions.in95_weights, *assumptions.minimum_business_premium}
    if unknown := named - {"default", *DIVISIONS}:
        raise InvalidValueError(f"{min(unknown)!r} is neither a two-digit NACE division nor default")


def _by_division(assumptions: Assumptions) -> str:
    weights = {
        division: (*(row[name] for name in ("v1", "v3", "v4", "v6")), str(bool(row["note"])))
        for row in read_table("data/in95_weights.tsv")
        for division in row["divisions"].split()
    } | {division: (*map(str, own), "false") for division, own in assumptions.in95_weights.items()}
    premiums, rows = assumptions.minimum_business_premium, []
    for division in ("default", *DIVISIONS):
        premium = premiums.get(division, premiums.get("default"))
        in95 = ", ".join(weights.get(division, weights["default"]))
        rows.append(f"('{division}', {in95}, {premium or 0}, {premium is None})")
    return ", ".join(rows)


def by_year_sql(assumptions: Assumptions) -> str:
    return f"""SELECT year::INTEGER AS year, tax::DOUBLE AS tax_rate, riskless::DOUBLE AS risk_free_rate
        FROM (VALUES {_by_year(assumptions)}) rates(year, tax, riskless)"""


def by_division_sql(assumptions: Assumptions) -> str:
    """A firm with no division has the row `default`."""
    return f"""SELECT division, COLUMNS('^in95_v|^minimum')::DOUBLE, in95_misprinted, business_premium_is_unset
        FROM (VALUES {_by_division(assumptions)}) weights(
            division, in95_v1, in95_v3, in95_v4, in95_v6, in95_misprinted,
            minimum_business_premium, business_premium_is_unset
        )"""


def load_parameters(db: DuckDBPyConnection, assumptions: Assumptions) -> None:
    db.execute(f"""
        CREATE OR REPLACE TEMP TABLE scratch_by_year AS {by_year_sql(assumptions)};
        CREATE OR REPLACE TEMP TABLE scratch_by_division AS {by_division_sql(assumptions)}""")
