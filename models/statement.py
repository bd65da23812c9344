"""What reading a document gives: statements of printed rows, and the standard figures they support."""

from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from enum import StrEnum

from models.backtest import FailureLine
from models.benchmark_lines import BenchmarkLine
from models.errors import RozvahaError
from models.messages.message import Message
from models.period import Period

Box = tuple[float, float, float, float]  # left, top, right, bottom in points on the upright page
Doubt = Message | str  # text only in a reading that the first release stored


class Kind(StrEnum):
    ASSETS = "assets"
    LIABILITIES = "liabilities"
    INCOME = "income"
    CASH_FLOW = "cash_flow"
    EQUITY_CHANGES = "equity_changes"
    NONE = ""  # what no statement holds, such as the number of employees


class Column(StrEnum):
    GROSS = "gross"
    CORRECTION = "correction"
    CURRENT = "current"
    PRIOR = "prior"


class Status(StrEnum):
    VERIFIED = "verified"
    REPAIRED = "repaired"
    UNCHECKED = "unchecked"
    SUSPECT = "suspect"


class Outcome(StrEnum):
    READ = "read"
    NO_STATEMENT = "no_statement"  # readable, and holds no business statement
    UNSUPPORTED = "unsupported"  # a format or a form that is not read
    UNREADABLE = "unreadable"  # damaged, encrypted, or past a limit


@dataclass(frozen=True)
class Frame:
    """How a page's picture is turned and scaled to where its boxes are measured."""

    quarter_turns: int
    skew: float
    long_side: float  # in points


@dataclass(slots=True)
class Row:
    """A printed row. An empty cell has no entry in `amounts`."""

    label: str
    marking: str = ""
    key: str = ""  # of the form's line; empty if none fits
    item: str = ""
    page: int | None = None
    amounts: dict[Column, Decimal] = field(default_factory=dict)
    boxes: dict[Column, Box] = field(default_factory=dict)
    parts: list[tuple[int, int]] = field(default_factory=list)  # off the forms: the rows it sums, with their signs
    parts_bind: bool = True
    scanned: bool = False
    confidence: dict[Column, float] = field(default_factory=dict)  # of OCR
    frame: Frame | None = None
    misread: dict[Column, Doubt] = field(default_factory=dict)  # doubts that arose in reading
    failing: dict[Column, Doubt] = field(default_factory=dict)  # sums that fail
    first_reading: dict[Column, str] = field(default_factory=dict)  # of cells that were repaired
    in_holding_sum: bool = False

    @property
    def line(self) -> str:
        """Subtotals that have no public name carry a key that starts with an underscore."""
        return "" if self.key.startswith("_") else self.key

    @property
    def doubts(self) -> dict[Column, Doubt]:
        return self.failing | self.misread

    @property
    def status(self) -> Status:
        if self.doubts:
            return Status.SUSPECT
        if self.first_reading:
            return Status.REPAIRED
        return Status.VERIFIED if self.in_holding_sum else Status.UNCHECKED


@dataclass(frozen=True)
class PrintedName:
    """A firm's name as a statement gives it."""

    text: str
    scanned: bool = False


@dataclass(frozen=True)
class Header:
    ico: str | None = None
    period_start: date | None = None
    period_end: date | None = None
    unit: int | None = None
    currency: str | None = None
    consolidated: bool = False
    ifrs: bool = False
    heading: str | None = None  # of a table's column
    separate: bool = False  # says itself that it is the firm's own, and not the group's
    opening: bool = False  # an opening balance sheet, which closes no period
    interim: bool = False  # drawn up inside a financial year
    prior_end: date | None = field(default=None, compare=False)  # the day in the prior column's heading
    name: PrintedName | None = field(default=None, compare=False)

    @property
    def framework(self) -> str:
        whose = "group" if self.consolidated else "own"
        standards = "ifrs" if self.ifrs else "czech"
        return f"{whose}_{standards}"

    def may_share_a_firm_with(self, other: "Header") -> bool:
        return not self.ico or not other.ico or self.ico == other.ico

    def filled_from(self, other: "Header") -> "Header":
        """With what it does not say taken from a neighbouring statement's, unless that is another firm's."""
        if not self.may_share_a_firm_with(other):
            return self
        filled = replace(self, ico=self.ico or other.ico).with_money(other.unit, other.currency)
        if self.opening != other.opening or self.period_end not in (None, other.period_end):
            return filled
        start, interim = self.period_start or other.period_start, self.interim or other.interim
        return replace(filled, period_start=start, period_end=other.period_end, interim=interim)

    def with_money(self, unit: int | None, currency: str | None) -> "Header":
        """With a unit and a currency that are stated elsewhere. The unit of another currency says nothing here."""
        if self.currency and currency not in (None, self.currency):
            return self
        return replace(self, unit=self.unit or unit, currency=self.currency or currency)

    @property
    def period(self) -> Period | None:
        return Period.ending(self.period_end, self.period_start) if self.period_end else None


