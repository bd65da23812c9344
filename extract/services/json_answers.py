"""What is taken from a service's JSON, where any field may turn out to be of another type."""

import json
from collections.abc import Callable
from typing import Any, TypeVar

import msgspec

from extract.services.errors import UnknownPageError
from extract.services.http.client import Reply, Service

T = TypeVar("T")

# What picking fields out of JSON of another shape raises.
MISSHAPEN = (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError, msgspec.MsgspecError)


def well_typed(value: T, kind: type[T]) -> T:
    """Checked now, so that a wrong type fails this request and not a later load."""
    return msgspec.json.decode(msgspec.json.encode(value), type=kind)


def from_json(service: Service, reply: Reply, parse: Callable[[Any], T], subject: str) -> T:
    """What `parse` makes of a successful reply. An error's body is never parsed, however good it looks."""
    cause = None
    if reply.is_content:
        try:
            return parse(json.loads(reply.body))
        except MISSHAPEN as error:
            cause = error
    service.stop_at_a_challenge(reply)
    raise UnknownPageError(
        f"{subject} (HTTP {reply.status}) has an unknown shape. The service may be down or have moved; try again later."
    ) from cause
