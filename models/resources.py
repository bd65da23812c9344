"""The tables that ship inside this package."""

import csv
from importlib.resources import files


def read_table(path: str) -> list[dict[str, str]]:
    """Rows of a tab-separated file; cells left off at the end of a line are empty."""
    lines = files("models").joinpath(path).read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE, restval=""))
