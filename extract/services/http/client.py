"""Polite HTTP for every client: each request is paid from a budget, bounded in time, and retried a few times."""

import logging
import re
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from http import HTTPStatus
from importlib.metadata import version
from typing import Protocol, TypeVar
from urllib.parse import urljoin, urlsplit

import requests
import urllib3
from tenacity import RetryCallState, Retrying, retry_if_exception_type, stop_after_attempt

from extract.files.limits import FILE_SIZE
from extract.services.errors import BlockedError, PauseError, RegisterError, TransientError, UnknownPageError
from extract.services.http.headers import ContentRange, content_range, retry_after
from extract.services.http.redirects import is_safe_detour, is_same_site
from models.clock import Clock
from models.errors import StopCrawlError

T = TypeVar("T")

log = logging.getLogger("rozvaha.extract")

# 203 is a 200 that came through a proxy. No other status says that the body is what was asked for.
CONTENT_STATUSES = (HTTPStatus.OK, HTTPStatus.NON_AUTHORITATIVE_INFORMATION)

_PASSING_STATUSES = (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS)  # and every 5xx
_LONGEST_WAIT = 300  # seconds; a longer pause ends the run
_WAIT_WHEN_BUSY = 5  # seconds, after a 429 that names no time
_MOST_REDIRECTS = 5  # RFC 9309 asks for five
_SLOWEST_BYTES_A_SECOND = 10_000
_TIMEOUTS_OF_GRACE = 2  # before a reply is held to that speed
_FIRST_RETRY_WAIT = 0.5  # seconds
_RETRY_WAIT_GROWTH = 3.0  # times, with each further try
_BYTES_FOR_A_CHALLENGE = 100_000  # of a reply's start
_CHUNK = 2**20
_CHALLENGE = re.compile(
    rb"captcha|access denied|challenge-platform|mod_?security|web application firewall|your support id"
    rb"|(?:request|url|you|access) (?:is |was |ha(?:s|ve) been )?(?:blocked|rejected)|zablokov",
    re.IGNORECASE,
)


class Budget(Protocol):
    def spend(self) -> None:
        """Wait until one more request is allowed, and count it."""

    def pause(self, seconds: float) -> None:
        """Allow no request for this long."""


@dataclass(frozen=True)
class Reply:
    url: str
    status: int
    body: bytes
    is_framed: bool = True  # see Stream

    @property
    def is_content(self) -> bool:
        return self.status in CONTENT_STATUSES


@dataclass(frozen=True)
class Stream:
    """A reply whose body is still on its way."""

    url: str
    status: int
    headers: Mapping[str, str]
    chunks: Iterator[bytes]
    length: int | None
    # By a length or by chunks. A reply without either ends when the connection does, and a cut looks like its end.
    is_framed: bool


class _Session(requests.Session):
    def get_redirect_target(self, resp: requests.Response) -> None:
        """Redirects are followed by Service. Requests would read their bodies, without any limit."""


def user_agent(contact: str | None) -> str:
    about = f"financial statement reader; {contact}" if contact else "financial statement reader"
    return f"rozvaha/{version('rozvaha')} ({about})"


