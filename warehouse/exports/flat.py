"""Flat exports: each firm's indicators beside its place among the firms it is compared with."""

import csv
from dataclasses import dataclass
from pathlib import Path

from models.printed import plain
from models.sql import literal
from warehouse.database import streamed
from warehouse.exports.subject import Subject


@dataclass(frozen=True)
class FlatOptions:
    wide: bool = False
    czech_excel: bool = False


def _query(subject: Subject, options: FlatOptions) -> str:
    keys = f"ico, name, {'nace AS peer_group' if subject.peer_tables else 'nace'}, year"
    if options.wide:
        columns = (
            f"any_value({column}) FILTER (indicator = '{name}') AS \"{name}{suffix}\""
            for name in subject.indicators
            for column, suffix in (("value", ""), ("percentile", "_percentile"), ("n", "_n"))
        )
        return f"SELECT {keys}, {', '.join(columns)} FROM chosen_values GROUP BY ALL ORDER BY ico, year"
    label = "czech" if subject.language.is_czech else "english"
    return f"""
        SELECT {keys}, indicator, {label} AS label, value, zone, percentile, rank, n,
            p25 AS sector_p25, median AS sector_median, p75 AS sector_p75, note
        FROM chosen_values JOIN indicator_catalogue USING (indicator) ORDER BY ico, year, position"""


def _cell(value: object, options: FlatOptions) -> str:
    if isinstance(value, str):  # a spreadsheet would run text that starts like a formula
        return f"'{value}" if value.lstrip().startswith(tuple("=+-@")) else value
    return plain(value).replace(".", ",") if options.czech_excel else plain(value)


def write_csv(subject: Subject, path: Path, options: FlatOptions) -> None:
    result = subject.db.execute(_query(subject, options))
    names = [column[0] for column in result.description]
    worded = [at for at, name in enumerate(names) if name in ("zone", "note") and subject.language.is_czech]
    with path.open("w", encoding="utf-8-sig" if options.czech_excel else "utf-8", newline="") as file:
        writer = csv.writer(file, delimiter=";" if options.czech_excel else ",")
        writer.writerow(names)
        for row in map(list, streamed(result)):
            for at in worded:
                row[at] = subject.language.note(row[at])
            writer.writerow(_cell(value, options) for value in row)


def write_parquet(subject: Subject, path: Path, options: FlatOptions) -> None:
    subject.db.execute(f"COPY ({_query(subject, options)}) TO {literal(str(path))} (FORMAT parquet)")
