"""A compiled formula: its SQL, together with every reason why its value may be missing or approximate."""

import ast
import warnings
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

from models.errors import InvalidValueError
from models.messages.message import Message
from models.messages.notes import Note


class Lag(NamedTuple):
    """Which year a formula reads."""

    years: int = 0  # back
    is_comparative: bool = False  # as the following year's filing prints it, so that a restatement is no change

    def year_before(self) -> "Lag":
        return Lag(self.years + 1, is_comparative=True)

    def back(self, years: int) -> "Lag":
        return Lag(self.years + years) if years else self

    @property
    def suffix(self) -> str:
        return f"{self.years}_comparative" if self.is_comparative else str(self.years)


THIS_YEAR = Lag()

Input = tuple[str, Lag]  # a standard item in a year
Remark = tuple[str, Message]  # an SQL condition, and what to say where it holds
T = TypeVar("T")

_LONGEST_SQL = 50_000  # characters; nested functions repeat their arguments, so a short formula can grow without bound


@dataclass(frozen=True)
class Expression:
    sql: str
    depth: int = 0  # layers of named columns beneath it
    needs: tuple[Input, ...] = ()
    may_use: tuple[Input, ...] = ()
    blockers: tuple[Remark, ...] = ()  # why there is no value
    caveats: tuple[Remark, ...] = ()  # why the value is approximate

    @property
    def inputs(self) -> tuple[Input, ...]:
        return _union(self.needs, self.may_use)

    def blocked_if(self, condition: str, message: Message) -> "Expression":
        return replace(self, blockers=(*self.blockers, (condition, message)))

    def noted_if(self, condition: str, message: Message) -> "Expression":
        return replace(self, caveats=(*self.caveats, (condition, message)))

    def optional(self) -> "Expression":
        """As a part whose being unknown does not make the whole unknown."""
        return Expression(self.sql, self.depth, may_use=self.inputs, caveats=self.caveats)

    def only_if(self, condition: str) -> "Expression":
        """As a branch, whose remarks count only where it is taken."""
        blockers = tuple((f"{condition} AND {own}", message) for own, message in self.blockers)
        caveats = tuple((f"{condition} AND {own}", message) for own, message in self.caveats)
        return replace(self, blockers=blockers, caveats=caveats)


def _union(*groups: tuple[T, ...]) -> tuple[T, ...]:
    return tuple(dict.fromkeys(each for group in groups for each in group))


def combine(sql: str, *parts: Expression) -> Expression:
    if len(sql) > _LONGEST_SQL:
        raise InvalidValueError("the formula is nested too deeply; give its parts names of their own")
    return Expression(
        sql,
        max((part.depth for part in parts), default=0),
        _union(*(part.needs for part in parts)),
        _union(*(part.may_use for part in parts)),
        _union(*(part.blockers for part in parts)),
        _union(*(part.caveats for part in parts)),
    )


def compared(a: str, operator: str, b: str) -> str:
    """Rounded, so that binary fractions do not push a ratio that is exactly at a limit past it."""
    return f"(round({a} - {b}, 12) {operator} 0)"


def column_of(name: str, lag: Lag) -> str:
    """Of a standard item, a rate, or a fact about the year."""
    return f"{name}__{lag.suffix}"


def declared_column(name: str, lag: Lag) -> str:
    """Apart from the other columns, as a user may give an indicator any name. No name holds two underscores."""
    return f"declared__{column_of(name, lag)}"


def parse_formula(formula: str) -> ast.expr:
    try:
        with warnings.catch_warnings(action="ignore"):  # Python's advice on its own syntax
            tree = ast.parse(" ".join(formula.split()), mode="eval").body
        for node in ast.walk(tree):
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                node.value.encode()  # an escape in a note can spell what is no character
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        raise InvalidValueError(f"{formula[:80]!r} is not arithmetic") from error
    return tree


def describe(node: ast.expr, lag: Lag) -> Message:
    """A part of a formula, as a note names it."""
    is_earlier = lag != THIS_YEAR
    while isinstance(node, ast.Call) and node.args:
        if (function := ast.unparse(node.func)) not in ("abs", "positive", "prior", "earliest"):
            break
        is_earlier, node = is_earlier or function in ("prior", "earliest"), node.args[0]
    note = Note.PART_OF_AN_EARLIER_YEAR if is_earlier else Note.PART
    return note.of(formula=ast.unparse(node))
