"""A benchmark file: a sector's percentiles with no firm in them, as `ingest` takes them.

It has no mean and no aggregate, as those of a small size class could be had by subtracting the others from the whole.
"""

import csv
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from duckdb import DuckDBPyConnection

from extract.files.plausible import AMOUNT_DIGITS
from models.benchmark_lines import ALL_SIZES, MEDIAN, MIDDLE
from models.indicator import Indicator
from models.nace import format_nace
from models.size import SIZE_CLASSES, THIN_BELOW
from models.spreadsheet import csv_cell
from models.sql import literal, literals
from pipelines.reports.anonymous_percentiles import LADDER, anonymous_percentiles
from pipelines.reports.language import Language
from pipelines.reports.selection import Selection
from warehouse.database import streamed
from warehouse.reference_cells import column_in_per_cents

_COLUMNS = {percentile: MEDIAN if percentile == MIDDLE else f"p{percentile}" for percentile in LADDER}
_HEADINGS = ("source", "nace", "year", "size_class", "indicator", "n", *_COLUMNS.values())
_DECIMALS = 12  # beyond them is the noise of floating-point arithmetic
_SIGNIFICANT_DIGITS = 15  # as many as a spreadsheet keeps

_CELLS = """
WITH members AS (
    SELECT ico, nace FROM sector_members
    SEMI JOIN (SELECT ico FROM sector_members WHERE nace = {sector}) USING (ico)
    WHERE nace = {sector} OR (len(nace) > len({sector}) AND len(nace) <= 3)  -- down to the groups
), usable_samples AS (
    FROM samples WHERE firms_trading >= {fewest} AND nace IN (SELECT nace FROM members)
), firms AS (
    SELECT nace, year, ico, weight, if(is_complete, 'sector', 'sample') AS basis, scope
    FROM sample_members JOIN usable_samples USING (nace, year) WHERE is_counted
    UNION ALL
    SELECT nace, year, ico, 1, 'stored', NULL
    FROM members JOIN financials USING (ico) ANTI JOIN usable_samples USING (nace, year) WHERE NOT is_dormant
), in_classes AS (
    SELECT firms.*, unnest([{all_sizes}, size_class]) AS size_class
    FROM firms JOIN financials USING (ico, year) WHERE {in_years}
)
SELECT basis, scope, nace, year, size_class, indicator,
    list(panel_value ORDER BY panel_value, ico), list(weight ORDER BY panel_value, ico)
FROM in_classes JOIN indicators USING (ico, year) JOIN indicator_catalogue USING (indicator)
WHERE size_class IS NOT NULL AND in_panel AND panel_value IS NOT NULL
GROUP BY basis, scope, nace, year, size_class, indicator, position HAVING count(*) >= {fewest}
ORDER BY len(nace) > 1, nace, year, list_position([{all_sizes}, {size_classes}], size_class), position
"""


@dataclass(frozen=True)
class PublishedCell:
    basis: str  # sector, sample or stored
    source: str
    nace: str
    year: int
    size_class: str
    indicator: Indicator
    n: int
    figures: dict[str, float]  # by column

    @property
    def needs_percent_signs(self) -> bool:
        """Fractions that are so large that `ingest` would take them for per cents."""
        return column_in_per_cents(self.indicator, self.figures) is not None

    @property
    def labels(self) -> list[str | int]:
        # A spreadsheet would take 16.2 for a date, and 011 for the division 11.
        nace = format_nace(self.nace) if self.nace.startswith("0") else self.nace
        return [self.source, nace, self.year, self.size_class, self.indicator.name, self.n]


def _source(publisher: str, basis: str, scope: str | None, language: Language) -> str:
    words = {
        "sector": language("the complete sector"),
        "sample": language("a sample of the sector"),
        "stored": language("stored firms only, not a sample"),
    }[basis]
    return f"{publisher}: {words} ({scope})" if scope else f"{publisher}: {words}"


def published_cells(
    db: DuckDBPyConnection,
    selection: Selection,
    indicators: Mapping[str, Indicator],
    publisher: str,
    language: Language,
) -> Iterator[PublishedCell]:
    query = _CELLS.format(
        sector=literal(selection.sector or ""),
        in_years=selection.years_sql,
        fewest=THIN_BELOW,
        all_sizes=literal(ALL_SIZES),
        size_classes=literals(SIZE_CLASSES),
    )
    for basis, scope, nace, year, size_class, name, values, weights in streamed(db.execute(query)):
        percentiles = anonymous_percentiles(np.array(values), np.array(weights))
        figures = {_COLUMNS[percentile]: round(value, _DECIMALS) for percentile, value in percentiles.items()}
        # A ratio to next to nothing can be too long to be read back.
        is_readable = all(abs(100 * value) < 10**AMOUNT_DIGITS for value in figures.values())
        if name in indicators and figures and is_readable:
            source = _source(publisher, basis, scope, language)
            yield PublishedCell(basis, source, nace, year, size_class, indicators[name], len(values), figures)


def _number_text(value: float | None, as_percent: bool, decimal_mark: str) -> str:
    if value is None:
        return ""
    number = 100 * value if as_percent else value
    text = f"{number:z.{_SIGNIFICANT_DIGITS}g}"
    text = re.sub(r"(\.\d{3})$", r"\g<1>0", text)  # so that 1.625 cannot be taken for thousands
    return text.replace(".", decimal_mark) + ("%" if as_percent else "")


def write_benchmark_csv(cells: list[PublishedCell], path: Path, czech_excel: bool) -> None:
    with path.open("w", encoding="utf-8-sig" if czech_excel else "utf-8", newline="") as file:
        writer = csv.writer(file, delimiter=";" if czech_excel else ",")
        writer.writerow(_HEADINGS)
        for cell in cells:
            as_percent, mark = cell.needs_percent_signs, "," if czech_excel else "."
            numbers = (_number_text(cell.figures.get(column), as_percent, mark) for column in _COLUMNS.values())
            writer.writerow([*map(csv_cell, cell.labels), *numbers])


def write_benchmark_workbook(cells: list[PublishedCell], path: Path) -> None:
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import FileCreateError

    workbook = Workbook(path, {"strings_to_formulas": False, "strings_to_urls": False})
    sheet = workbook.add_worksheet("benchmark")
    percent, plain = workbook.add_format({"num_format": "0.0%"}), workbook.add_format({"num_format": "#,##0.00"})
    sheet.write_row(0, 0, _HEADINGS, workbook.add_format({"bold": True}))
    for row, cell in enumerate(cells, start=1):
        sheet.write_row(row, 0, cell.labels)
        numbers = [cell.figures.get(column) for column in _COLUMNS.values()]
        sheet.write_row(row, len(cell.labels), numbers, percent if cell.indicator.unit == "percent" else plain)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(cells), len(_HEADINGS) - 1)
    sheet.autofit()
    try:
        workbook.close()
    except FileCreateError as error:
        raise OSError(str(error)) from error
