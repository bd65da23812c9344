"""Rows as a table, CSV or JSON."""

import sys
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import islice

import msgspec

from models.printed import plain
from models.spreadsheet import csv_line
from pipelines.progress import log

_TABLE_ROWS = 1000


def _is_number(value: object) -> bool:
    return isinstance(value, int | float | Decimal) and not isinstance(value, bool)


def _for_people(value: object) -> str:
    if isinstance(value, float) and not value.is_integer():
        return f"{value:.4f}" if abs(value) >= 0.001 else f"{value:.3g}"
    return "NULL" if value is None else plain(value)


def _show_table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    from pipelines.reports.terminal.printing import print_table

    shown = list(islice(rows, _TABLE_ROWS + 1))
    numeric = [at for at in range(len(columns)) if any(_is_number(row[at]) for row in shown)]
    print_table(columns, ([_for_people(value) for value in row] for row in shown[:_TABLE_ROWS]), numeric)
    if len(shown) > _TABLE_ROWS:
        log.warning(f"Only the first {_TABLE_ROWS:,} rows are shown; --format csv gives all.")


def _show_json(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    encoder = msgspec.json.Encoder(decimal_format="number", enc_hook=str)
    # A join can give two columns one name, and an object cannot.
    names = [f"{name}_{columns[:at].count(name)}" if name in columns[:at] else name for at, name in enumerate(columns)]
    sys.stdout.write("[")
    for at, row in enumerate(rows):
        sys.stdout.write(f"{',' if at else ''}\n{encoder.encode(dict(zip(names, row, strict=True))).decode()}")
    sys.stdout.write("\n]\n")


def show_records(columns: Sequence[str], rows: Iterable[Sequence[object]], output_format: str) -> None:
    if output_format == "csv":
        sys.stdout.write(csv_line(columns))
        sys.stdout.writelines(map(csv_line, rows))
    elif output_format == "json":
        _show_json(columns, rows)
    else:
        _show_table(columns, rows)
