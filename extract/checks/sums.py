"""The sums that a statement's printed rows should satisfy."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations, permutations

from models.forms import FORMS, Form
from models.messages.message import Message
from models.messages.notes import Note
from models.statement import Column, Kind, Row, Statement

ROUNDING = 2  # units; programs push up to this much into one row to make totals meet

_MOST_EXTRA_ROWS = 8  # every combination of them is tried
_TURNOVER_IS_NO_SUM_FROM = 2024  # from this year net turnover is the firm's own judgement
_ZERO = Decimal(0)


@dataclass(eq=False, slots=True)
class Cell:
    row: Row
    column: Column
    sign: int = 1

    @property
    def amount(self) -> Decimal:
        return self.sign * self.row.amounts.get(self.column, _ZERO)

    @property
    def identity(self) -> tuple[int, Column]:
        return id(self.row), self.column


@dataclass(frozen=True)
class Sum:
    """`total` should equal the signed `parts`."""

    name: str
    total: Cell
    parts: tuple[Cell, ...]
    binding: bool = True  # if not, holding proves the cells but failing accuses none
    has_extra_rows: bool = False

    @property
    def cells(self) -> tuple[Cell, ...]:
        """Signed so that they add up to the difference."""
        return (self.total, *(Cell(part.row, part.column, -part.sign) for part in self.parts))

    @property
    def difference(self) -> Decimal:
        return self.total.amount - sum(part.amount for part in self.parts)

    @property
    def tolerance(self) -> Decimal:
        """Each rounded term may be half a unit off. With decimals, the unit is the coarsest term's last place."""
        exponents = [int(cell.amount.as_tuple().exponent) for cell in (self.total, *self.parts) if cell.amount]
        last_place = Decimal(10) ** min(0, max(exponents, default=0))
        return max(ROUNDING, len(exponents) // 2) * last_place

    @property
    def holds(self) -> bool:
        return not (difference := self.difference) or abs(difference) <= self.tolerance

    @property
    def proves(self) -> bool:
        """Zeros add up whatever was misread or left blank."""
        return self.holds and any(cell.amount for cell in (self.total, *self.parts))

    def describe(self) -> Message:
        parts = self.total.amount - self.difference
        return Note.SUM_FAILS.of(
            sum=self.name, column=self.total.column, printed=str(self.total.amount), computed=str(parts)
        )


def _count_holding(sums: dict[str, Sum]) -> int:
    return sum(1 for each in sums.values() if each.holds)


class ColumnSums:
    """The sums down one column. A sum line that is left out or blank is replaced by its own terms."""

    def __init__(self, statement: Statement, column: Column) -> None:
        self.form: Form = FORMS[statement.form]
        self.statement, self.column = statement, column
        self.rows = {row.key: row for row in statement.rows if row.key}
        self.cost_sign = 1
        self.sums = self._all_sums()
        if statement.kind is Kind.INCOME and not all(each.holds for each in self.sums.values()):
            self._try_negative_costs()

    def printed(self, key: str) -> Decimal | None:
        return self.rows[key].amounts.get(self.column) if key in self.rows else None

    def sign_of(self, key: str) -> int:
        return -1 if self.cost_sign < 0 and self.form.is_cost(key) else 1

    def parts(self, key: str, sign: int = 1) -> list[Cell]:
        """The printed cells that make up a line, signed as the form means them."""
        cells = []
        for term in self.form.sums.get(key, ()):
            if row := self.rows.get(term.key):
                cells.append(Cell(row, self.column, sign * term.sign * self.sign_of(term.key)))
            if term.key in self.form.sums and not (row and self.column in row.amounts):
                cells += self.parts(term.key, sign * term.sign)
        return cells

    def _try_negative_costs(self) -> None:
        as_prescribed = self.sums
        self.cost_sign = -1
        self.sums = self._all_sums()
        if _count_holding(self.sums) <= _count_holding(as_prescribed):
            self.cost_sign, self.sums = 1, as_prescribed

    def _all_sums(self) -> dict[str, Sum]:
        sums = {key: self._sum(key) for key in self.form.sums if key in self.rows}
        return {key: each for key, each in sums.items() if each}

    def _sum(self, key: str) -> Sum | None:
        line = self.form.by_key[key]
        if key == "net_turnover" and not self._turnover_is_a_sum():
            return None
        parts = self.parts(key)
        must_have_parts = key == "total" or (bool(line.result_of) and self.form.kind is not Kind.CASH_FLOW)
        if not parts and not self.printed(key):
            return None
        # A short statement on a full template leaves the detail empty, and some leave subtotals empty.
        binding = self.printed(key) is not None and (must_have_parts or any(part.amount for part in parts))
        if self.form.kind is Kind.CASH_FLOW and key not in ("F.", "R."):
            binding = binding and self._follows_the_usual_rows()
        total = Cell(self.rows[key], self.column, self.sign_of(key))
        plain = Sum(line.label, total, tuple(parts), binding)
        found = plain if plain.holds and parts else self._with_extra_rows(plain, key)
        return found if found.parts or must_have_parts else None

    def _turnover_is_a_sum(self) -> bool:
        period = self.statement.header.period
        if not period or not self.printed("net_turnover"):
            return False
        return period.start.year < _TURNOVER_IS_NO_SUM_FROM

    def _follows_the_usual_rows(self) -> bool:
        """The detail of a cash flow statement is not statutory, so its sums bind only where it is the usual one."""
        return all(row.key and row.marking.replace(" ", "") == row.key for row in self.statement.rows)

    def _with_extra_rows(self, plain: Sum, key: str) -> Sum:
        """A firm may add rows of its own among a line's parts."""
        if self.form.kind is Kind.INCOME and self.form.by_key[key].result_of:
            return plain
        rows = self.statement.rows
        members = {cell.row.key for cell in plain.cells}
        extras, inside = [], False
        for row in rows:
            if row.key:
                inside = row.key in members or key in self.form.ancestors(row.key)
            elif inside and row.amounts.get(self.column):
                extras.append(Cell(row, self.column, plain.total.sign))
        for count in range(1, min(len(extras), _MOST_EXTRA_ROWS) + 1):
            for some in combinations(extras[:_MOST_EXTRA_ROWS], count):
                wider = Sum(plain.name, plain.total, plain.parts + some, plain.binding, has_extra_rows=True)
                if wider.holds:
                    return wider
        return plain


def _netting(row: Row) -> Sum:
    """Corrections are printed with or without a minus, and can themselves be negative."""
    net, gross = Cell(row, Column.CURRENT), Cell(row, Column.GROSS)
    either = (Sum("Gross less correction", net, (gross, Cell(row, Column.CORRECTION, sign))) for sign in (-1, 1))
    return min(either, key=lambda each: abs(each.difference))


def _row_of(item: str, statement: Statement) -> Row | None:
    return next((row for row in statement.rows if row.item == item), None)


def _equalities(name: str, row: Row, other: Row) -> list[Sum]:
    shared = [column for column in (Column.CURRENT, Column.PRIOR) if column in row.amounts and column in other.amounts]
    return [Sum(name, Cell(row, column), (Cell(other, column),)) for column in shared]


def _sums_between(statements: list[Statement]) -> list[Sum]:
    pairs = (
        ("Assets against liabilities", "total_assets", "total_equity_and_liabilities"),
        ("The result in both statements", "result_in_equity", "net_income"),
        ("Equity in both statements", "closing_equity", "equity"),
    )
    alike: dict[object, list[Statement]] = {}
    for statement in statements:
        header = statement.header
        accounts = (header.ico, header.period_end, header.opening, header.heading, header.framework)
        alike.setdefault((*accounts, header.unit, header.currency), []).append(statement)
    sums = []
    for of_the_same_accounts in alike.values():
        for one, other in permutations(of_the_same_accounts, 2):
            for name, item, other_item in pairs:
                row, other_row = _row_of(item, one), _row_of(other_item, other)
                if row and other_row:
                    sums += _equalities(name, row, other_row)
    return sums


def _found_sums(statement: Statement) -> list[Sum]:
    """Those that the reader found by arithmetic, where no form prescribes any."""
    sums = []
    for row in statement.rows:
        for column in (Column.CURRENT, Column.PRIOR):
            if row.parts and column in row.amounts:
                parts = tuple(Cell(statement.rows[at], column, sign) for at, sign in row.parts)
                sums.append(Sum(row.label or "Subtotal", Cell(row, column), parts, row.parts_bind))
    return sums


def all_sums(statements: list[Statement]) -> list[Sum]:
    sums = _sums_between([statement for statement in statements if statement.form and not statement.is_blank])
    for statement in statements:
        if statement.form not in FORMS:
            sums += _found_sums(statement)
            continue
        for column in Column:
            if any(column in row.amounts for row in statement.rows):
                sums += ColumnSums(statement, column).sums.values()
        sums += [_netting(row) for row in statement.rows if row.amounts.keys() & {Column.GROSS, Column.CORRECTION}]
    return sums
