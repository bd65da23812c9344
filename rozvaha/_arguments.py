"""Python values as the text that one would type. The commands check that text, so nothing is checked here."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime


@dataclass(frozen=True)
class Repeated:
    """One value or several, for an option that may be repeated. Any other option would keep only the last."""

    values: object


def _text(value: object) -> str:
    if isinstance(value, datetime):  # as a day comes out of a DataFrame
        return str(value.date())
    return os.fsdecode(value) if isinstance(value, bytes | os.PathLike) else str(value)


def texts(one_or_several: object) -> list[str]:
    if isinstance(one_or_several, Iterable) and not isinstance(one_or_several, str | bytes | os.PathLike):
        return [text for value in one_or_several for text in texts(value)]
    return [_text(one_or_several)]


def path_text(path: object) -> str | None:
    """With `~` expanded, as a shell would."""
    return None if path is None else os.path.expanduser(_text(path))  # noqa: PTH111 (Path would turn "" into ".")


def path_texts(paths: object) -> list[str]:
    return [path_text(text) or "" for text in texts(paths)]


def years_text(years: object) -> str | None:
    return None if years is None else ",".join(texts(years))


def _option_words(option: str, value: object) -> list[str]:
    if value is None or value is False or (isinstance(value, Repeated) and value.values is None):
        return []
    if value is True:
        return [option]
    if isinstance(value, Repeated):
        # An empty list becomes an empty value, which is refused: no firm must not come to mean every firm.
        return [f"{option}={text}" for text in texts(value.values) or [""]]
    return [f"{option}={_text(value)}"]


def command_line(command: str, arguments: Iterable[str] = (), /, **options: object) -> list[str]:
    """`year_end=6` is `--year-end=6`, True is a flag, and None leaves the option out."""
    words = [command]
    for name, value in options.items():
        words += _option_words(f"--{name.replace('_', '-')}", value)
    return [*words, "--", *arguments]
