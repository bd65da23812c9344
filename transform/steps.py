"""A step of the analysis names the tables that it reads and writes, and a test holds it to them.

A table's name says who shares it. `store.` and `analysis.` are declared in `models.tables`, or in `own_tables` if they
stay in this package. `work_` passes from step to step within a build. `scratch_` never leaves its step.
"""

import logging
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Concatenate, Generic, ParamSpec, TypeVar

from duckdb import DuckDBPyConnection

from models.tables.table import Table

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_log = logging.getLogger("rozvaha.transform")


@dataclass(frozen=True)
class Step(Generic[Arguments, Result]):
    work: Callable[Concatenate[DuckDBPyConnection, Arguments], Result]
    reads: tuple[Table, ...]
    writes: tuple[Table, ...]  # which it may also read

    def __call__(self, db: DuckDBPyConnection, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        _log.debug("Step %s", self.work.__name__)
        return self.work(db, *args, **kwargs)


def step(
    reads: Iterable[Table], writes: Iterable[Table]
) -> Callable[[Callable[Concatenate[DuckDBPyConnection, Arguments], Result]], Step[Arguments, Result]]:
    return lambda work: Step(work, tuple(reads), tuple(writes))
