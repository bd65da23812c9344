"""Which firms failed or survived, and what that makes of each of their years."""

from duckdb import DuckDBPyConnection

from models.backtest import HORIZONS
from models.tables.backtest import FIRM_OUTCOMES, MODEL_BACKTEST, MODEL_ROC
from models.tables.firms import FINANCIALS, SOURCES
from models.tables.store import DOCUMENTS, FAILURES, FIGURES, INSOLVENCIES, INSOLVENCY_CHECKS
from transform.own_tables import WORK_TESTED_FIRMS, WORK_TESTED_YEARS
from transform.sql import replace_rows, sql_beside
from transform.steps import step

FAILED, SURVIVED, NOT_KNOWN = 1, 0, -1


@step(reads=[FAILURES, DOCUMENTS, INSOLVENCIES, INSOLVENCY_CHECKS], writes=[FIRM_OUTCOMES, MODEL_BACKTEST, MODEL_ROC])
def gather_outcomes(db: DuckDBPyConnection) -> bool:
    """Whether any is known. The last test's results are cleared."""
    replace_rows(db, FIRM_OUTCOMES, sql_beside(__file__, "outcomes.sql"))
    db.execute("; ".join(f"CREATE OR REPLACE TABLE {table.definition}" for table in (MODEL_BACKTEST, MODEL_ROC)))
    return bool(db.execute(f"FROM {FIRM_OUTCOMES} LIMIT 1").fetchall())


def _outcome_within(horizon: int) -> str:
    """A firm that failed later is known to have survived the horizon. A month's last day stays one in a leap year."""
    last_day = f"period_end + 1 + INTERVAL {horizon} YEAR - INTERVAL 1 DAY"
    return f"""CASE WHEN failed <= {last_day} THEN {FAILED} WHEN coalesce(failed, checked) > {last_day} THEN {SURVIVED}
        ELSE {NOT_KNOWN} END::TINYINT AS within_{horizon}"""


@step(reads=[FIRM_OUTCOMES, FINANCIALS, SOURCES, FIGURES], writes=[WORK_TESTED_FIRMS, WORK_TESTED_YEARS])
def choose_tested_years(db: DuckDBPyConnection) -> None:
    db.execute(sql_beside(__file__, "years.sql", outcomes=", ".join(map(_outcome_within, HORIZONS))))
