"""What is taken from a service's JSON, where any field may turn out to be of another type."""

from typing import TypeVar

import msgspec

T = TypeVar("T")

# What picking fields out of JSON of another shape raises.
MISSHAPEN = (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError, msgspec.MsgspecError)


def well_typed(value: T, kind: type[T]) -> T:
    """Checked now, so that a wrong type fails this request and not a later load."""
    return msgspec.json.decode(msgspec.json.encode(value), type=kind)
