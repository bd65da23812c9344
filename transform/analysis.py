"""The whole analysis, in the order in which its tables depend on each other."""

from duckdb import DuckDBPyConnection

from transform.financials import build_financials
from transform.indicators.catalogue import Catalogue
from transform.indicators.table import build_indicators
from transform.neighbours import compare_neighbours
from transform.rates import build_rates
from transform.sectors import build_sectors
from transform.sources import choose_sources
from transform.standing import choose_standing


def build_analysis(db: DuckDBPyConnection, catalogue: Catalogue) -> None:
    db.execute("CREATE SCHEMA IF NOT EXISTS analysis")
    choose_sources(db)
    compare_neighbours(db)
    choose_standing(db)
    build_rates(db)
    build_financials(db)
    build_indicators(db, catalogue)
    build_sectors(db)
