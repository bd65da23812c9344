"""CSV that is safe to open in a spreadsheet, which runs any text that starts like a formula."""

import csv
import io
import re
from collections.abc import Iterable
from decimal import Decimal

from models.printed import plain

_STARTS_LIKE_A_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]")
# Neither the forms' markings, which are signs alone, nor a signed number can call anything.
_HARMLESS = re.compile(r"[-+*/. ]+|[-+] ?[0-9][0-9 \xa0.,]*([eE][-+]?[0-9]+)? ?%?")


def csv_cell(value: object) -> str:
    """An apostrophe keeps text from being run."""
    text = plain(value)
    if isinstance(value, int | float | Decimal) or not _STARTS_LIKE_A_FORMULA.match(text):
        return text
    return text if _HARMLESS.fullmatch(text) else f"'{text}"


def csv_line(values: Iterable[object]) -> str:
    """Ends with a line feed. Told to end lines so, the csv module would leave a carriage return in a cell unquoted."""
    line = io.StringIO()
    csv.writer(line).writerow(map(csv_cell, values))
    return line.getvalue().removesuffix("\r\n") + "\n"
