"""Flat exports: each firm's indicators beside its place among the firms it is compared with."""

import csv
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from models.indicator import MONEY_UNITS, PANEL_CURRENCY
from models.spreadsheet import csv_cell
from models.sql import literal, literals
from pipelines.reports.subject import Subject
from warehouse.database import streamed


@dataclass(frozen=True)
class FlatOptions:
    wide: bool = False
    czech_excel: bool = False


def _wide_columns(indicators: Iterable[str]) -> Iterator[str]:
    """An own indicator whose name is another column's gets `_own` after it."""
    taken = {"ico", "name", "nace", "peer_group", "year", "currency"}
    for indicator in indicators:
        for column, suffix in (("value", ""), ("percentile", "_percentile"), ("n", "_n")):
            heading = indicator + suffix
            while heading in taken:
                heading += "_own"
            taken.add(heading)
            yield f"any_value({column}) FILTER (indicator = '{indicator}') AS \"{heading}\""


def _query(subject: Subject, options: FlatOptions, note: str = "note") -> str:
    keys = f"ico, name, {'nace AS peer_group' if subject.peer_group else 'nace'}, year"
    if options.wide:
        columns = ", ".join(_wide_columns(subject.indicators))
        return f"SELECT {keys}, {columns}, currency FROM chosen_values GROUP BY ALL ORDER BY ico, year"
    label = "czech" if subject.language.is_czech else "english"
    is_money = f"unit IN ({literals(MONEY_UNITS)})"
    return f"""
        SELECT {keys}, indicator, {label} AS label, value, zone, percentile, rank, n,
            p25 AS sector_p25, median AS sector_median, p75 AS sector_p75, {note} AS note,
            if({is_money}, currency, NULL) AS currency,
            if({is_money} AND median NOTNULL, '{PANEL_CURRENCY}', NULL) AS sector_currency
        FROM chosen_values JOIN indicator_catalogue USING (indicator) ORDER BY ico, year, position"""


def _cell(value: object, options: FlatOptions) -> str:
    has_decimal_comma = options.czech_excel and not isinstance(value, str)
    return csv_cell(value).replace(".", ",") if has_decimal_comma else csv_cell(value)


def write_csv(subject: Subject, path: Path, options: FlatOptions) -> None:
    language = subject.language
    result = subject.db.execute(_query(subject, options, note="note_codes" if language.is_czech else "note"))
    names = [column[0] for column in result.description]
    translated = {}
    if language.is_czech and not options.wide:
        translated = {names.index("zone"): language.term, names.index("note"): language.note}
    with path.open("w", encoding="utf-8-sig" if options.czech_excel else "utf-8", newline="") as file:
        writer = csv.writer(file, delimiter=";" if options.czech_excel else ",")
        writer.writerow(map(csv_cell, names))
        for row in map(list, streamed(result)):
            for at, translate in translated.items():
                row[at] = translate(row[at])
            writer.writerow(_cell(value, options) for value in row)


def write_parquet(subject: Subject, path: Path, options: FlatOptions) -> None:
    subject.db.execute(f"COPY ({_query(subject, options)}) TO {literal(str(path))} (FORMAT parquet)")
