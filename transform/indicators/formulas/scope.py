"""What a function of the formulas' language may ask of the compiler that calls it."""

import ast
from typing import Protocol

from transform.indicators.catalogue import Catalogue
from transform.indicators.formulas.expression import THIS_YEAR, Expression, Lag


class Scope(Protocol):
    catalogue: Catalogue

    def name(self, name: str, lag: Lag = THIS_YEAR) -> Expression: ...

    def compile(self, node: ast.expr, lag: Lag = THIS_YEAR) -> Expression: ...

    def column(self, name: str, expression: Expression) -> Expression: ...
