"""A large file over several connections (RFC 9110's ranges), with proof of where it ends."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from http import HTTPStatus

from extract.services.errors import TransientError
from extract.services.http.client import CONTENT_STATUSES, Service, Stream
from extract.services.http.headers import content_range, is_compressed, version_of


@dataclass(frozen=True)
class Place:
    """A byte in one issue of a file."""

    offset: int = 0
    version: str = ""  # by which the server tells one issue from the next
    size: int | None = None


@dataclass(frozen=True)
class Download:
    start: Place
    chunks: Iterable[bytes]  # they run out only at the file's proven end; at any other they raise TransientError


class UnprovenEndError(TransientError):
    """The reply has ended, and nothing says whether the file has."""

    def __init__(self, message: str, offset: int) -> None:
        super().__init__(message)
        self.offset = offset


def _to_the_end(service: Service, stream: Stream, start: Place) -> Iterator[bytes]:
    reached = start.offset
    for chunk in stream.chunks:
        reached += len(chunk)
        yield chunk
    if start.size is None:
        if not (stream.is_framed and stream.status in CONTENT_STATUSES):
            raise UnprovenEndError(f"{service.name} gave its file no length, and it may have been cut off.", reached)
    elif reached != start.size:
        raise TransientError(f"{service.name} sent {reached:,} bytes of a file of {start.size:,}.")


def _start_of_a_part(stream: Stream, asked: Place) -> Place | None:
    """None if the part cannot be shown to join what came before."""
    part, version = content_range(stream.headers), version_of(stream.headers)
    if is_compressed(stream.headers):
        return None
    if part.start == 0:
        return Place(0, version, part.size)
    size = asked.size if part.size is None else part.size
    if not asked.offset or version not in ("", asked.version) or asked.size not in (None, size):
        return None
    if stream.status == HTTPStatus.REQUESTED_RANGE_NOT_SATISFIABLE:
        joins = size == asked.offset
    elif part.start is None:
        joins = stream.length is not None and asked.offset + stream.length == size
    else:
        joins = part.start == asked.offset
    return Place(asked.offset, asked.version, size) if joins else None


def _download_in(service: Service, stream: Stream, asked: Place) -> Download | None:
    if stream.status in CONTENT_STATUSES and "Content-Range" not in stream.headers:
        # Lengths and ranges count the bytes as sent, so they say nothing of a file that is unpacked on arrival.
        whole = Place() if is_compressed(stream.headers) else Place(0, version_of(stream.headers), stream.length)
        return Download(whole, _to_the_end(service, stream, whole))
    if stream.status == HTTPStatus.REQUESTED_RANGE_NOT_SATISFIABLE:
        end = _start_of_a_part(stream, asked)
        return Download(end, ()) if end and end.offset else None
    if stream.status in (*CONTENT_STATUSES, HTTPStatus.PARTIAL_CONTENT):
        start = _start_of_a_part(stream, asked)
        return Download(start, _to_the_end(service, stream, start)) if start else None
    reply = service.read(stream)
    service.stop_at_a_challenge(reply)
    raise service.unexpected(reply)


@contextmanager
def download_from(service: Service, place: Place) -> Iterator[Download]:
    """From this place on, if the server still has that issue and can do it; else from the start."""
    plain = {"Accept-Encoding": "identity"}
    tries = [(Place(), plain)]
    if place.offset and place.version:
        tries.insert(0, (place, plain | {"Range": f"bytes={place.offset}-", "If-Range": place.version}))
    elif place.offset:
        tries.insert(0, (Place(), plain | {"Range": "bytes=0-"}))  # the answer to a range states the file's size
    for asked, headers in tries:
        with service.stream(service.base_url, headers) as stream:
            if download := _download_in(service, stream, asked):
                yield download
                return
    raise TransientError(f"{service.name} answered HTTP {stream.status} when it was asked for the whole file.")
