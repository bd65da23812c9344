"""The whole analysis, in the order in which its steps depend on each other."""

from typing import Any

from duckdb import DuckDBPyConnection

from models.errors import InvalidValueError
from models.sql import literals
from transform.backtest.outcomes import choose_tested_sectors, choose_tested_years, gather_outcomes
from transform.backtest.results import backtest_models
from transform.benchmarks.choice import choose_comparisons, create_reference_panels
from transform.benchmarks.coverage import count_coverage
from transform.benchmarks.peers import check_peer_group, compare_peer_groups
from transform.benchmarks.samples import estimate_sectors, weigh_samples
from transform.benchmarks.sectors import create_sector_views, rank_in_sectors
from transform.figures.exchange_rates import choose_exchange_rates
from transform.figures.financials import store_financials
from transform.figures.horizontal_vertical import create_horizontal_and_vertical
from transform.figures.periods import settle_periods
from transform.figures.restatements import find_restatements
from transform.figures.sources import choose_sources
from transform.figures.year_figures import choose_figures
from transform.findings.facts import store_verdicts
from transform.findings.news import notice_news
from transform.findings.sentences import create_findings
from transform.incremental import changed_groups, changed_years, finish_build, in_batches, start_build
from transform.indicators.catalogue import Catalogue
from transform.indicators.computation import compute_indicators, create_indicator_views
from transform.indicators.declarations import store_declarations
from transform.indicators.formulas.compiler import check_formulas
from transform.indicators.parameters import check_divisions
from transform.indicators.queries import IndicatorQueries

# So much fits in memory at a time.
_MOST_STATEMENTS_AT_ONCE = 300_000
_MOST_FIRM_YEARS_AT_ONCE = 20_000


def check_assumptions(catalogue: Catalogue) -> None:
    assumptions = catalogue.assumptions
    check_formulas(catalogue)
    check_divisions(assumptions)
    for name, group in assumptions.peer_groups.items():
        check_peer_group(name, group)
    if unknown := assumptions.overall_weights.keys() - {indicator.name for indicator in catalogue.indicators}:
        raise InvalidValueError(f"{min(unknown)!r} in overall_weights is not an indicator")


def build_analysis(db: DuckDBPyConnection, catalogue: Catalogue, everything: bool = False) -> list[dict[str, Any]]:
    """Only where the inputs have changed, unless `everything`. Needs an open transaction, and may commit it.

    Returns the rows that the log of news lacks.
    """
    assumptions = catalogue.assumptions
    recipe, is_new = start_build(db, assumptions, start_over=everything)
    store_declarations(db, catalogue)
    create_indicator_views(db)

    groups = changed_groups(db)
    queries = IndicatorQueries(catalogue) if groups else None
    for batch in in_batches(db, groups, _MOST_STATEMENTS_AT_ONCE):
        parts = literals(["", *(change.part for change in batch)])
        settle_periods(db, parts)
        choose_sources(db, parts)
        find_restatements(db, parts)
        choose_figures(db)
        choose_exchange_rates(db, assumptions)
        store_financials(db, parts)
        if queries:
            compute_indicators(db, queries, parts)
        store_verdicts(db, assumptions.verdict, parts)
    create_horizontal_and_vertical(db, assumptions.base_year)

    weigh_samples(db)
    for batch in in_batches(db, changed_years(db, groups), _MOST_FIRM_YEARS_AT_ONCE):
        rank_in_sectors(db, batch)
        estimate_sectors(db, batch)
    create_sector_views(db, assumptions.overall_weights)
    create_reference_panels(db)
    choose_comparisons(db)
    count_coverage(db)
    compare_peer_groups(db, assumptions.peer_groups, assumptions.overall_weights)

    if is_new:  # these views are slow to make, and change only with the recipe
        create_findings(db, assumptions)
    if gather_outcomes(db):
        choose_tested_years(db)
        if choose_tested_sectors(db):
            backtest_models(db)
    finish_build(db, recipe)
    return notice_news(db, assumptions)
