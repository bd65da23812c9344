"""Values that a visitor typed. The commands' own parsers judge them; the refusal is in the visitor's language."""

from collections.abc import Callable
from contextlib import suppress

from extract.readers.tables.values import parse_value
from models.errors import InvalidValueError
from models.ico import parse_firm_id, parse_ico
from models.nace import parse_nace
from pipelines.reports.language import Language


def typed_ico(say: Language, text: str, parse: Callable[[str], str] = parse_ico) -> str:
    with suppress(InvalidValueError):
        return parse(text)
    raise InvalidValueError(say("“{}” is not an IČO. Give up to eight digits, such as 00514152.", text))


def typed_firm(say: Language, text: str) -> str:
    """An IČO, or a foreign peer's id."""
    return typed_ico(say, text, parse_firm_id)


def typed_sector(say: Language, text: str) -> str | None:
    with suppress(InvalidValueError):
        return parse_nace(text) if text else None
    raise InvalidValueError(say("“{}” is not a CZ-NACE sector. Write its code, such as 16.2, 16.24 or C.", text))


def require_amount(say: Language, text: str) -> None:
    with suppress(InvalidValueError):
        if parse_value(text, None) is not None:
            return
    raise InvalidValueError(say("“{}” is not a clear amount. Write it as 1234, 1 234 or -12.5.", text))
