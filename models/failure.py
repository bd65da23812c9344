"""A reading that failed for a cause that may pass, such as a limit or a crash. It is no fact about the file."""

from models.statement import Outcome, Reading

# Readings travel from other processes and machines and lie in older ledgers, so the mark is in what all of them have:
# the reason, which names this command only where trying again can help.
_WAY_ON = "`build --reparse`"


def failed_reading(cause: str, remedy: str | None = None) -> Reading:
    way_on = f"{remedy} and run {_WAY_ON}." if remedy else f"{_WAY_ON} tries it again."
    return Reading(Outcome.UNREADABLE, f"{cause} {way_on}")


def is_worth_retrying(reading: Reading) -> bool:
    return reading.outcome is Outcome.UNREADABLE and _WAY_ON in (reading.reason or "")


def may_replace(new: Reading, old: Reading | None) -> bool:
    """A reader that finds no statement, or an unsupported form, has judged the file. One that fails has not."""
    if old is None or new.outcome is not Outcome.UNREADABLE:
        return True
    if is_worth_retrying(new):
        return is_worth_retrying(old)
    return old.outcome is not Outcome.READ
