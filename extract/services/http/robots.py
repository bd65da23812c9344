"""robots.txt (RFC 9309): read before any other request, and held against every address after."""

import re
from collections.abc import Iterable
from http import HTTPStatus
from urllib.parse import urljoin

from protego import Protego

from extract.services.errors import (
    ForbiddenAddressError,
    ForbiddenByRobotsError,
    RegisterError,
    TransientError,
    UnknownPageError,
)
from extract.services.http.client import Reply, Service
from models.errors import StopCrawlError

_AGENT = "rozvaha"
_GOOD_FOR = 86_400  # seconds; the RFC's limit for a copy
_RECORD = re.compile(r"(?:user-agent|allow|disallow|sitemap|crawl-delay|content-signal)\s*:", re.IGNORECASE)
_AGENT_LINE = re.compile(r"\s*user[- ]?agent[\s:]+(?P<token>[^\s#/;(]+)", re.IGNORECASE)
_WAYS_ON = """\
There are two ways on:
  - download the files by hand and run `rozvaha ingest FOLDER`, or
  - add --ignore-robots, by which you as the operator take that decision. It lifts no rate limit."""
_FORBIDDEN = """\
The register's robots.txt forbids automated clients the sbírka listin ({}), so nothing was fetched.
Its operating terms also let the ministry bar a user who makes over 3,000 requests a day or 50 a minute.
"""


def _may_be_cut(text: str, lines: list[str]) -> bool:
    """It stops within a line, or before a group has any rule."""
    return not text.endswith(("\n", "\r")) or not lines or lines[-1].lower().startswith("user-agent")


def _rules_in(service: Service, reply: Reply) -> str:
    if HTTPStatus.BAD_REQUEST <= reply.status < HTTPStatus.INTERNAL_SERVER_ERROR:
        service.stop_at_a_challenge(reply)
        # We accept any type, so a page under this status comes from a firewall, and says nothing of the file.
        if reply.status == HTTPStatus.NOT_ACCEPTABLE and reply.body.strip():
            raise UnknownPageError(f"{service.name} sent another page in its place (HTTP {reply.status}).")
        return ""  # the site has no robots.txt, and so no rules
    text = reply.body.decode("utf-8-sig", errors="replace")
    lines = [said for line in text.splitlines() if (said := line.partition("#")[0].strip())]
    if lines and (lines[0].startswith("<") or not any(map(_RECORD.match, lines))):
        service.stop_at_a_challenge(reply)
        raise UnknownPageError(f"{service.name} sent another page in its place (HTTP {reply.status}).")
    is_put_off = reply.status == HTTPStatus.ACCEPTED and not lines
    if is_put_off or reply.status >= HTTPStatus.MULTIPLE_CHOICES:
        raise service.unexpected(reply)
    if not reply.is_framed and _may_be_cut(text, lines):
        raise TransientError(f"{service.name} sent it with no length, and it looks cut off.")
    return text


def _with_whole_tokens(rules: str) -> str:
    """A group is ours only if it names our whole product token. Protego takes any start of it, such as "roz"."""
    lines = []
    for line in rules.splitlines():
        if (agent := _AGENT_LINE.match(line)) and agent["token"] != "*":
            is_ours = agent["token"].lower().strip("*") == _AGENT
            lines.append(f"User-agent: {_AGENT if is_ours else 'another'}")
        else:
            lines.append(line)
    return "\n".join(lines)


class _Robots:
    def __init__(self, service: Service) -> None:
        self._service = service
        self._read()

    def _read(self) -> None:
        service = self._service
        # The RFC has it at the host's root, and lets it redirect to any host; its rules hold for the first.
        address = urljoin(service.base_url, "/robots.txt")
        seen: set[str] = set()

        def understand(reply: Reply) -> str:
            rules = _rules_in(service, reply)
            # A cut at a line's end shows only against a second reading.
            if rules and not reply.is_framed and rules not in seen and service.attempts > 1:
                seen.add(rules)
                raise TransientError(f"{service.name} sent it with no length, and never twice alike.")
            return rules

        try:
            rules = service.fetch(address, understand, any_host=True)
        except RegisterError as error:
            raise RegisterError(
                f"robots.txt could not be read, and without it nothing is taken as allowed. {error}\n"
                f"If it stays so, see what {address} shows in a browser. {_WAYS_ON}"
            ) from error
        self._rules, self._read_at = Protego.parse(_with_whole_tokens(rules)), service.clock.now()

    def allows(self, url: str) -> bool:
        return self._rules.can_fetch(url, _AGENT)

    def check(self, url: str) -> None:
        if self._service.clock.now() - self._read_at > _GOOD_FOR:
            try:
                self._read()
            except RegisterError as error:
                raise StopCrawlError(str(error)) from error
        if not self.allows(url):
            raise ForbiddenAddressError(
                f"robots.txt forbids {url}, so it was not fetched. Download the files by hand and `rozvaha ingest` "
                "them, or take the decision yourself with --ignore-robots."
            )


def obey_robots(service: Service, paths: Iterable[str]) -> None:
    """`paths` are examples of what the crawl cannot do without, each with its query."""
    robots = _Robots(service)
    for path in paths:
        if not robots.allows(service.url(path)):
            raise ForbiddenByRobotsError(_FORBIDDEN.format(path.partition("?")[0]) + _WAYS_ON)
    service.check_permission = robots.check
