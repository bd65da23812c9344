"""The one exception that users catch."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pandas import DataFrame


class Error(Exception):
    """Something failed. The message is the command's own, and names the cause and the way on.

    When `parse` fails on some of its files, `rows` holds what it did read; when `find` cannot ask ARES, the stored
    firms that match. Otherwise it is None.
    """

    __module__ = "rozvaha"  # as tracebacks should name it

    def __init__(self, message: str, rows: DataFrame | None = None) -> None:
        super().__init__(message)
        self.rows = rows
