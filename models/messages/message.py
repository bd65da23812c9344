"""A note as it is stored and handed on: a code and its values, in no language."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import msgspec


@dataclass(frozen=True)
class Message:
    code: str
    values: dict[str, "str | int | Message"] = field(default_factory=dict)

    def __hash__(self) -> int:
        return hash((self.code, *self.values.items()))

    def to_json(self) -> str:
        return msgspec.json.encode(self).decode()


def message_from_json(text: str) -> Message:
    return msgspec.json.decode(text, type=Message)


def messages_to_json(messages: Iterable[Message]) -> str:
    """As in the views' column `note_codes`."""
    return msgspec.json.encode(list(messages)).decode()


def messages_from_json(text: str | None) -> list[Message]:
    return msgspec.json.decode(text, type=list[Message]) if text else []