@dataclass
class Statement:
    kind: Kind
    form: str  # a key of FORMS, IFRS or EQUITY_CHANGES; empty for a table of standard items
    header: Header
    rows: list[Row]

    @property
    def framework(self) -> str:
        """Empty for a table of the firm's standard items, which suits any."""
        return self.header.framework if self.form or self.header.consolidated else ""

    @property
    def is_blank(self) -> bool:
        """A form that nobody filled in: it has nothing but zeros."""
        return bool(self.form) and not any(amount for row in self.rows for amount in row.amounts.values())

    @property
    def is_balance(self) -> bool:
        return self.kind in (Kind.ASSETS, Kind.LIABILITIES)


@dataclass(frozen=True, slots=True)
class Figure:
    """A standard item's value in whole currency units."""

    item: str
    value: Decimal
    suspect: bool = False
    note: str | None = None


@dataclass
class FigureSet:
    """The figures of one statement for one period. An item that is not here is unknown."""

    ico: str | None
    period: Period
    statement: str
    basis: str  # current or prior (a filed statement's column), or table
    currency: str
    framework: str  # empty for a table of standard items, which suits any
    figures: list[Figure]
    scanned: bool = False
    unit: int = 1  # to which the figures were rounded
    start_is_printed: bool = True  # of the statement's own period; if not, `period` assumes twelve months
    is_interim: bool = False


@dataclass(frozen=True)
class NamedFirm:
    """A firm as a user's table describes it."""

    ico: str
    name: str | None
    nace: str | None


@dataclass(frozen=True)
class RowFix:
    """A user's correction of one printed cell."""

    statement: Kind
    period_end: date | None
    framework: str
    line: str  # or the label, for a row without one
    column: Column
    amount: Decimal
    reason: str
    ico: str | None = None  # one file may hold several firms' statements


@dataclass(frozen=True)
class ReadOptions:
    """What the user says of a file that does not say it itself."""

    unit: int | None = None
    currency: str | None = None
    year_end: int | None = None  # the month in which financial years end
    period_end: date | None = None
    decimal: str | None = None  # a table's decimal mark
    fixes: tuple[RowFix, ...] = ()

    def filled(self, unit: int | None, currency: str | None) -> "ReadOptions":
        """With what the file states, which goes first."""
        return replace(self, unit=unit or self.unit, currency=currency or self.currency)


@dataclass
class Reading:
    outcome: Outcome
    reason: str | None = None
    statements: list[Statement] = field(default_factory=list)
    figure_sets: list[FigureSet] = field(default_factory=list)
    firms: list[NamedFirm] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    partial: bool = False  # a part of the file was not read; a warning names it
    is_worth_retrying: bool = False  # it failed for a cause that may pass, such as a limit or a crash
    benchmark_lines: list[BenchmarkLine] = field(default_factory=list)  # of a benchmark file, which has no statements
    failure_lines: list[FailureLine] = field(default_factory=list)  # likewise, of a table of failures


class RefusedError(RozvahaError):
    """A document gives no rows, and this is why."""

    def __init__(self, outcome: Outcome, reason: str) -> None:
        super().__init__(reason)
        self.outcome = outcome
