"""Flat exports: each firm's indicators beside its place among the firms it is compared with."""

import csv
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any, TextIO

from models.indicator import MONEY_UNITS, PANEL_CURRENCY
from models.spreadsheet import csv_cell
from models.sql import literal, literals
from pipelines.reports.subject import Subject
from warehouse.database import streamed


@dataclass(frozen=True)
class FlatOptions:
    wide: bool = False
    czech_excel: bool = False


# Those of the view benchmarks. `benchmark_` sets one apart from its namesake among the stored firms.
_BENCHMARK_COLUMNS = (
    "basis", "source", "benchmark_nace", "benchmark_n", "benchmark_median", "benchmark_percentile",
    "percentile_low", "percentile_high",
)  # fmt: skip

_ROWS = """(
    FROM (SELECT ico, name, nace, year, indicator, value, zone, note, note_codes, currency FROM chosen_values)
    LEFT JOIN chosen_ranks USING (ico, nace, year, indicator)
    LEFT JOIN (SELECT nace, year, indicator, n, p25, median, p75 FROM chosen_stored_panel) USING (nace, year, indicator)
    LEFT JOIN (
        SELECT ico, year, indicator, basis, source, nace AS benchmark_nace, n AS benchmark_n,
            median AS benchmark_median, percentile AS benchmark_percentile, percentile_low, percentile_high
        FROM chosen_benchmarks
    ) USING (ico, year, indicator)
)"""


def _wide_columns(indicators: Iterable[str], columns: Iterable[str], taken: set[str]) -> Iterator[str]:
    """An own indicator whose name is another column's gets `_own` after it."""
    for (at, indicator), column in product(enumerate(indicators), columns):
        heading = indicator if column == "value" else f"{indicator}_{column}"
        while heading in taken:
            heading += "_own"
        taken.add(heading)
        yield f'indicator{at}.{column} AS "{heading}"'


def _wide_query(subject: Subject, keys: str) -> str:
    """A firm's year is gathered into one map, as an aggregate for each column takes ten times as long."""
    taken, among_stored = {"ico", "name", "nace", "peer_group", "year", "currency"}, ("value", "percentile", "n")
    columns = [
        *_wide_columns(subject.indicators, among_stored, taken),
        "currency",
        *_wide_columns(subject.indicators, _BENCHMARK_COLUMNS, taken),
    ]
    cells = f"struct_pack({', '.join((*among_stored, *_BENCHMARK_COLUMNS))})"
    gathered = f"""SELECT ico, name, nace, year, currency, map(list(indicator), list({cells})) AS cells
        FROM {_ROWS} GROUP BY ALL"""
    apart = ", ".join(f"cells[{literal(name)}] AS indicator{at}" for at, name in enumerate(subject.indicators))
    return f"SELECT {keys}, {', '.join(columns)} FROM (SELECT *, {apart} FROM ({gathered})) ORDER BY ico, year"


def _query(subject: Subject, options: FlatOptions, note: str = "note") -> str:
    keys = f"ico, name, {'nace AS peer_group' if subject.peer_group else 'nace'}, year"
    if options.wide:
        return _wide_query(subject, keys)
    label = "czech" if subject.language.is_czech else "english"
    is_money = f"unit IN ({literals(MONEY_UNITS)})"
    return f"""
        SELECT {keys}, indicator, {label} AS label, value, zone, percentile, rank, n,
            p25 AS sector_p25, median AS sector_median, p75 AS sector_p75, {note} AS note,
            if({is_money}, currency, NULL) AS currency,
            if({is_money} AND median NOTNULL, '{PANEL_CURRENCY}', NULL) AS sector_currency,
            {", ".join(_BENCHMARK_COLUMNS)}
        FROM {_ROWS} JOIN indicator_catalogue USING (indicator) ORDER BY ico, year, position"""


def _cell(value: object, czech_excel: bool) -> str:
    has_decimal_comma = czech_excel and not isinstance(value, str)
    return csv_cell(value).replace(".", ",") if has_decimal_comma else csv_cell(value)


def write_rows(file: TextIO, rows: Iterable[Iterable[object]], czech_excel: bool) -> None:
    writer = csv.writer(file, delimiter=";" if czech_excel else ",")
    writer.writerows((_cell(value, czech_excel) for value in row) for row in rows)


def write_csv(subject: Subject, path: Path, options: FlatOptions) -> None:
    language = subject.language
    result = subject.db.execute(_query(subject, options, note="note_codes" if language.is_czech else "note"))
    names = [column[0] for column in result.description]
    translated = {}
    if language.is_czech and not options.wide:
        translated = {names.index("zone"): language.term, names.index("note"): language.note}

    def in_its_language(row: list[Any]) -> list[Any]:
        for at, translate in translated.items():
            row[at] = translate(row[at])
        return row

    with path.open("w", encoding="utf-8-sig" if options.czech_excel else "utf-8", newline="") as file:
        write_rows(file, [names], options.czech_excel)
        write_rows(file, (in_its_language(list(row)) for row in streamed(result)), options.czech_excel)


def write_parquet(subject: Subject, path: Path, options: FlatOptions) -> None:
    subject.db.execute(f"COPY ({_query(subject, options)}) TO {literal(str(path))} (FORMAT parquet)")
