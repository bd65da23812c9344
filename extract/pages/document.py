"""A document as pages, each with what its text layer says and a picture on demand."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from extract.pages.words import Page


@dataclass(frozen=True)
class PageText:
    number: int
    text: str
    read_words: Callable[[], Page] | None = None  # only if the text mentions what statements do, or may end one
    is_picture: bool = False  # wholly or in good part; any text may be a scanner's guess
    is_garbled: bool = False
    is_exact: bool = False  # its words never were a picture, so OCR has nothing to add

    @cached_property
    def words(self) -> Page | None:
        """Read when first asked for: of a long report, few pages are."""
        return self.read_words() if self.read_words else None


class Paged(Protocol):
    def texts(self) -> list[PageText]: ...

    def words_by_cells(self, number: int) -> Page | None:
        """The text layer once more, set by the page's ruled cells; None if it has none."""

    def render(self, number: int, size: int) -> NDArray[np.uint8]:
        """In grey, with `size` pixels on the long side."""
