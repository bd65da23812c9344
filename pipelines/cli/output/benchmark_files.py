"""What `ingest` and `parse` say of a benchmark file."""

from collections.abc import Iterable, Iterator, Sequence

from models.benchmark_lines import ALL_SIZES, BenchmarkLine
from models.nace import format_nace, is_group_or_division
from models.size import THIN_BELOW
from pipelines.progress import counted
from pipelines.reports.terminal.printing import year_span
from warehouse.reference_cells import ReferenceCell

_MOST_NAMED = 4  # so that it stays a line or two


def _some_of(names: Iterable[str], separator: str = ", ") -> str:
    distinct = sorted(set(names))
    listed = separator.join(distinct[:_MOST_NAMED])
    return f"{listed} and {len(distinct) - _MOST_NAMED:,} more" if len(distinct) > _MOST_NAMED else listed


def describe_benchmark_file(lines: Sequence[BenchmarkLine | ReferenceCell]) -> str:
    sectors = _some_of(format_nace(line.nace) for line in lines)
    years = year_span(sorted({line.year for line in lines}))
    indicators = counted(len({line.indicator for line in lines}), "indicator")
    sources = _some_of((line.source for line in lines), "; ")
    return f"a benchmark file for {sectors}, {years}, {indicators} in {counted(len(lines), 'line')}, from {sources}"


def limits_of(cells: Sequence[ReferenceCell]) -> Iterator[str]:
    """Why a line that was loaded may not show in a comparison."""
    if others := [format_nace(cell.nace) for cell in cells if not is_group_or_division(cell.nace)]:
        yield f"A firm is compared in its group or division, so {_some_of(others)} counts only where --nace names it."
    if thin := [cell for cell in cells if cell.n and cell.n < THIN_BELOW]:
        yield f"No firm is compared with fewer than {THIN_BELOW} firms, as in {counted(len(thin), 'line')}."
    if all(cell.size_class != ALL_SIZES for cell in cells):
        yield f"Firms are compared with the size class `{ALL_SIZES}`, which no line has."
