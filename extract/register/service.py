"""Polite HTTP: every request is paid from a budget, bounded in time and size, and retried a few times."""

import re
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from email.utils import parsedate_to_datetime
from importlib.metadata import version
from typing import Protocol, TypeVar
from urllib.parse import urljoin, urlsplit

import requests
import urllib3
from tenacity import RetryCallState, Retrying, retry_if_exception_type, stop_after_attempt

from extract.limits import FILE_SIZE
from extract.register.errors import BlockedError, RegisterError, TransientError, UnknownPageError
from models.clock import Clock
from models.errors import StopCrawlError

T = TypeVar("T")

_LONGEST_WAIT = 300
_MOST_REDIRECTS = 3
_SLOWEST_BYTES_A_SECOND = 10_000
_CHALLENGE = re.compile(rb"captcha|request is blocked|access denied|challenge-platform", re.IGNORECASE)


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


def user_agent(contact: str | None) -> str:
    return f"rozvaha/{version('rozvaha')} (financial statement reader{f'; {contact}' if contact else ''})"


@dataclass
class Service:
    name: str
    base_url: str
    budget: Budget
    contact: str | None = None
    timeout: float = 30
    clock: Clock = field(default_factory=Clock)
    attempts: int = 4

    def __post_init__(self) -> None:
        self.session = requests.Session()
        self.session.headers["User-Agent"] = user_agent(self.contact).encode("ascii", "replace").decode()

    def url(self, path: str) -> str:
        return self.base_url.rstrip("/") + path

    def fetch(self, url: str, understand: Callable[[Reply], T], json: object = None) -> T:
        """GET, or POST with `json`. `understand` may raise TransientError to have the request made again."""
        retrying = Retrying(
            retry=retry_if_exception_type(TransientError),
            stop=stop_after_attempt(self.attempts),
            wait=self._wait,
            sleep=self.clock.sleep,
            reraise=True,
        )
        try:
            return retrying(lambda: understand(self._follow(url, json)))
        except TransientError as error:
            if error.is_rate_limit:
                raise StopCrawlError(f"{error} It keeps asking us to slow down, so the crawl stops here.") from error
            if self.attempts == 1:
                raise
            raise RegisterError(
                f"{error} Gave up after {self.attempts} tries; run the same command again later."
            ) from error

    def page(self, path: str, parse: Callable[[bytes], T]) -> T:
        def understand(reply: Reply) -> T:
            try:
                return parse(reply.body)
            except UnknownPageError as error:
                self.stop_at_a_challenge(reply)
                if reply.status != 200:
                    raise RegisterError(f"{self.name} answered HTTP {reply.status} for {reply.url}.") from error
                raise

        return self.fetch(self.url(path), understand)

    def stop_at_a_challenge(self, reply: Reply) -> None:
        """For a reply that is not the expected page: a CAPTCHA or a block can come under any status."""
        if reply.status == requests.codes.forbidden or _CHALLENGE.search(reply.body[:100_000]):
            raise BlockedError(
                f"{self.name} has blocked this client or asks for a CAPTCHA (HTTP {reply.status}). The crawl stopped "
                "and kept what it had. Try again another day, or download files by hand and `rozvaha ingest` them.",
                self.name,
            )

    @staticmethod
    def _wait(state: RetryCallState) -> float:
        error = state.outcome.exception() if state.outcome else None
        asked = error.retry_after if isinstance(error, TransientError) else 0
        return max(asked, 0.5 * 3.0 ** (state.attempt_number - 1))

    def _follow(self, url: str, json: object) -> Reply:
        for _ in range(_MOST_REDIRECTS + 1):
            if urlsplit(url)[:2] != urlsplit(self.base_url)[:2]:
                raise RegisterError(
                    f"{self.name} points to another host ({urlsplit(url).netloc}), which is not followed."
                )
            response, body = self._request(url, json)
            if not response.is_redirect:
                return self._checked(response, Reply(url, response.status_code, body))
            url = urljoin(url, response.headers["Location"])
        raise RegisterError(f"{self.name} redirects in a circle.")

    def _request(self, url: str, json: object) -> tuple[requests.Response, bytes]:
        self.budget.spend()
        method = "GET" if json is None else "POST"
        try:
            with self.session.request(
                method, url, json=json, timeout=self.timeout, stream=True, allow_redirects=False
            ) as r:
                return r, self._body(r)
        except requests.exceptions.SSLError as error:
            raise RegisterError(f"The certificate of {self.name} cannot be verified: {error}") from error
        except (requests.Timeout, urllib3.exceptions.TimeoutError) as error:
            raise TransientError(f"{self.name} did not answer within {self.timeout:g} s.") from error
        except (requests.RequestException, urllib3.exceptions.HTTPError) as error:
            raise TransientError(f"The connection to {self.name} ({self.base_url}) failed or was cut off.") from error

    def _body(self, response: requests.Response) -> bytes:
        started, body = time.monotonic(), bytearray()
        # read1 returns what has arrived, so a reply that trickles is noticed.
        while chunk := response.raw.read1(2**16, decode_content=True):
            body += chunk
            if len(body) > FILE_SIZE.most:
                raise RegisterError(f"{self.name} sends more than {FILE_SIZE}, the limit for a file.")
            if time.monotonic() - started > 2 * self.timeout + len(body) / _SLOWEST_BYTES_A_SECOND:
                raise requests.Timeout
        return bytes(body)

    def _checked(self, response: requests.Response, reply: Reply) -> Reply:
        is_busy = reply.status == requests.codes.too_many_requests
        if is_busy or reply.status == requests.codes.forbidden or reply.status >= 500:
            self.stop_at_a_challenge(reply)
            wait = self._retry_after(response.headers.get("Retry-After", "")) or (5 if is_busy else 0)
            self.budget.pause(wait)
            if wait > _LONGEST_WAIT:
                raise StopCrawlError(
                    f"{self.name} asks for a pause of {wait / 60:.0f} minutes. Run the crawl again then."
                )
            raise TransientError(f"{self.name} answered HTTP {reply.status}.", wait, is_busy)
        return reply

    def _retry_after(self, header: str) -> float:
        try:
            return float(header) if header.isdecimal() else parsedate_to_datetime(header).timestamp() - self.clock.now()
        except ValueError:
            return 0
