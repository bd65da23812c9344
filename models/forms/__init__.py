"""The statutory forms of decree 500/2002 Sb. as data: lines, sums, and the bridge to the standard items.

Each `<statement>_<year>.tsv` lists the lines from that year's reform on. A line with an `edition` exists
only in that edition. `bridge.tsv` holds the items that are not simply one line.
"""

import re
from dataclasses import dataclass
from functools import cached_property

from models.resources import read_table
from models.statement import Kind


@dataclass(frozen=True)
class Term:
    sign: int
    key: str
    optional: bool = False  # counts as zero where a short form does not show it


@dataclass(frozen=True)
class Formula:
    terms: tuple[Term, ...]
    note: str = ""  # said when an optional term is unknown


@dataclass(frozen=True)
class Line:
    key: str
    marking: str
    label: str
    aliases: tuple[str, ...]
    english: tuple[str, ...]
    parent: str
    extent: str  # the shortest form that has it: M micro, Z small, P full
    xml_code: str
    item: str
    result_of: tuple[Term, ...]  # for a result line; a line with children is their sum


@dataclass(frozen=True, eq=False)
class Form:
    name: str
    kind: Kind
    years: range  # in which the periods start that the edition is prescribed for
    lines: tuple[Line, ...]
    items: dict[str, Formula]

    @cached_property
    def by_key(self) -> dict[str, Line]:
        return {line.key: line for line in self.lines}

    @cached_property
    def sums(self) -> dict[str, tuple[Term, ...]]:
        """Each line that is a sum, with its terms."""
        sums = {line.key: line.result_of for line in self.lines if line.result_of}
        for line in self.lines:
            if line.parent:
                sums[line.parent] = (*sums.get(line.parent, ()), Term(1, line.key))
        return sums

    def ancestors(self, key: str) -> list[str]:
        parent = self.by_key[key].parent
        return [parent, *self.ancestors(parent)] if parent else []

    def is_cost(self, key: str) -> bool:
        """In profit and loss, letters mark costs and Roman numerals revenues."""
        return self.kind is Kind.INCOME and (key == "I.cost" or bool(re.match(r"[A-HJ-U]\.", key)))


def _terms(formula: str) -> tuple[Term, ...]:
    return tuple(
        Term(-1 if sign == "-" else 1, key, bool(optional))
        for sign, optional, key in re.findall(r"(?:([+-]) )?(\??)(\S+)", formula)
    )


def _line(row: dict[str, str]) -> Line:
    return Line(
        key=row["key"],
        marking=row.get("marking") or ("" if row["key"] == "total" else row["key"]),
        label=row["label"],
        aliases=tuple(filter(None, row.get("aliases", "").split("|"))),
        english=tuple(filter(None, row.get("english", "").split("|"))),
        parent=row["parent"],
        extent=row.get("extent", "P"),
        xml_code=row.get("xml", ""),
        item=row["item"],
        result_of=_terms(row.get("sum", "")),
    )


def _form(file: str, kind: Kind, first: int, last: int) -> Form:
    lines = tuple(_line(row) for row in read_table(f"forms/{file}.tsv") if row.get("edition", "") in ("", str(first)))
    items = {line.item: Formula((Term(1, line.key),)) for line in lines if line.item}
    items |= {row["item"]: Formula(_terms(row["formula"]), row["note"]) for row in _BRIDGE if row["form"] == file}
    return Form(re.sub(r"\d{4}", str(first), file), kind, range(first, last + 1), lines, items)


_BRIDGE = read_table("forms/bridge.tsv")
_OPEN = 9999

FORMS = {
    form.name: form
    for form in (
        _form("assets_2016", Kind.ASSETS, 2016, _OPEN),
        _form("assets_2004", Kind.ASSETS, 2004, 2015),
        _form("liabilities_2016", Kind.LIABILITIES, 2018, _OPEN),
        _form("liabilities_2016", Kind.LIABILITIES, 2016, 2017),
        _form("liabilities_2004", Kind.LIABILITIES, 2014, 2015),
        _form("liabilities_2004", Kind.LIABILITIES, 2004, 2013),
        _form("income_2016", Kind.INCOME, 2016, _OPEN),
        _form("income_2004", Kind.INCOME, 2004, 2015),
        _form("function_2016", Kind.INCOME, 2016, _OPEN),
        _form("function_2004", Kind.INCOME, 2004, 2015),
        _form("cash_flow", Kind.CASH_FLOW, 2004, _OPEN),
    )
}


def forms_of(kind: Kind) -> list[Form]:
    return [form for form in FORMS.values() if form.kind is kind]


def form_for(kind: Kind, year: int) -> Form:
    """The edition prescribed for a period that starts in this year; profit and loss by nature."""
    return next(form for form in forms_of(kind) if max(year, 2004) in form.years)


# Statements with no statutory lines.
IFRS = "ifrs"
EQUITY_CHANGES = "equity_changes"

# Under IFRS these items also take in the rows of others.
COMPOSED_UNDER_IFRS = {
    "short_term_receivables": ("trade_receivables",),
    "receivables": ("long_term_receivables", "short_term_receivables", "trade_receivables"),
}
# A total that is not printed follows from these.
IMPLIED_UNDER_IFRS = {
    "total_assets": ("fixed_assets", "current_assets"),
    "liabilities": ("long_term_liabilities", "current_liabilities"),
    "total_equity_and_liabilities": ("equity", "liabilities", "long_term_liabilities", "current_liabilities"),
}
# The key of the assets and the liabilities whose difference was found to be the equity.
PART_OF_UNPRINTED_TOTAL = "_net_assets"
