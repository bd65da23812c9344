"""A reading that failed for a cause that may pass, such as a limit or a crash. It is no fact about the file."""

from models.statement import Outcome, Reading

_WAY_ON = "`build --reparse`"


def failed_reading(cause: str, remedy: str | None = None) -> Reading:
    way_on = f"{remedy} and run {_WAY_ON}." if remedy else f"{_WAY_ON} tries it again."
    return Reading(Outcome.UNREADABLE, f"{cause} {way_on}", is_worth_retrying=True)


def may_replace(new: Reading, old: Reading | None) -> bool:
    """A reader that finds no statement, or an unsupported form, has judged the file. One that fails has not."""
    if old is None or new.outcome is not Outcome.UNREADABLE:
        return True
    if new.is_worth_retrying:
        return old.is_worth_retrying
    return old.outcome is not Outcome.READ
