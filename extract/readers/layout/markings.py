"""Markings (`C.II.2.4.`, `B.+C.`, `A.***`) as they are printed: cut short, without dots, in separate cells."""

import re
from functools import lru_cache

_ATOM = r"(?:[IVXl]{1,4}|[A-Z]|\d{1,3}|\*+|\+)"
# An atom may not be the first letter of the label, but the label may follow a dot with no space.
_LEADING = re.compile(
    rf"(?:{_ATOM}(?:[.,:)]+\s*|\s+|$|(?=[*+])|(?<=[*+])|(?<=\d)(?=[^\W\d_])|(?<=[A-Z])(?=[IVX]*\d|[IVX]+\b)))+"
)
_LOOKALIKES = str.maketrans("l1", "II")

Atoms = tuple[str, ...]


@lru_cache(maxsize=4096)
def split_marking(text: str) -> tuple[str, str]:
    """The marking at the start of a row's text, and the label after it."""
    spaced_title = re.match(r"(?:[^\W\d_] ){4,}", text + " ")
    match = None if spaced_title or re.match(r"Z toho", text) else _LEADING.match(text)
    return (match[0].strip(), text[match.end() :].strip()) if match else ("", text)


@lru_cache(maxsize=4096)
def atoms(marking: str) -> Atoms:
    """The parts of a marking, without a row number that stands beside it."""
    parts = re.findall(r"[IVXl]+|[A-Z]|\d+|\*+|\+", re.sub(r"\* (?=\*)", "*", marking))
    return tuple(part.replace("l", "I") for part in parts if not re.fullmatch(r"0\d*|\d{3}", part))


@lru_cache(maxsize=4096)
def _blurred(parts: Atoms) -> str:
    return "".join(parts).translate(_LOOKALIKES)


@lru_cache(maxsize=65536)
def agreement(printed: Atoms, statutory: Atoms) -> float:
    """How far a printed marking speaks for a line: 1 the same, 0 says nothing, -1 contradicts."""
    if not printed:
        return 0
    if printed == statutory:
        return 1 if len(printed) > 1 else 0.7
    if not statutory:
        return 0 if printed[0].isdigit() else -1
    if printed[-1][0] == statutory[-1][0] == "*" and printed[:-1] in ((), statutory[:-1]):
        return 0.3  # programs and OCR differ in the number of stars
    if _blurred(printed) == _blurred(statutory):
        return 0.6
    if printed == statutory[-len(printed) :]:
        return 0.5
    if len(printed) > 1 and (printed[1:] if printed[0].isdigit() else printed[:-1]) == statutory:
        return 0.2  # beside a row number, or the line's own subdivision
    return 0 if printed == statutory[: len(printed)] else -1


@lru_cache(maxsize=4096)
def _outline(parts: Atoms) -> str:
    return re.sub("I+", "I", re.sub("^8", "B", _blurred(parts)))


def agreement_in_a_scan(printed: Atoms, statutory: Atoms) -> float:
    """OCR miscounts strokes and loses dots, so a marking that differs says less against a line."""
    exact = agreement(printed, statutory)
    if exact >= 0:
        return exact
    return 0.6 if _outline(printed) == _outline(statutory) else -0.4
