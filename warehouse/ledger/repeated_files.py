"""Which of a file's entries stand when the same file comes again."""

from collections import Counter

from models.register import Source
from models.statement import Reading
from warehouse.attribution import WRONG_ICO, attribute


def _loads(source: Source, reading: Reading | None) -> Counter[str | None]:
    """How many statements, by firm."""
    return Counter(each.header.ico for each in attribute(source, reading).statements) if reading else Counter()


def _adds_nothing(new: Source, known: Source, reading: Reading | None) -> bool:
    if new.ico == known.ico:
        # A filing says more than a path, and a later filing more than an earlier.
        return bool(known.filing) and (new.filing in ("", known.filing) or known.arrived > new.arrived)
    if new.filing:
        return False
    loads, loaded = _loads(new, reading), _loads(known, reading)
    if new.ico:
        return loads < loaded
    return loads <= loaded


def _gives_way(known: Source, new: Source, reading: Reading | None) -> bool:
    if known.ico == new.ico:
        return True
    if known.filing:
        return False
    if reading and attribute(known, reading).outcome == WRONG_ICO:
        return True
    return not (known.ico and new.ico) and _loads(known, reading) <= _loads(new, reading)


def replaced_by(new: Source, known: list[Source], reading: Reading | None) -> list[Source] | None:
    """The entries whose place `new` takes, or None if it is not to be entered."""
    if any(_adds_nothing(new, each, reading) for each in known):
        return None
    return [each for each in known if _gives_way(each, new, reading)]
