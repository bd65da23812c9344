"""Each model against the outcomes, in each sector and over each horizon."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from duckdb import DuckDBPyConnection
from numpy.typing import NDArray

from models.backtest import FEWEST_FAILURES, HORIZONS
from models.sql import literals
from models.tables.backtest import MODEL_BACKTEST, MODEL_ROC
from models.tables.firms import CATALOGUE, ZONES
from transform.backtest.discrimination import ROC_STEPS, Discrimination, Floats, Group, Integers, Lots
from transform.backtest.outcomes import FAILED, OUTCOME_COLUMNS, SURVIVED
from transform.backtest.scores import Score, scores
from transform.own_tables import (
    INDICATOR_ROWS,
    WORK_TESTED_FIRMS,
    WORK_TESTED_MEMBERS,
    WORK_TESTED_SECTORS,
    WORK_TESTED_YEARS,
    YEAR_FACTS,
)
from transform.sql import replace_rows, sql_beside
from transform.steps import step

_YEARS = f"SELECT firm, {OUTCOME_COLUMNS} FROM work_tested_years ORDER BY row"
_ROWS_BY_SECTOR = """
SELECT list(row) FILTER (row IS NOT NULL) AS rows
FROM work_tested_sectors JOIN work_tested_members USING (nace) LEFT JOIN work_tested_years USING (firm)
GROUP BY sector ORDER BY sector
"""


class _Result(NamedTuple):
    firm_years: int
    failures: int
    failed_firms: int
    auc: float = np.nan
    auc_low: float = np.nan
    auc_high: float = np.nan
    caught: float = np.nan
    false_alarms: float = np.nan


class _Sector:
    """Its tested years."""

    def __init__(self, rows: Integers, firms: Integers, outcomes: NDArray[np.int8]) -> None:
        self._rows, self._firms, self._outcomes = rows, firms[rows], outcomes[:, rows]
        self._lots = Lots(self._firms, (self._outcomes == FAILED).any(axis=0))

    def results(self, score: Score) -> Iterator[tuple[_Result, Floats | None]]:
        """For each horizon; with the ROC curve, unless the result is thin."""
        risks, lots = score.risks[self._rows], self._lots
        known = np.flatnonzero(~np.isnan(risks))
        rising = known[np.argsort(risks[known])] if lots.failing else known
        in_distress = None if score.in_distress is None else score.in_distress[self._rows]
        for outcomes in self._outcomes[:, rising]:
            failures, survivors = both = rising[outcomes == FAILED], rising[outcomes == SURVIVED]
            result = _Result(len(failures) + len(survivors), len(failures), len(set(self._firms[failures].tolist())))
            if not (len(failures) and len(survivors)):
                yield result, None
                continue
            failed, survived = (Group(risks[each], lots.of_row[each]) for each in both)
            found = Discrimination(failed, survived, lots)
            low, high = found.interval() or (np.nan, np.nan)
            result = result._replace(auc=found.auc, auc_low=low, auc_high=high)
            if in_distress is not None:
                caught, false_alarms = (np.count_nonzero(in_distress[each]) / len(each) for each in both)
                result = result._replace(caught=caught, false_alarms=false_alarms)
            yield result, found.roc() if result.failed_firms >= FEWEST_FAILURES else None


def _register(db: DuckDBPyConnection, name: str, columns: tuple[str, ...], rows: Floats) -> None:
    db.register(name, dict(zip(columns, rows.reshape(-1, len(columns)).T.copy(), strict=True)))


@step(
    reads=[
        WORK_TESTED_FIRMS,
        WORK_TESTED_YEARS,
        WORK_TESTED_MEMBERS,
        WORK_TESTED_SECTORS,
        CATALOGUE,
        ZONES,
        INDICATOR_ROWS,
        YEAR_FACTS,
    ],
    writes=[MODEL_BACKTEST, MODEL_ROC],
)
def backtest_models(db: DuckDBPyConnection) -> None:
    firms, *within = map(np.asarray, db.execute(_YEARS).fetchnumpy().values())
    outcomes, tested = np.array(within), list(scores(db, len(firms)))
    results, curves = [], []
    for number, rows in enumerate(db.execute(_ROWS_BY_SECTOR).fetchnumpy()["rows"], start=1):
        sector = _Sector(np.sort(np.ma.compressed(rows).astype(int)), firms, outcomes)
        for model, score in enumerate(tested, start=1):
            for horizon, (result, curve) in zip(HORIZONS, sector.results(score), strict=True):
                results.append((number, model, horizon, *result))
                if curve is not None:
                    cell = np.tile((number, model, horizon), (len(curve), 1))
                    curves.append(np.column_stack([cell, ROC_STEPS, curve]))
    cell_columns = ("sector", "model", "horizon")
    _register(db, "scratch_results", (*cell_columns, *_Result._fields), np.array(results, float))
    _register(db, "scratch_curves", (*cell_columns, "false_alarms", "caught"), np.array(curves, float))
    indicator = f"[{literals(score.name for score in tested)}][model::INTEGER] AS indicator"
    names = {"horizons": list(HORIZONS), "outcomes": OUTCOME_COLUMNS, "failed": FAILED, "fewest": FEWEST_FAILURES}
    in_sectors = "nace IN (SELECT nace FROM work_tested_sectors)"
    replace_rows(db, MODEL_BACKTEST, sql_beside(__file__, "results.sql", indicator=indicator, **names), in_sectors)
    curves_sql = f"SELECT *, {indicator} FROM scratch_curves JOIN work_tested_sectors USING (sector)"
    replace_rows(db, MODEL_ROC, f"{curves_sql} ORDER BY sector, horizon, model, false_alarms", in_sectors)
