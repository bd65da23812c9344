"""What a form sent."""

from collections.abc import AsyncIterator
from typing import Annotated

from fastapi import Depends, Request
from starlette.datastructures import FormData
from starlette.requests import ClientDisconnect

from extract.files.limits import MEMBERS, UPLOAD_SIZE
from models.errors import InvalidValueError

_LONGEST_TEXT = 2000  # it goes on a command line, which the system limits


async def _form(request: Request) -> AsyncIterator[FormData]:
    """Its size is checked before any of it is written to disk."""
    length = request.headers.get("content-length", "")
    if not length.isdecimal():
        raise InvalidValueError("The form does not state its size. Send it from a browser.")
    UPLOAD_SIZE.check(int(length), "The upload")
    try:
        async with request.form(max_files=MEMBERS.most) as form:
            yield form
    except ClientDisconnect as error:
        raise InvalidValueError("The form was not sent whole, so nothing was changed.") from error


def typed(form: FormData, name: str) -> str:
    value = form.get(name)
    text = value.replace("\0", "").strip() if isinstance(value, str) else ""
    if len(text) > _LONGEST_TEXT:
        raise InvalidValueError(f"The field {name} has over {_LONGEST_TEXT} characters. Go back and shorten it.")
    return text


Sent = Annotated[FormData, Depends(_form)]
