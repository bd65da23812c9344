"""Each titled table, with the pages that it runs over, read as the statement that its title names."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

from extract.checks.sums import all_sums
from extract.pages.words import Page
from extract.readers.ifrs.printed.accounts import Accounts, accounts_in, rows_of
from extract.readers.ifrs.printed.columns import AmountColumn, columns_of
from extract.readers.ifrs.printed.panels import panels_of
from extract.readers.ifrs.printed.tables import Table, tables_of
from extract.readers.ifrs.printed.titles import Scope, Title
from extract.readers.ifrs.statements import balance_sheet, cash_flow_statement, income_statement, shows_a_group
from extract.readers.ifrs.vocabulary import CASH_FLOWS, item_within, plain
from extract.readers.layout.markings import atoms
from extract.readers.statutory.other_forms import other_form
from models.forms import PART_OF_UNPRINTED_TOTAL
from models.messages.notes import Note
from models.statement import Header, Kind, Row, Statement

_SIGNS_OF_IFRS = re.compile(
    r"ifrs|financnipozic|financnisituac|upln\w{1,3}vysledk|dlouhodobaaktiva|kratkodobaaktiva|financialposition"
    r"|comprehensive(?:income|loss)|non-?current(assets|liab)|fristigevermogenswerte|konzern-?bilanz"
)
_STATUTORY_SHARE = 0.25  # of the rows; with more markings such as `B.II.` it is a Czech form
_MOST_TABLES = 4  # of one statement
_MAIN_ITEMS = {
    Kind.ASSETS: {"total_assets", "current_assets", "total_equity_and_liabilities", "equity"},
    Kind.INCOME: {"ebt", "net_income"},
    Kind.CASH_FLOW: set(CASH_FLOWS),
}


@dataclass
class Candidate:
    """A table that may be a primary statement. With no statements, it could not be read."""

    title: Title
    page: int
    scope: Scope
    year: int | None = None
    statements: tuple[Statement, ...] = ()
    is_aside: bool = False  # a summary, or a table in the notes
    says_ifrs: bool = False

    @property
    def header(self) -> Header:
        return self.statements[0].header

    @property
    def rows(self) -> list[Row]:
        return [row for statement in self.statements for row in statement.rows]


def says_ifrs(texts: list[str]) -> bool:
    return any(_SIGNS_OF_IFRS.search(plain(text).replace(" ", "")) for text in texts)


def _statements(kind: Kind, rows: list[Row], header: Header) -> list[Statement]:
    rows = [replace(row, misread={}) for row in rows]
    if kind is Kind.ASSETS:
        return balance_sheet(_up_to_the_end(rows), header)
    return income_statement(_up_to_the_end(rows), header) if kind is Kind.INCOME else cash_flow_statement(rows, header)


def _up_to_the_end(rows: list[Row]) -> list[Row]:
    """Amounts per share are in another unit."""
    ends = (at for at, row in enumerate(rows) if item_within("income", row.label) == "_per_share")
    end = next((at for at in ends if not re.search(r"par value|authori[sz]ed", rows[at].label)), len(rows))
    return rows[:end] if end > len(rows) / 3 else rows


def _is_finished(kind: Kind, statements: list[Statement]) -> bool:
    rows = [row for statement in statements for row in statement.rows]
    items = {row.item for row in rows}
    if kind is Kind.ASSETS:
        is_proven = any(row.key == PART_OF_UNPRINTED_TOTAL for row in rows) and "share_capital" in items
        return is_proven or {"total_assets", "total_equity_and_liabilities"} <= items
    return "net_income" in items if kind is Kind.INCOME else {"financing_cash_flow", "closing_cash"} <= items


def _proves_itself(kind: Kind, statement: Statement) -> bool:
    has_main_row = any(row.item in _MAIN_ITEMS[kind] for row in statement.rows)
    return has_main_row and any(each.proves and len(each.parts) > 1 for each in all_sums([statement]))


def _doubt_the_unproven(statements: list[Statement]) -> None:
    """Only a sum shows that an amount was taken from the right row and column."""
    in_sums = {cell.identity for each in all_sums(statements) if each.binding or each.holds for cell in each.cells}
    for row in (row for statement in statements for row in statement.rows):
        for column, amount in row.amounts.items():
            if row.item and amount and (id(row), column) not in in_sums and row.key != PART_OF_UNPRINTED_TOTAL:
                row.misread[column] = Note.NO_SUM_PROVES.of(column=column)


def _goes_on(first: Accounts, columns: list[AmountColumn], table: Table) -> list[Row]:
    """The rows of a following table, if its columns are the same."""
    its_columns = columns_of(table)
    if len(its_columns) == len(columns) and not any(column.year for column in its_columns):
        places = {id(column): other for column, other in zip(columns, its_columns, strict=True)}
        roles = {role: [places[id(column)] for column in its] for role, its in first.roles.items()}
        return rows_of(table, roles, first.header.unit)
    for accounts in accounts_in(table, its_columns) if its_columns else ():
        is_same_money = accounts.header.unit in (None, first.header.unit)
        if accounts.year == first.year and accounts.scope in (first.scope, Scope.UNSAID) and is_same_money:
            return rows_of(table, accounts.roles, first.header.unit)
    return []


def _read(title: Title, tables: list[Table], accounts: Accounts, columns: list[AmountColumn]) -> Candidate:
    first, kind = tables[0], title.kind
    rows = rows_of(first, accounts.roles, accounts.header.unit)
    statements = _statements(kind, rows, accounts.header)
    for before, table in pairwise(tables[:_MOST_TABLES]):
        is_of_it = not table.title or (table.title.kind is kind and table.title.scope in (title.scope, Scope.UNSAID))
        is_next = table.page.number - before.page.number <= 1 and not table.is_in_the_notes
        if (
            _is_finished(kind, statements)
            or not (is_of_it and is_next)
            or not (more := _goes_on(accounts, columns, table))
        ):
            break
        if table.title and [row.label for row in more[:4]] == [row.label for row in rows[:4]]:
            break  # the same statement again, of another firm or year
        rows += more
        statements = _statements(kind, rows, accounts.header)
    texts = [line.whole.text for line in first.head] + [row.label for row in rows]
    is_marked = sum(1 for row in rows if len(atoms(row.marking)) > 1) > _STATUTORY_SHARE * len(rows)
    if is_marked or (other_form(texts) and not says_ifrs(texts)):
        return Candidate(title, first.page.number, Scope.OWN)
    scope = title.scope if accounts.scope is Scope.UNSAID else accounts.scope
    if scope is Scope.UNSAID and (accounts.header.consolidated or shows_a_group(rows)):
        scope = Scope.GROUP
    elif scope is Scope.UNSAID and accounts.header.separate:
        scope = Scope.OWN
    proven = [statement for statement in statements if _proves_itself(kind, statement)]
    _doubt_the_unproven(proven)
    is_aside = title.is_summary or first.is_in_the_notes
    return Candidate(title, first.page.number, scope, accounts.year, tuple(proven), is_aside, says_ifrs(texts))


def candidates_on(pages: list[Page]) -> list[Candidate]:
    tables = [table for page in pages for panel in panels_of(page) for table in tables_of(panel)]
    found: list[Candidate] = []
    for at, table in enumerate(tables):
        if not table.title:
            continue
        columns = columns_of(table) if table.title.kind is not Kind.EQUITY_CHANGES else []
        read = [
            _read(table.title, tables[at:], each, columns) for each in (accounts_in(table, columns) if columns else ())
        ]
        found += read or [
            Candidate(
                table.title,
                table.page.number,
                table.title.scope,
                is_aside=table.title.is_summary or table.is_in_the_notes,
            )
        ]
    return found
