"""Czech text reduced to what survives broken encodings and OCR."""

import unicodedata
from functools import lru_cache

# Windows-1250 read as Latin-1, and the dashes that fonts use for a minus.
_REPAIRS = str.maketrans("øØèÈìÌùÙïÏòÒ¹©¾®\x9a\x8a\x9e\x8e\x9d−–—‐‑\xad", "rRcCeEuUdDnNsSzZsSzZt------")


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Lower case without diacritics, with single spaces and plain hyphens."""
    letters = unicodedata.normalize("NFKD", text.translate(_REPAIRS))
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).lower().split())


def squeeze(text: str) -> str:
    """Folded text without spaces, so that letter-spaced titles and OCR's lost spaces compare equal."""
    return fold(text).replace(" ", "")
