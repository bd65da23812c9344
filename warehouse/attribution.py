"""Whose figures a document holds. One that names another firm is flagged, never loaded as this one's."""

from dataclasses import dataclass, field, replace

from models.register import Source
from models.statement import FigureSet, Outcome, Reading, Statement

WRONG_ICO = "wrong_ico"
NO_ICO = "no_ico"
NO_PERIOD = "no_period"
NO_UNIT = "no_unit"
SET_ASIDE = "set_aside"
OTHERS_LEFT_OUT = "Statements of other firms in the document were not loaded."


@dataclass(frozen=True)
class Attributed:
    ico: str | None  # None also for a table of several firms
    outcome: str
    reason: str | None
    statements: list[Statement] = field(default_factory=list)
    figure_sets: list[FigureSet] = field(default_factory=list)


def attribute(source: Source, reading: Reading) -> Attributed:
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
    outcome: str = Outcome.READ
    if not sets:
        outcome = NO_UNIT if any(statement.header.period_end for statement in statements) else NO_PERIOD
    return Attributed(ico, outcome, " ".join(warnings) or None, statements, sets)
