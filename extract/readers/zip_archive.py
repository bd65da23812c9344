"""A ZIP archive of filings as one document. Whatever in it is not read is named."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import PurePosixPath

from extract.files.zipped import members_of
from extract.readers.copies import agree, contradict, identity
from extract.readers.remarks import Remarks
from models.scope import Scope, names_only_an_opening, scope_of_text
from models.statement import Kind, Outcome, RefusedError, Statement

Member = tuple[str, list[Statement]]

_NO_DOCUMENTS = (".txt", ".md", ".p7s", ".sig", ".tst", ".xsd")  # a note to the reader, a signature, a schema
_MOST_NAMED = 20  # files in one message
_GRAVEST_FIRST = (Outcome.UNREADABLE, Outcome.UNSUPPORTED, Outcome.NO_STATEMENT)


def is_from_a_sheet(statement: Statement) -> bool:
    return statement.header.heading is not None


def _listed(refusals: list[tuple[str, RefusedError]]) -> str:
    told = [f"{name} in the ZIP archive was not read: {refusal}" for name, refusal in refusals[:_MOST_NAMED]]
    if more := len(refusals) - len(told):
        told.append(f"Nor were {more} more files.")
    return " ".join(told)


def _with_ico(statements: list[Statement], ico: str | None) -> list[Statement]:
    return [replace(each, header=replace(each.header, ico=each.header.ico or ico)) for each in statements]


def _copies(some: list[Statement], others: list[Statement]) -> list[tuple[Statement, Statement]]:
    return [(one, other) for one in some for other in others if identity(one) == identity(other)]


def _scope_by_name(name: str, names: list[str]) -> Scope:
    """The file's own name goes first. Its folder's counts, unless a file there is singled out as the group's."""
    path = PurePosixPath(name)
    if (scope := scope_of_text(path.name)) is not Scope.UNSAID:
        return scope
    same_folder = (other for other in map(PurePosixPath, names) if other.parent == path.parent)
    if any(scope_of_text(other.name) is Scope.GROUP for other in same_folder):
        return Scope.UNSAID
    by_folders = (scope_of_text(folder.name) for folder in path.parents)
    return next((scope for scope in by_folders if scope is not Scope.UNSAID), Scope.UNSAID)


def _with_scopes(members: list[Member], remarks: Remarks) -> list[Member]:
    """A file's name tells whose its statements are, where they do not say it themselves."""
    names = [name for name, _ in members]
    done = []
    for name, statements in members:
        scope = _scope_by_name(name, names)
        if scope is Scope.UNSAID or any(each.header.consolidated for each in statements):
            done.append((name, statements))
            continue
        marked = []
        for statement in statements:
            is_group = scope is Scope.GROUP and not statement.header.separate
            header = replace(statement.header, consolidated=is_group, separate=not is_group)
            marked.append(replace(statement, header=header))
            if is_group:
                remarks.take_as_the_groups(f"the name of {name} in the ZIP archive")
        done.append((name, marked))
    return done


def _as_its_name_dates_it(name: str, statements: list[Statement], remarks: Remarks) -> list[Statement]:
    """An opening balance sheet may print the last day of the year before. It never has a year's flows."""
    has_flows = any(each.kind is Kind.INCOME and not each.is_blank for each in statements)
    is_marked = all(each.header.opening for each in statements)
    if has_flows or is_marked or not names_only_an_opening(PurePosixPath(name).name):
        return statements
    remarks.warnings.append("Taken as an opening balance sheet, as its name says so.")
    return [replace(each, header=replace(each.header, opening=True, period_start=None)) for each in statements]


def _with_firms(members: list[Member], remarks: Remarks) -> list[Member]:
    """A file that names no firm is that of the firm whose totals it repeats, or else of the only one."""
    named = [statement for _, statements in members for statement in statements if statement.header.ico]
    icos = sorted({statement.header.ico or "" for statement in named})
    placed = []
    for name, statements in members:
        if not icos or all(statement.header.ico for statement in statements):
            placed.append((name, statements))
            continue
        owners = []
        for ico in icos:
            copies = _copies(_with_ico(statements, ico), named)
            is_the_only_firm = len(icos) == 1 and not any(contradict(*pair) for pair in copies)
            if is_the_only_firm or any(agree(*pair) for pair in copies):
                owners.append(ico)
        if len(owners) == 1:
            placed.append((name, _with_ico(statements, owners[0])))
        else:
            remarks.leave_out(
                f"{name} in the ZIP archive was left out: it names no IČO, and its totals do not show whose it is. "
                "Unpack it and ingest it with --ico."
            )
    return placed


def _without_copies(members: list[Member], remarks: Remarks) -> list[Statement]:
    """The first copy of a statement stands, unless it is blank."""
    kept: dict[object, Statement] = {}
    for name, statements in members:
        if any(contradict(*pair) for pair in _copies(statements, list(kept.values()))):
            remarks.leave_out(
                f"{name} in the ZIP archive was left out: an earlier file has the same statement for the same day "
                "with other amounts. Unpack it and ingest it by itself."
            )
            continue
        for statement in statements:
            if kept.setdefault(identity(statement), statement).is_blank:
                kept[identity(statement)] = statement
    return list(kept.values())


def read_bundle(content: bytes, read: Callable[[bytes, Remarks], list[Statement]], remarks: Remarks) -> list[Statement]:
    members: list[Member] = []
    refusals: list[tuple[str, RefusedError]] = []
    for name, unpack in members_of(content):
        own = Remarks()
        try:
            members.append((name, _as_its_name_dates_it(name, read(unpack(), own), own)))
        except RefusedError as refusal:
            is_harmless = name.lower().endswith(_NO_DOCUMENTS)
            refusals.append((name, RefusedError(Outcome.NO_STATEMENT, "It is no filing.") if is_harmless else refusal))
        remarks.warnings += [f"{name}: {warning}" for warning in own.warnings]
        remarks.partial |= own.partial
    refusals.sort(key=lambda entry: _GRAVEST_FIRST.index(entry[1].outcome))
    outcome = refusals[0][1].outcome if refusals else Outcome.NO_STATEMENT
    if not members:
        raise RefusedError(outcome, _listed(refusals) or "The ZIP archive holds no document.")
    if refusals:
        remarks.warnings.append(_listed(refusals))
        remarks.partial |= outcome is not Outcome.NO_STATEMENT
    members.sort(key=lambda member: is_from_a_sheet(member[1][0]))  # a filed copy goes before a sheet's
    return _without_copies(_with_firms(_with_scopes(members, remarks), remarks), remarks)
