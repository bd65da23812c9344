"""Exchange rates for periods not in crowns: the user's, else the national bank's, else the shipped table."""

from duckdb import DuckDBPyConnection

from models.assumptions import Assumptions
from models.resources import read_table
from models.tables.store import RATES
from transform.own_tables import WORK_RATES, WORK_YEARS
from transform.sql import sql_beside
from transform.steps import step

_LONGEST_GAP = 6  # days; the bank sets no rate on weekends and holidays


def _yearly_rates(assumptions: Assumptions) -> str:
    rates = {
        (int(row["year"]), row["currency"]): (float(row["closing"]), float(row["mean"]), "shipped table")
        for row in read_table("data/exchange_rates.tsv")
    }
    for currency, by_year in assumptions.exchange_rates.items():
        rates |= {(year, currency): (closing, mean, "settings") for year, (closing, mean) in by_year.items()}
    return ", ".join(
        f"({year}, '{currency}', {closing}::DOUBLE, {mean}::DOUBLE, '{source}')"
        for (year, currency), (closing, mean, source) in rates.items()
    )


@step(reads=[WORK_YEARS, RATES], writes=[WORK_RATES])
def choose_exchange_rates(db: DuckDBPyConnection, assumptions: Assumptions) -> None:
    db.execute(sql_beside(__file__, "exchange_rates.sql", yearly=_yearly_rates(assumptions), longest_gap=_LONGEST_GAP))
