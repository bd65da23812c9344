"""What the samples say of their sectors, and where each stored firm stands in them."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from duckdb import DuckDBPyConnection
from numpy.typing import NDArray

from models.size import SIZE_CLASSES, THIN_BELOW
from models.sql import literals
from models.tables.benchmarks import SECTOR_MEMBERS
from models.tables.firms import CATALOGUE, FINANCIALS
from models.tables.samples import SAMPLE_MEMBERS, SAMPLE_PERCENTILES, SAMPLES, SECTOR_ESTIMATES
from models.tables.store import SAMPLE_FRAMES, SAMPLED_SECTORS
from transform.benchmarks.estimator import Design, Floats, Sample
from transform.incremental import Change, in_years_sql
from transform.own_tables import INDICATOR_ROWS, WORK_FIRMS
from transform.sql import replace_rows, sql_beside
from transform.steps import step

_QUANTILES = {"p10": 0.1, "p25": 0.25, "median": 0.5, "p75": 0.75, "p90": 0.9}
_ESTIMATED = ("cell", "size_number", "n", "firms_represented", *_QUANTILES, "median_low", "median_high")
_ALL_SIZES = 0  # the size classes count from 1
_NONE = -1  # for a firm's size class or stratum

_VALUES = f"""
SELECT cell, value, coalesce(list_position([{literals(SIZE_CLASSES)}], size_class), {_NONE}) AS size_number,
    coalesce(stratum, {_NONE}) AS stratum, coalesce(stratum_listed, 0), coalesce(stratum_visited, 0)
FROM scratch_sampled_values ORDER BY row
"""

_ESTIMATES = f"""
SELECT * REPLACE (nullif(median_low, 'NaN') AS median_low, nullif(median_high, 'NaN') AS median_high),
    ['all', {literals(SIZE_CLASSES)}][size_number::INTEGER + 1] AS size_class
FROM scratch_estimates
JOIN (SELECT DISTINCT cell, nace, year, section, position FROM scratch_sampled_values) USING (cell)
JOIN (SELECT position, indicator FROM analysis.catalogue) USING (position)
JOIN analysis.samples USING (nace, year)
ORDER BY nace, year, size_number, position
"""

_PERCENTILES = """
FROM scratch_sampled_values
JOIN (FROM scratch_percentiles WHERE NOT isnan(percentile)) USING (row)
JOIN (SELECT position, indicator FROM analysis.catalogue) USING (position)
ORDER BY ico, year
"""


class _Firms(NamedTuple):
    """Columns with a row per firm, sorted by cell and value. A cell is a sector's year and indicator."""

    cell: NDArray[np.int64]
    value: Floats
    size_number: NDArray[np.int64]
    stratum: NDArray[np.int64]
    stratum_listed: NDArray[np.int64]
    stratum_visited: NDArray[np.int64]

    def only(self, rows: slice | NDArray[np.bool_]) -> "_Firms":
        return _Firms(*(column[rows] for column in self))  # type: ignore[arg-type]


@step(reads=[SAMPLED_SECTORS, SAMPLE_FRAMES, SECTOR_MEMBERS, FINANCIALS, WORK_FIRMS], writes=[SAMPLES, SAMPLE_MEMBERS])
def weigh_samples(db: DuckDBPyConnection) -> None:
    db.execute(sql_beside(__file__, "samples.sql", fewest_to_compare=THIN_BELOW))
    replace_rows(db, SAMPLES, "FROM scratch_samples ORDER BY nace, year")
    replace_rows(db, SAMPLE_MEMBERS, "FROM scratch_chosen_members ORDER BY nace, year, ico")


def _cells(firms: _Firms) -> Iterator[slice]:
    _, starts, sizes = np.unique(firms.cell, return_index=True, return_counts=True)
    return (slice(start, start + size) for start, size in zip(starts, sizes, strict=True))


def _sample_of(firms: _Firms) -> Sample:
    """A stratum in which no firm has a value adds nothing to an estimate or to its variance."""
    _, firsts, strata = np.unique(firms.stratum, return_index=True, return_inverse=True)
    design = Design(firms.stratum_listed[firsts].astype(float), firms.stratum_visited[firsts].astype(float))
    return Sample(design, firms.value, strata)


def _summary(sample: Sample) -> list[float]:
    quantiles = sample.quantiles(list(_QUANTILES.values()))
    return [len(sample.values), sample.weights.sum(), *quantiles, *sample.median_interval()]


def _estimate(firms: _Firms) -> tuple[dict[str, Any], dict[str, Any]]:
    """The columns of the sectors' estimates, and those of each row's percentile."""
    estimates = []
    shares = np.full((3, len(firms.value)), np.nan)
    for rows in _cells(firms):
        in_cell = firms.only(rows)
        sampled = in_cell.only(in_cell.stratum != _NONE)
        if not len(sampled.value):
            continue
        cell, sample = sampled.cell[0], _sample_of(sampled)
        estimates.append([cell, _ALL_SIZES, *_summary(sample)])
        if len(sample.values) >= THIN_BELOW:
            shares[:, rows] = sample.shares_below(in_cell.value)
        for size in set(sampled.size_number) - {_NONE}:
            estimates.append([cell, size, *_summary(_sample_of(sampled.only(sampled.size_number == size)))])
    estimated = np.array(estimates, float).reshape(-1, len(_ESTIMATED)).T.copy()
    percentiles = dict(zip(("percentile", "percentile_low", "percentile_high"), 100 * shares, strict=True))
    return dict(zip(_ESTIMATED, estimated, strict=True)), percentiles | {"row": np.arange(1, len(firms.value) + 1)}


@step(
    reads=[SAMPLES, SAMPLE_MEMBERS, SECTOR_MEMBERS, FINANCIALS, INDICATOR_ROWS, CATALOGUE],
    writes=[SECTOR_ESTIMATES, SAMPLE_PERCENTILES],
)
def estimate_sectors(db: DuckDBPyConnection, batch: list[Change]) -> None:
    """`batch` are sections' years."""
    in_batch = in_years_sql(batch)
    db.execute(sql_beside(__file__, "sampled_values.sql", in_batch=in_batch))
    estimates, percentiles = _estimate(_Firms(*map(np.asarray, db.execute(_VALUES).fetchnumpy().values())))
    db.register("scratch_estimates", estimates)
    db.register("scratch_percentiles", percentiles)
    replace_rows(db, SECTOR_ESTIMATES, _ESTIMATES, where=in_batch)
    replace_rows(db, SAMPLE_PERCENTILES, _PERCENTILES, where=in_batch)
