"""Which firms failed or survived, and what that makes of each of their years."""

from duckdb import DuckDBPyConnection

from models.backtest import ALL_SECTORS, HORIZONS
from models.tables.backtest import FIRM_OUTCOMES, MODEL_BACKTEST, MODEL_ROC
from models.tables.benchmarks import SECTOR_MEMBERS
from models.tables.firms import FINANCIALS, SOURCES
from models.tables.store import DOCUMENTS, FAILURES, FIGURES, INSOLVENCIES, INSOLVENCY_CHECKS
from transform.own_tables import (
    INPUT_CHECKSUMS,
    TESTED_CHECKSUMS,
    WORK_FIRMS,
    WORK_TESTED_FIRMS,
    WORK_TESTED_MEMBERS,
    WORK_TESTED_SECTORS,
    WORK_TESTED_YEARS,
)
from transform.sql import replace_rows, sql_beside
from transform.steps import step

FAILED, SURVIVED, NOT_KNOWN = 1, 0, -1
OUTCOME_COLUMNS = ", ".join(f"within_{horizon}" for horizon in HORIZONS)  # of work_tested_years
_RESULTS = (MODEL_BACKTEST, MODEL_ROC, TESTED_CHECKSUMS)


@step(reads=[FAILURES, DOCUMENTS, INSOLVENCIES, INSOLVENCY_CHECKS], writes=[FIRM_OUTCOMES, *_RESULTS])
def gather_outcomes(db: DuckDBPyConnection) -> bool:
    """Whether any is known. If none is, no result stays."""
    replace_rows(db, FIRM_OUTCOMES, sql_beside(__file__, "outcomes.sql"))
    is_any_known = bool(db.execute(f"FROM {FIRM_OUTCOMES} LIMIT 1").fetchall())
    create = "CREATE TABLE IF NOT EXISTS" if is_any_known else "CREATE OR REPLACE TABLE"
    db.execute("; ".join(f"{create} {table.definition}" for table in _RESULTS))
    return is_any_known


def _outcome_within(horizon: int) -> str:
    """A firm that failed later is known to have survived the horizon. A month's last day stays one in a leap year."""
    last_day = f"period_end + 1 + INTERVAL {horizon} YEAR - INTERVAL 1 DAY"
    return f"""CASE WHEN failed <= {last_day} THEN {FAILED} WHEN coalesce(failed, checked) > {last_day} THEN {SURVIVED}
        ELSE {NOT_KNOWN} END::TINYINT AS within_{horizon}"""


@step(reads=[FIRM_OUTCOMES, FINANCIALS, SOURCES, FIGURES], writes=[WORK_TESTED_FIRMS, WORK_TESTED_YEARS])
def choose_tested_years(db: DuckDBPyConnection) -> None:
    db.execute(sql_beside(__file__, "years.sql", outcomes=", ".join(map(_outcome_within, HORIZONS))))


@step(
    reads=[WORK_TESTED_FIRMS, WORK_TESTED_YEARS, WORK_FIRMS, SECTOR_MEMBERS, INPUT_CHECKSUMS],
    writes=[WORK_TESTED_MEMBERS, WORK_TESTED_SECTORS, *_RESULTS],
)
def choose_tested_sectors(db: DuckDBPyConnection) -> bool:
    """Those whose outcomes or figures have changed lose their results. Returns whether any needs new ones."""
    db.execute(sql_beside(__file__, "sectors.sql", all_sectors=ALL_SECTORS, outcomes=OUTCOME_COLUMNS))
    return bool(db.execute(f"FROM {WORK_TESTED_SECTORS} LIMIT 1").fetchall())
