"""Which of a file's entries stand when the same file comes again."""

from collections import Counter

from models.register import Source
from models.statement import Reading
from warehouse.attribution import WRONG_ICO, attribute


def _statements_by_firm(source: Source, reading: Reading | None) -> Counter[str | None]:
    """What the entry would load. One count is `<=` another if it has no more statements of any firm."""
    if not reading:
        return Counter()
    return Counter(statement.header.ico for statement in attribute(source, reading).statements)


def _adds_nothing(new: Source, known: Source, reading: Reading | None) -> bool:
    if new.ico == known.ico:
        # A filing says more than a path, and a later filing more than an earlier.
        if not known.filing:
            return False
        return not new.filing or new.filing == known.filing or known.arrived > new.arrived
    if new.filing:
        return False
    by_new, by_known = _statements_by_firm(new, reading), _statements_by_firm(known, reading)
    if new.ico:
        return by_new < by_known  # of two that load the same, the one that names its firm stands
    return by_new <= by_known


def _gives_way(known: Source, new: Source, reading: Reading | None) -> bool:
    if known.ico == new.ico:
        return True
    if known.filing:
        return False
    if reading and attribute(known, reading).outcome == WRONG_ICO:
        return True
    if known.ico and new.ico:
        return False  # two firms, each with an entry of its own
    return _statements_by_firm(known, reading) <= _statements_by_firm(new, reading)


def replaced_by(new: Source, known: list[Source], reading: Reading | None) -> list[Source] | None:
    """The entries whose place `new` takes, or None if it is not to be entered."""
    if any(_adds_nothing(new, each, reading) for each in known):
        return None
    return [each for each in known if _gives_way(each, new, reading)]
