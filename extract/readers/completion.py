"""What a filing does not say, from the user's options or from the decree. What it does say is never overruled."""

from dataclasses import replace
from datetime import date

from extract.readers.copies import USUAL_UNIT
from extract.readers.layout.labels import is_english
from models.forms import FORMS
from models.period import Period
from models.statement import Header, Kind, ReadOptions, Statement

_TRANSLATED_SHARE = 0.5  # of the labels; with this many in English a statement is not in Czech


def _is_czech_form(statement: Statement) -> bool:
    """A translation counts by its markings; without them it could be any country's balance sheet."""
    if statement.header.ifrs:
        return False
    is_statutory = statement.form in FORMS and statement.kind is not Kind.CASH_FLOW
    if is_statutory and any(row.marking and row.key for row in statement.rows):
        return True
    in_english = sum(1 for row in statement.rows if is_english(row.label))
    return in_english < _TRANSLATED_SHARE * len(statement.rows)


def _overruled(header: Header, options: ReadOptions) -> list[str]:
    both = {
        "--unit": ("the unit", header.unit, options.unit),
        "--currency": ("the currency", header.currency, options.currency),
        "--period-end": ("the day", header.period_end, options.period_end),
    }
    return [
        f"The file states {what} {stated}, so {option} {given} was not used."
        for option, (what, stated, given) in both.items()
        if stated and given and stated != given
    ]


def _unit_by_decree(statement: Statement, warnings: list[str]) -> int | None:
    if statement.header.ifrs:
        warnings.append("No unit is printed, so the figures have no size. Ingest it with --unit.")
        return None
    has_hellers = any(amount % 1 for row in statement.rows for amount in row.amounts.values())
    whole = "crowns" if statement.header.currency in (None, "CZK") else "whole units"
    taken = f"{whole}, as the amounts have decimals" if has_hellers else "thousands, as the decree prescribes"
    warnings.append(f"No unit is printed; taken as {taken}. If that is wrong, ingest the file with --unit.")
    return 1 if has_hellers else USUAL_UNIT


def _start_by_year_end(header: Header, end: date | None, options: ReadOptions) -> date | None:
    """The user may vouch for a full year that no other filing shows to be one."""
    if not end or end.month != options.year_end or header.opening or header.interim:
        return None
    return Period.ending(end).start


def completed(statements: list[Statement], options: ReadOptions, warnings: list[str]) -> list[Statement]:
    on_czech_forms = {statement.header.ico for statement in statements if _is_czech_form(statement)}
    done = []
    for statement in statements:
        header = statement.header
        warnings += _overruled(header, options)
        end = header.period_end or options.period_end
        if not end and not header.opening:
            warnings.append(
                "The period's last day was not found, so the figures have no year. Ingest it with --period-end."
            )
        unit = header.unit or options.unit or _unit_by_decree(statement, warnings)
        is_in_crowns = header.ico in on_czech_forms and not header.ifrs
        currency = header.currency or options.currency or ("CZK" if is_in_crowns else None)
        if not currency:
            warnings.append("No currency is printed, and this is no Czech statutory form. Ingest it with --currency.")
        start = header.period_start or _start_by_year_end(header, end, options)
        header = replace(header, period_start=start, period_end=end, unit=unit, currency=currency)
        done.append(replace(statement, header=header))
    return done
