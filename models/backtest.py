"""What became of a firm, against which the scoring models are tested."""

from dataclasses import dataclass
from datetime import date

HORIZONS = (1, 2, 3)  # years after a period's end
FEWEST_FAILURES = 10  # under this many failed firms, a result is thin
ALL_SECTORS = "all"
VERDICT = "verdict"  # its name among the indicators that are tested
BASELINES = ("roa", "debt_ratio")


@dataclass(frozen=True, slots=True)
class FailureLine:
    """Of the user's table of failures."""

    ico: str
    failed: date | None  # None for a firm known to have survived until the table is ingested
