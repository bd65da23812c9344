"""Which comparison stands for a firm's value: its whole sector, a sample, a benchmark file or the stored firms."""

from duckdb import DuckDBPyConnection

from models.size import FEWEST_PERCENTILES, THIN_BELOW
from models.tables.benchmarks import RANKINGS, SECTOR_MEMBERS, SECTOR_PANEL
from models.tables.firms import INDICATORS
from models.tables.samples import BENCHMARKS, REFERENCE_PANELS, SAMPLE_PERCENTILES, SECTOR_BENCHMARKS, SECTOR_ESTIMATES
from models.tables.store import DOCUMENTS, REFERENCE_CELLS
from transform.sql import create_view, sql_beside
from transform.steps import step

_VALUES = "SELECT ico, year, indicator, value FROM analysis.indicators WHERE stands AND value IS NOT NULL"

# Of several benchmark files, the one that was ingested last.
_AT_EACH_LEVEL = """
FROM (
    FROM ({offered})
    QUALIFY row_number() OVER (
        PARTITION BY ico, year, indicator, nace ORDER BY preference, precedence, source
    ) = 1
) JOIN ({values}) USING (ico, year, indicator)
"""

# The group, then the division. A file that gives no percentile stands only where nothing else does.
_IN_GROUP_OR_DIVISION = """
FROM ({values}) LEFT JOIN (
    FROM ({offered}) WHERE len(nace) IN (2, 3)
    QUALIFY row_number() OVER (
        PARTITION BY ico, year, indicator
        ORDER BY percentile IS NULL, len(nace) DESC, preference, precedence, source
    ) = 1
) USING (ico, year, indicator)
"""


@step(reads=[REFERENCE_CELLS, DOCUMENTS], writes=[REFERENCE_PANELS])
def create_reference_panels(db: DuckDBPyConnection) -> None:
    create_view(db, REFERENCE_PANELS, sql_beside(__file__, "reference_panels.sql"))


@step(
    reads=[INDICATORS, SECTOR_MEMBERS, SAMPLE_PERCENTILES, SECTOR_ESTIMATES, REFERENCE_PANELS, RANKINGS, SECTOR_PANEL],
    writes=[SECTOR_BENCHMARKS, BENCHMARKS],
)
def choose_comparisons(db: DuckDBPyConnection) -> None:
    offered = sql_beside(
        __file__, "offered_comparisons.sql", fewest_to_compare=THIN_BELOW, fewest_percentiles=FEWEST_PERCENTILES
    )
    create_view(db, SECTOR_BENCHMARKS, _AT_EACH_LEVEL.format(offered=offered, values=_VALUES))
    create_view(db, BENCHMARKS, _IN_GROUP_OR_DIVISION.format(offered=offered, values=_VALUES))
