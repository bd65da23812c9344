"""The lines of a benchmark file as they were typed. What they mean depends on the indicators that the user has."""

from collections.abc import Sequence
from dataclasses import dataclass

ALL_SIZES = "all"
MEAN, AGGREGATE, MEDIAN = "mean", "aggregate", "median"
MIDDLE = 50  # the percentile that the median is

_FAULTS_SHOWN = 5  # in one message


@dataclass(frozen=True, slots=True)
class TypedFigure:
    number: float  # 12.5 for `12,5 %`
    has_percent_sign: bool = False
    is_headed_percent: bool = False  # by its column or its line, which may also head what is no per cent
    unclear_text: str | None = None  # such as 1,234, which was read as decimals but in an amount may be thousands


@dataclass(frozen=True)
class BenchmarkLine:
    place: str  # such as "line 7 on sheet '2023'"
    source: str
    nace: str
    year: int
    size_class: str
    indicator: str  # a name, a label or an abbreviation
    n: int | None
    figures: dict[str, TypedFigure]  # by mean, aggregate, median, or p1 to p99
    unit: int = 1  # of an amount
    currency: str | None = None


def percentile_of(column: str) -> int | None:
    if column in (MEAN, AGGREGATE):
        return None
    return MIDDLE if column == MEDIAN else int(column.removeprefix("p"))


def refusal_of(faults: Sequence[str]) -> str:
    told = [f"  {fault}." for fault in faults[:_FAULTS_SHOWN]]
    if more := len(faults) - len(told):
        told.append(f"  and {more:,} more.")
    return "\n".join(["Nothing of this benchmark file is taken. Correct it and ingest it again:", *told])
