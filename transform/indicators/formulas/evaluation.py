"""The values of declared names for figures that the caller holds, by the SQL that a build runs."""

import ast
from collections.abc import Callable, Iterable, Sequence

from duckdb import DuckDBPyConnection

from transform.indicators.catalogue import Catalogue
from transform.indicators.formulas.compiler import Compiler
from transform.indicators.formulas.expression import Lag, column_of, parse_formula
from transform.indicators.parameters import MAY_BE_MISSING, PARAMETERS

Figures = Callable[[str, Lag], float | None]  # items and parameters, as one year sees them

_SECTOR_FUNCTIONS = {"sector", "percentile"}


def _nodes(names: Iterable[str], catalogue: Catalogue) -> Iterable[ast.AST]:
    """Of the names' formulas, and of those that they rest on."""
    waiting = list(dict.fromkeys(names))
    for name in waiting:
        if declared := catalogue.by_name.get(name):
            for node in ast.walk(parse_formula(declared.formula)):
                if isinstance(node, ast.Name) and node.id not in waiting:
                    waiting.append(node.id)
                yield node


def names_beneath(names: Iterable[str], catalogue: Catalogue) -> set[str]:
    return {node.id for node in _nodes(names, catalogue) if isinstance(node, ast.Name)}


def needs_a_sector(name: str, catalogue: Catalogue) -> bool:
    calls = (node for node in _nodes([name], catalogue) if isinstance(node, ast.Call))
    return any(ast.unparse(call.func) in _SECTOR_FUNCTIONS for call in calls)


def evaluate(
    db: DuckDBPyConnection, compiler: Compiler, names: Sequence[str], years: Sequence[Figures]
) -> list[dict[str, float | None]]:
    """For each of the years. No name may need a sector."""
    results = ", ".join(f"if(isfinite({sql}), {sql} + 0.0, NULL)" for sql in (compiler.name(n).sql for n in names))
    columns = compiler.columns
    inputs = {column_of(*each): each for column in columns.values() for each in column.inputs}
    inputs |= {column_of(name, lag): (name, lag) for name in MAY_BE_MISSING for lag in compiler.lags}
    inputs |= {name: (name, Lag()) for name in PARAMETERS}
    unpacked = ", ".join(f'figures[{at}] AS "{column}"' for at, column in enumerate(inputs, start=1))
    lists = (", ".join(str(year(*each)).replace("None", "NULL") for each in inputs.values()) for year in years)
    rows = ", ".join(f"({at}, '[{figures}]'::DOUBLE[])" for at, figures in enumerate(lists))
    query = f"SELECT place, {unpacked} FROM (VALUES {rows}) years(place, figures)"
    found = db.execute(f"SELECT {results} FROM ({compiler.in_layers(query)}) ORDER BY place").fetchall()
    return [dict(zip(names, row, strict=True)) for row in found]
