"""robots.txt, read before any other request."""

from collections.abc import Iterable

from protego import Protego

from extract.register.errors import ForbiddenByRobotsError
from extract.register.service import Service

_FORBIDDEN = """\
The register's robots.txt forbids automated clients the sbírka listin ({}), so nothing was fetched.
Its operating terms also let the ministry bar a user who makes over 3,000 requests a day or 50 a minute.
There are two ways on:
  - download the files by hand and run `rozvaha ingest FOLDER`, or
  - add --ignore-robots, by which you as the operator take that decision. It lifts no rate limit."""


def obey_robots(service: Service, paths: Iterable[str]) -> None:
    reply = service.fetch(service.url("/robots.txt"), lambda reply: reply)
    rules = Protego.parse(reply.body.decode("utf-8-sig", errors="replace") if reply.status == 200 else "")
    for path in paths:
        if not rules.can_fetch(service.url(f"{path}?id=1"), "rozvaha"):
            raise ForbiddenByRobotsError(_FORBIDDEN.format(path))
