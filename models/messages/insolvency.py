"""Where a firm stands in the insolvency register, in one sentence. Each begins with a common word and has one stop,
so that it can also close another sentence."""

from models.insolvency import FirmCheck, KnownCase, Standing, leading_case
from models.messages.wording import Wording


def not_checked(say: Wording) -> str:
    return say("The insolvency register was not checked") + "."


def _running(known: KnownCase, say: Wording) -> str:
    case = known.case
    which = say("case {}, as of {}", ", ".join(filter(None, (case.number, case.state))), say.day(known.checked))
    if known.status is Standing.PETITIONED:
        return say("An insolvency petition is pending ({}); anyone can file one, and it proves no insolvency", which)
    if case.declared:
        return say(
            "The firm was declared insolvent on {}, and the case is still open ({})", say.day(case.declared), which
        )
    return say("The firm has been declared insolvent, and the case is still open ({})", which)


def _ended(known: KnownCase, say: Wording) -> str:
    case = known.case
    if case.is_void:
        return say("The court's decision in insolvency case {} was quashed", case.number)
    ended = say("ended on {}", say.day(case.ended)) if case.ended else say("has ended")
    if case.declared:
        return say("The firm was declared insolvent on {}, and case {} {}", say.day(case.declared), case.number, ended)
    if known.was_declared:
        return say("The firm was declared insolvent, and case {} {}", case.number, ended)
    return say("Insolvency case {} {}, with no declaration of insolvency on record", case.number, ended)


def standing_in_words(check: FirmCheck, say: Wording) -> str:
    if not check.checked:
        attempt = say(", as the attempt on {} failed", say.day(check.failed)) if check.failed else ""
        return f"{say('The insolvency register was not checked')}{attempt}."
    if not (leading := leading_case(check.cases)):
        found = say("No case was found in the insolvency register on {}", say.day(check.checked))
    elif leading.status is Standing.ENDED:
        found = say("{} (as of {})", _ended(leading, say), say.day(check.checked))
    else:
        found = _running(leading, say)
    return found + (say("; a later check, on {}, failed", say.day(check.failed)) if check.failed else "") + "."
