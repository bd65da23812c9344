"""The ways in which accounting programs differ when they print the same statement."""

import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from models.statement import Column, Header, Kind, Statement

_TITLES = {
    Kind.ASSETS: "ROZVAHA",
    Kind.LIABILITIES: "ROZVAHA",
    Kind.INCOME: "VÝKAZ ZISKU A ZTRÁTY",
    Kind.CASH_FLOW: "PŘEHLED O PENĚŽNÍCH TOCÍCH",
}
_UNITS = {1: "v {}", 1000: "v celých tisících {}", 1_000_000: "v milionech {}"}
_MARKING_WRAPS_AFTER = len("C.II.2.4.")  # so that only the deepest level runs over


@dataclass(frozen=True)
class Layout:
    font: str = "Roboto"
    size: float = 7.5
    leading: float = 1.7  # a one-line row's height, in font sizes
    column_width: float = 7.0  # in font sizes
    ruled: bool = True
    rotation: Literal[0, 90, 180, 270] = 0
    markings: Literal["full", "short", "dotless", "spaced", "wrapped", "none"] = "full"
    long_labels: Literal["wrapped", "cut"] = "wrapped"
    row_numbers: str = "{}"  # a format; empty for none
    thousands: str = " "
    negative: str = "-{}"
    zero: str = ""
    zero_rows: bool = False
    negative_corrections: bool = False
    net_only: bool = False
    prior_first: bool = False
    align: Literal["left", "centre", "right"] = "right"
    amounts_at: float = 0  # beside a wrapped label: 0 its first line, 1 its last
    headings: Literal["words", "dates", "years"] = "words"
    repeat_headings: bool = True
    page_each: bool = True
    date: str = "ke dni {0.day}.{0.month}.{0.year}"
    ico: str = "IČ: {}"  # a format; {0} is the whole IČO, and {1} to {8} are its digits

    def columns(self, statement: Statement) -> list[Column]:
        has_gross = statement.kind is Kind.ASSETS and not self.net_only
        current = [Column.GROSS, Column.CORRECTION, Column.CURRENT] if has_gross else [Column.CURRENT]
        return [Column.PRIOR, *current] if self.prior_first else [*current, Column.PRIOR]

    def amount(self, value: Decimal | None, column: Column) -> str:
        if not value:
            return self.zero
        digits = f"{abs(value):,}".translate(str.maketrans({",": self.thousands, ".": ","}))
        if column is Column.CORRECTION and self.negative_corrections:
            value = -value
        return self.negative.format(digits) if value < 0 else digits

    def marking(self, marking: str) -> list[str]:
        match self.markings:
            case "short":
                return [re.sub(r"^[A-Z]\.[IVX]+\.(?=\d)", "", marking)]
            case "dotless":
                return [marking.replace(".", " ").strip()]
            case "spaced":
                return [marking.replace(".", ". ").replace("+", "+ ").strip()]
            case "wrapped" if len(marking) > _MARKING_WRAPS_AFTER:
                return [marking[:_MARKING_WRAPS_AFTER], marking[_MARKING_WRAPS_AFTER:]]
        return [] if self.markings == "none" else [marking]

    def heading(self, column: Column, statement: Statement) -> list[str]:
        period = statement.header.period
        assert period is not None
        end = period.previous.end if column is Column.PRIOR else period.end
        word = "Minulé období" if column is Column.PRIOR else "Běžné období"
        when = {"words": word, "dates": f"{end.day}.{end.month}.{end.year}", "years": str(end.year)}[self.headings]
        if Column.GROSS not in self.columns(statement):
            return [when, ""]
        # The current period's heading stands over the middle one of its three columns.
        above = when if column in (Column.CORRECTION, Column.PRIOR) else ""
        return [above, {Column.GROSS: "Brutto", Column.CORRECTION: "Korekce"}.get(column, "Netto")]

    def title(self, kind: Kind, header: Header) -> list[str]:
        currency = "Kč" if header.currency == "CZK" else header.currency
        unit = f"({_UNITS[header.unit].format(currency)})" if header.unit else ""
        title = f"Konsolidovaný výkaz: {_TITLES[kind].lower()}" if header.consolidated else _TITLES[kind]
        ico = self.ico.format(header.ico, *header.ico) if header.ico else ""
        return [title, self.date.format(header.period_end), unit, ico]
