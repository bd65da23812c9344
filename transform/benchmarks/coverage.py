"""How much of each sector the warehouse has figures for."""

from duckdb import DuckDBPyConnection

from models.tables.benchmarks import COVERAGE, SECTOR_MEMBERS
from models.tables.firms import FINANCIALS
from models.tables.store import COMPANIES, FILING_YEARS, LISTED_SECTORS
from transform.sql import replace_rows, sql_beside
from transform.steps import step


@step(reads=[SECTOR_MEMBERS, COMPANIES, FILING_YEARS, LISTED_SECTORS, FINANCIALS], writes=[COVERAGE])
def count_coverage(db: DuckDBPyConnection) -> None:
    replace_rows(db, COVERAGE, sql_beside(__file__, "coverage.sql"))
