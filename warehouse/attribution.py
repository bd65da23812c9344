"""Whose figures a document holds. One that names another firm is flagged, never loaded as this one's."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace

from models.backtest import FailureLine
from models.errors import InvalidValueError
from models.indicator import Indicator
from models.register import Source
from models.scope import group_witness, opening_witness
from models.statement import Column, FigureSet, Kind, Outcome, Reading, Statement
from warehouse.reference_cells import ReferenceCell, reference_cells

WRONG_ICO = "wrong_ico"
NO_ICO = "no_ico"
NO_PERIOD = "no_period"
NO_UNIT = "no_unit"
NO_CURRENCY = "no_currency"
SET_ASIDE = "set_aside"
OTHERS_LEFT_OUT = "Statements of other firms in the document were not loaded."

_FIRMS_NAMED = 3  # a table may hold thousands


@dataclass(frozen=True)
class Attributed:
    ico: str | None  # None also for a table of several firms
    outcome: str
    reason: str | None
    statements: list[Statement] = field(default_factory=list)
    figure_sets: list[FigureSet] = field(default_factory=list)
    reference_cells: list[ReferenceCell] = field(default_factory=list)
    failures: list[FailureLine] = field(default_factory=list)


def _does_not_say_whose(statement: Statement) -> bool:
    """A user's table of standard items has no form, and suits whichever accounts stand."""
    return bool(statement.form) and not statement.header.separate


def _as_the_groups(statements: list[Statement], sets: list[FigureSet]) -> tuple[list[Statement], list[FigureSet]]:
    """The statements that do not say whose they are, and the figures that came from them, marked as the group's."""
    marked = []
    silent = set()
    for statement in statements:
        header = statement.header
        if not _does_not_say_whose(statement):
            marked.append(statement)
            continue
        marked.append(replace(statement, header=replace(header, consolidated=True)))
        if header.period:
            for period in (header.period, header.period.previous):
                silent.add((header.ico, statement.kind, header.framework, period))

    def regrouped(each: FigureSet) -> FigureSet:
        if (each.ico, each.statement, each.framework, each.period) not in silent:
            return each
        basis = Column.CURRENT if each.basis == "table" else each.basis  # a table would stand for the firm itself
        return replace(each, framework=each.framework.replace("own", "group"), basis=basis)

    return marked, list(map(regrouped, sets))


def _why_no_figures(statements: list[Statement]) -> str:
    """An opening balance sheet or a blank form lacks nothing that the user could supply, so it is no failure."""
    headers = [each.header for each in statements if not each.header.opening and not each.is_blank]
    dated = [header for header in headers if header.period_end]
    if headers and not dated:
        return NO_PERIOD
    if any(not header.unit for header in dated):
        return NO_UNIT
    if any(not header.currency for header in dated):
        return NO_CURRENCY
    return Outcome.NO_STATEMENT


def _with_owners(reading: Reading, ico: str | None, only_its_own: bool) -> tuple[list[Statement], list[FigureSet]]:
    """What names no firm becomes `ico`'s. What then has no owner, or one that is not wanted, is left out."""

    def owner_of(printed: str | None) -> str | None:
        if only_its_own and printed not in (None, ico):
            return None
        return printed or ico

    statements = [
        replace(statement, header=replace(statement.header, ico=owner))
        for statement in reading.statements
        if (owner := owner_of(statement.header.ico))
    ]
    sets = [replace(figures, ico=owner) for figures in reading.figure_sets if (owner := owner_of(figures.ico))]
    return statements, sets


def _may_be_the_groups(statements: list[Statement]) -> bool:
    """Beside statements that are marked as the group's, the unmarked ones are the firm's own."""
    if any(statement.header.consolidated for statement in statements):
        return False
    return any(map(_does_not_say_whose, statements))


def _may_only_open_a_period(statements: list[Statement]) -> bool:
    """An opening balance sheet may print the last day of the year before. It never has a year's flows."""
    has_flows = any(each.kind is Kind.INCOME and not each.is_blank for each in statements)
    return not has_flows and all(each.form and not each.header.opening for each in statements)


def attribute_benchmark_file(reading: Reading, indicators: Iterable[Indicator]) -> Attributed:
    """It is no firm's, whatever IČO it was ingested with."""
    try:
        cells = reference_cells(reading.benchmark_lines, indicators)
    except InvalidValueError as refusal:
        return Attributed(None, Outcome.UNREADABLE, str(refusal))
    return Attributed(None, Outcome.READ, " ".join(reading.warnings) or None, reference_cells=cells)


def attribute(source: Source, reading: Reading, loaded_elsewhere: Collection[str] = ()) -> Attributed:
    """`loaded_elsewhere` are the firms that have an entry of their own for the same file."""
    if reading.outcome is not Outcome.READ:
        return Attributed(source.ico or None, reading.outcome, reading.reason)
    if reading.benchmark_lines:
        return Attributed(source.ico or None, Outcome.NO_STATEMENT, "This is a benchmark file, not a firm's accounts.")
    if reading.failure_lines and source.filing:  # a firm's filing never speaks of other firms
        return Attributed(source.ico or None, Outcome.NO_STATEMENT, "This is a table of failures, not accounts.")
    if reading.failure_lines:
        return Attributed(None, Outcome.READ, " ".join(reading.warnings) or None, failures=reading.failure_lines)
    named = {statement.header.ico for statement in reading.statements if statement.header.ico}
    the_only_one_named = next(iter(named)) if len(named) == 1 else None
    ico = source.ico or the_only_one_named
    if source.ico and named and source.ico not in named:
        reason = (
            f"The document names IČO {', '.join(sorted(named)[:_FIRMS_NAMED])}, not {source.ico}, so it was not loaded."
        )
        return Attributed(ico, WRONG_ICO, reason)
    if not ico and not named:
        return Attributed(None, NO_ICO, "The document names no IČO. Ingest it again with --ico.")

    statements, sets = _with_owners(reading, ico, only_its_own=bool(source.ico))
    warnings = list(reading.warnings)
    if len(statements) < len(reading.statements):
        warnings.append(OTHERS_LEFT_OUT)
    witness = group_witness(source)
    if witness and _may_be_the_groups(statements):
        statements, sets = _as_the_groups(statements, sets)
        warnings.append(f"Taken as the group's accounts and not the firm's own, as {witness} says consolidated.")
    if (witness := opening_witness(source)) and _may_only_open_a_period(statements):
        statements = [replace(each, header=replace(each.header, opening=True)) for each in statements]
        sets = []
        warnings.append(f"Taken as an opening balance sheet, which gives no figures, as {witness} says so.")
    outcome = Outcome.READ if sets else _why_no_figures(statements)
    if repeated := sorted(named.intersection(loaded_elsewhere)):
        statements = [statement for statement in statements if statement.header.ico not in repeated]
        sets = [each for each in sets if each.ico not in repeated]
        warnings.append(f"The rows of IČO {', '.join(repeated)} are under that firm's own entry for this file.")
    return Attributed(ico, outcome, " ".join(warnings) or None, statements, sets)
