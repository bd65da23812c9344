"""A benchmark file's lines, checked against the indicators that the user has, as rows of the store."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from models.benchmark_lines import (
    AGGREGATE,
    MEAN,
    MEDIAN,
    MIDDLE,
    BenchmarkLine,
    TypedFigure,
    percentile_of,
    refusal_of,
)
from models.errors import InvalidValueError
from models.indicator import MONEY_UNITS, PANEL_CURRENCY, Indicator
from models.indicator_names import IndicatorNames

_RATIO_UNITS = ("percent", "times")
_QUARTILES = (25, 75)
# As fractions. A sector's typical firm does not pass 100 %, though a mean or a quartile may, and the tails go anywhere.
_MOST_IN_THE_MIDDLE = 1
_MOST_NEAR_THE_MIDDLE = 3
_MAY_TYPICALLY_PASS_THE_WHOLE = ("debt_ratio",)  # where equity is negative


@dataclass(frozen=True)
class ReferenceCell:
    source: str
    nace: str
    year: int
    size_class: str
    indicator: str
    n: int | None
    median: float | None
    mean: float | None
    aggregate: float | None
    percentiles: list[int] | None
    percentile_values: list[float] | None


def column_in_per_cents(indicator: Indicator, figures: Mapping[str, float]) -> str | None:
    """The first of a line's columns whose figure is too large to be a fraction."""
    if indicator.unit != "percent":
        return None
    percentiles = {column: percentile for column in figures if (percentile := percentile_of(column))}
    middle = [column for column in (MEDIAN, f"p{MIDDLE}", AGGREGATE) if column in figures]
    near = [column for column, percentile in percentiles.items() if _QUARTILES[0] <= percentile <= _QUARTILES[1]]
    if MEAN in figures:
        (near if middle else middle).append(MEAN)
    if not middle and not near:
        near = list(percentiles)
    most = _MOST_NEAR_THE_MIDDLE if indicator.name in _MAY_TYPICALLY_PASS_THE_WHOLE else _MOST_IN_THE_MIDDLE
    limits = dict.fromkeys(middle, most) | {column: _MOST_NEAR_THE_MIDDLE for column in near if column not in middle}
    return next((column for column, limit in limits.items() if abs(figures[column]) > limit), None)


def _is_in_per_cents(figure: TypedFigure, indicator: Indicator) -> bool:
    return figure.has_percent_sign or (figure.is_headed_percent and indicator.unit == "percent")


def _hundredth(number: float) -> float:
    return float(Decimal(repr(number)) / 100)  # so that 12.3 % is the same number as 0.123


def _check_fractions(line: BenchmarkLine, indicator: Indicator) -> None:
    bare = {column: each.number for column, each in line.figures.items() if not _is_in_per_cents(each, indicator)}
    column = column_in_per_cents(indicator, bare)
    if indicator.unit == "percent" and len(bare) < len(line.figures):  # beside per cents, a sign was forgotten
        column = next((column for column, number in bare.items() if abs(number) > _MOST_IN_THE_MIDDLE), None)
    if column:
        number = bare[column]
        raise InvalidValueError(
            f"{column} {number:g} of {indicator.name} looks like per cents where a fraction belongs. Write "
            f"{_hundredth(number):g} or {number:g} %; or {number * 100:g} % if it really is that much"
        )


def _value(figure: TypedFigure, line: BenchmarkLine, indicator: Indicator) -> float:
    if figure.has_percent_sign and indicator.unit not in _RATIO_UNITS:
        raise InvalidValueError(f"{indicator.name} is no ratio (its unit is {indicator.unit}). Delete the sign %")
    if indicator.unit not in MONEY_UNITS:
        return _hundredth(figure.number) if _is_in_per_cents(figure, indicator) else figure.number
    if line.currency not in (None, PANEL_CURRENCY):
        raise InvalidValueError(f"{indicator.name} is in {line.currency}. Give amounts in {PANEL_CURRENCY}")
    if figure.unclear_text:
        raise InvalidValueError(
            f"{figure.unclear_text!r} may be thousands or decimals: say which with --decimal comma or point"
        )
    return figure.number * line.unit if indicator.unit == "amount" else figure.number


def _ladder(values: Mapping[str, float]) -> dict[int, float]:
    """By rising percentile, with the median among them."""
    steps = sorted((percentile, column) for column in values if (percentile := percentile_of(column)))
    for (percentile, lower), (next_percentile, higher) in pairwise(steps):
        both = f"{lower} is {values[lower]:.10g} and {higher} is {values[higher]:.10g}"
        if percentile == next_percentile and values[lower] != values[higher]:
            raise InvalidValueError(f"{both}, but they are the same thing. Keep one")
        if values[lower] > values[higher]:
            raise InvalidValueError(
                f"the percentiles are out of order: {both}. They must rise, also where a lower value is better"
            )
    return {percentile: values[column] for percentile, column in steps}


def _cell(line: BenchmarkLine, indicator: Indicator) -> ReferenceCell:
    _check_fractions(line, indicator)
    values = {column: _value(figure, line, indicator) for column, figure in line.figures.items()}
    ladder = _ladder(values)
    return ReferenceCell(
        source=line.source,
        nace=line.nace,
        year=line.year,
        size_class=line.size_class,
        indicator=indicator.name,
        n=line.n,
        median=ladder.get(MIDDLE),
        mean=values.get(MEAN),
        aggregate=values.get(AGGREGATE),
        percentiles=list(ladder) or None,
        percentile_values=list(ladder.values()) or None,
    )


def reference_cells(lines: Iterable[BenchmarkLine], indicators: Iterable[Indicator]) -> list[ReferenceCell]:
    """All of them or none: raises InvalidValueError, which names the faulty lines."""
    names = IndicatorNames(indicators)
    cells: dict[object, tuple[str, ReferenceCell]] = {}
    faults = []
    for line in lines:
        try:
            cell = _cell(line, names.find(line.indicator))
        except InvalidValueError as error:
            faults.append(f"{line.place}: {error}")
            continue
        key = (cell.source, cell.nace, cell.year, cell.size_class, cell.indicator)
        first_place, first = cells.setdefault(key, (line.place, cell))
        if first != cell:
            faults.append(
                f"{line.place}: {first_place} has other figures for {cell.indicator} of the same source, sector, "
                "year and size class. Keep one of the two"
            )
    if faults:
        raise InvalidValueError(refusal_of(faults))
    return [cell for _, cell in cells.values()]
