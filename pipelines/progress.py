"""The log of progress and warnings. The command line shows it on standard error."""

import logging
import sys
from collections.abc import Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")

log = logging.getLogger("rozvaha")


class _StandardError(logging.Handler):
    """Looks the stream up each time, as a progress bar puts its own in its place."""

    def emit(self, record: logging.LogRecord) -> None:
        print(self.format(record), file=sys.stderr, flush=True)


def log_to_standard_error() -> None:
    if not any(isinstance(handler, _StandardError) for handler in log.handlers):
        log.addHandler(_StandardError())
    log.setLevel(logging.INFO)
    log.propagate = False


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def tracked(steps: Iterable[T], what: str, total: int) -> Iterator[T]:
    """A bar in a terminal; in a log, a line for each tenth of a long job."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import track

        yield from track(steps, description=what, total=total, console=Console(stderr=True), transient=True)
        return
    for done, step in enumerate(steps, start=1):
        yield step
        if total >= 200 and done % (total // 10) == 0:
            log.info(f"{what}: {done:,} of {total:,}")
