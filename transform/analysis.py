"""The whole analysis, in the order in which its tables depend on each other."""

from duckdb import DuckDBPyConnection

from models.errors import InvalidValueError
from models.sql import literals
from transform.changes import changed_sections, changed_years, start_over_if_needed
from transform.elementary import build_elementary
from transform.financials import build_financials
from transform.findings import build_findings
from transform.indicators.catalogue import Catalogue
from transform.indicators.compiler import check_formulas
from transform.indicators.declarations import store_declarations
from transform.indicators.parameters import check_divisions
from transform.indicators.table import IndicatorTable
from transform.neighbours import compare_neighbours
from transform.peers import compare_groups, members_sql
from transform.rates import build_rates
from transform.sectors import build_sectors
from transform.sources import choose_sources
from transform.standing import choose_standing

_LARGE_SECTION = 10_000  # statements; smaller ones are computed together


def check_assumptions(catalogue: Catalogue) -> None:
    assumptions = catalogue.assumptions
    check_formulas(catalogue)
    check_divisions(assumptions)
    for name, group in assumptions.peer_groups.items():
        members_sql(name, group)
    if unknown := assumptions.overall_weights.keys() - {indicator.name for indicator in catalogue.indicators}:
        raise InvalidValueError(f"{min(unknown)!r} in overall_weights is not an indicator")


def _keep(db: DuckDBPyConnection, temporary: str, table: str, sections: str) -> None:
    """The temporary table's rows take the place of those sections' rows."""
    query = f"SELECT t.*, section FROM temp.{temporary} t JOIN firms USING (ico) ORDER BY section, ico, year"
    db.execute(f"CREATE TABLE IF NOT EXISTS analysis.{table} AS FROM ({query}) LIMIT 0")
    db.execute(f"DELETE FROM analysis.{table} WHERE section IN ({sections}); INSERT INTO analysis.{table} {query}")


def _build_figures(db: DuckDBPyConnection, catalogue: Catalogue, sections: str) -> None:
    db.execute(f"""CREATE OR REPLACE TEMP VIEW figures AS
        FROM store.figures WHERE ico IN (SELECT ico FROM firms WHERE section IN ({sections}))""")
    choose_sources(db)
    compare_neighbours(db)
    choose_standing(db)
    build_rates(db, catalogue.assumptions)
    build_financials(db)
    for name, table in (("sources", "sources"), ("differing", "restatements"), ("firm_years", "financials")):
        _keep(db, name, table, sections)


def _build_indicators(db: DuckDBPyConnection, catalogue: Catalogue, sizes: dict[str, int]) -> None:
    table = IndicatorTable(db, catalogue)
    db.execute(f"DELETE FROM analysis.indicator_rows WHERE section IN ({literals(['', *sizes])})")
    small = [section for section, size in sizes.items() if size < _LARGE_SECTION]
    for sections in filter(None, [small, *([section] for section in sizes if section not in small)]):
        table.compute(sections)


def build_analysis(db: DuckDBPyConnection, catalogue: Catalogue, everything: bool = False) -> None:
    """Only for the sections whose inputs have changed, unless `everything`."""
    assumptions = catalogue.assumptions
    start_over_if_needed(db, assumptions, anyway=everything)
    sizes = changed_sections(db)
    _build_figures(db, catalogue, literals(["", *sizes]))
    store_declarations(db, catalogue)
    _build_indicators(db, catalogue, sizes)
    build_sectors(db, changed_years(db, list(sizes)), assumptions.overall_weights)
    compare_groups(db, assumptions.peer_groups, assumptions.overall_weights, into="analysis.peer")
    build_elementary(db, assumptions.base_year)
    build_findings(db)
