"""Czech text reduced to what survives broken encodings and OCR."""

import unicodedata
from functools import lru_cache

# Windows-1250 read as Latin-1, and the dashes that fonts use for a minus.
_REPAIRS = str.maketrans("øØèÈìÌùÙïÏòÒ¹©¾®\x9a\x8a\x9e\x8e\x9d−–—‐‑\xad", "rRcCeEuUdDnNsSzZsSzZt------")


class _Folding(dict[int, str]):
    """A table for `str.translate` that learns each letter when it first meets it."""

    def __missing__(self, code: int) -> str:
        parts = unicodedata.normalize("NFKD", chr(code).translate(_REPAIRS))
        self[code] = "".join(part for part in parts if not unicodedata.combining(part))
        return self[code]


_FOLDING = _Folding()


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Lower case without diacritics, with single spaces and plain hyphens."""
    return " ".join(text.translate(_FOLDING).lower().split())


def squeeze(text: str) -> str:
    """Folded text without spaces, so that letter-spaced titles and OCR's lost spaces compare equal."""
    return fold(text).replace(" ", "")
