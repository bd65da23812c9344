"""The log of progress and warnings. The command line shows it on standard error."""

import logging
import sys
from collections.abc import Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")

log = logging.getLogger("rozvaha")  # the other packages log to its children, such as "rozvaha.extract"

_PLAIN = logging.Formatter("%(message)s")
_VERBOSE = logging.Formatter("%(asctime)s.%(msecs)03d %(levelname)-7s %(name)s: %(message)s", datefmt="%H:%M:%S")
_STEPS_OF_A_LONG_JOB = 200  # a shorter one is over before anyone wonders
_LINES_FOR_A_LONG_JOB = 10


class _StandardError(logging.Handler):
    """Looks the stream up each time, as a progress bar puts its own in its place."""

    def emit(self, record: logging.LogRecord) -> None:
        print(self.format(record), file=sys.stderr, flush=True)


_STANDARD_ERROR = _StandardError()


def log_to_standard_error(verbose: bool = False) -> None:
    _STANDARD_ERROR.setFormatter(_VERBOSE if verbose else _PLAIN)
    log.addHandler(_STANDARD_ERROR)  # which adds it only once
    log.setLevel(logging.DEBUG if verbose else logging.INFO)
    log.propagate = False


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def tracked(steps: Iterable[T], what: str, total: int) -> Iterator[T]:
    """A bar in a terminal; in a log, a line for each tenth of a long job."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import track

        yield from track(steps, description=what, total=total, console=Console(stderr=True), transient=True)
        return
    for done, step in enumerate(steps, start=1):
        yield step
        if total >= _STEPS_OF_A_LONG_JOB and done % (total // _LINES_FOR_A_LONG_JOB) == 0:
            log.info(f"{what}: {done:,} of {total:,}")
