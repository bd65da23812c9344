"""A formula as a reader would say it."""

import ast
from dataclasses import dataclass
from functools import cached_property

from models.indicator import Indicator
from models.items import ITEMS
from pipelines.reports.language import Language
from transform.indicators.catalogue import Catalogue
from transform.indicators.parameters import PARAMETERS

_SIGNS: dict[type, str] = {
    ast.Add: "+", ast.Sub: "−", ast.Mult: "×", ast.Div: "/", ast.Pow: "^",
    ast.Lt: "<", ast.LtE: "≤", ast.Gt: ">", ast.GtE: "≥", ast.Eq: "=", ast.NotEq: "≠",
}  # fmt: skip
_RANKS: dict[type, int] = {ast.Add: 1, ast.Sub: 1, ast.Mult: 2, ast.Div: 2, ast.Pow: 3}
_ATOM = 4


@dataclass
class Words:
    say: Language
    catalogue: Catalogue

    @cached_property
    def _labels(self) -> dict[str, str]:
        """Terms and parameters declare no short label."""
        say = self.say
        return {
            "days": say("Days in a year"),
            "window": say("Years in the window"),
            "default_interest_rate": say("Interest rate without bank loans"),
            "tax_rate": say("Income tax rate"),
            "risk_free_rate": say("Government bond yield"),
            "closing_rate": say("Closing exchange rate"),
            "minimum_business_premium": say("Lowest business risk premium"),
            **{f"in95_v{n}": say("IN95 weight V{}", n) for n in (1, 3, 4, 6)},
            "revenues": say("Revenues"),
            "financial_assets": say("Financial assets"),
            "write_downs": say("Write-downs"),
            "accumulated_earnings": say("Accumulated earnings"),
            "operating_costs": say("Operating costs"),
            "bank_loans": say("Bank loans"),
            "interest_bearing_debt": say("Interest-bearing debt"),
            "short_term_debt": say("Short-term debt"),
            "unpaid_capital": say("Unpaid capital"),
            "operating_assets": say("Operating assets"),
            "operating_liabilities": say("Operating liabilities"),
            "paid_capital": say("Capital that has a price"),
            "debt_rate": say("Interest rate on debt"),
            "break_even_roa": say("Break-even return on assets"),
            "safe_liquidity": say("Safe liquidity"),
            "kept_after_tax": say("Share of profit left after tax"),
            "loan_rate": say("Interest rate on bank loans"),
            "lowest_result": say("Worst result of five years"),
        }

    def label(self, name: str) -> str:
        if name in ITEMS:
            return self.say.item(name)
        if isinstance(declared := self.catalogue.by_name.get(name), Indicator):
            return declared.czech if self.say.is_czech else declared.english
        return self._labels.get(name) or (declared.english if declared else PARAMETERS[name])

    def _number(self, value: float) -> str:
        return f"{value:.15g}".replace(".", self.say.decimal_mark).replace("-", "−")

    def zones(self, indicator: Indicator) -> str:
        *lower, last = indicator.bands
        limits = (
            f"{self.say.term(band.name)} " + ("≤ {} <" if band.includes_limit else "< {} ≤").format(limit)
            for band, limit in ((band, self._number(band.limit or 0)) for band in lower)
        )
        return " ".join([*limits, self.say.term(last.name)])

    def formula(self, node: ast.expr, at_least: int = 0) -> str:
        text, rank = self._ranked(node)
        return text if rank >= at_least else f"({text})"

    def _ranked(self, node: ast.expr) -> tuple[str, int]:
        say, words = self.say, self.formula
        match node:
            case ast.Constant(value=int() | float() as value):
                return self._number(value), _ATOM
            case ast.Name(id=name):
                label = self.label(name).partition(", ")[0] if name in ITEMS and not say.is_czech else self.label(name)
                return label, 2 if " / " in label else _ATOM
            case ast.UnaryOp(operand=operand):
                return f"−{words(operand, _ATOM)}", 2
            case ast.BinOp(left=left, op=operator, right=right):
                rank = _RANKS[type(operator)]
                return f"{words(left, rank + (rank == 3))} {_SIGNS[type(operator)]} {words(right, rank + 1)}", rank
            case ast.Compare(left=left, ops=[operator], comparators=[right]):
                return f"{words(left, 1)} {_SIGNS[type(operator)]} {words(right, 1)}", 1
            case ast.BoolOp(op=operator, values=values):
                word = say("and also") if isinstance(operator, ast.And) else say("or else")
                return f" {word} ".join(words(value, 1) for value in values), 0
            case ast.IfExp(test=test, body=body, orelse=otherwise):
                return say("{} if {}; otherwise {}", words(body, 1), words(test), words(otherwise)), 0
            case ast.Call(func=ast.Name(id=function), args=arguments):
                return self._call(function, arguments)
        return ast.unparse(node), _ATOM

    def _call(self, function: str, arguments: list[ast.expr]) -> tuple[str, int]:
        say, words = self.say, self.formula
        match function, arguments:
            case "positive", [x]:
                return say("{}, if above zero", words(x, 1)), 0
            case "abs", [x]:
                return f"|{words(x)}|", _ATOM
            case "change", [x]:
                return f"Δ {words(x, _ATOM)}", _ATOM
            case "prior", [x, *back]:
                return f"{words(x, _ATOM)} [t−{words(back[0]) if back else 1}]", _ATOM
            case "earliest", [x]:
                return f"{words(x, _ATOM)} [t−{self.catalogue.assumptions.window - 1}]", _ATOM
            case "either", [first, second, _]:
                return say("{}; if unknown, {}", words(first, 1), words(second)), 0
            case "unknown", _:
                return say("unknown"), _ATOM
            case "clamp", [x, low, high]:
                return say("{}, kept between {} and {}", words(x, 1), words(low, 1), words(high, 1)), 0
            case "steps", [x, lowest, *rest]:
                pairs = zip(rest[::2], rest[1::2], strict=True)
                over = (say("{} over {}", words(value, 1), words(limit, 1)) for limit, value in pairs)
                return f"{words(x, 1)}: {'; '.join([words(lowest, 1), *over])}", 0
        return f"{function}({'; '.join(words(argument, 1) for argument in arguments)})", _ATOM
