"""What the insolvency register says about a firm, and what that amounts to."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, timedelta
from enum import StrEnum

# The register's own states. Any other is taken for a petition, with which every case begins.
_DECLARED = ("ÚPADEK", "KONKURS", "REORGANIZ", "ODDLUŽENÍ", "K-PO ZRUŠ.")
_CLOSED = ("VYRIZENA", "PRAVOMOCNA", "ODSKRTNUTA")
_QUASHED = "ZRUŠENO VS"
MISTAKEN_ENTRY = "MYLNÝ ZÁP."

_LISTED_AFTER_THE_END = timedelta(days=5 * 365)


class Standing(StrEnum):
    """Of a firm, the gravest first. A case has one of the first three."""

    DECLARED = "declared"
    PETITIONED = "petitioned"
    ENDED = "ended"
    NO_CASE = "no_case"
    NOT_CHECKED = "not_checked"


@dataclass(frozen=True)
class Case:
    """As the register lists it."""

    number: str  # such as 60 INS 1234/2024
    state: str | None
    declared: date | None = None
    ended: date | None = None
    url: str | None = None

    @property
    def key(self) -> str:
        """The number without the court's senate, which changes when another judge takes the case."""
        return self.number.lstrip("0123456789 ")

    @property
    def is_void(self) -> bool:
        return self.state in (_QUASHED, MISTAKEN_ENTRY)

    @property
    def shows_a_declaration(self) -> bool:
        return self.declared is not None or self.state in _DECLARED

    @property
    def status(self) -> Standing:
        if self.ended or self.is_void or self.state in _CLOSED:
            return Standing.ENDED
        return Standing.DECLARED if self.shows_a_declaration else Standing.PETITIONED


@dataclass(frozen=True)
class KnownCase:
    """A case with what all the checks so far have shown of it."""

    case: Case
    status: Standing
    was_declared: bool
    checked: date  # when the register last listed it
    first_seen: date
    status_since: date

    def no_longer_listed(self, day: date) -> "KnownCase":
        """A failed petition is soon struck off. An insolvency stays for five years after its end, so one that is
        missing sooner may be the register's slip, and does not clear the firm."""
        too_soon = self.status is Standing.DECLARED and day - self.checked < _LISTED_AFTER_THE_END
        if too_soon or self.status is Standing.ENDED:
            return self
        return replace(self, status=Standing.ENDED, status_since=day)


def seen_on(day: date, case: Case, earlier: KnownCase | None) -> KnownCase:
    """A closed case may no longer show that insolvency was declared, so that is remembered, unless it was undone."""
    was_declared = case.shows_a_declaration or bool(earlier and earlier.was_declared)
    declared = case.declared or (earlier.case.declared if earlier else None)
    if case.is_void or case.status is Standing.PETITIONED:
        was_declared, declared = False, None
    return KnownCase(
        replace(case, declared=declared),
        case.status,
        was_declared,
        checked=day,
        first_seen=earlier.first_seen if earlier else day,
        status_since=earlier.status_since if earlier and earlier.status is case.status else day,
    )


def leading_case(cases: Iterable[KnownCase]) -> KnownCase | None:
    """The one that decides the firm's standing: the gravest, then the latest. A mistaken entry is not the firm's."""

    def weight(known: KnownCase) -> tuple[int, bool, date, date, str]:
        day = known.case.ended or known.case.declared or date.min
        return -list(Standing).index(known.status), known.was_declared, day, known.first_seen, known.case.key

    return max((known for known in cases if known.case.state != MISTAKEN_ENTRY), key=weight, default=None)


@dataclass(frozen=True)
class FirmCheck:
    ico: str
    checked: date | None  # the last check that succeeded
    failed: date | None  # a later one that did not
    cases: tuple[KnownCase, ...]

    @property
    def status(self) -> Standing:
        if leading := leading_case(self.cases):
            return leading.status
        return Standing.NO_CASE if self.checked else Standing.NOT_CHECKED
