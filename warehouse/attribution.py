"""Whose figures a document holds. One that names another firm is flagged, never loaded as this one's."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace

from models.register import Source
from models.scope import group_witness
from models.statement import Column, FigureSet, Outcome, Reading, Statement

WRONG_ICO = "wrong_ico"
NO_ICO = "no_ico"
NO_PERIOD = "no_period"
NO_UNIT = "no_unit"
NO_CURRENCY = "no_currency"
SET_ASIDE = "set_aside"
OTHERS_LEFT_OUT = "Statements of other firms in the document were not loaded."


@dataclass(frozen=True)
class Attributed:
    ico: str | None  # None also for a table of several firms
    outcome: str
    reason: str | None
    statements: list[Statement] = field(default_factory=list)
    figure_sets: list[FigureSet] = field(default_factory=list)


def _does_not_say_whose(statement: Statement) -> bool:
    """A user's table of standard items has no form, and suits whichever accounts stand."""
    return bool(statement.form) and not statement.header.separate


def _as_the_groups(statements: list[Statement], sets: list[FigureSet]) -> tuple[list[Statement], list[FigureSet]]:
    silent = {
        (statement.header.ico, statement.kind, statement.header.framework, period)
        for statement in filter(_does_not_say_whose, statements)
        if (own_period := statement.header.period)
        for period in (own_period, own_period.previous)
    }

    def regrouped(each: FigureSet) -> FigureSet:
        if (each.ico, each.statement, each.framework, each.period) not in silent:
            return each
        basis = Column.CURRENT if each.basis == "table" else each.basis  # a table would stand for the firm itself
        return replace(each, framework=each.framework.replace("own", "group"), basis=basis)

    marked = [
        replace(s, header=replace(s.header, consolidated=True)) if _does_not_say_whose(s) else s for s in statements
    ]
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


def attribute(source: Source, reading: Reading, loaded_elsewhere: Collection[str] = ()) -> Attributed:
    """`loaded_elsewhere` are the firms that have an entry of their own for the same file."""
    if reading.outcome is not Outcome.READ:
        return Attributed(source.ico or None, reading.outcome, reading.reason)
    named = {statement.header.ico for statement in reading.statements if statement.header.ico}
    ico = source.ico or (min(named) if len(named) == 1 else None)
    if source.ico and named and source.ico not in named:
        reason = f"The document names IČO {', '.join(sorted(named)[:3])}, not {source.ico}, so it was not loaded."
        return Attributed(ico, WRONG_ICO, reason)
    if not ico and not named:
        return Attributed(None, NO_ICO, "The document names no IČO. Ingest it again with --ico.")

    def owner(printed: str | None) -> str | None:
        return (printed or ico) if not source.ico or printed in (None, ico) else None

    statements = [replace(s, header=replace(s.header, ico=i)) for s in reading.statements if (i := owner(s.header.ico))]
    sets = [replace(each, ico=i) for each in reading.figure_sets if (i := owner(each.ico))]
    warnings = list(reading.warnings)
    if len(statements) < len(reading.statements):
        warnings.append(OTHERS_LEFT_OUT)
    witness = group_witness(source)
    # Beside statements that are marked as the group's, the unmarked ones are the firm's own.
    if witness and any(map(_does_not_say_whose, statements)) and not any(s.header.consolidated for s in statements):
        statements, sets = _as_the_groups(statements, sets)
        warnings.append(f"Taken as the group's accounts and not the firm's own, as {witness} says consolidated.")
    outcome = Outcome.READ if sets else _why_no_figures(statements)
    if repeated := sorted(named.intersection(loaded_elsewhere)):
        statements = [statement for statement in statements if statement.header.ico not in repeated]
        sets = [each for each in sets if each.ico not in repeated]
        warnings.append(f"The rows of IČO {', '.join(repeated)} are under that firm's own entry for this file.")
    return Attributed(ico, outcome, " ".join(warnings) or None, statements, sets)
