"""What a form sent."""

from collections.abc import AsyncIterator
from typing import Annotated

from fastapi import Depends, Request
from starlette.datastructures import FormData

from extract.files.limits import MEMBERS, UPLOAD_SIZE
from models.errors import InvalidValueError


async def _form(request: Request) -> AsyncIterator[FormData]:
    """Its size is checked before any of it is written to disk."""
    length = request.headers.get("content-length", "")
    if not length.isdecimal():
        raise InvalidValueError("The form does not state its size. Send it from a browser.")
    UPLOAD_SIZE.check(int(length), "The upload")
    async with request.form(max_files=MEMBERS.most) as form:
        yield form


def typed(form: FormData, name: str) -> str:
    value = form.get(name)
    return value.replace("\0", "").strip() if isinstance(value, str) else ""


Sent = Annotated[FormData, Depends(_form)]
