"""Errors whose message is meant for the user."""


class RozvahaError(Exception):
    """Something failed; the message names the cause and the way on."""


class InvalidValueError(RozvahaError, ValueError):
    """A typed value, such as an IČO or a sector, makes no sense."""


class HeldOpenError(RozvahaError):
    """Another program has a file open, and Windows then lets nobody replace it, or even read it."""


class BusyError(RozvahaError):
    """Another command is writing to the data folder."""


class StopCrawlError(RozvahaError):
    """No further request may be made now. What was fetched is kept."""


class BudgetSpentError(StopCrawlError):
    """The day's requests are used up."""
