"""Markings (`C.II.2.4.`, `B.+C.`, `A.***`) as they are printed: cut short, without dots, in separate cells."""

import re
from functools import lru_cache

_ATOM = r"(?:[IVXl]{1,4}|[A-Z]|\d{1,3}|\*+|\+)"
# An atom may not be the first letter of the label, but the label may follow a dot with no space.
_LEADING = re.compile(
    rf"(?:{_ATOM}(?:[.,:)]+\s*|\s+|$|(?=[*+])|(?<=[*+])|(?<=\d)(?=[^\W\d_])|(?<=[A-Z])(?=[IVX]*\d|[IVX]+\b)))+"
)
_LOOKALIKES = str.maketrans("l1", "II")

# How far a printed marking speaks for a line. The values between 1 and -1 were tuned on real and generated filings.
_SAME = 1
_SAME_SINGLE_PART = 0.7  # such as `A.` or `I.`, which is also what a longer marking is cut to
_SAME_BUT_FOR_LOOKALIKES = 0.6
_SAME_OUTLINE_IN_A_SCAN = 0.6
_SAME_ENDING = 0.5  # `2.` for `C.II.2.`
_SAME_BUT_FOR_STARS = 0.3  # programs and OCR differ in their number
_ONE_PART_MORE = 0.2  # beside a row number, or the line's own subdivision
_SAYS_NOTHING = 0
_CONTRADICTS_IN_A_SCAN = -0.4
_CONTRADICTS = -1

Atoms = tuple[str, ...]


@lru_cache(maxsize=4096)
def split_marking(text: str) -> tuple[str, str]:
    """The marking at the start of a row's text, and the label after it."""
    is_spaced_title = re.match(r"(?:[^\W\d_] ){4,}", text + " ")  # as in "A K T I V A"
    if is_spaced_title or text.startswith("Z toho"):
        return "", text
    match = _LEADING.match(text)
    return (match[0].strip(), text[match.end() :].strip()) if match else ("", text)


@lru_cache(maxsize=4096)
def atoms(marking: str) -> Atoms:
    """The parts of a marking, without a row number that stands beside it."""
    parts = re.findall(r"[IVXl]+|[A-Z]|\d+|\*+|\+", re.sub(r"\* (?=\*)", "*", marking))
    return tuple(part.replace("l", "I") for part in parts if not re.fullmatch(r"0\d*|\d{3}", part))


@lru_cache(maxsize=4096)
def _without_lookalikes(parts: Atoms) -> str:
    return "".join(parts).translate(_LOOKALIKES)


@lru_cache(maxsize=65536)
def agreement(printed: Atoms, statutory: Atoms) -> float:
    """How far a printed marking speaks for a line: 1 the same, 0 says nothing, -1 contradicts."""
    if not printed:
        return _SAYS_NOTHING
    if printed == statutory:
        return _SAME if len(printed) > 1 else _SAME_SINGLE_PART
    may_start_with_row_number = printed[0].isdigit()
    if not statutory:
        return _SAYS_NOTHING if may_start_with_row_number else _CONTRADICTS
    both_end_in_stars = printed[-1].startswith("*") and statutory[-1].startswith("*")
    if both_end_in_stars and printed[:-1] in ((), statutory[:-1]):
        return _SAME_BUT_FOR_STARS
    if _without_lookalikes(printed) == _without_lookalikes(statutory):
        return _SAME_BUT_FOR_LOOKALIKES
    if printed == statutory[-len(printed) :]:
        return _SAME_ENDING
    without_one_part = printed[1:] if may_start_with_row_number else printed[:-1]
    if without_one_part == statutory:
        return _ONE_PART_MORE
    is_its_start = printed == statutory[: len(printed)]
    return _SAYS_NOTHING if is_its_start else _CONTRADICTS


@lru_cache(maxsize=4096)
def _outline(parts: Atoms) -> str:
    return re.sub("I+", "I", re.sub("^8", "B", _without_lookalikes(parts)))


def agreement_in_a_scan(printed: Atoms, statutory: Atoms) -> float:
    """OCR miscounts strokes and loses dots, so a marking that differs says less against a line."""
    exact = agreement(printed, statutory)
    if exact >= _SAYS_NOTHING:
        return exact
    return _SAME_OUTLINE_IN_A_SCAN if _outline(printed) == _outline(statutory) else _CONTRADICTS_IN_A_SCAN
