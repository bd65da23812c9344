"""What a reply's headers say, as RFC 9110 defines them. One that makes no sense says nothing."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC
from email.utils import parsedate_to_datetime

_LONGEST_PAUSE = 30 * 86_400  # seconds; a pause outlives the run, so a server's slip must not last for good
_CONTENT_RANGE = re.compile(r"bytes (?:(\d{1,18})-(\d{1,18})|\*)/(?:(\d{1,18})|\*)", re.IGNORECASE)


@dataclass(frozen=True)
class ContentRange:
    start: int | None = None
    size: int | None = None  # of the whole file


def content_range(headers: Mapping[str, str]) -> ContentRange:
    match = _CONTENT_RANGE.fullmatch(headers.get("Content-Range", "").strip())
    if not match:
        return ContentRange()
    start, _, size = (int(number) if number else None for number in match.groups())
    return ContentRange(start, size)


def retry_after(headers: Mapping[str, str], now: float) -> float:
    """Seconds to wait, from a number or from any of HTTP's three forms of date."""
    text = headers.get("Retry-After", "").strip()
    try:
        if text.isdecimal():
            seconds = float(text)
        else:
            moment = parsedate_to_datetime(text)
            # The asctime form names no zone, and is in GMT like the others.
            seconds = moment.replace(tzinfo=moment.tzinfo or UTC).timestamp() - now
    except (ValueError, OverflowError):
        return 0
    return min(max(seconds, 0), _LONGEST_PAUSE)


def version_of(headers: Mapping[str, str]) -> str:
    """What tells one issue of a file from the next. A weak tag does not promise the same bytes, so it will not do."""
    tag = headers.get("ETag", "")
    return tag if tag and not tag.startswith("W/") else headers.get("Last-Modified", "")


def is_compressed(headers: Mapping[str, str]) -> bool:
    return headers.get("Content-Encoding", "").lower() not in ("", "identity")