@dataclass
class Service:
    name: str
    base_url: str
    budget: Budget
    contact: str | None = None
    timeout: float = 30
    clock: Clock = field(default_factory=Clock)
    attempts: int = 4
    check_permission: Callable[[str], None] | None = None  # raises for an address that must not be asked for

    def __post_init__(self) -> None:
        self.session = _Session()
        self.session.headers["User-Agent"] = user_agent(self.contact).encode("ascii", "replace").decode()

    def url(self, path: str) -> str:
        return self.base_url.rstrip("/") + path

    def fetch(self, url: str, understand: Callable[[Reply], T], json: object = None, any_host: bool = False) -> T:
        """GET, or POST with `json`. `understand` may raise TransientError to have the request made again."""

        def attempt() -> T:
            with self.stream(url, payload=json, any_host=any_host) as stream:
                reply = self.read(stream)
            return understand(reply)

        return self.retrying(attempt)

    def page(self, path: str, parse: Callable[[bytes], T]) -> T:
        """Under an error's status, only `parse`'s None stands: the service's own way to say "there is none"."""

        def understand(reply: Reply) -> T:
            body = reply.body.lower()
            if not reply.is_framed and b"<html" in body and b"</html>" not in body:
                self.stop_at_a_challenge(reply)
                raise self._cut_off()
            try:
                found = parse(reply.body)
            except UnknownPageError as error:
                self.stop_at_a_challenge(reply)
                if not reply.is_content:
                    raise self.unexpected(reply) from error
                raise
            if found is not None and not reply.is_content:
                raise self.unexpected(reply)
            return found

        return self.fetch(self.url(path), understand)

    def retrying(self, attempt: Callable[[], T]) -> T:
        retrying = Retrying(
            retry=retry_if_exception_type(TransientError),
            stop=stop_after_attempt(self.attempts),
            wait=self._wait,
            sleep=self.clock.sleep,
            reraise=True,
        )
        try:
            return retrying(attempt)
        except TransientError as error:
            if error.is_rate_limit:
                raise StopCrawlError(f"{error} It keeps asking us to slow down, so the crawl stops here.") from error
            if self.attempts == 1:
                raise
            raise RegisterError(
                f"{error} Gave up after {self.attempts} tries; run the same command again later."
            ) from error

    @contextmanager
    def stream(
        self, url: str, headers: Mapping[str, str] | None = None, payload: object = None, any_host: bool = False
    ) -> Iterator[Stream]:
        """One try, with its redirects. A block, a call to slow down and a server's error are raised here.

        A payload is posted: bytes as they are, and anything else as JSON.
        """
        for _ in range(_MOST_REDIRECTS + 1):
            self._check_address(url, any_host)
            with self._request(url, headers, payload) as response:
                length = response.raw.length_remaining
                is_framed = length is not None or response.raw.chunked
                stream = Stream(url, response.status_code, response.headers, self._chunks(response), length, is_framed)
                if not response.is_redirect:
                    self._check_status(stream)
                    yield stream
                    return
            self._pause(retry_after(stream.headers, self.clock.now()))
            url = self.resolve(url, stream.headers["Location"])
            if stream.status == HTTPStatus.SEE_OTHER:
                payload = None
        raise RegisterError(f"{self.name} redirects more than {_MOST_REDIRECTS} times running. Try again later.")

    def read(self, stream: Stream) -> Reply:
        body = bytearray()
        for chunk in stream.chunks:
            body += chunk
            if len(body) > FILE_SIZE.most:
                raise RegisterError(f"{self.name} sends more than {FILE_SIZE}, the limit for a file.")
        if stream.status != HTTPStatus.PARTIAL_CONTENT:
            return Reply(stream.url, stream.status, bytes(body), stream.is_framed)
        if content_range(stream.headers) != ContentRange(start=0, size=len(body)):
            raise TransientError(f"{self.name} sent only a part (HTTP 206) of {stream.url}.")
        return Reply(stream.url, HTTPStatus.OK.value, bytes(body))

    def resolve(self, url: str, link: str) -> str:
        try:
            return urljoin(url, link)
        except ValueError as error:
            raise self._malformed(link) from error

    def stop_at_a_challenge(self, reply: Reply) -> None:
        """For a reply that is not the expected page: a CAPTCHA or a block can come under any status."""
        if reply.status == HTTPStatus.FORBIDDEN or _CHALLENGE.search(reply.body[:_BYTES_FOR_A_CHALLENGE]):
            raise BlockedError(
                f"{self.name} has blocked this client or asks for a CAPTCHA (HTTP {reply.status}). The crawl stopped "
                "and kept what it had. Try again another day, or download files by hand and `rozvaha ingest` them.",
                self.name,
            )

    def unexpected(self, reply: Reply) -> RegisterError:
        return RegisterError(f"{self.name} answered HTTP {reply.status} for {reply.url}.")

    def _cut_off(self) -> TransientError:
        return TransientError(f"The connection to {self.name} ({self.base_url}) failed or was cut off.")

    def _malformed(self, url: str) -> RegisterError:
        return RegisterError(f"{self.name} cannot be asked at {url!r}, which is no valid address.")

    @staticmethod
    def _wait(state: RetryCallState) -> float:
        error = state.outcome.exception() if state.outcome else None
        asked = error.retry_after if isinstance(error, TransientError) else 0
        return max(asked, _FIRST_RETRY_WAIT * _RETRY_WAIT_GROWTH ** (state.attempt_number - 1))

    def _check_address(self, url: str, any_host: bool) -> None:
        try:
            may_go = is_same_site(self.base_url, url) or (any_host and is_safe_detour(self.base_url, url))
        except ValueError as error:
            raise self._malformed(url) from error
        if not may_go:
            scheme, host, *_ = urlsplit(url)
            raise RegisterError(f"{self.name} points to another host ({scheme}://{host}), which is not followed.")
        if self.check_permission and not any_host:
            self.check_permission(url)

    @contextmanager
    def _in_our_words(self) -> Iterator[None]:
        try:
            yield
        except requests.exceptions.SSLError as error:
            if "certificate" in str(error).lower():
                raise RegisterError(f"The certificate of {self.name} cannot be verified: {error}") from error
            raise TransientError(f"No secure connection to {self.name} could be made: {error}.") from error
        except (requests.Timeout, urllib3.exceptions.TimeoutError) as error:
            raise TransientError(f"{self.name} did not answer within {self.timeout:g} s.") from error
        except (requests.RequestException, urllib3.exceptions.HTTPError) as error:
            raise self._cut_off() from error

    def _request(self, url: str, headers: Mapping[str, str] | None, payload: object) -> requests.Response:
        self.budget.spend()
        method = "GET" if payload is None else "POST"
        data, json = (payload, None) if isinstance(payload, bytes) else (None, payload)
        with self._in_our_words():
            try:
                response = self.session.request(
                    method, url, data=data, json=json, headers=headers, timeout=self.timeout, stream=True,
                    allow_redirects=False,
                )  # fmt: skip
            except requests.RequestException as error:
                log.debug(f"{method} {url}: no answer ({type(error).__name__})")
                raise
        log.debug(f"{method} {url}: HTTP {response.status_code} in {response.elapsed.total_seconds():.2f} s")
        return response

    def _chunks(self, response: requests.Response) -> Iterator[bytes]:
        started, received = time.monotonic(), 0
        with self._in_our_words():
            # read1 returns what has arrived, so a reply that trickles is noticed.
            while chunk := response.raw.read1(_CHUNK, decode_content=True):
                yield chunk
                received += len(chunk)
                seconds_allowed = _TIMEOUTS_OF_GRACE * self.timeout + received / _SLOWEST_BYTES_A_SECOND
                if time.monotonic() - started > seconds_allowed:
                    raise requests.Timeout

    def _check_status(self, stream: Stream) -> None:
        is_passing = stream.status in _PASSING_STATUSES or stream.status >= HTTPStatus.INTERNAL_SERVER_ERROR
        if not is_passing and stream.status != HTTPStatus.FORBIDDEN:
            return
        try:
            reply = self.read(stream)
        except RegisterError:  # the status and the headers hold without the body
            reply = Reply(stream.url, stream.status, b"")
        self.stop_at_a_challenge(reply)
        is_busy = stream.status == HTTPStatus.TOO_MANY_REQUESTS
        wait = retry_after(stream.headers, self.clock.now()) or (_WAIT_WHEN_BUSY if is_busy else 0)
        self._pause(wait)
        raise TransientError(f"{self.name} answered HTTP {stream.status}.", wait, is_busy, reply.body)

    def _pause(self, seconds: float) -> None:
        self.budget.pause(seconds)
        if seconds > _LONGEST_WAIT:
            raise PauseError(
                f"{self.name} asks for a pause of {seconds / 60:.0f} minutes. Run the crawl again then.", seconds
            )
