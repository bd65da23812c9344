"""Keeping other sites out. Any page that the user has open can send requests to loopback."""

from collections.abc import Awaitable, Callable

from fastapi import Request, Response
from fastapi.responses import PlainTextResponse

LOOPBACK = "127.0.0.1"

_OWN_HOSTS = (LOOPBACK, "localhost")
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self' 'unsafe-inline'; script-src 'self'; "
    "img-src data:; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",  # with no-referrer, a browser would hide the origin of our own forms too
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-cache",
}


def _refusal(request: Request) -> str | None:
    host = request.headers.get("host", "").lower()
    name, _, port = host.partition(":")
    # A foreign name may be made to resolve to loopback, and its pages could then read ours.
    if name not in _OWN_HOSTS or (port and not port.isdecimal()):
        return f"Rozvaha answers only at {' and '.join(_OWN_HOSTS)}."
    if request.method not in ("GET", "HEAD") and request.headers.get("origin") != f"http://{host}":
        return "Rozvaha takes changes only from its own pages. Nothing was changed."
    return None


async def guard(request: Request, answer: Callable[[Request], Awaitable[Response]]) -> Response:
    refusal = _refusal(request)
    response = PlainTextResponse(refusal, 403) if refusal else await answer(request)
    response.headers.update(_HEADERS)
    return response
