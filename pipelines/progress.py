"""Progress and warnings, on standard error."""

import sys
from collections.abc import Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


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
            say(f"{what}: {done:,} of {total:,}")
