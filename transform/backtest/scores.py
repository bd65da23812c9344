"""What is tested, and how risky it holds each firm's year to be."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from duckdb import DuckDBPyConnection

from models.backtest import BASELINES, VERDICT
from models.sql import literals
from transform.backtest.discrimination import Flags, Floats, Integers

# Of models with bands of their own: IN99 under 0.684, Index bonity under 0, Grünwald under 0.5.
_DISTRESS_ZONES = ("distress", "destroys value", "extremely bad", "very bad", "bad", "ailing")
# From the safest. The other verdicts say nothing of risk.
_VERDICTS = ("sound", "watch", "weak", "critical")
_VERDICTS_OF_DISTRESS = ("weak", "critical")

_TESTED = f"""
SELECT indicator, position, better = 'lower', list(zone_number) FILTER (zone IN ({literals(_DISTRESS_ZONES)})) AS zones
FROM analysis.catalogue LEFT JOIN analysis.zones USING (indicator)
WHERE better <> 'neither'
GROUP BY indicator, position, better, "group"
HAVING "group" LIKE '%models' OR indicator IN ({literals(BASELINES)}) OR bool_or(zone = 'distress')
ORDER BY indicator IN ({literals(BASELINES)}), position
"""

# As in panels, a value in doubt or of an odd period stays out. Rounded, so that binary fractions break no tie.
_VALUES = """
SELECT position, row, round(value, 12), coalesce(zone_number, 0)
FROM analysis.indicator_rows JOIN work_tested_years USING (ico, year)
WHERE stands AND panel_rate IS NOT NULL AND position IN ({positions})
"""

# The public verdict knows of a declared insolvency, which is what it is to foresee.
_VERDICT_VALUES = f"""
SELECT row, list_position([{literals(_VERDICTS)}], verdict)::DOUBLE, verdict IN ({literals(_VERDICTS_OF_DISTRESS)})
FROM (SELECT ico, year, accounts_verdict AS verdict FROM analysis.year_facts)
JOIN work_tested_years USING (ico, year) WHERE verdict IN ({literals(_VERDICTS)})
"""


@dataclass(frozen=True)
class Score:
    """With an entry per tested year."""

    name: str
    risks: Floats  # higher is worse; NaN is unknown
    in_distress: Flags | None  # None if it has no such zone


def _score(name: str, years: int, rows: Integers, risks: Floats, in_distress: Flags | None) -> Score:
    all_risks, all_in_distress = np.full(years, np.nan), np.zeros(years, bool)
    all_risks[rows] = risks
    if in_distress is None:
        return Score(name, all_risks, None)
    all_in_distress[rows] = in_distress
    return Score(name, all_risks, all_in_distress)


def scores(db: DuckDBPyConnection, years: int) -> Iterator[Score]:
    """The models, the baselines and the verdict, for the rows of work_tested_years."""
    tested = db.execute(_TESTED).fetchall()
    query = _VALUES.format(positions=", ".join(str(position) for _, position, _, _ in tested) or "NULL")
    positions, rows, values, zones = map(np.asarray, db.execute(query).fetchnumpy().values())
    for name, position, is_lower_better, distress_zones in tested:
        own = np.flatnonzero(positions == position)
        in_distress = np.isin(zones[own], distress_zones) if distress_zones else None
        yield _score(name, years, rows[own], values[own] if is_lower_better else -values[own], in_distress)
    yield _score(VERDICT, years, *map(np.asarray, db.execute(_VERDICT_VALUES).fetchnumpy().values()))
