"""How a table and a public view are declared."""

from collections.abc import Iterable
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Column:
    name: str
    type: str  # DuckDB's
    meaning: str

    def which_is(self, meaning: str) -> "Column":
        """The same column, where it means something more exact."""
        return replace(self, meaning=meaning)


def column_list(columns: Iterable[Column]) -> str:
    return ", ".join(f'"{column.name}"' for column in columns)


@dataclass(frozen=True)
class Table:
    name: str  # with its schema
    about: str
    columns: tuple[Column, ...] = ()  # may be left out for a table that stays within one package

    def __str__(self) -> str:
        return self.name

    def __hash__(self) -> int:
        return hash(self.name)  # the loader looks a table up for each of millions of rows

    @property
    def definition(self) -> str:
        """What follows CREATE TABLE."""
        columns = ", ".join(f'"{column.name}" {column.type}' for column in self.columns)
        return f"{self.name} ({columns})"


@dataclass(frozen=True)
class View:
    """Some of a table's columns and rows, under a public name."""

    name: str
    about: str
    table: Table
    column_names: str  # in their order, with spaces between them
    where: str = "true"

    @property
    def columns(self) -> tuple[Column, ...]:
        by_name = {column.name: column for column in self.table.columns}
        return tuple(by_name[name] for name in self.column_names.split())
