"""The whole analysis, in the order in which its tables depend on each other."""

from duckdb import DuckDBPyConnection

from models.errors import InvalidValueError
from transform.elementary import build_elementary
from transform.financials import build_financials
from transform.findings import build_findings
from transform.indicators.catalogue import Catalogue
from transform.indicators.compiler import check_formulas
from transform.indicators.declarations import store_declarations
from transform.indicators.parameters import check_divisions
from transform.indicators.table import build_indicators
from transform.neighbours import compare_neighbours
from transform.peers import compare_groups, members_sql
from transform.rates import build_rates
from transform.sectors import build_sectors
from transform.sources import choose_sources
from transform.standing import choose_standing


def check_assumptions(catalogue: Catalogue) -> None:
    assumptions = catalogue.assumptions
    check_formulas(catalogue)
    check_divisions(assumptions)
    for name, group in assumptions.peer_groups.items():
        members_sql(name, group)
    if unknown := assumptions.overall_weights.keys() - {indicator.name for indicator in catalogue.indicators}:
        raise InvalidValueError(f"{min(unknown)!r} in overall_weights is not an indicator")


def build_analysis(db: DuckDBPyConnection, catalogue: Catalogue) -> None:
    assumptions = catalogue.assumptions
    db.execute("CREATE SCHEMA IF NOT EXISTS analysis")
    choose_sources(db)
    compare_neighbours(db)
    choose_standing(db)
    build_rates(db, assumptions)
    build_financials(db)
    store_declarations(db, catalogue)
    build_indicators(db, catalogue)
    build_sectors(db, assumptions.overall_weights)
    compare_groups(db, assumptions.peer_groups, assumptions.overall_weights, into="analysis.peer")
    build_elementary(db, assumptions.base_year)
    build_findings(db)
