"""How talking to a register goes wrong, by what the crawl should do about it."""

from models.errors import RozvahaError, StopCrawlError


class RegisterError(RozvahaError):
    """This request failed for good; other firms and filings may still work."""


class TransientError(RegisterError):
    """Worth another try."""

    def __init__(self, message: str, retry_after: float = 0, is_rate_limit: bool = False, body: bytes = b"") -> None:
        super().__init__(message)
        self.retry_after, self.is_rate_limit, self.body = retry_after, is_rate_limit, body


class UnknownPageError(RegisterError):
    """The reply is not the page that was expected: maintenance, or a changed site."""


class BlockedError(StopCrawlError):
    """The service refuses us."""

    def __init__(self, message: str, service: str = "") -> None:
        super().__init__(message)
        self.service = service


class ForbiddenByRobotsError(StopCrawlError):
    """robots.txt forbids the pages that a crawl needs."""


class ForbiddenAddressError(RegisterError):
    """robots.txt forbids this one address; other firms and filings may be allowed."""


class PauseError(StopCrawlError):
    """The service asks for a longer pause than a run waits out."""

    def __init__(self, message: str, seconds: float = 0) -> None:
        super().__init__(message)
        self.seconds = seconds
