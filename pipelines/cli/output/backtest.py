"""What `ingest` and `parse` say of a table of failures."""

from collections.abc import Sequence

from models.backtest import FailureLine
from pipelines.progress import counted


def describe_failures(lines: Sequence[FailureLine]) -> str:
    failed = sum(line.failed is not None for line in lines)
    return f"a table of failures, with {counted(failed, 'failed firm')} and {counted(len(lines) - failed, 'survivor')}"
