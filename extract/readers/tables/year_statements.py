"""One year's rows of a sheet as statutory statements, as IFRS ones, or as a selection of standard items."""

from dataclasses import replace
from itertools import groupby

from extract.readers.ifrs.statements import balance_sheet, income_statement, shows_a_group
from extract.readers.ifrs.vocabulary import is_known
from extract.readers.statutory.matching import best_match
from extract.readers.tables.long_columns import item_named
from models.items import ITEMS, UNSCALED_ITEMS
from models.statement import Header, Kind, Row, Statement

# What a sheet is taken for, by its rows with amounts. The values were tuned.
_MATCHED_SHARE = 0.7  # a statutory form: this many are its lines,
_MARKED_SHARE = 0.5  # and this many have their markings,
_FEWEST_UNMARKED_LINES = 12  # or else all are its lines, and there are this many
_STANDARD_ITEM_SHARE = 0.8  # a list of standard items
_FEWEST_IFRS_LABELS = 3


def _on_a_form(kind: Kind, rows: list[Row], header: Header) -> Statement | None:
    match = best_match(rows, kind, header.period.start.year if header.period else None)
    filled = match.keys_with_amounts(rows)
    matched = [key for key in filled if key]
    # Without markings a few of the form's labels make a selection of items, whose sums would fail for no fault.
    is_marked = match.marked >= _MARKED_SHARE * len(filled)
    is_whole = is_marked or (len(filled) >= _FEWEST_UNMARKED_LINES and all(filled))
    if len(matched) < _MATCHED_SHARE * len(filled) or not is_whole:
        return None
    match.apply(rows)
    return Statement(kind, match.form.name, header, [row for row in rows if row.key or row.amounts])


def _on_forms(kinds: list[Kind], rows: list[Row], header: Header) -> list[Statement]:
    """Each run of rows of one kind that is a statutory statement."""
    statements = []
    for kind, pairs in groupby(zip(kinds, rows, strict=True), key=lambda pair: pair[0]):
        run = [row for _, row in pairs]
        if any(row.amounts for row in run) and (statement := _on_a_form(kind, run, header)):
            statements.append(statement)
    return statements


def _looks_like_ifrs(rows: list[Row]) -> bool:
    filled = [row for row in rows if row.amounts]
    standard_items = [row for row in filled if item_named(row.label)]
    if len(standard_items) >= _STANDARD_ITEM_SHARE * len(filled):
        return False
    return sum(1 for row in rows if is_known(row.label)) >= _FEWEST_IFRS_LABELS


def _under_ifrs(kinds: list[Kind], rows: list[Row], header: Header) -> list[Statement]:
    header = replace(header, consolidated=header.consolidated or shows_a_group(rows))
    by_kind = list(zip(kinds, rows, strict=True))
    balance = [row for kind, row in by_kind if kind in (Kind.ASSETS, Kind.LIABILITIES)]
    income = [row for kind, row in by_kind if kind is Kind.INCOME]
    return balance_sheet(balance, header) + income_statement(income, header)


def _of_items(rows: list[Row], header: Header) -> list[Statement]:
    statements: dict[tuple[str, Header], Statement] = {}
    filled = [row for row in rows if row.amounts]
    for row in filled:
        row.item = item_named(row.label) or ""
        kind = ITEMS[row.item].statement if row.item else ""
        scaled = replace(header, unit=1) if row.item in UNSCALED_ITEMS else header
        statements.setdefault((kind, scaled), Statement(Kind(kind), "", scaled, [])).rows.append(row)
    return list(statements.values()) if any(row.item for row in filled) else []


def statements_of(kinds: list[Kind], rows: list[Row], header: Header) -> list[Statement]:
    if on_forms := _on_forms(kinds, rows, header):
        return on_forms
    if _looks_like_ifrs(rows):
        return _under_ifrs(kinds, rows, header)
    return _of_items(rows, header)
