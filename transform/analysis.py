"""The whole analysis, in the order in which its tables depend on each other."""

from duckdb import DuckDBPyConnection

from models.errors import InvalidValueError
from models.sql import literals
from transform.benchmarks.peers import compare_groups, members_sql
from transform.benchmarks.sectors import build_sectors
from transform.figures.exchange_rates import build_rates
from transform.figures.financials import build_comparatives, build_financials
from transform.figures.horizontal_vertical import build_elementary
from transform.figures.periods import settle_periods
from transform.figures.restatements import compare_neighbours
from transform.figures.sources import choose_sources
from transform.figures.year_figures import choose_standing
from transform.findings.rules import build_findings
from transform.incremental import building, changed_groups, changed_years, in_batches, replace_rows
from transform.indicators.catalogue import Catalogue
from transform.indicators.computation import IndicatorTable
from transform.indicators.declarations import store_declarations
from transform.indicators.formulas.compiler import check_formulas
from transform.indicators.parameters import check_divisions

_MOST_STATEMENTS_AT_ONCE = 300_000


def check_assumptions(catalogue: Catalogue) -> None:
    assumptions = catalogue.assumptions
    check_formulas(catalogue)
    check_divisions(assumptions)
    for name, group in assumptions.peer_groups.items():
        members_sql(name, group)
    if unknown := assumptions.overall_weights.keys() - {indicator.name for indicator in catalogue.indicators}:
        raise InvalidValueError(f"{min(unknown)!r} in overall_weights is not an indicator")


def _build_figures(db: DuckDBPyConnection, catalogue: Catalogue, parts: str) -> None:
    db.execute(f"""CREATE OR REPLACE TEMP TABLE figures AS
        FROM store.figures WHERE ico IN (SELECT ico FROM firms WHERE part IN ({parts}))""")
    settle_periods(db)
    choose_sources(db)
    compare_neighbours(db)
    choose_standing(db)
    build_rates(db, catalogue.assumptions)
    build_financials(db)
    build_comparatives(db)
    kept = {
        "sources": "sources",
        "differing": "restatements",
        "firm_years": "financials",
        "comparatives": "comparatives",
    }
    for name, table in kept.items():
        query = f"SELECT t.*, section, part FROM temp.{name} t JOIN firms USING (ico) ORDER BY section, ico, year"
        replace_rows(db, table, f"part IN ({parts})", query)


def build_analysis(db: DuckDBPyConnection, catalogue: Catalogue, everything: bool = False) -> None:
    """Only where the inputs have changed, unless `everything`. Needs an open transaction, and may commit it."""
    assumptions = catalogue.assumptions
    with building(db, assumptions, start_over=everything):
        store_declarations(db, catalogue)
        indicators = IndicatorTable(db, catalogue)
        changed = changed_groups(db)
        for batch in in_batches(db, changed, _MOST_STATEMENTS_AT_ONCE):
            parts = literals(["", *(change.part for change in batch)])
            _build_figures(db, catalogue, parts)
            if batch:
                indicators.compute(parts)
        build_sectors(db, changed_years(db, changed), assumptions.overall_weights)
        compare_groups(db, assumptions.peer_groups, assumptions.overall_weights, into="analysis.peer")
        build_elementary(db, assumptions.base_year)
        build_findings(db)
